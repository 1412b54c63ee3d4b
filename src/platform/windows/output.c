/* Windows has no files without a name. Until it is whole, the new file is marked for deletion
 * instead, so the system removes it however the process ends. */
#include "platform/file.h"
#include "platform/folder.h"
#include "platform/output_system.h"
#include "platform/path.h"
#include "platform/windows/win32.h"

#include <errno.h>

/* A virus scanner or an indexer may hold a file for a moment. */
enum { MAX_NAME_TRIES = 1000, MAX_RENAME_TRIES = 20, RENAME_PAUSE_MILLISECONDS = 50 };

static bool deletion_mark(HANDLE handle, bool doomed) {
    FILE_DISPOSITION_INFO disposition = {doomed};
    return SetFileInformationByHandle(handle, FileDispositionInfo, &disposition,
                                      sizeof disposition);
}

static FILE *output_open_beside(Output *output, const char *path) {
    Text target = {0};
    path_resolve(path, &target);
    output->target = target.bytes;
    for (int i = 0; i < MAX_NAME_TRIES; i++) {
        static volatile LONG made;
        char name[64];
        snprintf(name, sizeof name, ".frond-%lu-%ld.tmp", GetCurrentProcessId(),
                 InterlockedIncrement(&made));
        char *temporary = path_beside(output->target, name);
        HANDLE handle =
            handle_open(temporary, GENERIC_READ | GENERIC_WRITE | DELETE, SHARE_ALL, CREATE_NEW, 0);
        if (handle) {
            output->temporary = temporary;
            deletion_mark(handle, true);
            return stream_from(handle, "wb");
        }
        int cause = errno;
        free(temporary);
        if ((errno = cause) != EEXIST)
            break;
    }
    return NULL;
}

FILE *output_open_file(Output *output, const char *path) {
    FileType type = file_type(path);
    if (type == FILE_FOLDER || (type == FILE_MISSING && !*path_name(path)))
        return errno = type == FILE_FOLDER ? EISDIR : ENOENT, NULL;
    if (type == FILE_MISSING)
        return output_open_beside(output, path);
    /* This also finds out early that an old file is read-only, or that a program holds it. */
    HANDLE old = handle_open(path, GENERIC_WRITE | (type == FILE_REGULAR ? DELETE : 0), SHARE_ALL,
                             OPEN_EXISTING, 0);
    if (!old || GetFileType(old) != FILE_TYPE_DISK)
        return stream_from(old, "wb");
    CloseHandle(old);
    return output_open_beside(output, path);
}

bool output_takes_a_byte(Output *output) {
    DWORD written;
    return WriteFile(stream_handle(output->file), "", 1, &written, NULL) || !errno_from_windows();
}

bool output_settle(Output *output) {
    HANDLE handle = stream_handle(output->file);
    if (!FlushFileBuffers(handle))
        return !errno_from_windows();
    deletion_mark(handle, false); /* if that fails, so does the renaming */
    return true;
}

bool output_rename(Output *output) {
    wchar_t *from = wide_path(output->temporary), *to = wide_path(output->target);
    int cause = EBUSY;
    for (int i = 0; i < MAX_RENAME_TRIES && (cause == EBUSY || cause == EACCES); i++) {
        Sleep(i ? RENAME_PAUSE_MILLISECONDS : 0);
        cause = MoveFileExW(from, to, MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH)
                    ? 0
                    : errno_from_windows();
    }
    free(from);
    free(to);
    return (errno = cause) == 0;
}

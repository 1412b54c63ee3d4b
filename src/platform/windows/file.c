#include "platform/file.h"

#include "platform/windows/win32.h"

#include <errno.h>
#include <wchar.h>

static DWORD attributes_find(const char *path) {
    wchar_t *wide = wide_path(path);
    DWORD attributes =
        wcsncmp(wide, L"\\\\.\\", 4) == 0 ? FILE_ATTRIBUTE_DEVICE : GetFileAttributesW(wide);
    int cause = errno_from_windows();
    free(wide);
    errno = cause;
    return attributes;
}

/* Opening a pipe to ask about it would use up a connection, so its name must tell. */
FileType file_type(const char *path) {
    DWORD attributes = attributes_find(path);
    if (attributes == INVALID_FILE_ATTRIBUTES)
        return errno == ENOENT ? FILE_MISSING : FILE_HIDDEN;
    if (attributes & FILE_ATTRIBUTE_DEVICE)
        return string_contains_folded(path, "pipe") ? FILE_PIPE : FILE_DEVICE;
    return attributes & FILE_ATTRIBUTE_DIRECTORY ? FILE_FOLDER : FILE_REGULAR;
}

bool file_name_is_taken(const char *path) {
    return attributes_find(path) != INVALID_FILE_ATTRIBUTES;
}

void file_remove(const char *path) {
    wchar_t *wide = wide_path(path);
    DeleteFileW(wide);
    free(wide);
}

static int64_t halves_join(DWORD high, DWORD low) {
    return (int64_t)((uint64_t)high << 32 | low);
}

FileVersion file_version(const char *path) {
    HANDLE handle =
        file_type(path) == FILE_REGULAR ? handle_open(path, 0, SHARE_ALL, OPEN_EXISTING, 0) : NULL;
    BY_HANDLE_FILE_INFORMATION about = {0};
    if (handle) {
        GetFileInformationByHandle(handle, &about);
        CloseHandle(handle);
    }
    return (FileVersion){halves_join(about.nFileIndexHigh, about.nFileIndexLow),
                         halves_join(about.nFileSizeHigh, about.nFileSizeLow),
                         about.ftLastWriteTime.dwHighDateTime, about.ftLastWriteTime.dwLowDateTime};
}

/* Others may replace the file meanwhile, as editors do when they save. */
FILE *file_open(const char *path) {
    if (file_type(path) == FILE_FOLDER)
        return errno = EISDIR, NULL;
    return stream_from(handle_open(path, GENERIC_READ, SHARE_ALL, OPEN_EXISTING, 0), "rb");
}

FILE *file_lock(const char *path) {
    return stream_from(handle_open(path, GENERIC_WRITE, 0, OPEN_ALWAYS, 0), "wb");
}

FILE *file_temporary(void) {
    Text path = {0};
    HANDLE handle = temporary_make(&path)
                        ? handle_open(path.bytes, GENERIC_READ | GENERIC_WRITE, SHARE_ALL,
                                      OPEN_EXISTING, FILE_FLAG_DELETE_ON_CLOSE)
                        : NULL;
    text_free(&path);
    return stream_from(handle, "w+b");
}

bool stream_is_terminal(FILE *stream) {
    DWORD mode;
    return GetConsoleMode(stream_handle(stream), &mode);
}

int64_t stream_size(FILE *stream) {
    LARGE_INTEGER size;
    return GetFileType(stream_handle(stream)) == FILE_TYPE_DISK &&
                   GetFileSizeEx(stream_handle(stream), &size)
               ? size.QuadPart
               : -1;
}

/* Windows moves the file's position even for such a read. */
size_t stream_read_at(FILE *stream, int64_t offset, void *bytes, size_t count) {
    HANDLE handle = stream_handle(stream);
    OVERLAPPED place = {0};
    LARGE_INTEGER before, here = {0};
    DWORD length = 0;
    place.Offset = (DWORD)offset;
    place.OffsetHigh = (DWORD)(offset >> 32);
    if (!SetFilePointerEx(handle, here, &before, FILE_CURRENT))
        return 0;
    bool read = ReadFile(handle, bytes, (DWORD)count, &length, &place);
    SetFilePointerEx(handle, before, NULL, FILE_BEGIN);
    return read ? length : 0;
}

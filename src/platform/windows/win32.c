#include "platform/windows/win32.h"

#include "base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <string.h>
#include <wchar.h>

wchar_t *wide_from(const char *text) {
    int length = MultiByteToWideChar(CP_UTF8, 0, text, -1, NULL, 0);
    wchar_t *wide = NEW(wchar_t, length + 1);
    MultiByteToWideChar(CP_UTF8, 0, text, -1, wide, length);
    return wide;
}

void text_add_wide(Text *text, const wchar_t *wide) {
    int length = WideCharToMultiByte(CP_UTF8, 0, wide, -1, NULL, 0, NULL, NULL);
    char *bytes = NEW(char, length + 1);
    WideCharToMultiByte(CP_UTF8, 0, wide, -1, bytes, length, NULL, NULL);
    text_add(text, bytes, strlen(bytes));
    free(bytes);
}

/* A device, such as NUL or a pipe, comes out as \\.\NAME, which needs no prefix. */
wchar_t *wide_path(const char *path) {
    wchar_t *given = wide_from(path);
    DWORD length = GetFullPathNameW(given, 0, NULL, NULL);
    wchar_t *full = NEW(wchar_t, length + 1), *prefixed = NEW(wchar_t, length + 16);
    if (length && GetFullPathNameW(given, length, full, NULL)) {
        bool doubled = full[0] == '\\' && full[1] == '\\',
             special = doubled && (full[2] == '.' || full[2] == '?');
        wcscpy(prefixed, special ? L"" : doubled ? L"\\\\?\\UNC" : L"\\\\?\\");
        wcscat(prefixed, full + (doubled && !special));
    }
    free(given);
    free(full);
    return prefixed;
}

bool handle_path(HANDLE handle, Text *path) {
    wchar_t *wide = NEW(wchar_t, LONGEST_PATH + 1);
    DWORD length = GetFinalPathNameByHandleW(handle, wide, LONGEST_PATH, 0);
    bool found = length > 4 && length < LONGEST_PATH,
         shared = wcsncmp(wide, L"\\\\?\\UNC\\", 8) == 0;
    if (found) {
        text_set(path, shared ? "\\" : "");
        text_add_wide(path, wide + (shared ? 7 : 4));
    }
    free(wide);
    return found;
}

void module_path(bool own, Text *path) {
    static const wchar_t marker;
    HMODULE module = NULL;
    wchar_t *wide = NEW(wchar_t, LONGEST_PATH + 1);
    if (own)
        GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS |
                               GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT,
                           &marker, &module);
    GetModuleFileNameW(module, wide, LONGEST_PATH);
    path->length = 0;
    text_add_wide(path, wide);
    free(wide);
}

int errno_from_windows(void) {
    static const struct {
        DWORD code;
        int number;
    } causes[] = {{ERROR_FILE_NOT_FOUND, ENOENT},
                  {ERROR_PATH_NOT_FOUND, ENOENT},
                  {ERROR_INVALID_DRIVE, ENOENT},
                  {ERROR_BAD_NETPATH, ENOENT},
                  {ERROR_INVALID_NAME, ENOENT},
                  {ERROR_DIRECTORY, ENOTDIR},
                  {ERROR_ACCESS_DENIED, EACCES},
                  {ERROR_SHARING_VIOLATION, EBUSY},
                  {ERROR_LOCK_VIOLATION, EBUSY},
                  {ERROR_WRITE_PROTECT, EROFS},
                  {ERROR_FILE_EXISTS, EEXIST},
                  {ERROR_ALREADY_EXISTS, EEXIST},
                  {ERROR_DISK_FULL, ENOSPC},
                  {ERROR_HANDLE_DISK_FULL, ENOSPC},
                  {ERROR_BROKEN_PIPE, EPIPE},
                  {ERROR_NO_DATA, EPIPE},
                  {ERROR_FILENAME_EXCED_RANGE, ENAMETOOLONG},
                  {ERROR_NOT_ENOUGH_MEMORY, ENOMEM},
                  {ERROR_BAD_EXE_FORMAT, ENOEXEC}};
    DWORD code = GetLastError();
    for (int i = 0; i < COUNT_OF(causes); i++)
        if (causes[i].code == code)
            return errno = causes[i].number;
    return errno = EIO;
}

HANDLE handle_open(const char *path, DWORD access, DWORD sharing, DWORD creation, DWORD flags) {
    wchar_t *wide = wide_path(path);
    HANDLE handle = CreateFileW(wide, access, sharing, NULL, creation, flags, NULL);
    bool failed = handle == INVALID_HANDLE_VALUE; /* NOLINT(performance-no-int-to-ptr) */
    int cause = failed ? errno_from_windows() : 0;
    free(wide);
    errno = cause;
    return failed ? NULL : handle;
}

FILE *stream_from(HANDLE handle, const char *mode) {
    int descriptor = handle ? _open_osfhandle((intptr_t)handle, _O_BINARY | _O_NOINHERIT) : -1;
    FILE *stream = descriptor < 0 ? NULL : _fdopen(descriptor, mode);
    if (!stream && descriptor >= 0)
        _close(descriptor);
    else if (!stream && handle)
        CloseHandle(handle);
    return stream;
}

HANDLE stream_handle(FILE *stream) {
    return (HANDLE)_get_osfhandle(_fileno(stream)); /* NOLINT(performance-no-int-to-ptr) */
}

bool temporary_make(Text *path) {
    wchar_t folder[MAX_PATH + 1], name[MAX_PATH + 1];
    if (!GetTempPathW(MAX_PATH + 1, folder) || !GetTempFileNameW(folder, L"frd", 0, name))
        return errno_from_windows(), false;
    path->length = 0;
    text_add_wide(path, name);
    return true;
}

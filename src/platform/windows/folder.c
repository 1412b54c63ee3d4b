#include "platform/folder.h"

#include "platform/windows/win32.h"

#include <string.h>

bool folder_read(const char *folder, Arena *arena, FolderNames *names) {
    Text name = {0};
    text_printf(&name, "%s\\*", folder);
    wchar_t *pattern = wide_path(name.bytes);
    WIN32_FIND_DATAW file;
    HANDLE listing = FindFirstFileW(pattern, &file);
    bool opened = listing != INVALID_HANDLE_VALUE,
         more = opened; /* NOLINT(performance-no-int-to-ptr) */
    for (int i = 0; more && i < FOLDER_MAX_ENTRIES; i++, more = FindNextFileW(listing, &file)) {
        name.length = 0;
        text_add_wide(&name, file.cFileName);
        if (*name.bytes != '.' && !(file.dwFileAttributes & FILE_ATTRIBUTE_HIDDEN))
            ARRAY_PUSH(*names, arena_string(arena, name.bytes));
    }
    if (opened)
        FindClose(listing);
    free(pattern);
    text_free(&name);
    return opened;
}

void path_resolve(const char *path, Text *absolute) {
    HANDLE handle = handle_open(path, 0, SHARE_ALL, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS);
    if (!handle || !handle_path(handle, absolute))
        text_set(absolute, path);
    if (handle)
        CloseHandle(handle);
}

bool state_path(const char *name, Text *path) {
    const wchar_t *data = _wgetenv(L"LOCALAPPDATA");
    if (!data || !*data)
        return false;
    path->length = 0;
    text_add_wide(path, data);
    size_t given = path->length;
    text_printf(path, "\\Frond\\%s", name);
    for (char *slash = path->bytes + given; (slash = strpbrk(slash + 1, "/\\"));) {
        *slash = '\0';
        wchar_t *folder = wide_path(path->bytes);
        CreateDirectoryW(folder, NULL);
        free(folder);
        *slash = '\\';
    }
    return true;
}

#include "platform/folder.h"

#include <dirent.h>
#include <string.h>
#include <sys/stat.h>

bool folder_read(const char *folder, Arena *arena, FolderNames *names) {
    DIR *listing = opendir(folder);
    if (!listing)
        return false;
    const struct dirent *file;
    for (int i = 0; i < FOLDER_MAX_ENTRIES && (file = readdir(listing)); i++)
        if (*file->d_name != '.')
            ARRAY_PUSH(*names, arena_string(arena, file->d_name));
    closedir(listing);
    return true;
}

void path_resolve(const char *path, Text *absolute) {
    char *resolved = realpath(path, NULL);
    text_set(absolute, resolved ? resolved : path);
    free(resolved);
}

bool state_path(const char *name, Text *path) {
    const char *state = getenv("XDG_STATE_HOME"), *home = getenv("HOME");
    bool given = state && *state == '/';
    if (!given && !(home && *home))
        return false;
    path->length = 0;
    text_printf(path, "%s%s/frond/%s", given ? state : home, given ? "" : "/.local/state", name);
    for (char *slash = path->bytes; (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(path->bytes, 0700);
        *slash = '/';
    }
    return true;
}

#include "platform/file.h"

#include "platform/folder.h"
#include "platform/path.h"

#include <errno.h>
#include <string.h>

static const char *path_title(const char *path) {
    return strcmp(path, "-") == 0 ? "<stdin>" : path;
}

static bool refuse_path(const char *path, int cause, Error *error) {
    Suggestion suggestion = {path_name(path)};
    Arena arena = {0};
    char *folder = path_beside(path, ".");
    if (cause == ENOENT)
        folder_offer_files(folder, &suggestion, &arena);
    error_format(error, "cannot read '%s': %s%s", path, strerror(cause),
                 suggestion_hint(&suggestion));
    free(folder);
    arena_free(&arena);
    return false;
}

bool file_read(const char *path, size_t limit, Text *bytes, Error *error) {
    FILE *file = strcmp(path, "-") == 0 ? stdin : file_open(path);
    if (!file)
        return refuse_path(path, errno, error);
    char chunk[1 << 16];
    size_t total = 0, count;
    do {
        count = fread(chunk, 1, sizeof chunk, file);
        text_add(bytes, chunk, count);
        total += count;
    } while (count == sizeof chunk && total <= limit);
    bool ok = !ferror(file) ||
              error_set(error, "cannot read '%s': %s", path_title(path), strerror(errno));
    if (file != stdin)
        fclose(file);
    return ok && (total <= limit || source_refuse_size(path_title(path), limit, error));
}

bool file_read_source(Source *source, Arena *arena, const char *path, Error *error) {
    Text bytes = {0};
    bool ok = file_read(path, SOURCE_MAX_BYTES, &bytes, error) &&
              source_decode(source, arena, path_title(path), bytes.bytes, bytes.length, error);
    text_free(&bytes);
    return ok;
}

enum { MAX_SPLIT_NAME = 4096 };

const char *file_split_entry(Arena *arena, const char *name, const char **entry) {
    *entry = NULL;
    size_t length = strlen(name);
    if (length > MAX_SPLIT_NAME || file_exists(name))
        return name;
    for (const char *colon = name; (colon = strchr(colon, ':')); colon++) {
        const char *path = arena_text(arena, name, (size_t)(colon - name));
        if (file_type(path) == FILE_REGULAR) {
            *entry = colon + 1;
            return path;
        }
    }
    return name;
}

void file_locate(Arena *arena, const char *path, const char **name) {
    if (!*name || !path_is_evident(*name))
        return;
    char *beside = path_beside(path, *name);
    const char *entry;
    /* The name may have been written on Windows. */
    if (!file_exists(file_split_entry(arena, beside, &entry)))
        for (char *slash = beside + strlen(beside) - strlen(*name); (slash = strchr(slash, '\\'));)
            *slash = '/';
    if (file_exists(file_split_entry(arena, beside, &entry)))
        *name = arena_string(arena, beside);
    free(beside);
}

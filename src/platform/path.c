#include "platform/path.h"

#include "base/text.h"

#include <string.h>

/* Windows takes either slash, and a drive's letter before them. */
#ifdef _WIN32
static const char SEPARATORS[] = "/\\";

static size_t drive_length(const char *path) {
    return (*path | 0x20) >= 'a' && (*path | 0x20) <= 'z' && path[1] == ':' ? 2 : 0;
}
#else
static const char SEPARATORS[] = "/";

static size_t drive_length(const char *path) {
    (void)path;
    return 0;
}
#endif

const char *path_name(const char *path) {
    const char *name = path + drive_length(path);
    for (const char *at = name; (at = strpbrk(at, SEPARATORS));)
        name = ++at;
    return name;
}

size_t path_stem_length(const char *name) {
    const char *dot = strrchr(name, '.');
    return dot && dot > name ? (size_t)(dot - name) : strlen(name);
}

bool path_is_evident(const char *text) {
    return path_has_folder(text) || strchr(text, '.');
}

char *path_beside(const char *path, const char *name) {
    Text joined = {0};
    text_add(&joined, path,
             drive_length(name) || strspn(name, SEPARATORS) ? 0 : (size_t)(path_name(path) - path));
    text_add(&joined, name, strlen(name));
    return joined.bytes;
}

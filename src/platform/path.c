#include "platform/path.h"

#include "base/text.h"

#include <string.h>

const char *path_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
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
    text_add(&joined, path, name[0] == '/' ? 0 : (size_t)(path_name(path) - path));
    text_add(&joined, name, strlen(name));
    return joined.bytes;
}

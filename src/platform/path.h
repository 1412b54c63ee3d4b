/* Taking paths apart and joining them. Nothing here looks at the file system. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* The part of the path after its last folder. */
const char *path_name(const char *path);
/* The length of a file's name without its ending. A dot at the start begins no ending. */
size_t path_stem_length(const char *name);

static inline bool path_has_folder(const char *path) {
    return path_name(path) != path;
}

/* Whether the text has a folder or an ending, which the names of built-in things never have. */
bool path_is_evident(const char *text);

/* Returns, for free(), `name` in the folder that holds `path`. An absolute name stays as it is. */
char *path_beside(const char *path, const char *name);

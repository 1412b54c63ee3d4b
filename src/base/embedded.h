/* Files built into the program by tools/embed.cmake. */
#pragma once

#include <stddef.h>

typedef struct {
    const char *name; /* the file's name without its folder; NULL ends a table */
    const char *text; /* ends with a NUL */
    size_t length;
} Embedded;

extern const Embedded embedded_models[];
extern const Embedded embedded_playlists[];
extern const Embedded embedded_shaders[];
extern const Embedded embedded_thumbnails[]; /* of the models; the library has none */
extern const Embedded embedded_variations[];

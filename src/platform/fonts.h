/* Finding the system's fonts. A list shares no state, so each thread may have its own. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct FontList FontList;

/* Each pattern names a family: "sans-serif", "sans-serif:bold" or "monospace". NULL on failure. */
FontList *font_list_new(const char *const *patterns, int count);
void font_list_free(FontList *list);

/* A family has several fonts, the best first. The later ones are for characters that it lacks. */
int font_list_count(const FontList *list, int family);
/* False only if it is known to lack the character, without opening it. */
bool font_list_may_have(const FontList *list, int family, int index, uint32_t code);

typedef struct {
    void *bytes; /* NULL if it cannot be read */
    size_t size;
    int face; /* among those of the file */
} FontFile;

FontFile font_list_map(const FontList *list, int family, int index);
void font_file_unmap(FontFile file);

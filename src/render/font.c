#include "render/font.h"

#include "base/memory.h"
#include "base/table.h"
#include "base/vector.h"
#include "render/font_library.h"

#include <string.h>

enum { ATLAS_SIDE = 1024 };

struct Font {
    FontLibrary *library; /* with a family for each face */
    Table known;          /* one more than the index of each glyph */
    ARRAY(Glyph) glyphs;
    int row_x, row_y, row_height; /* glyphs are packed in rows */
    bool full, uploaded;
    Resource atlas;
    unsigned char pixels[ATLAS_SIDE][ATLAS_SIDE];
};

Font *font_new(void) {
    static const char *const patterns[FACE_COUNT] = {"sans-serif", "sans-serif:bold", "monospace"};
    FontLibrary *library = font_library_new(patterns, FACE_COUNT);
    if (!library)
        return NULL;
    Font *font = NEW(Font, 1);
    font->library = library;
    return font;
}

void font_free(Font *font) {
    if (!font)
        return;
    font_library_free(font->library);
    table_free(&font->known);
    ARRAY_FREE(font->glyphs);
    resource_free(&font->atlas);
    free(font);
}

static void atlas_place(Font *font, const GlyphBitmap *bitmap, Glyph *glyph) {
    int width = bitmap->width, height = bitmap->height;
    if (width > ATLAS_SIDE || !width)
        return;
    if (font->row_x + width > ATLAS_SIDE) {
        font->row_y += font->row_height;
        font->row_x = font->row_height = 0;
    }
    if (font->row_y + height > ATLAS_SIDE) {
        font->full = true;
        return;
    }
    glyph->x = font->row_x;
    glyph->y = font->row_y;
    glyph->width = width;
    glyph->height = height;
    for (int y = 0; y < height; y++)
        memcpy(&font->pixels[glyph->y + y][glyph->x],
               &bitmap->coverage[(ptrdiff_t)y * bitmap->pitch], (size_t)width);
    font->row_x += width;
    font->row_height = int_max(font->row_height, height);
    font->uploaded = false;
}

static Glyph glyph_draw(Font *font, Face face, int size, uint32_t code) {
    GlyphBitmap bitmap =
        glyph_rasterize(font->library, (GlyphStyle){(int)face, size, .hinted = true}, code);
    Glyph glyph = {.left = bitmap.left, .top = bitmap.top, .advance = bitmap.advance};
    atlas_place(font, &bitmap, &glyph);
    return glyph;
}

Glyph font_glyph(Font *font, Face face, int size, uint32_t code) {
    /* Both steps of the mixing can be undone, so different glyphs have different keys. */
    uint64_t key = ((uint64_t)size << 34 | (uint64_t)face << 32 | code) * 0x9e3779b97f4a7c15u;
    int *known = table_at(&font->known, key ^ key >> 32);
    if (!*known) {
        Glyph glyph = glyph_draw(font, face, size, code);
        ARRAY_PUSH(font->glyphs, glyph);
        *known = font->glyphs.count;
    }
    return font->glyphs.items[*known - 1];
}

void font_tidy(Font *font) {
    if (!font->full && font->row_y < ATLAS_SIDE * 3 / 4)
        return;
    table_free(&font->known);
    font->known = (Table){0};
    font->glyphs.count = font->row_x = font->row_y = font->row_height = 0;
    font->full = false;
}

Resource *font_atlas(Font *font, Gpu *gpu) {
    if (!font->uploaded) {
        image_reserve(gpu, &font->atlas, GL_R8, ATLAS_SIDE, ATLAS_SIDE);
        image_upload(gpu, &font->atlas, GL_RED, GL_UNSIGNED_BYTE, font->pixels);
        font->uploaded = true;
    }
    return &font->atlas;
}

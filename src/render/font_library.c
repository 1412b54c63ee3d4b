#include "render/font_library.h"

#include "base/memory.h"
#include "platform/fonts.h"

#include <ft2build.h>
#include <math.h>
#include FT_FREETYPE_H
#include FT_OUTLINE_H

/* FreeType gives lengths in 64ths of a pixel. */
static const double SUBPIXELS = 64;

/* The fonts of a family, best first. Each is opened when it is first needed. */
typedef struct {
    FontFile file;
    FT_Face face;
} OpenedFont;

struct FontLibrary {
    FontList *list;
    FT_Library freetype;
    OpenedFont **families;
    int family_count;
};

/* The first scalable font that has the character, or NULL. */
static FT_Face family_pick(FontLibrary *library, int family, uint32_t code) {
    for (int i = 0; i < font_list_count(library->list, family); i++) {
        OpenedFont *font = &library->families[family][i];
        if (!font_list_may_have(library->list, family, i, code))
            continue;
        if (!font->file.bytes && (font->file = font_list_map(library->list, family, i)).bytes)
            FT_New_Memory_Face(library->freetype, font->file.bytes, (FT_Long)font->file.size,
                               font->file.face, &font->face);
        if (font->face && FT_IS_SCALABLE(font->face) && FT_Get_Char_Index(font->face, code))
            return font->face;
    }
    return NULL;
}

FontLibrary *font_library_new(const char *const *patterns, int count) {
    FontLibrary *library = NEW(FontLibrary, 1);
    library->families = NEW(OpenedFont *, count);
    library->list = font_list_new(patterns, count);
    bool found = library->list && FT_Init_FreeType(&library->freetype) == 0;
    for (int i = 0; i < count && found; i++) {
        library->families[library->family_count++] =
            NEW(OpenedFont, font_list_count(library->list, i) + 1);
        found = font_library_has(library, i, 'a');
    }
    if (found)
        return library;
    font_library_free(library);
    return NULL;
}

void font_library_free(FontLibrary *library) {
    if (!library)
        return;
    if (library->freetype)
        FT_Done_FreeType(library->freetype); /* and its faces */
    for (int family = 0; family < library->family_count; family++) {
        for (int i = 0; i < font_list_count(library->list, family); i++)
            font_file_unmap(library->families[family][i].file);
        free(library->families[family]);
    }
    font_list_free(library->list);
    free(library->families);
    free(library);
}

bool font_library_has(FontLibrary *library, int family, uint32_t code) {
    return family_pick(library, family, code) != NULL;
}

/* Returns the slot that holds the glyph's outline, or NULL. */
static FT_GlyphSlot glyph_load(FontLibrary *library, GlyphStyle style, uint32_t code) {
    int family = style.family;
    FT_Face face = family_pick(library, family, code);
    if (!face) /* any font has a box for what it lacks */
        face = family_pick(library, family, 'a');
    FT_Int32 hinting = style.hinted ? FT_LOAD_TARGET_LIGHT : FT_LOAD_NO_HINTING;
    /* At 72 dots an inch, a point is a pixel. */
    if (!face || FT_Set_Char_Size(face, 0, lround(style.size * SUBPIXELS), 72, 72) != 0 ||
        FT_Load_Char(face, code, FT_LOAD_NO_BITMAP | hinting) != 0)
        return NULL;
    return face->glyph;
}

GlyphMetrics glyph_measure(FontLibrary *library, GlyphStyle style, uint32_t code) {
    FT_GlyphSlot slot = glyph_load(library, style, code);
    if (!slot)
        return (GlyphMetrics){0};
    return (GlyphMetrics){(double)slot->advance.x / SUBPIXELS,
                          (double)slot->metrics.horiBearingY / SUBPIXELS};
}

GlyphBitmap glyph_rasterize(FontLibrary *library, GlyphStyle style, uint32_t code) {
    FT_GlyphSlot slot = glyph_load(library, style, code);
    if (!slot)
        return (GlyphBitmap){0};
    FT_Outline_Translate(&slot->outline, lround(style.offset * SUBPIXELS), 0);
    const FT_Bitmap *bitmap = &slot->bitmap;
    if (FT_Render_Glyph(slot, FT_RENDER_MODE_NORMAL) != 0 ||
        bitmap->pixel_mode != FT_PIXEL_MODE_GRAY)
        return (GlyphBitmap){0};
    return (GlyphBitmap){.coverage = bitmap->buffer,
                         .width = (int)bitmap->width,
                         .height = (int)bitmap->rows,
                         .pitch = bitmap->pitch,
                         .left = slot->bitmap_left,
                         .top = slot->bitmap_top,
                         .advance = (double)slot->advance.x / SUBPIXELS};
}

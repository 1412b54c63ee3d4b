#include "render/font.h"

#include "base/memory.h"
#include "base/table.h"
#include "base/vector.h"

#include <fontconfig/fontconfig.h>
#include <ft2build.h>
#include <string.h>
#include FT_FREETYPE_H

enum { ATLAS_SIDE = 1024 };

/* The fonts that could serve a face, best first. Each is opened when first needed. */
typedef struct {
    FcFontSet *candidates;
    FT_Face *opened;
} Family;

struct Font {
    FcConfig *configuration;
    FT_Library library;
    Family families[FACE_COUNT];
    Table known; /* one more than the index of each glyph */
    ARRAY(Glyph) glyphs;
    int shelf_x, shelf_y, shelf_height; /* glyphs are packed in rows */
    bool full, uploaded;
    Resource atlas;
    unsigned char pixels[ATLAS_SIDE][ATLAS_SIDE];
};

static void family_find(Font *font, Family *family, const char *name) {
    FcPattern *pattern = FcNameParse((const FcChar8 *)name);
    if (!pattern)
        return;
    FcConfigSubstitute(font->configuration, pattern, FcMatchPattern);
    FcDefaultSubstitute(pattern);
    FcResult result;
    family->candidates = FcFontSort(font->configuration, pattern, FcTrue, NULL, &result);
    if (family->candidates)
        family->opened = NEW(FT_Face, family->candidates->nfont + 1);
    FcPatternDestroy(pattern);
}

/* The first scalable font that has the character, or NULL. */
static FT_Face family_pick(Font *font, Family *family, uint32_t code) {
    for (int i = 0; family->candidates && i < family->candidates->nfont; i++) {
        FcPattern *candidate = family->candidates->fonts[i];
        FcCharSet *characters;
        FcChar8 *path;
        int index = 0;
        if (FcPatternGetCharSet(candidate, FC_CHARSET, 0, &characters) != FcResultMatch ||
            !FcCharSetHasChar(characters, code) ||
            FcPatternGetString(candidate, FC_FILE, 0, &path) != FcResultMatch)
            continue;
        FcPatternGetInteger(candidate, FC_INDEX, 0, &index);
        FT_Face *face = &family->opened[i];
        if ((*face || FT_New_Face(font->library, (const char *)path, index, face) == 0) &&
            FT_IS_SCALABLE(*face))
            return *face;
    }
    return NULL;
}

Font *font_new(void) {
    static const char *const names[FACE_COUNT] = {"sans-serif", "sans-serif:bold", "monospace"};
    Font *font = NEW(Font, 1);
    font->configuration = FcInitLoadConfigAndFonts();
    bool found = font->configuration && FT_Init_FreeType(&font->library) == 0;
    for (Face face = 0; face < FACE_COUNT && found; face++) {
        family_find(font, &font->families[face], names[face]);
        found = family_pick(font, &font->families[face], 'a');
    }
    if (found)
        return font;
    font_free(font);
    return NULL;
}

void font_free(Font *font) {
    if (!font)
        return;
    for (Face face = 0; face < FACE_COUNT; face++) {
        if (font->families[face].candidates)
            FcFontSetDestroy(font->families[face].candidates);
        free(font->families[face].opened);
    }
    if (font->library)
        FT_Done_FreeType(font->library); /* and its faces */
    if (font->configuration)
        FcConfigDestroy(font->configuration);
    table_free(&font->known);
    ARRAY_FREE(font->glyphs);
    resource_free(&font->atlas);
    free(font);
}

static void atlas_place(Font *font, const FT_Bitmap *bitmap, Glyph *glyph) {
    int width = (int)bitmap->width, height = (int)bitmap->rows;
    if (bitmap->pixel_mode != FT_PIXEL_MODE_GRAY || width > ATLAS_SIDE || !width)
        return;
    if (font->shelf_x + width > ATLAS_SIDE) {
        font->shelf_y += font->shelf_height;
        font->shelf_x = font->shelf_height = 0;
    }
    if (font->shelf_y + height > ATLAS_SIDE) {
        font->full = true;
        return;
    }
    glyph->x = font->shelf_x;
    glyph->y = font->shelf_y;
    glyph->width = width;
    glyph->height = height;
    for (int y = 0; y < height; y++)
        memcpy(&font->pixels[glyph->y + y][glyph->x], bitmap->buffer + y * bitmap->pitch,
               (size_t)width);
    font->shelf_x += width;
    font->shelf_height = int_max(font->shelf_height, height);
    font->uploaded = false;
}

static Glyph glyph_draw(Font *font, Family *family, int size, uint32_t code) {
    FT_Face face = family_pick(font, family, code);
    if (!face) /* any font has a box for what it lacks */
        face = family_pick(font, family, 'a');
    if (FT_Set_Pixel_Sizes(face, 0, (FT_UInt)size) != 0 ||
        FT_Load_Char(face, code, FT_LOAD_RENDER | FT_LOAD_NO_BITMAP | FT_LOAD_TARGET_LIGHT) != 0)
        return (Glyph){0};
    Glyph glyph = {.left = face->glyph->bitmap_left,
                   .top = face->glyph->bitmap_top,
                   .advance = (double)face->glyph->advance.x / 64};
    atlas_place(font, &face->glyph->bitmap, &glyph);
    return glyph;
}

Glyph font_glyph(Font *font, Face face, int size, uint32_t code) {
    /* Both steps of the mixing can be undone, so different glyphs have different keys. */
    uint64_t key = ((uint64_t)size << 34 | (uint64_t)face << 32 | code) * 0x9e3779b97f4a7c15u;
    int *known = table_at(&font->known, key ^ key >> 32);
    if (!*known) {
        Glyph glyph = glyph_draw(font, &font->families[face], size, code);
        ARRAY_PUSH(font->glyphs, glyph);
        *known = font->glyphs.count;
    }
    return font->glyphs.items[*known - 1];
}

void font_tidy(Font *font) {
    if (!font->full && font->shelf_y < ATLAS_SIDE * 3 / 4)
        return;
    table_free(&font->known);
    font->known = (Table){0};
    font->glyphs.count = font->shelf_x = font->shelf_y = font->shelf_height = 0;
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

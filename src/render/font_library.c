#include "render/font_library.h"

#include "base/memory.h"

#include <fontconfig/fontconfig.h>
#include <ft2build.h>
#include <math.h>
#include FT_FREETYPE_H
#include FT_OUTLINE_H

/* FreeType gives lengths in 64ths of a pixel. */
static const double SUBPIXELS = 64;

/* The fonts that match a pattern, best first. Each is opened when it is first needed. */
typedef struct {
    FcFontSet *candidates;
    FT_Face *opened;
} FontFamily;

struct FontLibrary {
    FcConfig *configuration;
    FT_Library freetype;
    FontFamily *families;
    int family_count;
};

static void family_find(FontLibrary *library, FontFamily *family, const char *name) {
    FcPattern *pattern = FcNameParse((const FcChar8 *)name);
    if (!pattern)
        return;
    FcConfigSubstitute(library->configuration, pattern, FcMatchPattern);
    FcDefaultSubstitute(pattern);
    FcResult result;
    family->candidates = FcFontSort(library->configuration, pattern, FcTrue, NULL, &result);
    if (family->candidates)
        family->opened = NEW(FT_Face, family->candidates->nfont + 1);
    FcPatternDestroy(pattern);
}

/* The first scalable font that has the character, or NULL. */
static FT_Face family_pick(FontLibrary *library, FontFamily *family, uint32_t code) {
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
        if ((*face || FT_New_Face(library->freetype, (const char *)path, index, face) == 0) &&
            FT_IS_SCALABLE(*face))
            return *face;
    }
    return NULL;
}

/* The configuration is the library's own, so that fontconfig's global one is left to the host
 * program. It is loaded in steps because FcInitLoadConfigAndFonts prints its complaints. */
FontLibrary *font_library_new(const char *const *patterns, int count) {
    FontLibrary *library = NEW(FontLibrary, 1);
    library->families = NEW(FontFamily, count);
    library->family_count = count;
    library->configuration = FcConfigCreate();
    bool found =
        library->configuration && FcConfigParseAndLoad(library->configuration, NULL, FcFalse) &&
        FcConfigBuildFonts(library->configuration) && FT_Init_FreeType(&library->freetype) == 0;
    for (int i = 0; i < count && found; i++) {
        family_find(library, &library->families[i], patterns[i]);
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
    for (int i = 0; i < library->family_count; i++) {
        if (library->families[i].candidates)
            FcFontSetDestroy(library->families[i].candidates);
        free(library->families[i].opened);
    }
    if (library->freetype)
        FT_Done_FreeType(library->freetype); /* and its faces */
    if (library->configuration)
        FcConfigDestroy(library->configuration);
    free(library->families);
    free(library);
}

bool font_library_has(FontLibrary *library, int family, uint32_t code) {
    return family_pick(library, &library->families[family], code) != NULL;
}

/* Returns the slot that holds the glyph's outline, or NULL. */
static FT_GlyphSlot glyph_load(FontLibrary *library, GlyphStyle style, uint32_t code) {
    FontFamily *family = &library->families[style.family];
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

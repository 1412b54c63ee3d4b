#include "kinds/formula/chart_label.h"

#include <string.h>

enum { MINUS_SIGN = 0x2212 };

/* In ninths of a digit's height. */
static const double DIGIT_ADVANCE = 7.2, POINT_ADVANCE = 4, SIDE_BEARINGS = 2.2;

void chart_label_font_open(LabelFont *font) {
    static const char *const pattern = "DejaVu Sans,sans-serif";
    if (!font->opened)
        font->library = font_library_new(&pattern, 1);
    font->opened = true;
}

double chart_label_nominal_width(const char *text, double height) {
    double width = -SIDE_BEARINGS;
    for (; *text; text++)
        width += *text == '.' ? POINT_ADVANCE : DIGIT_ADVANCE;
    return width * height / 9;
}

static uint32_t character_code(FontLibrary *font, char character) {
    return character == '-' && font_library_has(font, 0, MINUS_SIGN) ? MINUS_SIGN
                                                                     : (unsigned char)character;
}

/* The style in which the flat top of a 7 is `height` pixels above the baseline. */
static GlyphStyle style_for_height(FontLibrary *font, double height) {
    GlyphStyle style = {.size = 1024};
    double ascent = glyph_measure(font, style, '7').ascent;
    style.size = ascent > 0 ? style.size * height / ascent : height;
    return style;
}

static void font_resize(LabelFont *font, ChartImage *image, double height) {
    if (font->height == height)
        return;
    font->height = height;
    font->style = style_for_height(font->library, height);
    memset(font->characters, 0, sizeof font->characters);
    chart_image_forget_glyphs(image);
}

static double character_advance(LabelFont *font, char character) {
    double *advance = &font->characters[(unsigned char)character].advance;
    if (*advance == 0)
        *advance =
            glyph_measure(font->library, font->style, character_code(font->library, character))
                .advance;
    return *advance;
}

static const StoredGlyph *character_glyph(LabelFont *font, ChartImage *image, char character,
                                          int subpixel) {
    bool *stored = &font->characters[(unsigned char)character].stored[subpixel];
    StoredGlyph *glyph = &font->characters[(unsigned char)character].glyphs[subpixel];
    if (!*stored) {
        GlyphStyle style = font->style;
        style.offset = (double)subpixel / LABEL_SUBPIXELS;
        GlyphBitmap bitmap =
            glyph_rasterize(font->library, style, character_code(font->library, character));
        *glyph = chart_image_store_glyph(image, &bitmap);
        *stored = true;
    }
    return glyph;
}

/* Hinting differs between versions of FreeType, so none is used. The digits stay sharp because
 * their baseline and their top lie on the edges of pixels. */
void chart_label_draw(ChartImage *image, LabelFont *font, const char *text, Vec3 position,
                      double height, double anchor, Brush brush) {
    const Box *window = &image->window;
    if (!font->library || position.y + 2 * height < window->y ||
        position.y - 2 * height > window->y + window->height)
        return;
    height = round(height);
    font_resize(font, image, height);
    double width = 0;
    for (const char *at = text; *at; at++)
        width += character_advance(font, *at);
    double x = position.x - anchor * width + 0.5 / LABEL_SUBPIXELS;
    int baseline = (int)floor(position.y - height / 2);
    for (const char *at = text; *at; at++) {
        int subpixel = int_min((int)((x - floor(x)) * LABEL_SUBPIXELS), LABEL_SUBPIXELS - 1);
        chart_image_add_glyph(image, character_glyph(font, image, *at, subpixel), (int)floor(x),
                              baseline, brush);
        x += character_advance(font, *at);
    }
}

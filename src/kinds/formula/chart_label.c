#include "kinds/formula/chart_label.h"

enum { MINUS_SIGN = 0x2212 };

/* In ninths of a digit's height. */
static const double DIGIT_ADVANCE = 7.2, POINT_ADVANCE = 4, SIDE_BEARINGS = 2.2;

FontLibrary *chart_label_font_open(void) {
    static const char *const pattern = "DejaVu Sans,sans-serif";
    return font_library_new(&pattern, 1);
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

/* Hinting differs between versions of FreeType, so none is used. The digits stay sharp because
 * their baseline and their top lie on the edges of pixels. */
void chart_label_draw(ChartImage *image, FontLibrary *font, const char *text, Vec3 position,
                      double height, double anchor, Brush brush) {
    const Box *window = &image->window;
    if (!font || position.y + 2 * height < window->y ||
        position.y - 2 * height > window->y + window->height)
        return;
    height = round(height);
    GlyphStyle style = style_for_height(font, height);
    double width = 0;
    for (const char *at = text; *at; at++)
        width += glyph_measure(font, style, character_code(font, *at)).advance;
    double x = position.x - anchor * width;
    int baseline = (int)floor(position.y - height / 2);
    for (const char *at = text; *at; at++) {
        style.offset = x - floor(x);
        GlyphBitmap glyph = glyph_rasterize(font, style, character_code(font, *at));
        chart_image_add_glyph(image, &glyph, (int)floor(x), baseline, brush);
        x += glyph.advance;
    }
}

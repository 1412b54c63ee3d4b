#include "kinds/formula/sheet.h"

Sheet sheet_new(Box window) {
    return (Sheet){window,
                   memory_new((size_t)window.width * (size_t)window.height, sizeof(float[4]))};
}

static void pixel_blend(Sheet *sheet, int x, int y, Ink ink, double cover) {
    const Box *window = &sheet->window;
    float *pixel =
        sheet->pixels[(size_t)(y - window->y) * (size_t)window->width + (size_t)(x - window->x)];
    for (int i = 0; i < 4; i++)
        pixel[i] += (float)(ink.opacity * cover * ((i < 3 ? ink.color.at[i] : 1) - pixel[i]));
}

/* The pixels of the window that a rectangle touches. */
static Box sheet_clip(const Sheet *sheet, Vec3 low, Vec3 high) {
    const Box *window = &sheet->window;
    int right = window->x + window->width, top = window->y + window->height;
    Box box = {(int)clamp(floor(low.x), window->x, right),
               (int)clamp(floor(low.y), window->y, top)};
    box.width = (int)clamp(ceil(high.x), box.x, right) - box.x;
    box.height = (int)clamp(ceil(high.y), box.y, top) - box.y;
    return box;
}

void sheet_fill(Sheet *sheet, Vec3 low, Vec3 high, Ink ink, double foot) {
    if (!(high.x > low.x && high.y > low.y))
        return;
    Box box = sheet_clip(sheet, low, high);
    for (int y = box.y; y < box.y + box.height; y++) {
        double rise = clamp((y + 0.5 - low.y) / (high.y - low.y), 0, 1);
        double row =
            (double_min(y + 1, high.y) - double_max(y, low.y)) * (foot + (1 - foot) * rise * rise);
        for (int x = box.x; x < box.x + box.width; x++)
            pixel_blend(sheet, x, y, ink, row * (double_min(x + 1, high.x) - double_max(x, low.x)));
    }
}

void sheet_stencil(Sheet *sheet, const GlyphBitmap *glyph, int origin_x, int origin_y, Ink ink) {
    int left = origin_x + glyph->left, top = origin_y + glyph->top;
    Box box =
        sheet_clip(sheet, vec(left, top - glyph->height, 0), vec(left + glyph->width, top, 0));
    for (int y = box.y; y < box.y + box.height; y++) {
        const unsigned char *row = &glyph->coverage[(ptrdiff_t)(top - 1 - y) * glyph->pitch];
        for (int x = box.x; x < box.x + box.width; x++)
            pixel_blend(sheet, x, y, ink, row[x - left] / 255.0);
    }
}

#include "kinds/formula/chart_image.h"

ChartImage chart_image_new(Box window) {
    return (ChartImage){window,
                        memory_new((size_t)window.width * (size_t)window.height, sizeof(float[4]))};
}

static void pixel_blend(ChartImage *image, int x, int y, Brush brush, double coverage) {
    const Box *window = &image->window;
    float *pixel =
        image->pixels[(size_t)(y - window->y) * (size_t)window->width + (size_t)(x - window->x)];
    for (int i = 0; i < 4; i++)
        pixel[i] +=
            (float)(brush.opacity * coverage * ((i < 3 ? brush.color.at[i] : 1) - pixel[i]));
}

/* The pixels of the window that a rectangle touches. */
static Box chart_image_clip(const ChartImage *image, Vec3 low, Vec3 high) {
    const Box *window = &image->window;
    int right = window->x + window->width, top = window->y + window->height;
    Box box = {(int)clamp(floor(low.x), window->x, right),
               (int)clamp(floor(low.y), window->y, top)};
    box.width = (int)clamp(ceil(high.x), box.x, right) - box.x;
    box.height = (int)clamp(ceil(high.y), box.y, top) - box.y;
    return box;
}

void chart_image_fill(ChartImage *image, Vec3 low, Vec3 high, Brush brush, double bottom_factor) {
    if (!(high.x > low.x && high.y > low.y))
        return;
    Box box = chart_image_clip(image, low, high);
    for (int y = box.y; y < box.y + box.height; y++) {
        double rise = clamp((y + 0.5 - low.y) / (high.y - low.y), 0, 1);
        double row = (double_min(y + 1, high.y) - double_max(y, low.y)) *
                     (bottom_factor + (1 - bottom_factor) * rise * rise);
        for (int x = box.x; x < box.x + box.width; x++)
            pixel_blend(image, x, y, brush,
                        row * (double_min(x + 1, high.x) - double_max(x, low.x)));
    }
}

void chart_image_add_glyph(ChartImage *image, const GlyphBitmap *glyph, int origin_x, int origin_y,
                           Brush brush) {
    int left = origin_x + glyph->left, top = origin_y + glyph->top;
    Box box = chart_image_clip(image, vec(left, top - glyph->height, 0),
                               vec(left + glyph->width, top, 0));
    for (int y = box.y; y < box.y + box.height; y++) {
        const unsigned char *row = &glyph->coverage[(ptrdiff_t)(top - 1 - y) * glyph->pitch];
        for (int x = box.x; x < box.x + box.width; x++)
            pixel_blend(image, x, y, brush, row[x - left] / 255.0);
    }
}

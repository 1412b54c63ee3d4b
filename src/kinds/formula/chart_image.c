#include "kinds/formula/chart_image.h"

#include "gpu/pass.h"
#include "render/floats.h"

const Program chart_programs[] = {
    {"chart", "sums_layouts.h formula_layouts.h formula_chart_layouts.h formula_chart.comp"}, {0}};

void chart_image_free(ChartImage *image) {
    ARRAY_FREE(image->shapes);
    ARRAY_FREE(image->coverage);
    resource_free(&image->shape_buffer);
    resource_free(&image->tile_buffer);
    resource_free(&image->coverage_buffer);
}

void chart_image_begin(ChartImage *image, Box window) {
    image->window = window;
    image->shapes.count = 0;
}

static void shape_add(ChartImage *image, Vec3 low, Vec3 high, Brush brush, ChartShape shape) {
    if (!(high.x > low.x && high.y > low.y))
        return;
    shape.box = float4_make(vec(low.x, low.y, high.x), high.y);
    shape.brush = float4_make(brush.color, brush.opacity);
    ARRAY_PUSH(image->shapes, shape);
}

void chart_image_fill(ChartImage *image, Vec3 low, Vec3 high, Brush brush) {
    shape_add(image, low, high, brush, (ChartShape){.kind = CHART_RECTANGLE});
}

void chart_image_add_bar(ChartImage *image, Vec3 low, Vec3 high, Vec3 color, int bin,
                         double full_share, double cap) {
    shape_add(
        image, low, high, (Brush){color, 1},
        (ChartShape){
            .kind = CHART_BAR, .index = bin, .full_share = (float)full_share, .cap = (float)cap});
}

StoredGlyph chart_image_store_glyph(ChartImage *image, const GlyphBitmap *bitmap) {
    StoredGlyph glyph = {image->coverage.count, bitmap->width, bitmap->height, bitmap->left,
                         bitmap->top};
    for (int y = bitmap->height - 1; y >= 0; y--)
        for (int x = 0; x < bitmap->width; x++)
            ARRAY_PUSH(image->coverage, bitmap->coverage[(ptrdiff_t)y * bitmap->pitch + x]);
    while (image->coverage.count % 4) /* the device reads whole words */
        ARRAY_PUSH(image->coverage, 0);
    image->coverage_changed = true;
    return glyph;
}

void chart_image_forget_glyphs(ChartImage *image) {
    image->coverage.count = 0;
}

void chart_image_add_glyph(ChartImage *image, const StoredGlyph *glyph, int origin_x, int origin_y,
                           Brush brush) {
    int left = origin_x + glyph->left, top = origin_y + glyph->top;
    shape_add(image, vec(left, top - glyph->height, 0), vec(left + glyph->width, top, 0), brush,
              (ChartShape){.kind = CHART_GLYPH, .index = glyph->first});
}

/* The tiles that a shape touches, of a grid `across` by `up`. */
static Box shape_tiles(const ChartShape *shape, const Box *window, int across, int up) {
    double left = shape->box.x, bottom = shape->box.y, right = shape->box.z, top = shape->box.w;
    Box box = {(int)clamp(floor((left - window->x) / CHART_TILE), 0, across),
               (int)clamp(floor((bottom - window->y) / CHART_TILE), 0, up)};
    box.width = (int)clamp(ceil((right - window->x) / CHART_TILE), box.x, across) - box.x;
    box.height = (int)clamp(ceil((top - window->y) / CHART_TILE), box.y, up) - box.y;
    return box;
}

/* Lists each tile's shapes by a counting sort. Each list fills from its end, last shape first. */
static void tiles_upload(ChartImage *image, Gpu *gpu, int across, int up) {
    int tiles = across * up, length = tiles + 1;
    Box *boxes = NEW(Box, image->shapes.count);
    for (int i = 0; i < image->shapes.count; i++) {
        boxes[i] = shape_tiles(&image->shapes.items[i], &image->window, across, up);
        length += boxes[i].width * boxes[i].height;
    }
    int32_t *words = NEW(int32_t, length);
    words[0] = tiles + 1;
    for (int i = 0; i < image->shapes.count; i++)
        for (int y = boxes[i].y; y < boxes[i].y + boxes[i].height; y++)
            for (int x = boxes[i].x; x < boxes[i].x + boxes[i].width; x++)
                words[y * across + x]++;
    for (int tile = 1; tile <= tiles; tile++)
        words[tile] += words[tile - 1];
    for (int i = image->shapes.count - 1; i >= 0; i--)
        for (int y = boxes[i].y; y < boxes[i].y + boxes[i].height; y++)
            for (int x = boxes[i].x; x < boxes[i].x + boxes[i].width; x++)
                words[--words[y * across + x]] = i;
    buffer_upload(gpu, &image->tile_buffer, GL_NONE, words, sizeof *words * (size_t)length);
    free(words);
    free(boxes);
}

void chart_image_render(ChartImage *image, FormulaWalkers *walkers, Resource *picture) {
    Gpu *gpu = walkers->context.gpu;
    const Box *window = &image->window;
    ChartPass pass = {{window->x, window->y, window->width, window->height},
                      .tiles_across = int_ceil_divide(window->width, CHART_TILE),
                      .colors_from_sums = walkers->variant.tinting == TINT_COLOR,
                      .offered = (float)walkers->offered};
    tiles_upload(image, gpu, pass.tiles_across, int_ceil_divide(window->height, CHART_TILE));
    buffer_upload(gpu, &image->shape_buffer, GL_NONE, image->shapes.items,
                  sizeof(ChartShape) * (size_t)image->shapes.count);
    if (image->coverage_changed || !image->coverage_buffer.buffer)
        buffer_upload(gpu, &image->coverage_buffer, GL_NONE, image->coverage.items,
                      (size_t)image->coverage.count);
    image->coverage_changed = false;
    pass_cover(gpu,
               &(Pass){chart_programs, PASS_PARAMETERS(pass),
                       .textures = {&walkers->sums.low, &walkers->sums.high},
                       .storage = {&image->shape_buffer, &image->tile_buffer,
                                   &image->coverage_buffer, &walkers->counters},
                       .images = {picture}},
               window->width, window->height);
}

#include "render/upsampler.h"

enum { TAPS = 4, MAX_PIXELS = 1 << 23 };

/* The radii of a stroke, in the source image's pixels, that are wanted and needed. A disc of radius
 * r has the variance r^2 / 4 each way and a pixel adds 1 / 12, so these widen a stroke by 10% and
 * 15%. */
static const double WANTED_RADIUS = 1.25, MIN_RADIUS = 1;

double upsampler_shrink(const Renderer *renderer, const View *view) {
    if (renderer->method->stroke_radius == 0)
        return 1;
    const Gpu *gpu = renderer->context.gpu;
    /* In a picture narrower than the nominal one, strokes no longer shrink with it. */
    double nominal = NOMINAL_PIXELS / view->width;
    double radius =
        renderer->method->stroke_radius * renderer->context.scene->look.stroke / nominal;
    double room =
        0.99 *
        double_min(sqrt(double_min(renderer_max_pixels(gpu), MAX_PIXELS) / view_pixels(view)),
                   (double)gpu->limits.texture_side / int_max(view->width, view->height));
    double shrink = double_min(double_max(WANTED_RADIUS / double_max(radius, 1e-9), nominal), room);
    return shrink >= nominal && shrink * radius >= MIN_RADIUS ? double_min(shrink, 1) : 1;
}

typedef struct {
    int indices[TAPS];
    float weights[TAPS];
} CubicTaps;

/* Catmull and Rom's cubic, for a place counted from the middle of a row of `count` pixels. */
static CubicTaps taps_find(double position, int count) {
    position += count / 2.0 - 0.5;
    CubicTaps taps;
    for (int i = 0; i < TAPS; i++) {
        double pixel = floor(position) - 1 + i, d = fabs(position - pixel);
        taps.indices[i] = (int)clamp(pixel, 0, count - 1);
        taps.weights[i] =
            (float)(d < 1 ? 1 + d * d * (1.5 * d - 2.5) : -0.5 * (d - 1) * (d - 2) * (d - 2));
    }
    return taps;
}

static Float4 taps_apply(const CubicTaps *taps, const Float4 *pixels, size_t stride) {
    Float4 sum = {0};
    for (int i = 0; i < TAPS; i++)
        for (int channel = 0; channel < 4; channel++)
            sum.raw[channel] +=
                taps->weights[i] * pixels[stride * (size_t)taps->indices[i]].raw[channel];
    return sum;
}

Resource *upsampler_resolve(Upsampler *upsampler, Gpu *gpu, const View *view) {
    const View *small = &upsampler->view;
    const Box *window = &view->window;
    double shrink = small->scale / view->scale;
    CubicTaps *columns = NEW(CubicTaps, window->width);
    for (int x = 0; x < window->width; x++)
        columns[x] = taps_find(shrink * (window->x + x + 0.5 - view->width / 2.0), small->width);
    Float4 *row = NEW(Float4, small->width), *pixels = NEW(Float4, view_pixels(view)),
           *next = pixels;
    for (int y = 0; y < window->height; y++) {
        CubicTaps rows =
            taps_find(shrink * (window->y + y + 0.5 - view->height / 2.0), small->height);
        for (int x = columns[0].indices[0]; x <= columns[window->width - 1].indices[TAPS - 1]; x++)
            row[x] = taps_apply(&rows, upsampler->source + x, (size_t)small->width);
        for (int x = 0; x < window->width; x++, next++) {
            *next = taps_apply(&columns[x], row, 1);
            next->w = (float)clamp(next->w, 0, 1); /* the cubic overshoots at edges */
            for (int channel = 0; channel < 3; channel++)
                next->raw[channel] = (float)double_max(next->raw[channel], 0);
        }
    }
    image_reserve(gpu, &upsampler->tile, GL_RGBA16F, window->width, window->height);
    image_upload(gpu, &upsampler->tile, GL_RGBA, GL_FLOAT, pixels);
    free(pixels);
    free(row);
    free(columns);
    return &upsampler->tile;
}

void upsampler_open(Upsampler *upsampler, Renderer *renderer) {
    const View *view = &renderer->request.view;
    renderer_output(renderer, 8); /* for the bloom */
    *upsampler = (Upsampler){*view, NEW(Float4, view_pixels(view))};
    image_read(renderer->context.gpu, &renderer->picture, GL_RGBA, GL_FLOAT, upsampler->source);
}

void upsampler_close(Upsampler *upsampler) {
    free(upsampler->source);
    resource_free(&upsampler->tile);
}

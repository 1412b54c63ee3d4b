#include "render/poster.h"

#include "layouts.h"

enum {
    PREVIEW_SIDE = 1024,
    TILE_SIDE = 1536,
    STRIP_PIXELS = 1 << 24, /* a row of tiles is held in memory until it is written */
    PROBE_SIDE = 128,
    MAX_PROBES = 96,
    FLAT_MARGIN = 2,
};

/* The mean weight of the preview's pixels under a box. */
static double box_weight(const Poster *poster, Box box) {
    const View *view = &poster->whole.view;
    double across = (double)poster->width / view->width,
           upward = (double)poster->height / view->height;
    int left = (int)(box.x * across),
        right = int_min((int)ceil((box.x + box.width) * across), poster->width);
    int bottom = (int)(box.y * upward),
        top = int_min((int)ceil((box.y + box.height) * upward), poster->height);
    double sum = 0;
    for (int y = bottom; y < top; y++)
        for (int x = left; x < right; x++)
            sum += poster->weights[y * poster->width + x];
    return sum / ((right - left) * (top - bottom));
}

static Box box_clip(const View *view, Box box) {
    int left = int_max(box.x, 0), bottom = int_max(box.y, 0);
    return (Box){left, bottom, int_min(box.x + box.width, view->width) - left,
                 int_min(box.y + box.height, view->height) - bottom};
}

static RenderRequest request_narrow(const Poster *poster, Box window, Role role) {
    RenderRequest request = poster->whole;
    request.role = role;
    request.view.window = window;
    if (poster->renderer->method->tiling == TILING_UNCULLED)
        return request;
    request.samples *= view_pixels(&request.view) / view_pixels(&poster->whole.view);
    if (poster->weights) /* the preview may have missed something faint */
        request.samples *= 0.03 + 0.97 * box_weight(poster, window) / poster->total;
    request.samples = ceil(request.samples);
    return request;
}

static RenderRequest request_shrink(RenderRequest request, double shrink) {
    View *view = &request.view;
    view->width = (int)ceil(view->width * shrink);
    view->height = (int)ceil(view->height * shrink);
    view->window = (Box){0, 0, view->width, view->height};
    view->scale *= shrink;
    return request;
}

static void poster_preview(Poster *poster) {
    Renderer *renderer = poster->renderer;
    Gpu *gpu = renderer->context.gpu;
    double side = int_max(poster->whole.view.width, poster->whole.view.height);
    RenderRequest request = request_shrink(poster->whole, double_min(PREVIEW_SIDE / side, 1));
    View *view = &request.view;
    poster->width = view->width;
    poster->height = view->height;
    request.samples =
        double_min(request.samples / view_pixels(&poster->whole.view), renderer->method->spp) *
        view_pixels(view);
    renderer_draw(renderer, &request);
    renderer_output(renderer, 8);

    /* Methods that take one sample a pixel at a time leave nothing to share out. */
    if (renderer->method->shares_samples && renderer->method->tiling == TILING_CULLED) {
        size_t count = (size_t)view_pixels(view);
        Float4 *picture = NEW(Float4, count);
        image_read(gpu, &renderer->picture, GL_RGBA, GL_FLOAT, picture);
        poster->weights = NEW(float, count);
        for (size_t i = 0; i < count; i++)
            poster->weights[i] = picture[i].w > 0 ? picture[i].w + 0.1f : 0;
        free(picture);
        poster->total = double_max(box_weight(poster, poster->whole.view.window), 1e-9);
    }
    if (renderer_depth(renderer) && view->camera.perspective) {
        if (view->aperture > 0) { /* the last sample pass looked through the lens's edge */
            view->aperture = 0;
            renderer_draw(renderer, &request);
            renderer_resolve(renderer);
        }
        image_reserve(gpu, &poster->depth, GL_R32F, view->width, view->height);
        image_copy(gpu, renderer_depth(renderer), &poster->depth);
    }
}

/* Draws evenly spaced ones of the small squares that show something. */
static void poster_probe(Poster *poster) {
    const View *view = &poster->whole.view;
    ARRAY(Box) lit = {0};
    for (int y = 0; y < view->height; y += PROBE_SIDE) {
        for (int x = 0; x < view->width; x += PROBE_SIDE) {
            Box box = box_clip(view, (Box){x, y, PROBE_SIDE, PROBE_SIDE});
            if (box_weight(poster, box) > 0)
                ARRAY_PUSH(lit, box);
        }
    }
    Random random = {0};
    for (int i = 0, count = int_min(lit.count, MAX_PROBES); i < count; i++) {
        RenderRequest request = request_narrow(
            poster, lit.items[(int)((i + random_unit(&random)) * lit.count / count)], ROLE_PROBE);
        renderer_draw(poster->renderer, &request);
        renderer_resolve(poster->renderer);
    }
    ARRAY_FREE(lit);
}

void poster_open(Poster *poster, Renderer *renderer, const RenderRequest *whole, int side) {
    const View *view = &whole->view;
    const Gpu *gpu = renderer->context.gpu;
    *poster = (Poster){renderer, *whole, view->width, view->height};
    bool fits = view_pixels(view) <= double_min(renderer_max_pixels(gpu), 3840 * 2160) &&
                int_max(view->width, view->height) <= gpu->limits.texture_side;
    if (fits && (!side || side >= int_max(view->width, view->height)))
        return;
    side = side ? int_min(side, TILE_SIDE) : TILE_SIDE;
    poster->tile_width = int_min(side, view->width);
    poster->tile_height = int_min(int_min(side, STRIP_PIXELS / view->width), view->height);
    if (whole->purpose != PURPOSE_PICTURE)
        return;
    double shrink = upsampler_shrink(renderer, view);
    poster->upsampled = shrink < 1;
    if (poster->upsampled) {
        poster->source = request_shrink(*whole, shrink);
        return;
    }
    poster_preview(poster);
    if (renderer->method->meters && poster->weights && whole->steadiness < 1)
        poster_probe(poster);
}

void poster_close(Poster *poster) {
    upsampler_close(&poster->upsampler);
    free(poster->weights);
    resource_free(&poster->depth);
}

RenderRequest poster_tile(const Poster *poster, Box part) {
    const View *view = &poster->whole.view;
    if (poster->tile_width == view->width && poster->tile_height == view->height)
        return poster->whole;
    int margin = poster->depth.texture ? SHADE_NEAR_PIXELS + 4
                                       : FLAT_MARGIN + renderer_reach(poster->renderer);
    Box window = {part.x - margin, part.y - margin, part.width + 2 * margin,
                  part.height + 2 * margin};
    RenderRequest request = request_narrow(poster, box_clip(view, window), ROLE_TILE);
    request.preview_depth = poster->depth.texture ? (Resource *)&poster->depth : NULL;
    return request;
}

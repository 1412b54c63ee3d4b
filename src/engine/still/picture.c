#include "engine/still/picture.h"

#include "engine/stored_options.h"
#include "io/pfm.h"
#include "render/floats.h"

#include <string.h>

const char *content_ending(Content content) {
    static const char *const endings[CONTENT_COUNT] = {".png", ".pfm", ".exr"};
    return endings[content];
}

Purpose content_purpose(Content content, const Scene *scene) {
    return content == CONTENT_VALUES && scene->settings.channel != CHANNEL_LIGHT ? PURPOSE_VALUES
                                                                                 : PURPOSE_PICTURE;
}

Raster raster_make(const Scene *scene, const View *view, Content content) {
    return (Raster){view->width, view->height, content, scene->settings.bits ? 16 : 8};
}

static size_t pixel_bytes(const Raster *raster) {
    return raster->content == CONTENT_VALUES   ? sizeof(float)
           : raster->content == CONTENT_LINEAR ? sizeof(Float4)
                                               : (size_t)raster->bits / 2;
}

size_t raster_bytes(const Raster *raster, Box part) {
    return pixel_bytes(raster) * (size_t)part.width * (size_t)part.height;
}

int raster_tile_count(const Raster *raster, int width, int height) {
    return int_ceil_divide(raster->width, width) * int_ceil_divide(raster->height, height);
}

/* A PFM begins at the bottom, and the others at the top. */
Box raster_tile(const Raster *raster, int width, int height, int index) {
    int columns = int_ceil_divide(raster->width, width),
        rows = int_ceil_divide(raster->height, height);
    int row = raster->content != CONTENT_VALUES ? rows - 1 - index / columns : index / columns;
    int x = index % columns * width, y = row * height;
    return (Box){x, y, int_min(width, raster->width - x), int_min(height, raster->height - y)};
}

/* Moves the part to the front of the window's pixels, or frees them if the device has failed. */
static char *window_crop(const Raster *raster, Gpu *gpu, char *pixels, Box window, Box part,
                         Error *error) {
    if (!gpu_check(gpu, error)) {
        free(pixels);
        return NULL;
    }
    size_t size = pixel_bytes(raster), row = size * (size_t)part.width;
    for (int y = 0; y < part.height; y++) {
        int first = (part.y - window.y + y) * window.width + part.x - window.x;
        memmove(pixels + (size_t)y * row, pixels + (size_t)first * size, row);
    }
    return pixels;
}

char *tile_read_image(const Raster *raster, Gpu *gpu, Resource *image, Box window, Box part,
                      Error *error) {
    char *pixels = memory_resize(NULL, raster_bytes(raster, window), 1);
    image_read(gpu, image, GL_RGBA, raster->bits == 16 ? GL_UNSIGNED_SHORT : GL_UNSIGNED_BYTE,
               pixels);
    return window_crop(raster, gpu, pixels, window, part, error);
}

char *tile_read_linear(const Raster *raster, const RenderContext *context, Resource *picture,
                       Box window, Box part, Error *error) {
    const Look *look = &context->scene->look;
    Float4 background = float4_make(vec_scale(look->background, look->opacity), look->opacity);
    Float4 *pixels = memory_new(raster_bytes(raster, window), 1);
    image_read(context->gpu, picture, GL_RGBA, GL_FLOAT, pixels);
    for (int i = 0; i < window.width * window.height; i++) {
        float clear = 1 - pixels[i].w;
        for (int k = 0; k < 4; k++)
            pixels[i].raw[k] += clear * background.raw[k];
    }
    return window_crop(raster, context->gpu, (char *)pixels, window, part, error);
}

char *tile_read(const Raster *raster, Renderer *renderer, Box part, Error *error) {
    Gpu *gpu = renderer->context.gpu;
    Box window = renderer->request.view.window;
    if (raster->content == CONTENT_LINEAR)
        return tile_read_linear(raster, &renderer->context, renderer_resolve(renderer), window,
                                part, error);
    if (raster->content == CONTENT_PICTURE)
        return tile_read_image(raster, gpu, renderer_output(renderer, raster->bits), window, part,
                               error);
    void *values = memory_resize(NULL, raster_bytes(raster, window), 1);
    renderer_read_values(renderer, values);
    return window_crop(raster, gpu, values, window, part, error);
}

bool picture_open(PictureWriter *picture, PictureTarget target, const Raster *raster,
                  const Scene *scene, const Overrides *asked, Error *error) {
    *picture = (PictureWriter){target, *raster};
    if (!target.file)
        return true;
    if (raster->content == CONTENT_LINEAR)
        return (picture->exr = exr_writer_start(target.file, raster->width, raster->height, error));
    if (raster->content == CONTENT_VALUES) {
        pfm_write_header(target.file, raster->width, raster->height);
        return true;
    }
    Text options = {0};
    stored_options_write(&options, scene, asked);
    PngFormat format = {raster->width,
                        raster->height,
                        raster->bits,
                        scene->look.opacity < 1,
                        scene->model->source.text,
                        text_string(&options)};
    picture->png = png_writer_start(target.file, &format, error);
    text_free(&options);
    return picture->png;
}

/* `rows` are those of `part`, at the picture's full width. */
static bool strip_write(PictureWriter *picture, Box part, const char *rows, Error *error) {
    const Raster *raster = &picture->raster;
    if (raster->content == CONTENT_VALUES) {
        pfm_write_rows(picture->target.file, (const float *)(const void *)rows, raster->width,
                       part.height);
        return true;
    }
    size_t stride = (size_t)raster->width * pixel_bytes(raster);
    for (int y = part.height - 1; y >= 0; y--) {
        const char *row = rows + (size_t)y * stride;
        if (picture->target.rgba)
            memcpy(picture->target.rgba + (size_t)(raster->height - 1 - part.y - y) * stride, row,
                   stride);
        else if (picture->exr
                     ? !exr_writer_row(picture->exr, (const float *)(const void *)row, error)
                     : !png_writer_rows(picture->png, row, 1, error))
            return false;
    }
    return true;
}

bool picture_put(PictureWriter *picture, Box part, const char *pixels, Error *error) {
    int width = picture->raster.width;
    if (part.width == width)
        return strip_write(picture, part, pixels, error);
    size_t size = pixel_bytes(&picture->raster), row = size * (size_t)part.width;
    if (!picture->strip || part.x == 0)
        picture->strip = memory_resize(picture->strip, (size_t)part.height * (size_t)width, size);
    for (size_t y = 0; y < (size_t)part.height; y++)
        memcpy(picture->strip + (y * (size_t)width + (size_t)part.x) * size, pixels + y * row, row);
    return part.x + part.width < width || strip_write(picture, part, picture->strip, error);
}

bool picture_close(PictureWriter *picture, bool ok, Error *error) {
    bool failed = target_has_failed(picture->target);
    ok = ok && !failed && (!picture->png || png_writer_finish(picture->png, error)) &&
         (!picture->exr || exr_writer_finish(picture->exr, error));
    exr_writer_free(picture->exr);
    png_writer_free(picture->png);
    free(picture->strip);
    return ok || failed;
}

bool picture_write(FILE *file, Renderer *renderer, Content content, const Overrides *asked,
                   Error *error) {
    const Scene *scene = renderer->context.scene;
    const RenderRequest *request = &renderer->request;
    Raster raster = raster_make(scene, &request->view, content);
    PictureWriter picture = {0};
    char *pixels = tile_read(&raster, renderer, request->view.window, error);
    bool written = pixels &&
                   picture_open(&picture, (PictureTarget){file}, &raster, scene, asked, error) &&
                   picture_put(&picture, request->view.window, pixels, error);
    free(pixels);
    return picture_close(&picture, written, error);
}

#include "engine/still/picture.h"

#include "engine/stored_options.h"
#include "io/pfm.h"

#include <string.h>

Raster raster_make(const Scene *scene, const View *view, Purpose purpose) {
    return (Raster){view->width, view->height, purpose, scene->settings.bits ? 16 : 8};
}

static size_t pixel_bytes(const Raster *raster) {
    return raster->purpose == PURPOSE_VALUES ? sizeof(float) : (size_t)raster->bits / 2;
}

size_t raster_bytes(const Raster *raster, Box part) {
    return pixel_bytes(raster) * (size_t)part.width * (size_t)part.height;
}

int raster_tile_count(const Raster *raster, int width, int height) {
    return int_ceil_divide(raster->width, width) * int_ceil_divide(raster->height, height);
}

/* A PNG begins at the top, and a PFM at the bottom. */
Box raster_tile(const Raster *raster, int width, int height, int index) {
    int columns = int_ceil_divide(raster->width, width),
        rows = int_ceil_divide(raster->height, height);
    int row = raster->purpose == PURPOSE_PICTURE ? rows - 1 - index / columns : index / columns;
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

char *tile_read(const Raster *raster, Renderer *renderer, Box part, Error *error) {
    Gpu *gpu = renderer->context.gpu;
    Box window = renderer->request.view.window;
    if (raster->purpose == PURPOSE_PICTURE)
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
    if (raster->purpose == PURPOSE_VALUES) {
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
    if (raster->purpose == PURPOSE_VALUES) {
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
        else if (!png_writer_rows(picture->png, row, 1, error))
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
    ok = ok && !failed && (!picture->png || png_writer_finish(picture->png, error));
    png_writer_free(picture->png);
    free(picture->strip);
    return ok || failed;
}

bool picture_write(FILE *file, Renderer *renderer, const Overrides *asked, Error *error) {
    const Scene *scene = renderer->context.scene;
    const RenderRequest *request = &renderer->request;
    Raster raster = raster_make(scene, &request->view, request->purpose);
    PictureWriter picture = {0};
    char *pixels = tile_read(&raster, renderer, request->view.window, error);
    bool written = pixels &&
                   picture_open(&picture, (PictureTarget){file}, &raster, scene, asked, error) &&
                   picture_put(&picture, request->view.window, pixels, error);
    free(pixels);
    return picture_close(&picture, written, error);
}

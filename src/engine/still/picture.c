#include "engine/still/picture.h"

#include "engine/stored_options.h"
#include "io/pfm.h"

#include <string.h>

static int scene_bits(const Scene *scene) {
    return scene->settings.bits ? 16 : 8;
}

size_t picture_bytes(const Renderer *renderer, Box part) {
    size_t size = renderer->request.purpose == PURPOSE_VALUES
                      ? sizeof(float)
                      : (size_t)scene_bits(renderer->context.scene) / 2;
    return size * (size_t)part.width * (size_t)part.height;
}

int picture_tile_count(const RenderRequest *whole, int width, int height) {
    return int_ceil_divide(whole->view.width, width) * int_ceil_divide(whole->view.height, height);
}

Box picture_tile(const RenderRequest *whole, int width, int height, int index) {
    const View *view = &whole->view;
    int columns = int_ceil_divide(view->width, width), rows = int_ceil_divide(view->height, height);
    int row = whole->purpose == PURPOSE_PICTURE ? rows - 1 - index / columns : index / columns;
    int x = index % columns * width, y = row * height;
    return (Box){x, y, int_min(width, view->width - x), int_min(height, view->height - y)};
}

bool picture_open(PictureFile *picture, FILE *file, Renderer *renderer, const Options *asked,
                  Error *error) {
    const Scene *scene = renderer->context.scene;
    const View *view = &renderer->request.view;
    *picture = (PictureFile){file, renderer, .width = view->width, .bits = scene_bits(scene),
                             .pixel_bytes = picture_bytes(renderer, (Box){0, 0, 1, 1})};
    if (!gpu_check(renderer->context.gpu, error))
        return false;
    if (renderer->request.purpose == PURPOSE_VALUES) {
        pfm_write_header(file, view->width, view->height);
        return true;
    }
    Text recipe = {0};
    stored_options_write(&recipe, scene, asked);
    PngFormat format = {view->width,
                        view->height,
                        picture->bits,
                        scene->look.opacity < 1,
                        scene->model->source.text,
                        text_string(&recipe)};
    picture->png = png_writer_start(file, &format, error);
    text_free(&recipe);
    return picture->png;
}

static bool strip_write(PictureFile *picture, const char *rows, int count, Error *error) {
    if (!picture->png)
        pfm_write_rows(picture->file, (const float *)(const void *)rows, picture->width, count);
    bool written = true;
    for (int y = count - 1; y >= 0 && written && picture->png; y--)
        written = png_writer_rows(picture->png,
                                  rows + (size_t)y * (size_t)picture->width * picture->pixel_bytes,
                                  1, error);
    return written;
}

char *picture_take(Renderer *renderer, Box part, Error *error) {
    const Box *window = &renderer->request.view.window;
    int bits = scene_bits(renderer->context.scene);
    char *pixels = memory_resize(NULL, picture_bytes(renderer, *window), 1);
    if (renderer->request.purpose == PURPOSE_PICTURE)
        image_read(renderer->context.gpu, renderer_output(renderer, bits), GL_RGBA,
                   bits == 16 ? GL_UNSIGNED_SHORT : GL_UNSIGNED_BYTE, pixels);
    else
        renderer_read_values(renderer, (float *)(void *)pixels);
    if (!gpu_check(renderer->context.gpu, error)) {
        free(pixels);
        return NULL;
    }
    size_t size = picture_bytes(renderer, (Box){0, 0, 1, 1}), row = size * (size_t)part.width;
    for (int y = 0; y < part.height; y++) {
        int first = (part.y - window->y + y) * window->width + part.x - window->x;
        memmove(pixels + (size_t)y * row, pixels + (size_t)first * size, row);
    }
    return pixels;
}

bool picture_put(PictureFile *picture, Box part, const char *pixels, Error *error) {
    if (part.width == picture->width)
        return strip_write(picture, pixels, part.height, error);
    size_t size = picture->pixel_bytes, row = size * (size_t)part.width;
    if (!picture->strip || part.x == 0)
        picture->strip =
            memory_resize(picture->strip, (size_t)part.height * (size_t)picture->width, size);
    for (size_t y = 0; y < (size_t)part.height; y++)
        memcpy(picture->strip + (y * (size_t)picture->width + (size_t)part.x) * size,
               pixels + y * row, row);
    return part.x + part.width < picture->width ||
           strip_write(picture, picture->strip, part.height, error);
}

bool picture_add(PictureFile *picture, Box part, Error *error) {
    char *pixels = picture_take(picture->renderer, part, error);
    bool added = pixels && picture_put(picture, part, pixels, error);
    free(pixels);
    return added;
}

bool picture_close(PictureFile *picture, bool well, Error *error) {
    well = well && (!picture->png || png_writer_finish(picture->png, error));
    png_writer_free(picture->png);
    free(picture->strip);
    return well;
}

bool picture_write_png(FILE *file, Renderer *renderer, const Options *asked, Error *error) {
    PictureFile picture;
    bool added = picture_open(&picture, file, renderer, asked, error) &&
                 picture_add(&picture, renderer->request.view.window, error);
    return picture_close(&picture, added, error);
}

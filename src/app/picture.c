#include "app/picture.h"

#include "app/recipe.h"
#include "io/pfm.h"

#include <string.h>

bool picture_open(PictureFile *picture, FILE *file, Renderer *renderer, const Options *asked,
                  Error *error) {
    const Scene *scene = renderer->studio.scene;
    const View *view = &renderer->sitting.view;
    *picture = (PictureFile){file, renderer, .width = view->width,
                             .bits = scene->settings.bits ? 16 : 8, .pixel_bytes = sizeof(float)};
    if (!gpu_check(renderer->studio.gpu, error))
        return false;
    if (renderer->sitting.purpose == PURPOSE_VALUES) {
        pfm_write_header(file, view->width, view->height);
        return true;
    }
    picture->pixel_bytes = (size_t)picture->bits / 2;
    Text recipe = {0};
    recipe_write(&recipe, scene, asked);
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

bool picture_add(PictureFile *picture, Box part, Error *error) {
    Renderer *renderer = picture->renderer;
    const Box *window = &renderer->sitting.view.window;
    size_t size = picture->pixel_bytes;
    char *pixels = memory_resize(NULL, (size_t)view_pixels(&renderer->sitting.view), size);
    if (picture->png)
        image_read(renderer->studio.gpu, renderer_develop(renderer, picture->bits), GL_RGBA,
                   picture->bits == 16 ? GL_UNSIGNED_SHORT : GL_UNSIGNED_BYTE, pixels);
    else
        renderer_read_values(renderer, (float *)(void *)pixels);
    bool added = gpu_check(renderer->studio.gpu, error);
    const char *rows = pixels + (size_t)(part.y - window->y) * (size_t)window->width * size;
    if (added && part.width < picture->width) {
        if (part.x == 0)
            picture->strip =
                memory_resize(picture->strip, (size_t)part.height * (size_t)picture->width, size);
        for (size_t y = 0; y < (size_t)part.height; y++)
            memcpy(picture->strip + (y * (size_t)picture->width + (size_t)part.x) * size,
                   rows + (y * (size_t)window->width + (size_t)(part.x - window->x)) * size,
                   (size_t)part.width * size);
        rows = picture->strip;
    }
    if (added && part.x + part.width == picture->width)
        added = strip_write(picture, rows, part.height, error);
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
                 picture_add(&picture, renderer->sitting.view.window, error);
    return picture_close(&picture, added, error);
}

#include "app/picture.h"

#include "app/recipe.h"
#include "io/pfm.h"
#include "io/png_write.h"

bool picture_write_png(FILE *file, Renderer *renderer, const Options *asked, Error *error) {
    const Scene *scene = renderer->studio.scene;
    const Box *window = &renderer->sitting.view.window;
    Text recipe = {0};
    recipe_write(&recipe, scene, asked);
    PngFormat format = {window->width,
                        window->height,
                        scene->settings.bits ? 16 : 8,
                        scene->look.opacity < 1,
                        scene->model->source.text,
                        text_string(&recipe)};
    size_t row_bytes = (size_t)format.width * (size_t)format.bits / 2;
    char *pixels = memory_resize(NULL, (size_t)format.height, row_bytes);
    image_read(renderer->studio.gpu, renderer_develop(renderer, format.bits), GL_RGBA,
               format.bits == 16 ? GL_UNSIGNED_SHORT : GL_UNSIGNED_BYTE, pixels);
    PngWriter *writer =
        gpu_check(renderer->studio.gpu, error) ? png_writer_start(file, &format, error) : NULL;
    bool written = writer;
    for (int y = format.height - 1; y >= 0 && written; y--)
        written = png_writer_rows(writer, pixels + (size_t)y * row_bytes, 1, error);
    written = written && png_writer_finish(writer, error);
    png_writer_free(writer);
    free(pixels);
    text_free(&recipe);
    return written;
}

bool picture_write_pfm(FILE *file, Renderer *renderer, Error *error) {
    const View *view = &renderer->sitting.view;
    float *values = NEW(float, view_pixels(view));
    renderer_read_values(renderer, values);
    bool read = gpu_check(renderer->studio.gpu, error);
    if (read) {
        pfm_write_header(file, view->window.width, view->window.height);
        pfm_write_rows(file, values, view->window.width, view->window.height);
    }
    free(values);
    return read;
}

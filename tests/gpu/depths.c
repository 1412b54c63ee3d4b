#include "gpu/depths.h"

Canvas sponge_render(const SpongeCamera *camera, const char *options) {
    return canvas_values(
        "menger", "--channel depth --size %dx%d --eye %g,%g,%g --target %g,%g,%g --fov %g %s",
        camera->width, camera->height, camera->eye.x, camera->eye.y, camera->eye.z,
        camera->target.x, camera->target.y, camera->target.z, camera->fov, options);
}

Canvas sponge_reference(const SpongeCamera *camera, int rays) {
    Canvas canvas = canvas_blank(&(Canvas){camera->width, camera->height});
    for (int y = 0; y < canvas.height; y++)
        for (int x = 0; x < canvas.width; x++)
            canvas.values[y * canvas.width + x] = (float)sponge_pixel(camera, x, y, rays);
    return canvas;
}

double depths_mismatch(const Canvas *a, const Canvas *b) {
    int count = a->width * a->height, wrong = 0;
    for (int i = 0; i < count; i++)
        wrong += !(fabsf(a->values[i] - b->values[i]) <= 0.05f * b->values[i]);
    return (double)wrong / count;
}

double pixels_difference(const Canvas *a, const Canvas *b, int block) {
    int columns = a->width / block, rows = a->height / block;
    double total = 0;
    for (int cell = 0; cell < 3 * columns * rows; cell++) {
        int left = cell / 3 % columns * block, bottom = cell / 3 / columns * block, sum = 0;
        for (int i = 0; i < block * block; i++) {
            int at = 4 * ((bottom + i / block) * a->width + left + i % block) + cell % 3;
            sum += a->pixels[at] - b->pixels[at];
        }
        total += abs(sum);
    }
    return total / (3.0 * columns * rows * block * block);
}

#include "gpu/depths.h"

TestImage sponge_render(const SpongeCamera *camera, const char *options) {
    return render_values(
        "menger", "--channel depth --size %dx%d --eye %g,%g,%g --target %g,%g,%g --fov %g %s",
        camera->width, camera->height, camera->eye.x, camera->eye.y, camera->eye.z,
        camera->target.x, camera->target.y, camera->target.z, camera->fov, options);
}

TestImage sponge_reference(const SpongeCamera *camera, int rays) {
    TestImage image = test_image_blank(&(TestImage){camera->width, camera->height});
    for (int y = 0; y < image.height; y++)
        for (int x = 0; x < image.width; x++)
            image.values[y * image.width + x] = (float)sponge_pixel(camera, x, y, rays);
    return image;
}

double depths_mismatch(const TestImage *a, const TestImage *b) {
    int count = a->width * a->height, wrong = 0;
    for (int i = 0; i < count; i++)
        wrong += !(fabsf(a->values[i] - b->values[i]) <= 0.05f * b->values[i]);
    return (double)wrong / count;
}

double pixels_difference(const TestImage *a, const TestImage *b, int block) {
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

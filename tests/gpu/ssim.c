#include "gpu/ssim.h"

#include "base/vector.h"

enum { REACH = 5, MOMENTS = 5 };

static double luma_at(const uint8_t *rgba, const Resource *picture, int x, int y) {
    x = int_max(int_min(x, picture->width - 1), 0);
    y = int_max(int_min(y, picture->height - 1), 0);
    const uint8_t *pixel = rgba + 4 * ((size_t)y * (size_t)picture->width + (size_t)x);
    return 0.299 * pixel[0] + 0.587 * pixel[1] + 0.114 * pixel[2];
}

Luma luma_read(Gpu *gpu, Resource *picture, int width, int height) {
    uint8_t *rgba = NEW(uint8_t, 4 * picture->width * picture->height);
    image_read(gpu, picture, GL_RGBA, GL_UNSIGNED_BYTE, rgba);
    Luma luma = {width, height, NEW(float, width *height)};
    for (int y = 0; y < height; y++) {
        for (int x = 0; x < width; x++) {
            double u = (x + 0.5) * picture->width / width - 0.5,
                   v = (y + 0.5) * picture->height / height - 0.5;
            double sum = 0;
            for (int corner = 0; corner < 4; corner++) {
                int column = (int)floor(u) + corner % 2, row = (int)floor(v) + corner / 2;
                sum += (1 - fabs(u - column)) * (1 - fabs(v - row)) *
                       luma_at(rgba, picture, column, row);
            }
            luma.values[y * width + x] = (float)sum;
        }
    }
    free(rgba);
    return luma;
}

double luma_similarity(const Luma *one, const Luma *other) {
    float weights[2 * REACH + 1], total = 0;
    for (int i = -REACH; i <= REACH; i++)
        total += weights[i + REACH] = expf(-(float)(i * i) / (2 * 1.5f * 1.5f));
    int width = one->width, height = one->height;
    float(*rows)[MOMENTS] = memory_new((size_t)width * (size_t)height, sizeof *rows);
    for (int at = REACH; at < width * height - REACH; at++) {
        for (int i = -REACH; i <= REACH; i++) {
            float a = one->values[at + i], b = other->values[at + i],
                  weight = weights[i + REACH] / total;
            const float terms[MOMENTS] = {a, b, a * a, b * b, a * b};
            for (int k = 0; k < MOMENTS; k++)
                rows[at][k] += weight * terms[k];
        }
    }
    const double c1 = 2.55 * 2.55, c2 = 7.65 * 7.65;
    double sum = 0;
    for (int y = REACH; y < height - REACH; y++) {
        for (int x = REACH; x < width - REACH; x++) {
            double m[MOMENTS] = {0};
            for (int i = -REACH; i <= REACH; i++)
                for (int k = 0; k < MOMENTS; k++)
                    m[k] += weights[i + REACH] / total * rows[(y + i) * width + x][k];
            double product = m[0] * m[1], squares = m[0] * m[0] + m[1] * m[1];
            sum += (2 * product + c1) * (2 * (m[4] - product) + c2) /
                   ((squares + c1) * (m[2] + m[3] - squares + c2));
        }
    }
    free(rows);
    return sum / ((width - 2 * REACH) * (height - 2 * REACH));
}

#include "io/y4m.h"

#include "base/memory.h"
#include "base/vector.h"

static int side_written(const Y4mFormat *format, int side) {
    return format->even ? side + side % 2 : side;
}

bool y4m_is_bt709(const Y4mFormat *format) {
    return side_written(format, format->width) >= 1280 || format->height > 576;
}

void y4m_write_header(FILE *file, const Y4mFormat *format, double fps) {
    long frames = lround(fps * 1000), seconds = 1000;
    for (long factor = 2; factor <= 5; factor += 3) {
        while (frames % factor == 0 && seconds % factor == 0) {
            frames /= factor;
            seconds /= factor;
        }
    }
    /* Television's rates, such as 29.97, stand for multiples of 1000/1001. */
    if (seconds > 1 && fabs(fps * 1.001 - round(fps)) < 1e-4) {
        frames = 1000 * lround(fps);
        seconds = 1001;
    }
    fprintf(file, "YUV4MPEG2 W%d H%d F%ld:%ld Ip A1:1 C420jpeg XCOLORRANGE=LIMITED\n",
            side_written(format, format->width), side_written(format, format->height), frames,
            seconds);
}

/* From 0 to 1, counting rows from the top; past an edge, the pixel on it. */
static Vec3 pixel_at(const Y4mFormat *format, const uint8_t *rgba, int x, int y) {
    size_t row = (size_t)int_max(format->height - 1 - y, 0);
    rgba += 4 * (row * (size_t)format->width + (size_t)int_min(x, format->width - 1));
    return vec_scale(vec(rgba[0], rgba[1], rgba[2]), rgba[3] / (255.0 * 255));
}

/* Luma is a weighted mean of red, green and blue. The chromas are blue and red less the luma,
 * scaled to lie within 1/2 of zero. Limited range gives them 219 and 224 levels. */
void y4m_write_frame(FILE *file, const Y4mFormat *format, const uint8_t *rgba) {
    Vec3 weights = y4m_is_bt709(format) ? vec(0.2126, 0.7152, 0.0722) : vec(0.299, 0.587, 0.114);
    int width = side_written(format, format->width), height = side_written(format, format->height);
    size_t lumas = (size_t)width * (size_t)height,
           chromas = (size_t)int_ceil_divide(width, 2) * (size_t)int_ceil_divide(height, 2);
    uint8_t *planes = NEW(uint8_t, lumas + 2 * chromas), *next = planes;
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++)
            *next++ = (uint8_t)(16.5 + 219 * vec_dot(weights, pixel_at(format, rgba, x, y)));
    for (int y = 0; y < height; y += 2) {
        for (int x = 0; x < width; x += 2, next++) {
            Vec3 mean = {0};
            for (int i = 0; i < 4; i++)
                mean = vec_add_scaled(mean, pixel_at(format, rgba, x + i % 2, y + i / 2), 0.25);
            double luma = vec_dot(weights, mean);
            next[0] = (uint8_t)(128.5 + 112 * (mean.z - luma) / (1 - weights.z));
            next[chromas] = (uint8_t)(128.5 + 112 * (mean.x - luma) / (1 - weights.x));
        }
    }
    fputs("FRAME\n", file);
    fwrite(planes, 1, lumas + 2 * chromas, file);
    free(planes);
}

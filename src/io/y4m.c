#include "io/y4m.h"

#include "base/memory.h"
#include "base/vector.h"

#include <string.h>

enum { BLOCK_WIDTH = 32 }; /* a block is two rows high */

/* More than a level can be off by when it is worked out in single precision. */
static const float LEVEL_ERROR = 0x1p-12f;

/* Where a block's samples go. */
typedef struct {
    uint8_t *lumas[2]; /* for its upper and lower row */
    uint8_t *blue, *red;
} Y4mBlock;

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
static void block_convert(const Y4mFormat *format, const uint8_t *rgba, Vec3 weights, int left,
                          int top, const Y4mBlock *block) {
    int columns = int_min(side_written(format, format->width) - left, BLOCK_WIDTH);
    for (int y = 0; y < 2 && top + y < side_written(format, format->height); y++)
        for (int x = 0; x < columns; x++)
            block->lumas[y][x] =
                (uint8_t)(16.5 + 219 * vec_dot(weights, pixel_at(format, rgba, left + x, top + y)));
    for (int x = 0; x < columns; x += 2) {
        Vec3 mean = {0};
        for (int i = 0; i < 4; i++)
            mean =
                vec_add_scaled(mean, pixel_at(format, rgba, left + x + i % 2, top + i / 2), 0.25);
        double luma = vec_dot(weights, mean);
        block->blue[x / 2] = (uint8_t)(128.5 + 112 * (mean.z - luma) / (1 - weights.z));
        block->red[x / 2] = (uint8_t)(128.5 + 112 * (mean.x - luma) / (1 - weights.x));
    }
}

/* Rounds down. False if any level is so near to a whole number that it may be on the wrong side. */
static inline bool levels_store(const float *restrict levels, int count, uint8_t *restrict bytes) {
    int doubts = 0;
    for (int i = 0; i < count; i++) {
        int low = (int)(levels[i] - LEVEL_ERROR);
        doubts |= low ^ (int)(levels[i] + LEVEL_ERROR);
        bytes[i] = (uint8_t)low;
    }
    return !doubts;
}

/* The same for a block that lies wholly in the picture, in loops of floats that a compiler turns
 * into vector instructions. False if the bytes might differ, which they do in few blocks. */
static bool block_convert_quickly(const Y4mFormat *format, const uint8_t *rgba, Vec3 weights,
                                  int left, int top, const Y4mBlock *block) {
    const double unit = 1 / (255.0 * 255);
    const float red_weight = (float)weights.x, green_weight = (float)weights.y,
                blue_weight = (float)weights.z, luma_scale = (float)(219 * unit),
                blue_scale = (float)(28 * unit / (1 - weights.z)),
                red_scale = (float)(28 * unit / (1 - weights.x));
    float levels[BLOCK_WIDTH], blues[BLOCK_WIDTH] = {0}, reds[BLOCK_WIDTH] = {0};
    const union {
        uint32_t word;
        uint8_t places[4];
    } order = {0x18100800}; /* how far up a word each of its bytes lies */
    bool certain = true;
    for (int y = 0; y < 2; y++) {
        uint32_t pixels[BLOCK_WIDTH];
        size_t row = (size_t)(format->height - 1 - top - y);
        memcpy(pixels, rgba + 4 * (row * (size_t)format->width + (size_t)left), sizeof pixels);
        for (int x = 0; x < BLOCK_WIDTH; x++) {
            float alpha = (float)(int)(pixels[x] >> order.places[3] & 255);
            float red = alpha * (float)(int)(pixels[x] >> order.places[0] & 255);
            float green = alpha * (float)(int)(pixels[x] >> order.places[1] & 255);
            float blue = alpha * (float)(int)(pixels[x] >> order.places[2] & 255);
            float luma = red_weight * red + green_weight * green + blue_weight * blue;
            levels[x] = 16.5f + luma_scale * luma;
            blues[x] += blue - luma;
            reds[x] += red - luma;
        }
        certain &= levels_store(levels, BLOCK_WIDTH, block->lumas[y]);
    }
    for (size_t x = 0; x < BLOCK_WIDTH / 2; x++) {
        levels[x] = 128.5f + blue_scale * (blues[2 * x] + blues[2 * x + 1]);
        levels[x + BLOCK_WIDTH / 2] = 128.5f + red_scale * (reds[2 * x] + reds[2 * x + 1]);
    }
    return certain && levels_store(levels, BLOCK_WIDTH / 2, block->blue) &&
           levels_store(levels + BLOCK_WIDTH / 2, BLOCK_WIDTH / 2, block->red);
}

void y4m_write_frame(FILE *file, const Y4mFormat *format, const uint8_t *rgba) {
    Vec3 weights = y4m_is_bt709(format) ? vec(0.2126, 0.7152, 0.0722) : vec(0.299, 0.587, 0.114);
    int width = side_written(format, format->width), height = side_written(format, format->height);
    size_t stride = (size_t)int_ceil_divide(width, 2), lumas = (size_t)width * (size_t)height,
           chromas = stride * (size_t)int_ceil_divide(height, 2);
    uint8_t *planes = memory_resize(NULL, lumas + 2 * chromas, 1);
    for (int top = 0; top < height; top += 2) {
        for (int left = 0; left < width; left += BLOCK_WIDTH) {
            uint8_t *luma = planes + (size_t)top * (size_t)width + (size_t)left,
                    *blue = planes + lumas + (size_t)(top / 2) * stride + (size_t)(left / 2);
            Y4mBlock block = {{luma, luma + width}, blue, blue + chromas};
            bool inside = left + BLOCK_WIDTH <= format->width && top + 2 <= format->height;
            if (!inside || !block_convert_quickly(format, rgba, weights, left, top, &block))
                block_convert(format, rgba, weights, left, top, &block);
        }
    }
    fputs("FRAME\n", file);
    fwrite(planes, 1, lumas + 2 * chromas, file);
    free(planes);
}

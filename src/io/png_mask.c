#include "io/png_mask.h"

#include "base/source.h"
#include "base/vector.h"
#include "io/png_read.h"
#include "platform/file.h"

#include <png.h>

enum { MAX_FILE_BYTES = 1 << 27, MIN_CONTRAST = 16, HALF = 128 };

typedef struct {
    uint8_t grey, alpha;
} GreyAlphaPixel;

typedef struct {
    int width, height;
    GreyAlphaPixel *pixels; /* bottom row first */
} Bitmap;

static bool bitmap_decode(Bitmap *bitmap, Text *bytes, Error *error) {
    bytes->length = png_strip(bytes->bytes, bytes->length);
    png_image image = {.version = PNG_IMAGE_VERSION};
    if (!png_image_begin_read_from_memory(&image, text_string(bytes), bytes->length))
        return error_set(error, "cannot read this as a PNG (%s)", image.message);
    if ((double)image.width * image.height > PNG_MASK_MAX_PIXELS) {
        png_image_free(&image);
        return error_set(error, "%ux%u is past the limit of %d pixels for a shape", image.width,
                         image.height, PNG_MASK_MAX_PIXELS);
    }
    image.format = PNG_FORMAT_GA;
    image.flags |= PNG_IMAGE_FLAG_16BIT_sRGB;
    *bitmap = (Bitmap){(int)image.width, (int)image.height,
                       NEW(GreyAlphaPixel, image.width * image.height)};
    return png_image_finish_read(&image, NULL, bitmap->pixels, -2 * bitmap->width, NULL) ||
           error_set(error, "this PNG is damaged (%s)", image.message);
}

static double border_grey(const Bitmap *bitmap) {
    const GreyAlphaPixel *pixels = bitmap->pixels;
    int width = bitmap->width, height = bitmap->height;
    double sum = 0;
    for (int x = 0; x < width; x++)
        sum += pixels[x].grey + pixels[(height - 1) * width + x].grey;
    for (int y = 0; y < height; y++)
        sum += pixels[y * width].grey + pixels[y * width + width - 1].grey;
    return sum / (2 * (width + height));
}

/* Gives an opaque picture an alpha: 0 at the extreme of brightness that is nearer the border's. */
static void bitmap_derive_alpha(Bitmap *bitmap) {
    int count = bitmap->width * bitmap->height, darkest = 255, lightest = 0;
    for (int i = 0; i < count; i++) {
        if (bitmap->pixels[i].alpha < HALF)
            return;
        darkest = int_min(bitmap->pixels[i].grey, darkest);
        lightest = int_max(bitmap->pixels[i].grey, lightest);
    }
    int contrast = lightest - darkest;
    int background_grey = 2 * border_grey(bitmap) >= darkest + lightest ? lightest : darkest;
    for (GreyAlphaPixel *pixel = bitmap->pixels; pixel < bitmap->pixels + count; pixel++)
        pixel->alpha = (uint8_t)(contrast < MIN_CONTRAST
                                     ? 0
                                     : 255 * abs(pixel->grey - background_grey) / contrast);
}

static bool bitmap_reduce(const Bitmap *bitmap, int side, Mask *mask, MaskPlace *place,
                          Arena *arena, Error *error) {
    int left = bitmap->width, bottom = bitmap->height, right = 0, top = 0;
    for (int y = 0; y < bitmap->height; y++) {
        for (int x = 0; x < bitmap->width; x++) {
            if (bitmap->pixels[y * bitmap->width + x].alpha < HALF)
                continue;
            left = int_min(x, left);
            bottom = int_min(y, bottom);
            right = int_max(x + 1, right);
            top = y + 1;
        }
    }
    if (!top)
        return error_set(error, "this picture is blank, so it has no shape");
    int factor = int_ceil_divide(int_max(right - left, top - bottom), side);
    *mask = (Mask){int_ceil_divide(right - left, factor), int_ceil_divide(top - bottom, factor)};
    if (place)
        *place = (MaskPlace){(double)left / bitmap->width - 0.5,
                             (bottom - bitmap->height / 2.0) / bitmap->width,
                             (double)factor / bitmap->width};
    int count = mask->width * mask->height;
    double *sums = NEW(double, count);
    for (int y = bottom; y < top; y++)
        for (int x = left; x < right; x++)
            sums[(y - bottom) / factor * mask->width + (x - left) / factor] +=
                bitmap->pixels[y * bitmap->width + x].alpha;
    mask->cover = ARENA_NEW(arena, uint8_t, count);
    for (int i = 0; i < count; i++)
        mask->cover[i] = (uint8_t)lround(sums[i] / factor / factor);
    free(sums);
    return true;
}

bool png_read_mask(const char *path, int side, Mask *mask, MaskPlace *place, Arena *arena,
                   Error *error) {
    Text bytes = {0};
    Bitmap bitmap = {0};
    bool found = file_read(path, MAX_FILE_BYTES, &bytes, error);
    bool read = found && bitmap_decode(&bitmap, &bytes, error);
    if (read) {
        bitmap_derive_alpha(&bitmap);
        read = bitmap_reduce(&bitmap, side, mask, place, arena, error);
    }
    if (found && !read)
        error_prefix(error, path);
    free(bitmap.pixels);
    text_free(&bytes);
    return read;
}

#include "model/sky/panorama.h"

#include "platform/file.h"

#include <string.h>

static const float MAX_RADIANCE = 1e12f;

bool panorama_is_path(const char *text) {
    return text_ends_with(text, ".hdr") || text_ends_with(text, ".exr");
}

bool panorama_begin(PanoramaBuilder *builder, long long width, long long height, Error *error) {
    if (width < 1 || height < 1)
        return error_set(error, "this picture has no pixels");
    if (width > PANORAMA_MAX_FILE_SIDE || height > PANORAMA_MAX_FILE_SIDE ||
        width * height > PANORAMA_MAX_FILE_PIXELS)
        return error_set(error, "a sky of %lldx%lld is past the limit of %d pixels, or %d a side",
                         width, height, PANORAMA_MAX_FILE_PIXELS, PANORAMA_MAX_FILE_SIDE);
    builder->width = (int)width;
    builder->height = (int)height;
    builder->shrink = int_ceil_divide(int_max(builder->width, builder->height), PANORAMA_MAX_SIDE);
    Panorama *panorama = builder->panorama;
    panorama->width = int_ceil_divide(builder->width, builder->shrink);
    panorama->height = int_ceil_divide(builder->height, builder->shrink);
    panorama->pixels = arena_new(builder->arena, (size_t)panorama->width * (size_t)panorama->height,
                                 sizeof *panorama->pixels);
    return true;
}

void panorama_add(PanoramaBuilder *builder, int x, int y, const float color[3]) {
    int shrink = builder->shrink, column = x / shrink, row = y / shrink;
    int count = int_min(builder->width - column * shrink, shrink) *
                int_min(builder->height - row * shrink, shrink);
    float *pixel = builder->panorama->pixels[row * builder->panorama->width + column];
    for (int k = 0; k < 3; k++)
        pixel[k] +=
            color[k] > 0 && isfinite(color[k]) ? fminf(color[k], MAX_RADIANCE) / (float)count : 0;
}

bool panorama_parse(Panorama *panorama, const char *bytes, size_t length, Arena *arena,
                    Error *error) {
    PanoramaBuilder builder = {panorama, arena};
    if (length >= 2 && memcmp(bytes, "#?", 2) == 0)
        return hdr_parse(&builder, bytes, length, error);
    if (length >= 4 && memcmp(bytes, "\x76\x2f\x31\x01", 4) == 0)
        return exr_parse(&builder, bytes, length, error);
    return error_set(error, "this sky is neither a Radiance picture nor an OpenEXR one");
}

bool panorama_read(Panorama *panorama, const char *path, Arena *arena, Error *error) {
    Text bytes = {0};
    bool read = file_read(path, PANORAMA_MAX_BYTES, &bytes, error);
    if (read && !panorama_parse(panorama, text_string(&bytes), bytes.length, arena, error)) {
        error_prefix(error, path);
        read = false;
    }
    text_free(&bytes);
    return read;
}

/* How much of the old pixel `old` lies in the new one, in new pixels; there are `ratio` old pixels
 * to a new one. */
static double overlap(int old, int pixel, double ratio) {
    return double_min((old + 1) / ratio, pixel + 1) - double_max(old / ratio, pixel);
}

Panorama panorama_resized(const Panorama *panorama, int width, int height, Arena *arena) {
    Panorama resized = {arena_new(arena, (size_t)width * (size_t)height, sizeof *resized.pixels),
                        width, height};
    double across = (double)panorama->width / width, down = (double)panorama->height / height;
    for (int i = 0; i < width * height; i++) {
        int x = i % width, y = i / width;
        for (int row = (int)(y * down); row < double_min((y + 1) * down, panorama->height); row++) {
            for (int column = (int)(x * across);
                 column < double_min((x + 1) * across, panorama->width); column++) {
                float part = (float)(overlap(column, x, across) * overlap(row, y, down));
                for (int k = 0; k < 3; k++)
                    resized.pixels[i][k] +=
                        part * panorama->pixels[row * panorama->width + column][k];
            }
        }
    }
    return resized;
}

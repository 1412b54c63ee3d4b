/* Equirectangular pictures of radiance, from Radiance's .hdr files and from OpenEXR's. */
#pragma once

#include "base/error.h"
#include "base/memory.h"
#include "base/vector.h"

enum {
    PANORAMA_MAX_FILE_SIDE = 32768,
    PANORAMA_MAX_FILE_PIXELS = 1 << 27,
    PANORAMA_MAX_BYTES = 1 << 30,
    PANORAMA_MAX_SIDE = 4096, /* a larger picture is shrunk as it is read */
};

/* Red, green and blue, top row first. All are finite and at least 0. */
typedef struct {
    float (*pixels)[3];
    int width, height;
} Panorama;

bool panorama_is_path(const char *text);

/* The format is told by the content. The pixels live in the arena. */
bool panorama_read(Panorama *panorama, const char *path, Arena *arena, Error *error);
bool panorama_parse(Panorama *panorama, const char *bytes, size_t length, Arena *arena,
                    Error *error);

/* Each new pixel is the mean of what it covers. */
Panorama panorama_resized(const Panorama *panorama, int width, int height, Arena *arena);

/* For the readers, which begin with the file's size and then add each of its pixels once. */
typedef struct {
    Panorama *panorama;
    Arena *arena;
    int width, height; /* of the file's picture */
    int shrink;
} PanoramaBuilder;

bool panorama_begin(PanoramaBuilder *builder, long long width, long long height, Error *error);
void panorama_add(PanoramaBuilder *builder, int x, int y, const float color[3]);

bool hdr_parse(PanoramaBuilder *builder, const char *bytes, size_t length, Error *error);
bool exr_parse(PanoramaBuilder *builder, const char *bytes, size_t length, Error *error);

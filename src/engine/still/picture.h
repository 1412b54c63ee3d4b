/* Putting a picture together from tiles, in a file or in memory. */
#pragma once

#include "io/png_write.h"
#include "model/overrides.h"
#include "render/renderer.h"

/* The pixels of a whole picture: RGBA, or for PURPOSE_VALUES one float each. */
typedef struct {
    int width, height;
    Purpose purpose;
    int bits; /* of each channel of RGBA */
} Raster;

Raster raster_make(const Scene *scene, const View *view, Purpose purpose);
size_t raster_bytes(const Raster *raster, Box part);
/* How many tiles of this size it has, and each in the order that a picture takes them. */
int raster_tile_count(const Raster *raster, int width, int height);
Box raster_tile(const Raster *raster, int width, int height, int index);

/* These return the pixels of a part of a window, bottom row first, for free(); or NULL if the
 * device has failed. The first reads what the renderer has drawn, and the second an encoded image.
 */
char *tile_read(const Raster *raster, Renderer *renderer, Box part, Error *error);
char *tile_read_image(const Raster *raster, Gpu *gpu, Resource *image, Box window, Box part,
                      Error *error);

/* One of the two is NULL. */
typedef struct {
    FILE *file;          /* gets a PNG of a picture, or a PFM of values */
    unsigned char *rgba; /* gets a picture's pixels, top row first */
} PictureTarget;

typedef struct {
    PictureTarget target;
    Raster raster;
    PngWriter *png; /* NULL unless one is written */
    char *strip;    /* the current row of tiles */
} PictureWriter;

/* A PNG carries the scene's model and the options `asked`. Close the picture even on failure. */
bool picture_open(PictureWriter *picture, PictureTarget target, const Raster *raster,
                  const Scene *scene, const Overrides *asked, Error *error);
/* Tiles must come in the order of raster_tile. */
bool picture_put(PictureWriter *picture, Box part, const char *pixels, Error *error);
/* Finishes the file if `ok` is true. Returns false if it was not or if finishing fails, except
 * after a failed write, which the file's Output reports. */
bool picture_close(PictureWriter *picture, bool ok, Error *error);

/* Whether a write has failed. That is for the file's Output to report, with its cause. */
static inline bool target_has_failed(PictureTarget target) {
    return target.file && ferror(target.file);
}

/* Writes all of a renderer's window, which is the whole picture. */
bool picture_write(FILE *file, Renderer *renderer, const Overrides *asked, Error *error);

/* Putting a picture together from tiles, in a file or in memory. */
#pragma once

#include "io/exr_write.h"
#include "io/png_write.h"
#include "model/overrides.h"
#include "render/renderer.h"

/* What a still's pixels hold. Shards and checkpoints store these numbers. */
typedef enum {
    CONTENT_PICTURE, /* sRGB and alpha */
    CONTENT_VALUES,  /* one float, of the channel that the settings name */
    CONTENT_LINEAR, /* four floats: exposed light, multiplied by its opacity, with no tone curve and
                       no bloom */
    CONTENT_COUNT
} Content;

/* Of the kind of file that holds it, such as ".png". */
const char *content_ending(Content content);
/* Of the requests that draw it. */
Purpose content_purpose(Content content, const Scene *scene);

/* The pixels of a whole picture. */
typedef struct {
    int width, height;
    Content content;
    int bits; /* of each channel of RGBA */
} Raster;

Raster raster_make(const Scene *scene, const View *view, Content content);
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

/* The same for a linear picture, which is laid over the look's background. */
char *tile_read_linear(const Raster *raster, const RenderContext *context, Resource *picture,
                       Box window, Box part, Error *error);

/* One of the two is NULL. */
typedef struct {
    FILE *file;          /* gets the kind of file that holds the content */
    unsigned char *rgba; /* gets a picture's pixels, top row first */
} PictureTarget;

typedef struct {
    PictureTarget target;
    Raster raster;
    PngWriter *png; /* these two are NULL unless one is written */
    ExrWriter *exr;
    char *strip; /* the current row of tiles */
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
bool picture_write(FILE *file, Renderer *renderer, Content content, const Overrides *asked,
                   Error *error);

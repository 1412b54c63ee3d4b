/* Saving what a renderer has drawn, a tile at a time. */
#pragma once

#include "app/options.h"
#include "io/png_write.h"
#include "render/renderer.h"

#include <stdio.h>

/* A PNG if the request is of a picture, and a PFM if it is of values. */
typedef struct {
    FILE *file;
    Renderer *renderer;
    PngWriter *png; /* NULL for a PFM */
    int width, bits;
    size_t pixel_bytes;
    char *strip; /* the row of tiles in hand */
} PictureFile;

/* A PNG carries the scene's model and the options `asked`. Close the picture even on failure. */
bool picture_open(PictureFile *picture, FILE *file, Renderer *renderer, const Options *asked,
                  Error *error);

/* Takes a part of the renderer's window. Parts must come from left to right, in rows from the top
 * of a PNG or the bottom of a PFM. */
bool picture_add(PictureFile *picture, Box part, Error *error);

/* The two halves of picture_add. The pixels are picture_bytes long, bottom row first, for free();
 * NULL if the device has failed. */
char *picture_take(Renderer *renderer, Box part, Error *error);
bool picture_put(PictureFile *picture, Box part, const char *pixels, Error *error);
size_t picture_bytes(const Renderer *renderer, Box part);

/* How many tiles of this size a request's picture has, and each in the order that files take. */
int picture_tile_count(const RenderRequest *whole, int width, int height);
Box picture_tile(const RenderRequest *whole, int width, int height, int index);

/* Finishes the file if all has gone `well`, and returns whether it still has. */
bool picture_close(PictureFile *picture, bool well, Error *error);

/* All three, for a renderer whose window is the whole picture. */
bool picture_write_png(FILE *file, Renderer *renderer, const Options *asked, Error *error);

/* Drawing one picture to a file, in as many tiles as it takes. */
#pragma once

#include "app/options.h"
#include "io/blocks.h"
#include "render/method.h"

#include <stdio.h>

enum { STILL_DEFAULT_SIDE = 1024 };

/* A part of the samples of a density that is one tile, or else of the tiles. */
typedef struct {
    Blocks *blocks; /* gains a layer; see shard.h */
    int index, count;
} StillShard;

typedef struct {
    const Scene *scene;
    View view;
    Purpose purpose;
    Options *asked;     /* for the recipe; gains the size and the samples that the picture got */
    FILE *file, *stats; /* the latter may be NULL */
    bool quiet;
    const char *checkpoint; /* NULL, or the file to resume from and save to */
    StillShard shard;       /* zero for the whole; otherwise its blocks are in `file` */
    bool *unfinished;       /* NULL, or set if an interrupt (interrupt.h) cut the work short */
} StillRequest;

/* The view that the scene's settings ask for, if it can be drawn for this purpose. */
bool still_view(const Scene *scene, Purpose purpose, View *view, Error *error);

bool still_draw(Gpu *gpu, const StillRequest *request, Error *error);

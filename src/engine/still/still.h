/* Drawing one picture, in as many tiles as it takes. */
#pragma once

#include "engine/still/picture.h"
#include "io/blocks.h"

/* What a render asks of whoever runs it. Only `device` is required. */
typedef struct {
    void *context;
    /* Called once the request is known to be valid, perhaps more than once. NULL is a failure. */
    Gpu *(*device)(void *context, Error *error);
    /* `stage` names the current work, such as "rendering", and `fraction` rises from 0 to 1 in
     * each. */
    void (*progress)(void *context, const char *stage, double fraction);
    /* Asked between rounds of samples. What is drawn by then is still delivered. */
    bool (*cancelled)(void *context);
    /* Called once a cancelled render would have something to deliver. */
    void (*worth_keeping)(void *context);
    /* Called when the drawing has succeeded. */
    void (*finished)(void *context, double samples, double seconds);
    bool quiet; /* log no warnings */
} StillHost;

/* A part of the samples of a resumable method's single tile, or else of the tiles. */
typedef struct {
    Blocks *blocks; /* gains a layer; see shard.h */
    int index, count;
} StillShard;

typedef struct {
    const Scene *scene;
    Overrides
        *asked; /* for the stored options; gains the size and the samples that the picture got */
    Content content;
    PictureTarget target;
    const StillHost *host;
    const char *checkpoint; /* NULL, or the file to resume from and save to */
    StillShard shard;       /* zero for the whole; otherwise its blocks are in the target's file */
} StillRequest;

/* The view that the scene's settings ask for, if it can be drawn for this content. */
bool still_view(const Scene *scene, Content content, View *view, Error *error);

/* `stopped` becomes whether the host cut the work short. */
bool still_draw(const StillRequest *request, bool *stopped, Error *error);

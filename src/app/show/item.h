/* A playlist item that is being played: its document, and what animates it. */
#pragma once

#include "app/film/timeline.h"
#include "app/options.h"
#include "app/show/playlist.h"
#include "engine/document.h"

typedef struct {
    const PlaylistItem *item; /* borrowed */
    Document *document;       /* a visitor may replace it, once the item is `released` */
    double time, seconds;     /* so far, and in all */
    bool released;
    bool flies, grows, orbits;
    uint64_t seed; /* of the flight */
    double ranges[ITEM_MAX_SLIDERS][2];

    /* These are for an item that follows keys or morphs. */
    Document *base; /* each frame's document is a variation of it; NULL for other items */
    Timeline timeline;
    Text variation; /* the lets and settings of the current variation, for comparing */
    Affine fit;     /* the smoothed camera frame, before the orbit is applied */

    /* Since the last picture. */
    Affine motion;
    bool changed;
    double host_seconds; /* of its last frame */
} ShowItem;

/* Reads and prepares the model, with no OpenGL, so any thread may do it. Files are looked for
 * beside the playlist first. The settings of `options` win over the item's. NULL on failure. */
ShowItem *show_item_open(const Playlist *playlist, const PlaylistItem *item, const Options *options,
                         double aspect, Error *error);
void show_item_free(ShowItem *show_item);

/* Makes it ready to draw. `last` is the item before it, or NULL. */
void show_item_attach(ShowItem *show_item, Gpu *gpu, double aspect, const ShowItem *last);

/* Moves on by `seconds`, and the autopilot by `step`. After a failure the item stays as it was, and
 * is released. */
bool show_item_advance(ShowItem *show_item, double seconds, double step, double aspect,
                       Error *error);

/* Leaves the camera and the model to a visitor. A plant goes on growing. */
void show_item_release(ShowItem *show_item);

/* Draws the next picture in about this many seconds. */
LiveFrame show_item_draw(ShowItem *show_item, int width, int height, double seconds,
                         double host_slack);

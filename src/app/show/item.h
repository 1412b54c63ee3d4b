/* An item of a playlist in performance: its document, and what moves it as time goes by. */
#pragma once

#include "app/film/timeline.h"
#include "app/options.h"
#include "app/show/playlist.h"
#include "engine/document.h"

typedef struct {
    const PlaylistItem *item; /* borrowed */
    Document *document;       /* a visitor may replace it, once the act is `released` */
    double time, seconds;     /* so far, and in all */
    bool released;
    bool flies, grows, circles;
    uint64_t seed; /* of the flight */

    /* These are for an act that follows keys or morphs. */
    Document *origin; /* of which each moment's document is a variation; NULL for other acts */
    Timeline timeline;
    Text moment; /* what the document was varied by */
    Affine fit;  /* the camera's frame before circling, which trails that of each moment */

    /* Since the last picture. */
    Affine motion;
    bool changed;
} ShowItem;

/* Reads and prepares the model, with no OpenGL, so any thread may do it. Files are looked for
 * beside the playlist first. The settings of `options` win over the item's. NULL on failure. */
ShowItem *show_item_open(const Playlist *playlist, const PlaylistItem *item, const Options *options,
                         double aspect, Error *error);
void show_item_free(ShowItem *act);

/* Makes it ready to draw. `last` is the act before it, or NULL. */
void show_item_light(ShowItem *act, Gpu *gpu, double aspect, const ShowItem *last);

/* Moves on by `seconds`, and the autopilot by `step`. After a failure the act stays as it was, and
 * is released. */
bool show_item_advance(ShowItem *act, double seconds, double step, double aspect, Error *error);

/* Leaves the camera and the model to a visitor. A plant goes on growing. */
void show_item_release(ShowItem *act);

/* Draws the next picture in about this many seconds. */
LiveFrame show_item_draw(ShowItem *act, int width, int height, double seconds);

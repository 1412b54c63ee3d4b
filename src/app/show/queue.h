/* Goes round a playlist for ever. The next item is opened on another thread while this one plays,
 * and items that do not open are logged and skipped. */
#pragma once

#include "app/precompiler.h"
#include "app/show/item.h"
#include "platform/thread.h"

#include <stdatomic.h>

typedef struct {
    const Playlist *playlist; /* borrowed, like the options */
    const Options *options;
    Precompiler *precompiler; /* for the next item's shaders, or NULL; set it between searches */
    int64_t position;         /* of the last item taken, counted through all rounds */

    /* The search for the next item. Until it is `finished`, its thread owns the fields below. */
    Thread thread;
    bool searching, threaded;
    atomic_bool finished, cancelled;
    int step;
    double aspect;
    int64_t found_at;
    ShowItem *found;
} PlayQueue;

/* The PlayQueue must not move afterwards. */
void queue_open(PlayQueue *queue, const Playlist *playlist, const Options *options);
void queue_close(PlayQueue *queue);

/* Starts to look for the item after the last one taken, or before it if `step` is -1. A search in
 * the same direction goes on. */
void queue_seek(PlayQueue *queue, int step, double aspect);

bool queue_ready(const PlayQueue *queue);

/* Waits for the search. NULL if no item opened. */
ShowItem *queue_take(PlayQueue *queue);

/* Writes what is wrong with an item to standard error, and what is done about it. */
void item_log_error(const Playlist *playlist, const PlaylistItem *item, const Error *error,
                    const char *consequence);

/* Saving a render as it goes: its finished tiles, and the sums of a density that is under way.
 *
 * The next checkpoint is always being written, and replaces the last one whole. */
#pragma once

#include "engine/input.h"
#include "engine/still/shard.h"
#include "platform/output.h"

/* Zero is none: it holds nothing and saves nothing. */
typedef struct {
    const char *path;
    const Layer *layer;
    Blocks old, next;
    ShardRecord ahead; /* the old one's record whose data comes next */
    Output output;
    double started, due;
    bool resumed; /* an old one has been opened */
} Checkpoint;

/* Resumes from the file if there is one. Borrows both arguments. Close it even on failure. */
bool checkpoint_open(Checkpoint *checkpoint, const char *path, const Layer *layer, Error *error);
void checkpoint_close(Checkpoint *checkpoint);

/* Whether the next tile is saved as finished. */
bool checkpoint_has_tile(const Checkpoint *checkpoint);
bool checkpoint_read_tile(Checkpoint *checkpoint, char *pixels, size_t bytes, Error *error);

/* Once the first unfinished tile has begun: gives it back its samples, if they were saved. */
bool checkpoint_restore(Checkpoint *checkpoint, Renderer *renderer, Error *error);

/* Takes every finished tile in turn, those that were read included. */
void checkpoint_add_tile(Checkpoint *checkpoint, const char *pixels, size_t bytes);

/* Saves if it is time to, or if this is the `last` chance. The renderer is on the first unfinished
 * tile. */
bool checkpoint_save(Checkpoint *checkpoint, Renderer *renderer, bool last, Error *error);

/* If the checkpoint at `path`, which may be NULL, has options of version 1, the picture goes on
 * with their look. If it is of a bundled model that has been restaged since, `older` gets that
 * model as it was. */
bool checkpoint_adopt_look(const char *path, Content content, const Input *input, Overrides *asked,
                           Model *older, Error *error);

/* What shards and checkpoints hold, inside a stream of io/blocks.h.
 *
 * Both are a list of records, each followed by its `bytes` of data. A layer begins with a record
 * whose data says what is drawn, and goes on with tiles in the order of drawing. A shard has a
 * layer for each content that it serves; a checkpoint has one. */
#pragma once

#include "base/text.h"
#include "engine/still/picture.h"
#include "io/blocks.h"
#include "render/sums.h"

enum { SHARD_MAX_COUNT = 1000 };

typedef enum {
    RECORD_END,
    RECORD_LAYER,  /* Frond's version, the stored options and the model, each ending in a NUL */
    RECORD_PIXELS, /* a finished tile, as from tile_read */
    RECORD_SUMS,   /* of a density, as from sums_export */
} ShardRecordKind;

/* It is written to the file byte for byte. What a kind does not use is 0. */
typedef struct {
    uint32_t kind, bytes;
    int32_t index, count, content, tile_width, tile_height; /* of a layer */
    int32_t lanes; /* of sums: the device's, which shape the jobs */
    double samples;
    SumsProgress progress;
} ShardRecord;

_Static_assert(sizeof(ShardRecord) == 64, "a record has no padding");

typedef struct {
    ShardRecord record;
    Text text;
} Layer;

/* The parts of a layer's text. */
const char *layer_version(const Layer *layer);
const char *layer_options(const Layer *layer);
const char *layer_model(const Layer *layer);

/* Fills in the kind, the length and the text. */
void layer_describe(Layer *layer, const char *stored, const char *model);

/* Reads on to the layer of this content. Free its text even on failure. */
bool layer_find(Blocks *blocks, Content content, Layer *layer, Error *error);

/* NULL if both are of one render, by any versions of Frond; otherwise what differs, as in "they
 * differ in ...". */
const char *layer_difference(const Layer *one, const Layer *other);

/* Whether the counts in a record of sums are ones that a render could have reached. */
bool record_is_valid(const ShardRecord *record);

void record_write(Blocks *blocks, const ShardRecord *record, const void *data);
void record_write_pixels(Blocks *blocks, const char *pixels, size_t bytes);
/* The renderer's method must be resumable. */
void record_write_sums(Blocks *blocks, Renderer *renderer);

/* Ends the list and the stream. */
void records_finish(Blocks *blocks);

/* Draws a word by deriving it afresh for each traversal, without storing it. */
#pragma once

#include "base/table.h"
#include "lsystem/drawing.h"
#include "lsystem/word_stats.h"

/* A stroke's load depends on what comes after it, so the first pass records the number of marks in
 * each branch. `sizes` has a byte for each branch, and `large` has the larger numbers. */
typedef struct {
    Derivation derivation;
    WordStats stats;
    uint64_t symbol_count, stroke_count;
    ARRAY(uint8_t) sizes;
    Table large;
} Stream;

/* Makes the first pass. On failure there is nothing to free. */
bool stream_open(Stream *stream, const Lsystem *system, DeriveRequest request, WordExtent *extent,
                 Error *error);
void stream_close(Stream *stream);

bool stream_walk(Stream *stream, const Frustum *frustum, const Sink *sink);

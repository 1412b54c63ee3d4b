/* A word that is derived afresh for each walk, and never stored. */
#pragma once

#include "base/table.h"
#include "lsystem/drawing.h"
#include "lsystem/survey.h"

/* A stroke's load depends on what comes after it, so the first pass keeps the number of marks in
 * each branch: a byte, or an entry in `large` if it needs more. */
typedef struct {
    Derivation derivation;
    Survey survey;
    uint64_t symbol_count, stroke_count;
    ARRAY(uint8_t) sizes;
    Table large;
} Stream;

/* Makes the first pass. On failure there is nothing to free. */
bool stream_open(Stream *stream, const Lsystem *system, DeriveRequest request, Extent *extent,
                 Error *error);
void stream_close(Stream *stream);

bool stream_walk(Stream *stream, const Frustum *sight, const Sink *sink);

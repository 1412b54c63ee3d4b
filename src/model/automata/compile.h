/* From a draft to the graph. Each word gets one path and each set one state, so that equal
 * languages give equal graphs however they are written. */
#pragma once

#include "model/model.h"
#include "model/reading/draft.h"

typedef enum {
    PREFIX_UNASKED, /* sets need no start point */
    PREFIX_HOLDS,   /* some word v has v L inside L */
    PREFIX_FAILS,
} PrefixProperty;

/* The draft's names must have been resolved. The graph lives in the arena. */
bool draft_compile(const Draft *draft, Arena *arena, Graph *graph, PrefixProperty *prefix,
                   Error *error);

/* Folding a deep drawing into its limit: shapes that are similar become one state, and portions
 * that have shrunk to nothing become points, or go if the rest covers them. */
#pragma once

#include "base/text.h"
#include "formats/convert/shape.h"
#include "model/lsystem.h"

enum { FOLD_MAX_STATES = 1024, FOLD_MAX_PORTIONS = 16384 };

typedef struct {
    Arena arena;
    ARRAY(Figure *) states; /* the first is the picture */
    double scale;           /* from the drawing to that */
} Fold;

typedef enum {
    FOLD_DONE,
    FOLD_TOO_LARGE,
    FOLD_STAGNANT, /* some state holds a copy of itself at full size */
} FoldOutcome;

typedef struct {
    int space;
    double heading;   /* states other than the first are turned by this */
    double tolerance; /* as for shape_match */
    bool finished;    /* the drawing gains no more levels, so shapes of unequal height differ */
} FoldRequest;

/* The drawing must have a radius. Free the fold whatever the outcome. */
FoldOutcome fold_build(Fold *fold, const Figure *drawing, FoldRequest request);
void fold_free(Fold *fold);

/* Appends the `map` and `set` statements. */
void fold_write(const Fold *fold, const Lsystem *system, Text *text);

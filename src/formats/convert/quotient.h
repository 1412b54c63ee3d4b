/* The limit of a deep drawing, as its quotient by similarity: shapes that are similar become one
 * state. Terms that have shrunk to nothing become points, or are dropped if the rest covers them.
 */
#pragma once

#include "base/text.h"
#include "formats/convert/shape.h"
#include "model/lsystem.h"

enum { QUOTIENT_MAX_STATES = 1024, QUOTIENT_MAX_TERMS = 16384 };

typedef struct {
    Arena arena;
    ARRAY(CompoundShape *) states; /* the first is the picture */
    double scale;                  /* from the drawing to the first state */
} Quotient;

typedef enum {
    QUOTIENT_DONE,
    QUOTIENT_TOO_LARGE,
    QUOTIENT_NOT_CONTRACTING, /* some state holds a copy of itself at full size */
} QuotientOutcome;

typedef struct {
    int space;
    double heading;   /* states other than the first are turned by this */
    double tolerance; /* as for shape_match */
    bool finished;    /* the drawing gains no more levels, so shapes of unequal height differ */
} QuotientRequest;

/* The drawing must have a radius. Free the quotient whatever the outcome. */
QuotientOutcome quotient_build(Quotient *quotient, const CompoundShape *drawing,
                               QuotientRequest request);
void quotient_free(Quotient *quotient);

/* Appends the `map` and `set` statements. */
void quotient_write(const Quotient *quotient, const Lsystem *system, Text *text);

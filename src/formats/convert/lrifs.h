/* The limit of an L-system's drawings as an LRIFS. Prusinkiewicz and Hammel (1991, section 7) do
 * this for Koch constructions and simple plants; here any deterministic, context-free system is
 * derived until its shape settles, reduced by similarity (quotient.h), and checked against a
 * distant step. */
#pragma once

#include "model/model.h"

/* How the LRIFS relates to the drawings. */
typedef struct {
    int steps;        /* the drawing at this step, */
    double scale;     /* times this, is the LRIFS */
    int period;       /* so many steps later the drawing is the same again, */
    Affine expansion; /* but for this similarity */
} LrifsLimit;

/* Appends a .frond text. Errors have no place, and say why there is no limit. */
bool lrifs_from_lsystem(const Model *model, Text *out, LrifsLimit *limit, Error *error);

/* The same for any model: an affine one converts to itself. */
bool convert_to_lrifs(const Model *model, Text *out, Error *error);

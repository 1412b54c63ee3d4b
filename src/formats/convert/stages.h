/* What a deterministic, context-free system draws at each step, as shapes. There is one for each
 * module and number of steps left, shared among all the steps. Unlike parts (lsystem/parts/parts.h)
 * they keep to the rules' own structure, and know nothing of widths and colours. */
#pragma once

#include "base/table.h"
#include "formats/convert/shape.h"
#include "lsystem/turtle.h"

enum { STAGES_MAX_STEPS = 1200, STAGES_MAX_MODULES = 1 << 21, STAGES_MAX_SHAPES = 1 << 18 };

typedef struct {
    Figure shape;
    TurtlePose end;
} Trace;

typedef struct {
    Arena arena;
    Turtle turtle;
    TurtlePose start;
    Derivation derivation;
    Table known; /* from keys to 1 + the index of a trace */
    ARRAY(Trace *) traces;
    Modules modules;     /* a stack, shared by the shapes that are under way; */
    Portions portions;   /* likewise */
    int work, forgotten; /* modules read, and traces dropped from `known` */
    const char *fault;   /* why the last step that failed did */
} Stages;

void stages_open(Stages *stages, const Lsystem *system);
void stages_close(Stages *stages);

/* The drawing, in the turtle's coordinates; NULL past a limit. The turtle must be rigid. */
const Figure *stages_at(Stages *stages, int steps);

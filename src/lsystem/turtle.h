/* The turtle of every dialect. It interprets one module at a time, and reports what happened. */
#pragma once

#include "base/affine.h"
#include "lsystem/derive.h"
#include "lsystem/triangulate.h"

enum { TURTLE_MAX_VERTICES = 1 << 18, TURTLE_MAX_BRANCHES = 1 << 20, SINCOS_CACHE_SIZE = 512 };

/* All that a bracket saves. In the plane the heading is kept as numbers, so that turns which should
 * cancel do so exactly, however many there are. */
typedef struct {
    Vec3 position;
    Vec3 axes[3];          /* in space: heading, left and up */
    double turns, degrees; /* in the plane: so many of the system's angle, plus so many degrees */
    double second;         /* Fractint's second heading, in degrees */
    double step, width;
    int color;
    bool reversed;
} TurtlePose;

/* An open polygon. */
typedef struct {
    int first;   /* of its vertices */
    bool marked; /* it has had a `.`, so steps add no vertices */
} OpenPolygon;

typedef enum {
    EVENT_NONE,
    EVENT_STROKE,  /* from `from` to the position */
    EVENT_POLYGON, /* its triangles are in `corners` */
    EVENT_PUSH,
    EVENT_POP,
    EVENT_FAULT, /* `fault` says what */
} Event;

typedef struct {
    const Lsystem *system;
    uint32_t actions; /* a bit for each Action that some symbol has */
    double period;    /* the fewest turns that make whole circles; 0 if there are too many */
    bool both_headings, second_only; /* which of Fractint's headings the turtle moves along */
    bool bends;                      /* the system has a tropism */
    TurtlePose pose;
    ARRAY(TurtlePose) saved;
    ARRAY(OpenPolygon) outlines;
    Points vertices, corners;
    int cut; /* after `%`: the pops to come before drawing resumes */
    Vec3 from;
    const char *fault;
    struct {
        double degrees, x, y;
    } sincos_cache[SINCOS_CACHE_SIZE]; /* a direct-mapped cache of cosines and sines */
} Turtle;

void turtle_open(Turtle *turtle, const Lsystem *system);
void turtle_close(Turtle *turtle);

static inline bool turtle_has_action(const Turtle *turtle, Action action) {
    return turtle->actions >> action & 1;
}

/* The module must be a leaf. */
Event turtle_interpret(Turtle *turtle, const Module *module);

/* Whether a word draws the same shape from any pose that has the same turtle_local_pose. */
bool turtle_is_rigid(const Turtle *turtle);

/* The pose as the turtle itself sees it: at the origin, facing +x, with a step of 1 (or 0). */
TurtlePose turtle_local_pose(const Turtle *turtle);

/* The map from the coordinates of the local pose to those that the turtle is moving in. */
Affine turtle_local_to_world(Turtle *turtle);

/* Moves the turtle as a whole word would that leads from the local pose to `end`. */
void turtle_apply_pose(Turtle *turtle, const TurtlePose *end);

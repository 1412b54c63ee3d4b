/* What the files that export a flame share. */
#pragma once

#include "render/scene.h"

/* An xform for each map that leads into each state. */
typedef struct {
    int state, map;
    double weight;
    double visibility; /* what its points must count for, to give the model's picture */
} XaosTransform;

typedef struct {
    XaosTransform *transforms;
    int count;
    double *rows; /* row i has the factors on the weights of those that follow transform i */
} Xaos;

/* Fails unless the picture is made of the states of one closed class. The result lives in the
 * arena. */
bool xaos_make(Xaos *xaos, const Scene *scene, Arena *arena, Error *error);

/* What the flame's camera leaves to its xforms. */
typedef struct {
    int finals;   /* how many of the model's final maps; the rest are affine */
    Affine outer; /* a map of the plane, which follows those */
    double scale; /* the camera's pixels a unit */
} FlameView;

/* Appends the attributes of the picture's size and the camera. */
bool camera_export(const Scene *scene, FlameView *view, Text *out, Error *error);

/* Appends the <xform> and <finalxform> elements. */
bool xforms_export(const Scene *scene, const FlameView *view, Text *out, Error *error);

/* Appends ` name="numbers"`. */
void attribute_write(Text *out, const char *name, const double *numbers, int count);

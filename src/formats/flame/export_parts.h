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

/* Appends the <xform> and <finalxform> elements. `view` takes the model's picture to the flame's
 * plane. */
bool xforms_export(const Scene *scene, const Affine *view, Text *out, Error *error);

/* Appends ` name="numbers"`. */
void attribute_write(Text *out, const char *name, const double *numbers, int count);

/* A coarse picture of the middle of a view, made on the host, and the best place in it to head for.
 */
#pragma once

#include "render/live/rig.h"

/* For each state of a scene's graph, how many cycles can follow one another below it, primitives
 * aside. So a tip outranks a stem, and a primitive has rank 0. For free(). */
int *survey_ranks(const Scene *scene);

typedef struct {
    const Rig *rig;
    const int *ranks; /* NULL for a Julia or Mandelbrot set */
    double aspect;
    Random random;
    int orbit_steps; /* that the last aim took to escape */
} Surveyor;

/* Moves `aim`, in camera space, to a visible point of the set that has detail around it. It stays
 * within about `freedom` heights of the picture. False, with no change, if there is none. */
bool survey_choose(Surveyor *surveyor, double freedom, Vec3 *aim);

/* A coarse picture of the middle of a view, made on the host, and the best place in it to head for.
 */
#pragma once

#include "render/live/rig.h"

/* For each state of a scene's graph, how many cycles can follow one another below it, primitives
 * aside. So a tip outranks a stem, and a primitive has rank 0. For free(). */
int *survey_ranks(const Scene *scene);

typedef struct Survey Survey;

typedef struct {
    const Rig *rig;
    const int *ranks; /* NULL for a Julia or Mandelbrot set */
    double aspect;
    Random random;
    int orbit_steps; /* that the last aim took to escape */
    Survey *survey;  /* under way, or NULL */
} Surveyor;

/* Starts on what the rig sees now. The next aim will be within about `freedom` heights of the
 * picture from this one. Aims are in camera space. */
void survey_begin(Surveyor *surveyor, Vec3 aim, double freedom);

/* Does at most this share of the largest survey, so that no one frame pays for all of it. Returns
 * whether it is finished. */
bool survey_advance(Surveyor *surveyor, double share);

/* Ends a finished survey, and gives a visible point of the set that has detail around it, in camera
 * space as it was at the beginning. False if there is none. */
bool survey_choose(Surveyor *surveyor, Vec3 *aim);

/* Drops the survey that is under way, if any. */
void survey_abandon(Surveyor *surveyor);

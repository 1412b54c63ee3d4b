/* Lists of jobs: the work of throwing walkers through the leaves of a cut. */
#pragma once

#include "gpu/pass.h"
#include "layouts.h"
#include "render/chaos/hands.h"
#include "render/cut/cut.h"

typedef struct {
    ARRAY(Job) list;
    DepthCode code; /* for a solid */
    Resource table;
    Slicer slicer;
} Jobs;

typedef struct {
    int count; /* from hands_round */
    Uint4 value;
    double spread;
} Throw;

typedef struct {
    double owed, given;
} Quota;

/* The size of hand for a leaf that should get `expected` samples. Hands come in few sizes, so what
 * one leaf is short of goes to the next ones. */
int hands_allot(const Hands *hands, Quota *quota, double expected);

/* Adds the jobs of a throw through a leaf. */
void jobs_add(Jobs *jobs, const Leaf *leaf, const View *view, Hands *hands, Throw throw,
              Random *random);

/* Every `count`th job, from some index on. Zero is all of them. */
typedef struct {
    int count, skip; /* how many to pass over before the next one */
} Lot;

/* Drops the jobs that are not in the lot, which carries on into the next list. */
void jobs_keep(Jobs *jobs, Lot *lot);

/* Runs and empties the list, in slices, once the hands are dealt. `pass` names the program and what
 * it writes. */
void jobs_run(Jobs *jobs, const View *view, Hands *hands, Pass pass);

void jobs_free(Jobs *jobs);

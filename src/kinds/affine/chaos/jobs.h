/* Lists of jobs: the work of throwing walkers through the leaves of a cut. */
#pragma once

#include "gpu/pass.h"
#include "kinds/affine/chaos/batches.h"
#include "kinds/affine/cut/cut.h"
#include "layouts.h"

typedef struct {
    ARRAY(Job) list;
    DepthCode code; /* for a solid */
    Resource table;
    Slicer slicer;
} Jobs;

typedef struct {
    int count; /* from batches_round */
    Uint4 value;
    double spread;
} Splat;

typedef struct {
    double owed, given;
} Quota;

/* The size of hand for a leaf that should get `expected` samples. Hands come in few sizes, so what
 * one leaf is short of goes to the next ones. */
int batches_allot(const Batches *batches, Quota *quota, double expected);

/* Adds the jobs of a throw through a leaf. */
void jobs_add(Jobs *jobs, const Leaf *leaf, const View *view, Batches *batches, Splat splat,
              Random *random);

/* Every `count`th job, from some index on. Zero is all of them. */
typedef struct {
    int count, skip; /* how many to pass over before the next one */
} ShardStride;

/* Drops the jobs that are not in the lot, which carries on into the next list. */
void jobs_keep(Jobs *jobs, ShardStride *lot);

/* Runs and empties the list, in slices, once the hands are dealt. `pass` names the program and what
 * it writes. */
void jobs_run(Jobs *jobs, const View *view, Batches *batches, Pass pass);

void jobs_free(Jobs *jobs);

/* Lists of splat jobs. A job maps one chunk of a sample batch through one leaf of the cut. */
#pragma once

#include "gpu/pass.h"
#include "kinds/affine/chaos/batches.h"
#include "kinds/affine/cut/cut.h"
#include "layouts.h"

typedef struct {
    ARRAY(SplatJob) list;
    DepthCode code; /* for a solid */
    Resource table;
    Slicer slicer;
} JobList;

typedef struct {
    int count; /* from batches_round */
    Uint4 value;
    double spread;
} Splat;

typedef struct {
    double error; /* the samples expected so far, minus those allotted */
    double total; /* the samples allotted so far */
} SampleAllotment;

/* Returns the batch size for a leaf that should get `expected` samples. Batches come in few sizes,
 * so the rounding error of each leaf is carried over to the next ones. */
int batches_allot(const Batches *batches, SampleAllotment *allotment, double expected);

/* Adds the jobs that splat one batch through a leaf. */
void jobs_add(JobList *jobs, const Leaf *leaf, const View *view, Batches *batches, Splat splat,
              Random *random);

/* Adds one job for `splat.count` points, from `first` on. They must fill the device's lanes. */
void jobs_add_points(JobList *jobs, const Leaf *leaf, const View *view, const Gpu *gpu, int first,
                     Splat splat, Random *random);

/* Selects every `count`th job for one shard. A zeroed ShardStride selects all jobs. */
typedef struct {
    int count, skip; /* `skip` jobs come before the next selected one */
} ShardStride;

/* Drops the jobs of other shards. The stride continues into the next list. */
void jobs_select_shard(JobList *jobs, ShardStride *stride);

/* Runs the list in time slices, and empties it. `points` are the gathered batches, or whatever else
 * the jobs index. `pass` names the program and what it writes. */
void jobs_run(JobList *jobs, Gpu *gpu, const View *view, Resource *points, Pass pass);

/* The parts of jobs_run, for a list that is run several times. Neither empties it. */
void jobs_upload(JobList *jobs, Gpu *gpu);
void jobs_dispatch(JobList *jobs, Gpu *gpu, const View *view, Resource *points, Pass pass);

void jobs_free(JobList *jobs);

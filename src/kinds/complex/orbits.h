/* Follows the orbits of a view's samples until each escapes, is caught by a cycle, or meets the
 * limit. They advance in stages; after each, those still undecided are packed into a queue, so no
 * dispatch is long and no lane waits long for its neighbour.
 *
 * In a live frame on a GPU the host reads no count back. It queues every stage that might be needed
 * as an indirect dispatch, and those past the limit, which the device finds, have no groups. */
#pragma once

#include "complex_layouts.h"
#include "gpu/programs.h"
#include "gpu/readback.h"
#include "kinds/complex/quadratic.h"
#include "kinds/complex/series.h"
#include "render/method.h"

/* Where the search for a view's iteration limit stands. */
typedef enum {
    SEARCH_DONE,
    SEARCH_FULL,
    SEARCH_FALLBACK, /* a longer wait with fewer orbits, since none was decided */
} SearchStage;

typedef struct {
    Gpu *gpu;
    const Scene *scene;
    TrappingDisc trap;
    Vec3 middle;     /* of the picture */
    double pitch;    /* a pixel's width in the plane */
    SampleGrid grid; /* of the view's window, with no samples chosen */
    bool perturbed;
    bool indirect, draft;
    bool ready; /* the limit is set, and the reference orbits are on the device */
    int limit;  /* for an indirect draft, only a bound on the limit that the device holds */
    Affine to_plane;
    View view;
    SearchStage search;
    int probe_steps;   /* the most that the search's next probe may take */
    int recent_steps;  /* what a recent draft needed, or 0 */
    Readback readback; /* of `estimate` */
    ReferenceOrbit middle_orbit, critical_orbit;
    int critical;       /* where the reference orbit of 0 begins */
    OrbitSeries series; /* of no steps, unless the view is perturbed */
    Slicer slicer;
    Resource centers;  /* the first sample pass's outcomes, by pixel */
    Resource jittered; /* those of a later pass's last batch, by sample number */
    Resource queues[2], counts, reference, estimate;
} OrbitSolver;

void orbits_init(OrbitSolver *orbits, Gpu *gpu, const Scene *scene);
void orbits_free(OrbitSolver *orbits);

/* A draft gets a lower iteration limit, and is ready at once. */
void orbits_set_view(OrbitSolver *orbits, const View *view, bool draft);

/* Goes on with the search for the view's limit, and returns whether orbits can now be followed.
 * Only in a live frame on a GPU does that take more than one call. */
bool orbits_prepare(OrbitSolver *orbits);

static inline int orbits_max_batch(const OrbitSolver *orbits) {
    return orbits->indirect ? 1 << 21 : 1 << 19;
}

/* Finds the outcomes of at most orbits_max_batch samples. Those that meet the limit count as
 * inside. Returns how many did, or 0 if the stages are indirect. */
int orbits_follow(OrbitSolver *orbits, const SampleGrid *grid);

/* The number of samples in a pass. Rows are padded for interlacing, so some may lie above the
 * window. */
static inline int grid_sample_count(const SampleGrid *grid) {
    return grid->window.z * int_ceil_divide(grid->window.w, INTERLACE) * INTERLACE;
}

extern const Program orbit_programs[];

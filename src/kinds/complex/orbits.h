/* Follows the orbits of a view's samples until each escapes, is caught by a cycle, or meets the
 * limit. They advance in stages; after each, those still undecided are packed into a queue, so no
 * dispatch is long and no lane waits long for its neighbour. */
#pragma once

#include "complex_layouts.h"
#include "gpu/programs.h"
#include "kinds/complex/quadratic.h"
#include "kinds/complex/reference.h"
#include "render/method.h"

enum { ORBITS_BATCH = 1 << 19 };

typedef struct {
    Gpu *gpu;
    const Scene *scene;
    TrappingDisc trap;
    Vec3 middle;     /* of the picture */
    double pitch;    /* a pixel's width in the plane */
    SampleGrid grid; /* of the view's window, with no samples chosen */
    bool perturbed;
    int limit;
    int critical; /* where the reference orbit of 0 begins */
    Slicer slicer;
    Resource centers;  /* the first sample pass's outcomes, by pixel */
    Resource jittered; /* those of a later pass's last batch, by sample number */
    Resource queues[2], counts, reference;
} OrbitSolver;

void orbits_init(OrbitSolver *orbits, Gpu *gpu, const Scene *scene);
void orbits_free(OrbitSolver *orbits);

/* Sets the view, and finds the iteration limit that it needs. A draft gets a lower limit. */
void orbits_set_view(OrbitSolver *orbits, const View *view, bool draft);

/* Finds the outcomes of at most ORBITS_BATCH samples. Returns how many met the limit; those count
 * as inside. */
int orbits_follow(OrbitSolver *orbits, const SampleGrid *grid);

/* The number of samples in a pass. Rows are padded for interlacing, so some may lie above the
 * window. */
static inline int grid_sample_count(const SampleGrid *grid) {
    return grid->window.z * int_ceil_divide(grid->window.w, INTERLACE) * INTERLACE;
}

extern const Program orbit_programs[];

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
    Trap trap;
    Vec3 middle;     /* of the picture */
    double pitch;    /* a pixel's width in the plane */
    Lattice lattice; /* of the view's window, with no samples chosen */
    bool perturbed;
    int limit;
    int critical; /* where the reference orbit of 0 begins */
    Slicer slicer;
    Resource centers;  /* the first take's outcomes, by pixel */
    Resource jittered; /* those of a later take's last batch, by number */
    Resource queues[2], tally, reference;
} Orbits;

void orbits_init(Orbits *orbits, Gpu *gpu, const Scene *scene);
void orbits_free(Orbits *orbits);

/* Turns to a view, and finds the limit that it needs; a draft's is lower. */
void orbits_aim(Orbits *orbits, const View *view, bool draft);

/* Finds the outcomes of at most ORBITS_BATCH samples. Returns how many met the limit; those count
 * as inside. */
int orbits_follow(Orbits *orbits, const Lattice *lattice);

/* How many numbers a take has; some of the last rows may lie above the window. */
static inline int lattice_numbers(const Lattice *lattice) {
    return lattice->window.z * int_ceil_divide(lattice->window.w, INTERLACE) * INTERLACE;
}

extern const Program orbit_programs[];

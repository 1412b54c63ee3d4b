/* What the host and surface.comp share; see layouts.h. */
#ifndef FROND_SURFACE_LAYOUTS_H
#define FROND_SURFACE_LAYOUTS_H

#ifndef GLSL
#include <layouts.h>
#endif

/* A surface has the visible points of this many views, interleaved. */
#define SURFACE_VIEWS 4
#define SURFACE_POINTS 8192
/* Each view is a grid of this side over the state's ball. */
#define SURFACE_SIDE_BITS 6
#define SURFACE_SIDE (1 << SURFACE_SIDE_BITS)
/* A walker's number in its pool has at most this many bits. */
#define SURFACE_WALKER_BITS 17

LAYOUT(SurfacePass) {
    Float4
        rows[3 * SURFACE_VIEWS]; /* for each view, from the state's ball to the unit cube, z away */
    int first_walker, walker_count, first_point;
};

#endif

/* A stencil is a state's iterate as a list of marks, down to some fraction of its size. All small
 * pieces of that state share it, and the device carries it through each piece's map. */
#pragma once

#include "gpu/resource.h"
#include "hutchinson_layouts.h"
#include "kinds/affine/hutchinson/walk.h"

typedef struct {
    int first, count; /* of the marks */
    int depth;        /* the most steps that any mark is down */
    bool thinned;
} Stencil;

/* Zero is the empty store, which then serves one scene. */
typedef struct {
    ARRAY(Stencil) list;
    Table numbers;
    ARRAY(Mark) marks;
    int uploaded; /* of the marks */
    Resource table;
} Stencils;

/* The node's stencil, in which pieces smaller than the node's over `fineness` are not split. */
Stencil stencils_find(Stencils *stencils, const Scene *scene, const Node *node, double fineness);

/* Brings the device's table up to date. */
void stencils_upload(Stencils *stencils, Gpu *gpu);
void stencils_free(Stencils *stencils);

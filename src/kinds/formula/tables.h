/* The table that shaders/formula_walk.comp reads: pools, moves, numbers and seed points. */
#pragma once

#include "formula_layouts.h"
#include "kinds/formula/flows.h"
#include "kinds/formula/glsl.h"
#include "render/scene.h"

/* Zero is empty. */
typedef struct {
    ARRAY(Uint4) texels;
    int pool_count, lanes;
    int final_numbers; /* a texel */
    double yield;      /* the part of the lanes that plot */
    uint64_t layout;   /* a hash of how the lanes are shared among the pools */
} WalkerTables;

/* Shares about this many lanes among the states. For `resampling`, unlikely states and edges get
 * more than their share. */
void walker_tables_fill(WalkerTables *tables, const Scene *scene, int lanes, bool resampling);

/* By what factor resampling multiplies the steps for each plotted walker. It is 1 for a strongly
 * connected automaton, and grows with each component that walkers pass through. */
double resampling_cost(const Scene *scene);

Tinting scene_tinting(const Scene *scene);

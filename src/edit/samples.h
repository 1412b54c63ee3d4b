/* A few thousand points of a model's maps, on the host, which say where each map's piece and each
 * state's part lie in the picture. */
#pragma once

#include "edit/automaton.h"

typedef ARRAY(Vec3) SamplePoints;

/* Zero has none. */
typedef struct {
    SamplePoints points; /* so many for each state, before any final map */
    int size, states;
    uint64_t seed;
} StatePools;

/* Fills the pools of the model's graph. Those of a model with as many states are the start, so that
 * a small edit takes little work. */
void state_pools_update(StatePools *pools, const Model *model);
void state_pools_free(StatePools *pools);

/* Both append points of the picture. */
void piece_sample(const StatePools *pools, const Model *model, int map, SamplePoints *points);
void automaton_state_sample(const WrittenAutomaton *automaton, const Model *model, int state,
                            SamplePoints *points);

/* The affine map that is nearest to the final maps around the picture of this map's piece. */
Affine final_map_near(const StatePools *pools, const Edit *edit, int map);

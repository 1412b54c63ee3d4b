/* Which states need walkers, and which edges plot. A state's set is the mixture of its edges'
 * images, by the measure's probabilities. The picture is state 0, so the walkers that are plotted
 * are those that a map has just brought into it, or into a state that it includes. */
#pragma once

#include "analysis/route.h"
#include "model/formulas/system.h"

typedef struct {
    double plotted; /* the part of the picture that is this state's set, by inclusion alone */
    bool needed;    /* some walkers are made from its own */
    double taken;   /* the sum of the probabilities of its edges that walkers take; perhaps 0 */
} StateFlow;

/* One for each state, for free(). */
StateFlow *flows_find(const Graph *graph, const Route *route);

static inline bool flow_takes(const StateFlow *flow, const Edge *edge) {
    return flow->needed || (flow->plotted > 0 && edge->map != MAP_NONE);
}

/* How many walkers each state must make for one that is plotted; for free(). A walker can go on by
 * several edges at once, since each leads to another place. So a component needs only as many as
 * the busiest edge out of it takes, which is `intake` for each walker that the edge makes. */
double *flows_demands(const Graph *graph, const Route *route, const StateFlow *flows,
                      double intake);

/* The chance that a step takes the likeliest move of its state, over the states that walkers go on
 * from. A map that makes a random choice counts as two moves. */
double likeliest_move_chance(const FormulaSystem *system, const Route *route);

/* Whether the walk in the recurrent classes makes no random choice. */
bool system_is_deterministic(const FormulaSystem *system, const Route *route);

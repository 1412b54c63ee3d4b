/* How to walk forward through a graph, applying one map a step, so as to sample its picture.
 *
 * The measure is a Markov chain that runs backward, from state 0 through transient states into a
 * recurrent class (a closed component), where it stays. A walker runs that chain in reverse. It
 * stays in one recurrent class, and now and then spawns a copy of itself that passes through the
 * transient states and is plotted in state 0. So every part of the picture is drawn from points
 * that have had any number of steps to converge. */
#pragma once

#include "base/memory.h"
#include "model/graph.h"

/* Whether a move is made inside a recurrent class, or by a copy among the transient states. */
typedef enum { PHASE_RECURRENT, PHASE_TRANSIENT, PHASE_COUNT } WalkPhase;

typedef struct {
    int edge, target;
    double cumulative; /* the probability of this move and those before it */
} RouteMove;

typedef struct {
    int first[PHASE_COUNT], count[PHASE_COUNT]; /* the range of the state's moves in each phase */
    double
        spawn_probability; /* the probability that a walker spawns a copy on reaching this state */
} RouteState;

typedef struct {
    int state;    /* any one of its states */
    double share; /* of the picture's measure */
} RecurrentClass;

typedef struct {
    RouteMove *moves;         /* one for each edge */
    RouteState *route_states; /* one for each state */
    RecurrentClass *classes;
    int class_count;
    double plot_probability; /* the probability that a copy in state 0 is plotted and goes no
                                further */
    /* The backward chain itself: each edge's probability among its state's, and for each state the
     * expected number of visits or, if it is recurrent, its share of the picture's measure. */
    double *probabilities, *visits;
} Route;

/* In a recurrent class, maps without weights are equally likely. Elsewhere a map's share depends on
 * its contraction ratio in `ratios`. If that is NULL, every ratio is one half. */
Route route_make(const Graph *graph, const double *ratios, Arena *arena);

/* Picks a move by its probability, given a uniform number. */
const RouteMove *route_pick(const Route *route, int state, WalkPhase phase, double uniform);

/* How to walk forward through a graph, applying one map a step, so as to sample its picture.
 *
 * The measure is a Markov chain that runs backward, from state 0 into some closed component, where
 * it stays. A walker runs that chain in reverse. It lives at home in one closed component, and now
 * and then sends a copy of itself away, through the other components, to be shown in state 0. So
 * every part of the picture is drawn from points that have had any number of steps to settle. */
#pragma once

#include "base/memory.h"
#include "model/graph.h"

typedef enum { LEG_HOME, LEG_AWAY, LEG_COUNT } Leg;

typedef struct {
    int edge, target;
    double cumulative; /* the probability of this move and those before it */
} Move;

typedef struct {
    int first[LEG_COUNT], count[LEG_COUNT]; /* its moves */
    double departure; /* the chance that a walker who comes home to this state sends a copy */
} Junction;

typedef struct {
    int state;    /* one of the closed component's */
    double share; /* of the picture's measure */
} Home;

typedef struct {
    Move *moves;         /* one for each edge */
    Junction *junctions; /* one for each state */
    Home *homes;
    int home_count;
    double arrival; /* the chance that a copy in state 0 is shown, rather than going on */
} Route;

/* In a closed component, maps without weights count alike. Elsewhere a map's share goes by its
 * entry in `ratios`, how much it shrinks things; NULL counts each as a half. */
Route route_make(const Graph *graph, const double *ratios, Arena *arena);

/* Picks a move by its probability, given a uniform number. */
const Move *route_pick(const Route *route, int state, Leg leg, double uniform);

/* An automaton as circles and arrows. */
#pragma once

#include "edit/automaton.h"

/* What is under the pointer: a state, with `to` of -1; an arrow; or with `from` of -1, nothing. */
typedef struct {
    int from, to;
    bool clicked;
} DiagramSpot;

/* `lit` is a state to show as chosen, or -1. */
DiagramSpot diagram_describe(const WrittenAutomaton *automaton, const Graph *graph, int lit);

/* What stands for a state in little room. */
const char *state_short_name(const WrittenAutomaton *automaton, int state);

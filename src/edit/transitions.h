/* Edits of a model's language. */
#pragma once

#include "edit/automaton.h"

enum { TARGET_NONE = -1, TARGET_USUAL = -2 };

/* Makes the map lead from that state to another, to none, or to where it leads from most others. */
void edit_transition(Edit *edit, const WrittenAutomaton *automaton, int from, int map, int to);
/* The first transition leads to the new state instead, and each map leads on from there. */
void edit_add_state(Edit *edit, const WrittenAutomaton *automaton);
/* Replaces the automaton or the expression; an empty one allows every word. */
void edit_language(Edit *edit, const char *expression);

/* It must be in the text. */
void transition_remove(Edit *edit, const WrittenTransition *transition);

/* A model's language as an automaton that reads words from their first letter. */
#pragma once

#include "edit/edit.h"
#include "model/reading/names.h"

enum { AUTOMATON_MAX_SHOWN = 64 }; /* states, and maps */

typedef struct {
    int from, to, map;
    /* These two are empty unless it is in the text. The first has any probability too. */
    Tokens letter, row;
} WrittenTransition;

typedef enum {
    AUTOMATON_WRITTEN, /* the text has this block */
    AUTOMATON_DERIVED, /* an edit first writes it, in place of any `language` */
    AUTOMATON_FIXED,   /* it shows the model's sets, which only the text can change */
    AUTOMATON_NONE,    /* the model has no maps, or too many */
} AutomatonOrigin;

typedef struct {
    AutomatonOrigin origin;
    Names states;
    ARRAY(WrittenTransition) transitions;
    bool final[AUTOMATON_MAX_SHOWN]; /* of a derived one */
    Tokens initial; /* the names after `initial` in a written one; they may be none */
    const OutlineStatement *block;
    Arena arena;
} WrittenAutomaton;

/* Only what the text has. Its maps are the model's numbers, or -1. */
void automaton_from_text(WrittenAutomaton *automaton, const Edit *edit);
/* That, or else one for the same language. A model that allows every word gets a state for each
 * map, which the map leads to. */
void automaton_find(WrittenAutomaton *automaton, const Edit *edit);
void automaton_free(WrittenAutomaton *automaton);

/* The first transition from this state by this map, or NULL. */
const WrittenTransition *automaton_transition(const WrittenAutomaton *automaton, int from, int map);

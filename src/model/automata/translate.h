/* Translates a model's languages into nondeterministic machines. Each function fills an empty
 * machine, which must be freed even after a failure.
 *
 * A primitive is a letter that leads to a node which reads that letter for ever. So the points of a
 * set are its infinite paths, whether or not they end in a primitive. */
#pragma once

#include "model/automata/alphabet.h"
#include "model/automata/machine.h"

bool translate_pattern(Machine *machine, const Pattern *words, const Alphabet *alphabet,
                       Budget *budget);

/* State i becomes node 1 + i. The arcs of a Markov chain get probabilities, not yet normalized. */
void translate_automaton(Machine *machine, const Alphabet *alphabet);

/* Set i becomes node 1 + i, and node 0 is what is shown. Only sets and primitives get names. */
bool translate_sets(Machine *machine, const Alphabet *alphabet, Budget *budget);

/* A model's automaton for Graphviz. */
#pragma once

#include "model/model.h"

/* Appends a digraph whose paths give words in reading order, innermost map first. An `automaton`
 * is given as written, a `language` as its minimal deterministic automaton, and any other IFS as
 * its graph. Fails for a model that is no IFS. */
bool dot_write(const Model *model, Text *out, Error *error);

/* The last step of compiling: from a machine to the graph. */
#pragma once

#include "model/automata/alphabet.h"
#include "model/automata/machine.h"

/* Every node of the machine must have an infinite path; its arcs are reordered. States are numbered
 * breadth first, with edges in the order of their maps, so that the graph does not depend on how
 * the nodes were numbered. An error carries no source position. */
bool graph_build(Graph *graph, Arena *arena, Machine *machine, const Alphabet *alphabet,
                 Error *error);

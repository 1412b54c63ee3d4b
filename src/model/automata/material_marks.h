/* Materials in a machine. Each is a letter of its own, which stands for no map and is read just
 * before the part of the set that has the material. So determinizing and minimizing keep parts of
 * different materials apart, and the graph gets an inclusion that carries the material.
 *
 * Only arcs that lie on no cycle are marked. Almost every point of a set has each of its cyclic
 * maps somewhere in its address, so a material on those would cover the whole set. */
#pragma once

#include "model/automata/alphabet.h"
#include "model/automata/machine.h"

/* Marks the ways into the nodes whose names have a material. */
void machine_mark_states(Machine *machine, const Alphabet *alphabet);

/* Marks the maps that have one, in a finished machine. The outermost map of an address counts even
 * if it recurs. */
void machine_mark_maps(Machine *machine, const Alphabet *alphabet);

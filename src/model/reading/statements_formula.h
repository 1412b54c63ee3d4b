/* Reading formula maps. `variables` starts empty, and serves one map. */
#pragma once

#include "model/formula_map.h"
#include "model/reading/statements.h"

/* Reads from the parenthesis after the map's name to the end of its formulas. */
bool formula_map_begin(Parser *parser, Names *variables, FormulaMap *map);

/* Reads what follows `with`. */
bool formula_draws_read(Parser *parser, const Names *variables, FormulaMap *map);

/* Fails at `offset` if one more such map would take the draft past a limit. */
bool formula_map_fits(Parser *parser, const Draft *draft, const FormulaMap *map, size_t offset);

/* The system of a draft and its compiled graph, in the arena; NULL if no map is a formula. */
const FormulaSystem *formula_system_make(const Draft *draft, const Graph *graph, Arena *arena);

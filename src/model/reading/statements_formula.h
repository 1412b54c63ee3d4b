/* Reading formula maps. `variables` starts empty, and serves one map. */
#pragma once

#include "model/reading/statements.h"

/* Reads from the parenthesis after the map's name to the end of its formulas. */
bool formula_map_begin(Parser *parser, Names *variables, FormulaMap *map);

/* Reads what follows `with`. */
bool formula_draws_read(Parser *parser, const Names *variables, FormulaMap *map);

/* Fails at `offset` if one more such map would take the draft past a limit. */
bool formula_map_fits(Parser *parser, const Draft *draft, const FormulaMap *map, size_t offset);

/* If the draft has formula maps, moves the model's compiled graph into its system. */
void formula_system_make(Model *model, const Draft *draft);

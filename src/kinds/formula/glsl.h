/* Formula maps as GLSL. The text is made from their parsed instructions alone: it has generated
 * names, and reads its numbers from a table, so it stays the same when a `let` changes. */
#pragma once

#include "model/formula_map.h"

/* Appends formula_apply, for shaders/formula_functions.glsl; a formula's number is that of its map.
 * `numbers` receives the constants, and must have room for 4 * FORMULA_CONSTANT_VECTORS floats. */
void glsl_write(const FormulaSystem *system, Text *text, float *numbers);

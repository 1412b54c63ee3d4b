/* Formula maps as GLSL. The text is made from their code alone: it has generated names, and reads
 * its numbers from a table, so it stays the same when a number changes. */
#pragma once

#include "base/text.h"
#include "model/formulas/system.h"

/* What a walker's tint is. */
typedef enum {
    TINT_COLOR,       /* a colour */
    TINT_PALETTE,     /* a position in the palette */
    TINT_STEP_LENGTH, /* likewise, and it comes from the length of each step */
} Tinting;

typedef struct {
    Tinting tinting;
    bool lens; /* a flat system's samples need perspective, or to be spread over a disc */
    bool resampling;
} WalkVariant;

/* Appends what shaders/formula_walk.comp asks for. */
void glsl_write(const FormulaSystem *system, WalkVariant variant, Text *text);

/* How many texels the numbers of the code take in the table. */
int glsl_number_texels(const Code *code);
/* Stores them, four to a texel. */
void glsl_store_numbers(const Code *code, float *numbers);

/* Sentences that say what the symbols mean, such as: A and B both mean "draw forward". */
#pragma once

#include "formats/published/clauses.h"

/* For each ASCII symbol. Zero is an empty legend. */
typedef struct {
    bool draws[128], moves[128];
} Legend;

/* Returns whether the prose said anything of a symbol. */
bool legend_add(Legend *legend, const char *text, TextSpan prose);

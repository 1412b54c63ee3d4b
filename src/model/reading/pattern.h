/* Reading regular expressions, over maps and over sets. */
#pragma once

#include "model/reading/draft.h"
#include "model/reading/parser.h"

enum { REPEAT_MAX = 10000 };

/* The tree is put in the parser's arena, and its shapes in the draft. Returns NULL on failure. */
Pattern *pattern_parse(Parser *parser, Draft *draft);

/* In statements_matrix.c. These read `[i, j]`, if it follows the pattern's name, and `(NAME)` after
 * `sheet`. */
bool components_parse(Parser *parser, const Draft *draft, Pattern *pattern);
bool sheet_parse(Parser *parser, Draft *draft, Pattern *sheet);

typedef enum { PATTERN_TYPE_WORDS, PATTERN_TYPE_SET } PatternType;

/* Once the whole model is read: looks up the names, and checks that sets stand where they may. */
bool pattern_resolve(Pattern *pattern, PatternType type, const Draft *draft, Error *error);

/* Adds a shape, with a copy of its coordinates, and returns its number; -1 on failure. */
int shape_add(Parser *parser, Draft *draft, PrimitiveShape shape, size_t offset);

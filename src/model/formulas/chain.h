/* A map that is more than one affine map: links that are applied one after another. */
#pragma once

#include "model/formulas/code.h"

/* One use of a variation. */
typedef struct {
    const char *name; /* as it was written, with any prefix */
    const Function *function;
    const double *arguments; /* for each of its parameters; those of the coordinates are unused */
} VariationTerm;

typedef enum {
    LINK_AFFINE,
    LINK_FORMULA, /* coordinates that it does not name stay as they are */
    LINK_SUM,     /* of variations */
    LINK_REPLACE, /* a pre_ or post_ variation, whose result replaces the point, */
    LINK_OFFSET,  /* or is added to it */
} LinkKind;

typedef struct {
    LinkKind kind;
    Affine transform;
    const Function *formula;
    const VariationTerm *terms;
    int term_count;
} ChainLink;

typedef struct Chain {
    const ChainLink *links;
    int count;
} Chain;

/* Whether a link is of this kind. */
bool chain_has(const Chain *chain, LinkKind kind);
bool chain_has_variations(const Chain *chain);

/* How many coordinates its formulas and variations name; 0 if it has none. */
int chain_space(const Chain *chain);

/* How many instructions it runs. */
double chain_length(const Chain *chain);

/* Applies the chain to `point`, which is three steps of the builder. Coordinates past `space` are 0
 * throughout. */
void chain_inline(const Chain *chain, int space, CodeBuilder *builder, int point[3]);

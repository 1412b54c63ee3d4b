/* What the letters of a model's machines stand for: its maps, and then its primitives. */
#pragma once

#include "model/reading/draft.h"

typedef struct {
    const Draft *draft;
    int map_count;
    bool weighted, has_zero;
    double *weights; /* of each map; one of weight 0 is in no word */
    Primitives primitives;
    /* Shape i is the union of the letters pieces[first_piece[i]] up to pieces[first_piece[i + 1]].
     * Equal primitives share a letter. */
    ARRAY(int) pieces;
    int *first_piece;
} Alphabet;

/* Free the alphabet even after a failure. */
bool alphabet_make(Alphabet *alphabet, const Draft *draft, Error *error);
void alphabet_free(Alphabet *alphabet);

/* The default weight for each of `missing` items that have none, when the others add up to `given`.
 * They share what is left of 1, or get 1 each if nothing is left. */
double weight_share(double given, int missing);

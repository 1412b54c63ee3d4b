/* Fractint's tables of affine maps. */
#pragma once

#include "model/fractint/container.h"
#include "model/reading/draft.h"

/* Reads an entry of the draft's source, or for NULL a whole file of bare rows, as Fractint 15
 * wrote them. The maps' names are put in the arena. */
bool fractint_ifs_read(Draft *draft, const FractintEntry *entry, Arena *arena, bool quiet,
                       Error *error);

/* Reads a number with an optional sign, and returns its length: 0 for none. */
size_t fractint_number_scan(const char *text, double *number);

/* Reading the factors of a map: affine ones, variations and earlier maps. */
#pragma once

#include "model/formulas/chain.h"
#include "model/reading/statements.h"

/* Reads factors up to an attribute or the end of the line. The chain is in the model's arena, and
 * neighbouring affine factors make one link. */
bool factors_read(Reading *reading, Chain *chain);

/* Whether an attribute of a map, such as `weight`, is next. */
bool map_attribute_begins(Reading *reading);

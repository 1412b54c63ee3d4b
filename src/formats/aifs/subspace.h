/* The projection of a block's maps to the space in which it is drawn. */
#pragma once

#include "base/affine.h"
#include "formats/aifs/scope.h"

/* A map x -> Ax + t becomes y -> LAR y + Lt, where LR is the identity. */
typedef struct {
    int n, space; /* the dimensions of the maps, and of the picture, which may be 1 */
    Real left[3][AIFS_MAX_DIMENSION], right[3][AIFS_MAX_DIMENSION]; /* L, and R by columns */
} Subspace;

/* Follows the scope's `$subspace`, if it has one. Its `$dim` must have been read. */
bool subspace_find(Subspace *subspace, AifsScope *scope);

/* False if the map does not keep the subspace apart from the rest. A line becomes the x axis of a
 * plane. */
bool subspace_project(const Subspace *subspace, const Real *map, Affine *projected);

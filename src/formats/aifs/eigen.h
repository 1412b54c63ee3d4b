/* Eigenvalues and left eigenvectors of a map's matrix, in IFStile's order and scale. */
#pragma once

#include "formats/aifs/algebra.h"

#include <complex.h>

typedef long double complex ComplexReal;

/* Those with no negative imaginary part, by modulus and then by real part, largest first. Returns
 * their number, or 0 if the iteration does not settle. */
int eigenvalues_find(const Real *map, int n, ComplexReal values[AIFS_MAX_DIMENSION]);

/* The eigenvector of `values[index]`. Equal eigenvalues get independent ones; false if there are
 * too few. A companion matrix's has 1 for its first entry that is not 0, and any other's for its
 * last. */
bool left_eigenvector_find(const Real *map, int n, const ComplexReal *values, int index,
                           ComplexReal vector[AIFS_MAX_DIMENSION]);

/* Wang, Bovik, Sheikh and Simoncelli's structural similarity of two pictures' luma, with a Gaussian
 * window of 1.5 pixels. 1 is the same picture. */
#pragma once

#include "gpu/resource.h"

typedef struct {
    int width, height;
    float *values; /* 0 to 255, for free() */
} Luma;

/* Reads an 8-bit picture, stretched to this size as a window would show it. */
Luma luma_read(Gpu *gpu, Resource *picture, int width, int height);
double luma_similarity(const Luma *one, const Luma *other);

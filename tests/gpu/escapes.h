/* Reference escape times for a view, computed on the CPU. */
#pragma once

#include "gpu/render.h"

/* Returns the times, bottom row first, for the caller to free. The threads compute interleaved
 * rows. */
float *escapes_compute(const TestScene *setup, int threads);

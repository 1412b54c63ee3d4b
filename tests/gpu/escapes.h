/* The CPU's escape times for an easel's view. */
#pragma once

#include "gpu/canvas.h"

/* Bottom row first, for free(). Rows are dealt to the threads in turn. */
float *escapes_compute(const Easel *easel, int threads);

/* What every density method accumulates into, and how that becomes a picture.
 *
 * Each pixel sums red, green, blue and mass as 64-bit integers, in two buffers of low and high
 * words. */
#pragma once

#include "gpu/programs.h"
#include "render/exposure.h"
#include "render/method.h"

typedef struct {
    Resource low, high, density, histogram;
    /* The method keeps these up: the mass of the whole measure as summed so far, and the logarithm
     * of what that stands for, on a scale that holds from one view to the next. */
    double total, log_unit;
    double layering; /* from 0 to 1: how far the set lights each pixel many times over */
    Exposure exposure;
    /* The unit of the picture that tiles and probes belong to, and what the probes have found in
     * it. */
    double anchor;
    bool anchored;
    uint32_t probed[HISTOGRAM_BINS];
} Sums;

void sums_clear(Sums *sums, Gpu *gpu, const View *view);
void sums_free(Sums *sums);

/* The sums on the host: all the low words, then all the high ones. Free what is exported. */
size_t sums_bytes(const View *view);
uint32_t *sums_export(Sums *sums, Gpu *gpu, const View *view);
void sums_import(Sums *sums, Gpu *gpu, const View *view, const uint32_t *words);

/* Adds `more` to `words`. */
void sums_add_words(const View *view, uint32_t *words, const uint32_t *more);

/* `floor` is the least brightness of a pixel that has any mass. */
void sums_resolve(Sums *sums, const RenderContext *context, const RenderRequest *request,
                  double floor, Resource *picture);

/* Densities such that 1 is the whole measure spread over the whole picture; tiles all keep
 * the unit of the first that has any. */
void sums_read(Sums *sums, Gpu *gpu, const RenderRequest *request, float *values);

extern const Program sums_programs[];

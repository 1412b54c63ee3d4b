/* What every density method accumulates into, and how that becomes a picture.
 *
 * Each cell, which is a pixel unless the request supersamples, sums red, green, blue and mass as
 * integers. Usually they have 64 bits, in two buffers of low and high words.
 *
 * Packed sums cost a sample two atomic additions instead of four. There `low` has two words a cell,
 * each of which holds two channels of 16 bits, and `high` counts each channel's overflows. Each
 * block of cells has a scale, by which its samples were multiplied to fit. */
#pragma once

#include "gpu/programs.h"
#include "render/exposure.h"
#include "render/flame_tone.h"

typedef struct Sums {
    SumsLayout layout;
    Resource low, high, density, histogram;
    Resource scales; /* of packed sums: a float for each block */
    /* The method keeps these up: the mass of the whole measure as summed so far, and the logarithm
     * of what that stands for, on a scale that holds from one view to the next. */
    double total, log_unit;
    /* For flame tone mapping: the plain samples that the total is worth, and if it stands only for
     * the part of the measure that is near the view, the `log_unit` of the whole. */
    double samples, whole_log_unit;
    bool culled;
    bool packed;
    double layering; /* from 0 to 1: how far the set lights each pixel many times over */
    Exposure exposure;
    /* The unit of the picture that tiles and probes belong to, and what the probes have found in
     * it. */
    double anchor;
    bool anchored;
    uint32_t probed[HISTOGRAM_BINS];
    FlameTone flame_tone;
} Sums;

/* Packed sums get a single block, with a scale of 1. */
void sums_clear(Sums *sums, Gpu *gpu, const View *view);
void sums_free(Sums *sums);

/* Whether any sample has fallen in the window. It waits for the device. */
bool sums_have_mass(Sums *sums, Gpu *gpu, const View *view);

/* The four sums of a packed cell, before its scale. */
void sums_unpack(const uint32_t words[2], const uint32_t carries[4], double sums[4]);

/* The sums on the host, never packed: all the low words, then all the high ones. Free what is
 * exported. */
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

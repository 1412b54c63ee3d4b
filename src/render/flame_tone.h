/* flam3's way from sums to a picture (Draves and Reckase, 2003): the logarithm of the density in
 * each cell, density estimation, a filter down to pixels, and then gamma. */
#pragma once

#include "flame_layouts.h"
#include "gpu/programs.h"
#include "render/method.h"

/* Zero is one that has no images yet. */
typedef struct {
    Resource cells, rows, means, levels, blur;
} FlameTone;

void flame_tone_free(FlameTone *tone);

/* The sums of a request's window, and what they stand for. */
typedef struct {
    Resource *low, *high, *scales; /* the last is NULL unless they are packed */
    SumsLayout layout;
    double density; /* of a unit of mass in a cell, as measure over area in the model's units */
    double hits;    /* that it would be among plain samples */
} FlameSums;

/* The request is one of cells, and the picture is of its pixels. */
void flame_tone_resolve(FlameTone *tone, const RenderContext *context, const RenderRequest *request,
                        const FlameSums *sums, Resource *picture);

/* How many cells a pixel's side has in a whole picture of this many pixels. */
int flame_supersample(const Settings *settings, double pixels, double max_cells);

/* How many pixels away a cell can still matter. */
int flame_reach(const Settings *settings);

/* The logarithm of how many of the view's cells a unit of the model's area covers, at the depth of
 * the target. */
double flame_log_cells_per_area(const Scene *scene, const View *view);

/* The samples that the request plans for the whole picture. */
static inline double flame_planned_samples(const RenderRequest *request) {
    return request->samples * request->view.width * request->view.height /
           view_pixels(&request->view);
}

extern const Program flame_tone_programs[];

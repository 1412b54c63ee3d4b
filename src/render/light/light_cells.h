/* The light that reaches the surfaces in view, found by rays for square cells of pixels. */
#pragma once

#include "gpu/programs.h"
#include "render/light/environment.h"

/* How much work a picture's light gets. */
typedef struct {
    int side;         /* of a cell, in pixels */
    int paths;        /* for each cell, in each sample pass */
    int filter_steps; /* of the denoiser */
    double sun_blur;  /* how far its first step smooths shadows, from 0 to 1 */
} LightQuality;

/* Zero has no images yet. */
typedef struct {
    Resource guides, lights; /* see shaders/light_common.glsl */
    Resource filtered[2];
    Resource *result; /* one of the last three */
    LightCells grid;
    Float4 lens;
} CellImages;

/* What lasts from one live frame to the next, even across scenes. Zero is none. */
typedef struct LightHistory {
    CellImages cells[2];
    int newest;
    Resource meter;
} LightHistory;

void cell_images_free(CellImages *cells);
void light_history_free(LightHistory *history);

/* Lays the cells over a view's window, and picks the pixel of each for the `turn`th sample pass. */
void cells_place(CellImages *cells, Gpu *gpu, const View *view, int side, uint64_t turn);

/* One path for each cell. */
typedef struct {
    const RenderContext *context;
    LightTables *tables;
    const View *view;
    uint64_t turn; /* another for each path of a picture */
    bool bounces;  /* or else the light of the first surface that it meets is estimated */
    int earlier;   /* paths in the cells' mean */
    /* If not NULL, the path is blended with these cells of the last frame instead. */
    CellImages *last;
    const Affine *motion; /* since then */
} PathRequest;

int cells_group_count(const CellImages *cells);
/* Traces the paths of a range of those groups. */
void cells_trace(CellImages *cells, const PathRequest *request, int first, int end);

/* Sets the result. */
void cells_filter(CellImages *cells, Gpu *gpu, LightTables *tables, const LightQuality *quality);

extern const Program cell_programs[];

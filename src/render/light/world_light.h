/* Lights a solid by sun, sky and ground.
 *
 * A method draws depths, colours and perhaps normals. From those surfaces rays go out among the
 * scene's occluders, one set for each cell of pixels. Their light is denoised and interpolated, and
 * then meets each pixel's own normal and colour. A draft traces one path, and blends it with the
 * last frame's. */
#pragma once

#include "render/light/light_cells.h"

/* See Shading. */
typedef struct {
    Resource *depth, *albedo, *normals; /* the last may be NULL */
} SurfaceImages;

/* Zero is a new one. */
typedef struct {
    const RenderContext *context;
    const RenderRequest *request;
    LightTables tables;
    LightQuality quality; /* unless it is a draft */
    CellImages cells;
    LightHistory own_history; /* for requests that bring none */
    int drafts;               /* how many have begun */
    int metered;              /* sample passes in the meter's mean */
    bool drafted;             /* the history's newest cells are of this request */
    Resource depth;           /* of what was last lit, with the ground */

    /* The sample pass in hand. */
    SurfaceImages surfaces;
    View view;
    int number, next_path, next_group;
} WorldLight;

/* `passes` is how many sample passes the request is worth. It and the context are borrowed. */
void world_light_begin(WorldLight *light, const RenderContext *context,
                       const RenderRequest *request, double passes);
void world_light_free(WorldLight *light);

/* Starts on a sample pass, counted from 0. */
void world_light_start(WorldLight *light, SurfaceImages surfaces, const View *view, int number);
/* Traces about this many paths more. Once they are all there, it blends the pass into `mean` and
 * returns true. Only a draft's mean is already exposed. */
bool world_light_advance(WorldLight *light, Resource *mean, double paths);
void world_light_expose(WorldLight *light, Resource *mean, Resource *picture);

/* Lights and exposes the surfaces as a draft, in one step. */
void world_light_draft(WorldLight *light, SurfaceImages surfaces, Resource *picture);

extern const Program world_light_programs[];

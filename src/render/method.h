/* One way of drawing a scene. The renderer picks a method and does all that they have in common.
 */
#pragma once

#include "gpu/resource.h"
#include "render/exposure.h"
#include "render/scene.h"

/* What a method borrows for its whole life. */
typedef struct {
    Gpu *gpu;
    const Scene *scene;
    Resource *palette;    /* the look's, as an image one row high */
    double *host_seconds; /* add the time spent on cuts and lists, for the governor */
} RenderContext;

typedef enum {
    PURPOSE_PICTURE,
    PURPOSE_VALUES, /* the method's own linear channel: no fog, no lens, no blur */
} Purpose;

/* See poster.h. */
typedef enum {
    ROLE_WHOLE,
    ROLE_PROBE, /* adds to the histogram that sets the exposure */
    ROLE_TILE,  /* keeps the exposure and the bloom as they are */
} Role;

/* A view to draw. */
typedef struct {
    View view;
    Purpose purpose;
    uint64_t seed;
    double samples; /* how many are planned, so that the work can be shaped to suit */
    /* How much of the last view's exposure to keep, from 0 to 1. */
    double steadiness;
    bool draft; /* one frame of a moving camera, drawn in one round */
    Role role;
    Resource *preview_depth; /* for a tile of a solid: a small depth image of the whole picture */
    /* NULL, or for a density: the exposure to follow, if it is known. It becomes the one used. */
    Exposure *exposure;
} RenderRequest;

typedef struct {
    double spp;          /* samples a pixel that look converged */
    double draft_spp;    /* the fewest that a moving picture can do with; 1 if it takes just one */
    bool shares_samples; /* they go where the set is, not to each pixel alike */
    void *(*create)(const RenderContext *context);
    void (*destroy)(void *instance);
    /* Forgets all samples. The request lasts until the next call. */
    void (*begin)(void *instance, const RenderRequest *request);
    /* Draws one round of at most about this many samples, and returns how many it drew, or infinity
     * if more could not change the picture. After any round the picture is whole and unbiased. */
    double (*add)(void *instance, double samples);
    /* Writes the window's picture: linear light, multiplied by its opacity. */
    void (*resolve)(void *instance, Resource *picture);
    /* Reads the window's linear channel, bottom row first. */
    void (*read)(void *instance, float *values);
    /* Optional: the depth image of what was last developed. */
    Resource *(*depth)(void *instance);
    /* Optional: appends a sentence for anything in this request that had to be approximated. */
    void (*warnings)(void *instance, Text *warnings);
} Method;

extern const Method density_method, solid_method, ray_method, escape_method;
extern const Method quadratic_method, inverse_method, hutchinson_method;
extern const Method formula_method, histogram_method;
extern const Method line_method, tube_method;

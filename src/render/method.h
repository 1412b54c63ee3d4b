/* A method is one way of drawing a scene. The scene's kind chooses one, and the renderer does all
 * that they have in common. Callers ask what a method can do, and never which one it is. */
#pragma once

#include "gpu/resource.h"
#include "render/exposure.h"
#include "render/scene.h"

/* What a method borrows for its whole life. */
typedef struct {
    Gpu *gpu;
    const Scene *scene;
    Resource *palette; /* the look's, as an image one row high */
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
    bool draft; /* one frame of a moving camera; see live/live.h */
    /* NULL, or for a draft of nearly the last request's scene: from that request's camera space to
     * this one's. */
    const Affine *motion;
    struct LightHistory *light_history; /* NULL, or what live frames pass on to each other */
    Role role;
    Resource *preview_depth; /* for a tile of a solid: a small depth image of the whole picture */
    /* NULL, or for a density: the exposure to follow, if it is known. It becomes the one used. */
    Exposure *exposure;
    ExposureMeter *meter; /* takes its place in a live frame, and is otherwise NULL */
    /* Only the renderer sets this, in the copy that a method gets. If it is not 0, the picture has
     * flame tone mapping, and the view is one of cells, so many to a pixel's side. */
    int supersample;
} RenderRequest;

static inline int request_supersample(const RenderRequest *request) {
    return int_max(request->supersample, 1);
}

/* How far a request has come, besides its sums. Shards and checkpoints store it byte for byte. */
typedef struct {
    double total, log_unit;
    int32_t rounds, cut_round;
} SumsProgress;

/* For a method whose unfinished work is sums (sums.h) that can be split, saved and added up. */
typedef struct {
    /* From now on, draws only its share of the samples. The sums of all the indices add up to the
     * whole's, or to others that are as good. */
    void (*select_shard)(void *instance, int index, int count);
    /* Returns the words of sums_export, for free(). */
    uint32_t *(*save)(void *instance, SumsProgress *progress);
    /* Just after `begin`: goes on from what was saved. */
    void (*restore)(void *instance, const SumsProgress *progress, const uint32_t *words);
} ResumableSums;

/* What it takes to draw a window that is only a part of the picture. */
typedef enum {
    TILING_CULLED, /* the work is in proportion to the window */
    /* Samples land all over the picture, so each tile costs as much as the whole. `add` counts them
     * all, */
    TILING_UNCULLED,
    TILING_UNCULLED_PRORATED, /* or only the window's part of them. */
} Tiling;

enum { METHOD_MAX_MODULES = 10 };

typedef struct Method {
    const char *name;
    /* The arrays of all the programs that it runs. */
    const Program *programs[METHOD_MAX_MODULES];
    double spp;           /* samples a pixel that look converged */
    double draft_spp;     /* the fewest that a moving picture can do with */
    double max_draft_spp; /* the most that one can use, if that is more than `spp` */
    bool noisy_drafts;    /* they need many frames to be smooth, however many samples they have */
    bool diagram; /* it does not move with the camera as a scene would, so it has no history */
    bool shares_samples; /* they go where the set is, not to each pixel alike */
    bool meters;         /* it sets its exposure by what it draws, and heeds a request's exposure */
    bool short_rounds;   /* even its first round is sure to end soon */
    bool has_flame_tone; /* it resolves sums whose part of the whole measure it knows */
    Tiling tiling;
    /* Above 0 if no detail is finer than a stroke of this radius, in nominal pixels. A large
     * picture can then be upsampled from a smaller one. */
    double stroke_radius;
    /* NULL if it can be sharded and saved only by whole tiles. */
    const ResumableSums *resumable;

    void *(*create)(const RenderContext *context);
    void (*destroy)(void *instance);
    /* Optional: goes on with another scene of this method, which is nearly the last one. That one
     * is still open. */
    void (*rebind)(void *instance, const RenderContext *context);
    /* Forgets all samples. The request lasts until the next call. */
    void (*begin)(void *instance, const RenderRequest *request);
    /* Draws one round of at most about this many samples, and returns how many it drew, or infinity
     * if more could not change the picture. After any round the picture is whole and unbiased. */
    double (*add)(void *instance, double samples);
    /* Writes the window's picture: linear light, multiplied by its opacity. */
    void (*resolve)(void *instance, Resource *picture);
    /* Reads the window's linear channel, bottom row first. */
    void (*read)(void *instance, float *values);
    /* Optional: what lights this request's solid; NULL if it draws none. */
    struct Shading *(*shading)(void *instance);
    /* Optional: what a density's samples are added to. */
    struct Sums *(*sums)(void *instance);
    /* Optional: appends a sentence for anything in this request that had to be approximated. */
    void (*warnings)(void *instance, Text *text);
} Method;

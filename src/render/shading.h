/* Lighting for every solid, whatever drew it: by the world's light (light/world_light.h), or by a
 * lamp beside the camera, with shadows, ambient occlusion and fog.
 *
 * A picture is the mean of several sample passes. Each sees the scene through its own point of the
 * pixel and of the lens, which gives anti-aliasing and depth of field, and each estimates shadows
 * and occlusion with its own random taps into the depth image. */
#pragma once

#include "gpu/programs.h"
#include "render/light/world_light.h"

enum { MAX_SAMPLE_PASSES = 64 };

/* From this upsampling on, a draft's normals come from the nearest pixels alone. */
#define MIN_UPSAMPLING 1.25

/* The arrays of programs that a method with a Shading must list. */
#define SHADING_PROGRAMS shading_programs, world_light_programs, cell_programs

typedef struct Shading {
    /* The method fills these for each sample pass, at the size of the window. */
    Resource depth;  /* R32F: along the line of sight; NO_DEPTH where there is nothing */
    Resource albedo; /* RGBA8: the square root of the colour, and its material_alpha */
    /* RGBA8, for methods that know better than the depth image: the normal as 0.5 + n / 2, and how
     * much of the key light arrives. Its mere existence turns it on. */
    Resource normals;
    Resource mean;
    int sample_passes; /* in the mean */
    WorldLight world;
    bool uses_world;
    /* If the first is set, the world's light for a sample pass is found in short steps. Until the
     * last of them the second is set, and the images must be left alone. */
    bool in_steps, unfinished;
    bool empty; /* no part of the set is in view */
} Shading;

/* Sizes the images and discards earlier sample passes. `passes` is how many the request's samples
 * are worth. The context and the request are borrowed. */
void shading_begin(Shading *shading, const RenderContext *context, const RenderRequest *request,
                   double passes, bool with_normals);
void shading_free(Shading *shading);

/* The request's view for one sample pass, counted from 0. */
View sample_pass_view(const RenderRequest *request, int pass_index);

/* How well a request's passes of one sample a pixel cover the pixel together, from 0 to 1. The
 * better they do, the less each has to thicken a thin set. */
double sample_pass_coverage(const RenderRequest *request);

/* Lights what the method has drawn, and adds it to the mean. */
void shading_add_sample_pass(Shading *shading, const RenderContext *context,
                             const RenderRequest *request);

/* Notes whether any of the set is in view, and returns whether further sample passes could change
 * the picture. Without the set there may still be the ground, and its shadow. */
bool shading_note_view(Shading *shading, bool seen);

/* Takes the next step of an unfinished sample pass. */
void shading_advance(Shading *shading);

/* The depths of what was last lit. */
Resource *shading_depth(Shading *shading);

/* Writes the mean; before the first sample pass is complete, lights what there is of it. */
void shading_resolve(Shading *shading, const RenderContext *context, const RenderRequest *request,
                     Resource *picture);

/* Reads the depth image as distances from the eye, with 0 for nothing. They are in the units of the
 * scene's floating origin. */
void shading_read_distances(Shading *shading, Gpu *gpu, const View *view, float *distances);

/* The lamp's parameters for a sample pass, some of which the world's light shares. */
ShadePass shade_pass_make(const RenderContext *context, const RenderRequest *request, int number);

extern const Program shading_programs[];

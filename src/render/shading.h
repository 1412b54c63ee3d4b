/* Lighting for every solid, whatever drew it: a key light with shadows, a sky with ambient
 * occlusion, and fog.
 *
 * A picture is the mean of several sample passes. Each sees the scene through its own point of the
 * pixel and of the lens, which gives anti-aliasing and depth of field, and each estimates shadows
 * and occlusion with its own random taps into the depth image. */
#pragma once

#include "gpu/programs.h"
#include "render/method.h"

enum { MAX_SAMPLE_PASSES = 64 };

typedef struct {
    /* The method fills these for each sample pass, at the size of the window. */
    Resource depth;  /* R32F: along the line of sight; NO_DEPTH where there is nothing */
    Resource albedo; /* RGBA8: the square root of the colour */
    /* RGBA8, for methods that know better than the depth image: the normal as 0.5 + n / 2, and how
     * much of the key light arrives. Its mere existence turns it on. */
    Resource normals;
    Resource mean;
    int sample_passes; /* in the mean */
} Shading;

/* Sizes the images and discards earlier sample passes. */
void shading_begin(Shading *shading, Gpu *gpu, const View *view, bool with_normals);
void shading_free(Shading *shading);

/* The request's view for one sample pass, counted from 0. */
View sample_pass_view(const RenderRequest *request, int pass_index);

/* How well a request's passes of one sample a pixel cover the pixel together, from 0 to 1. The
 * better they do, the less each has to thicken a thin set. */
double sample_pass_coverage(const RenderRequest *request);

/* Lights what the method has drawn, and adds it to the mean. */
void shading_add_sample_pass(Shading *shading, const RenderContext *context,
                             const RenderRequest *request);

/* Writes the mean; before the first sample pass is complete, lights what there is of it. */
void shading_resolve(Shading *shading, const RenderContext *context, const RenderRequest *request,
                     Resource *picture);

/* Reads the depth image as distances from the eye, with 0 for nothing. They are in the units of the
 * scene's floating origin. */
void shading_read_distances(Shading *shading, Gpu *gpu, const View *view, float *distances);

/* Toward the key light, in camera space. */
Vec3 shading_light(void);

extern const Program shading_programs[];

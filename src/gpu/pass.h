/* Running a shader. A pass lists what it reads and writes; its bindings and barriers follow from
 * that list. */
#pragma once

#include "gpu/resource.h"

enum { PASS_SLOTS = 7 };

/* A resource's index in its list is its binding in the shader. */
typedef struct {
    const Program *program;
    const void *parameters; /* a struct of layouts.h, for uniform binding 0 */
    size_t parameter_bytes;
    Resource *textures[PASS_SLOTS]; /* fetched or sampled */
    Resource *storage[PASS_SLOTS];  /* buffers that may be written */
    Resource *images[PASS_SLOTS];   /* images that may be written */
    /* Images that are only loaded, at bindings that `images` leaves free. llvmpipe loads a pixel in
     * half the time that it fetches one. */
    Resource *loads[PASS_SLOTS];
} Pass;

#define PASS_PARAMETERS(block) .parameters = &(block), .parameter_bytes = sizeof(block)

/* Groups an axis that every device accepts. */
enum { PASS_MAX_GROUPS = 65535 };

void pass_dispatch(Gpu *gpu, const Pass *pass, int groups_x, int groups_y);
/* The three counts of groups are words of a buffer, from this byte on, which an earlier pass wrote.
 */
void pass_dispatch_indirect(Gpu *gpu, const Pass *pass, Resource *counts, size_t offset);

/* One invocation a pixel, for shaders that declare PIXEL_GROUP. */
void pass_cover(Gpu *gpu, const Pass *pass, int width, int height);

/* Runs a list's groups from *first to `end`, about in order. `first` is the field of the pass's
 * parameters to which the shader adds group_number(); it is left at `end`. */
void pass_run(Gpu *gpu, const Pass *pass, int *first, int end);

/* Likewise for `groups` groups from 0 on, in timed slices. */
void pass_slice(Gpu *gpu, const Pass *pass, int *first, int groups, Slicer *slicer);

/* Only binds, for a draw call that follows. False after a failure. */
bool pass_bind(Gpu *gpu, const Pass *pass);

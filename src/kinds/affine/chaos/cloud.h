/* The whole attractor as coloured points, in the model's coordinates. */
#pragma once

#include "gpu/gpu.h"
#include "render/scene.h"

/* Visits exactly `count` points, drawn from the scene's measure by the walkers. */
void cloud_visit(Gpu *gpu, const Scene *scene, int count, uint64_t seed,
                 void (*visit)(void *context, Vec3 point, Vec3 color), void *context);

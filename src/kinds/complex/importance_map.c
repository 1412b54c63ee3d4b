#include "kinds/complex/importance_map.h"

#include "base/memory.h"
#include "complex_layouts.h"
#include "gpu/pass.h"
#include "kinds/complex/quadratic.h"
#include "render/floats.h"

const Program importance_programs[] = {
    {"importance", "complex_layouts.h complex_sqrt.glsl complex_importance.comp"}, {0}};

enum { IMPORTANCE_SIDE = 256, CELLS = IMPORTANCE_SIDE * IMPORTANCE_SIDE, SWEEPS = 100 };

static double importance_at(const float *importance, Vec3 position) {
    double x = clamp((position.x + 1) * IMPORTANCE_SIDE / 2 - 0.5, 0, IMPORTANCE_SIDE - 1.001);
    double y = clamp((position.y + 1) * IMPORTANCE_SIDE / 2 - 0.5, 0, IMPORTANCE_SIDE - 1.001);
    int column = (int)x, row = (int)y;
    const float *low = &importance[row * IMPORTANCE_SIDE + column], *high = low + IMPORTANCE_SIDE;
    x -= column;
    y -= row;
    return (1 - y) * (low[0] + x * (low[1] - low[0])) + y * (high[0] + x * (high[1] - high[0]));
}

/* Power iteration. The growth of h at a point of the set is about 2^(dimension - s), which
 * corrects s. */
static float *host_iterate(Vec3 c, double reach) {
    float *importance = NEW(float, CELLS), *next = NEW(float, CELLS), *weights = NEW(float, CELLS);
    Vec3 *roots = NEW(Vec3, CELLS), anchor = vec_scale(julia_fixed_point(c), -1 / reach);
    for (int i = 0; i < CELLS; i++) {
        int column = i % IMPORTANCE_SIDE, row = i / IMPORTANCE_SIDE;
        Vec3 position =
            vec((2.0 * column + 1) / IMPORTANCE_SIDE - 1, (2.0 * row + 1) / IMPORTANCE_SIDE - 1, 0);
        roots[i] = vec_scale(julia_preimage(c, vec_scale(position, reach)), 1 / reach);
        importance[i] = 1;
    }
    double dimension = FIRST_DIMENSION, growth = 1;
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
        if (sweep % SWEEPS_PER_ESTIMATE == 0) {
            dimension = clamp(dimension + 0.5 * log2(growth) / SWEEPS_PER_ESTIMATE, 0.1, 2);
            growth = 1;
            for (int i = 0; i < CELLS; i++)
                weights[i] =
                    powf((float)(2 * reach * vec_length(roots[i]) + 1e-3), (float)-dimension);
        }
        for (int i = 0; i < CELLS; i++)
            next[i] = weights[i] * (float)(importance_at(importance, roots[i]) +
                                           importance_at(importance, vec_scale(roots[i], -1)));
        double unit = importance_at(next, anchor);
        growth *= unit;
        for (int i = 0; i < CELLS; i++)
            importance[i] = (float)clamp(next[i] / unit, MIN_IMPORTANCE, MAX_IMPORTANCE);
    }
    free(next);
    free(weights);
    free(roots);
    return importance;
}

/* The sweeps write to `map` and a second image in turn, and the last writes to `map`. */
static void device_iterate(Gpu *gpu, Resource *map, Vec3 c, double reach) {
    Resource other = {0}, estimates = {0}, *images[] = {map, &other};
    image_reserve(gpu, &other, GL_R32F, IMPORTANCE_SIDE, IMPORTANCE_SIDE);
    buffer_reserve(gpu, &estimates, GL_NONE, sizeof(float[SWEEPS][2]));
    Vec3 anchor = vec_scale(julia_fixed_point(c), -1);
    ImportancePass pass = {float4_make(vec(c.x, c.y, anchor.x), anchor.y), (float)reach};
    for (; pass.sweep < SWEEPS; pass.sweep++) {
        int source = (SWEEPS - pass.sweep) % 2;
        pass_cover(gpu,
                   &(Pass){importance_programs, PASS_PARAMETERS(pass), .textures = {images[source]},
                           .storage = {&estimates}, .images = {images[!source]}},
                   IMPORTANCE_SIDE, IMPORTANCE_SIDE);
    }
    resource_free(&other);
    resource_free(&estimates);
}

void importance_map_make(Gpu *gpu, Resource *map, Vec3 c, double reach) {
    image_reserve(gpu, map, GL_R32F, IMPORTANCE_SIDE, IMPORTANCE_SIDE);
    if (!gpu->software) {
        device_iterate(gpu, map, c, reach);
        return;
    }
    float *importance = host_iterate(c, reach);
    image_upload(gpu, map, GL_RED, GL_FLOAT, importance);
    free(importance);
}

#include "kinds/complex/guide.h"

#include "base/memory.h"
#include "kinds/complex/quadratic.h"

enum { CELLS = GUIDE_SIDE * GUIDE_SIDE, SWEEPS = 100, SWEEPS_A_GUESS = 4 };

/* Off the set, h grows without bound at an attracting cycle. */
static const double LARGEST = 300, SMALLEST = 1e-3;

static double guide_at(const float *guide, Vec3 place) {
    double x = clamp((place.x + 1) * GUIDE_SIDE / 2 - 0.5, 0, GUIDE_SIDE - 1.001);
    double y = clamp((place.y + 1) * GUIDE_SIDE / 2 - 0.5, 0, GUIDE_SIDE - 1.001);
    int column = (int)x, row = (int)y;
    const float *low = &guide[row * GUIDE_SIDE + column], *high = low + GUIDE_SIDE;
    x -= column;
    y -= row;
    return (1 - y) * (low[0] + x * (low[1] - low[0])) + y * (high[0] + x * (high[1] - high[0]));
}

/* Power iteration. The growth of h at a point of the set is about 2^(dimension - s), which
 * corrects s. */
float *guide_make(Vec3 c, double reach) {
    float *guide = NEW(float, CELLS), *next = NEW(float, CELLS), *weights = NEW(float, CELLS);
    Vec3 *roots = NEW(Vec3, CELLS), anchor = vec_scale(julia_fixed_point(c), -1 / reach);
    for (int i = 0; i < CELLS; i++) {
        int column = i % GUIDE_SIDE, row = i / GUIDE_SIDE;
        Vec3 place = vec((2.0 * column + 1) / GUIDE_SIDE - 1, (2.0 * row + 1) / GUIDE_SIDE - 1, 0);
        roots[i] = vec_scale(julia_preimage(c, vec_scale(place, reach)), 1 / reach);
        guide[i] = 1;
    }
    double dimension = 1.2, growth = 1;
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
        if (sweep % SWEEPS_A_GUESS == 0) {
            dimension = clamp(dimension + 0.5 * log2(growth) / SWEEPS_A_GUESS, 0.1, 2);
            growth = 1;
            for (int i = 0; i < CELLS; i++)
                weights[i] =
                    powf((float)(2 * reach * vec_length(roots[i]) + 1e-3), (float)-dimension);
        }
        for (int i = 0; i < CELLS; i++)
            next[i] = weights[i] *
                      (float)(guide_at(guide, roots[i]) + guide_at(guide, vec_scale(roots[i], -1)));
        double unit = guide_at(next, anchor);
        growth *= unit;
        for (int i = 0; i < CELLS; i++)
            guide[i] = (float)clamp(next[i] / unit, SMALLEST, LARGEST);
    }
    free(next);
    free(weights);
    free(roots);
    return guide;
}

#include "kinds/affine/chaos/absorption.h"

#include <string.h>

enum { MAX_CELLS = 12000, MAX_SHELLS = 160 };

static const double CELLS_PER_UNIT = 72, SHELLS_PER_OCTAVE = 24;
/* The optical depth of a piece that spans this part of the view's unit. */
static const double PIECE_DEPTH = 2.6, PIECE_SPAN = 1.0 / 28;
static const double CUBE = 0.58; /* half the side of the cube in a ball of radius 1 */
static const double MIN_TRANSMITTANCE = 1e-4;

/* A piece's box in the grid: columns, rows and shells. */
typedef struct {
    float low[3], high[3];
} GridRange;

static GridRange range_find(const Absorption *absorption, const Attractor *attractor,
                            const Piece *piece) {
    Vec3 center = piece->map.shift;
    double distance = double_max(vec_length(center), 1e-30),
           depth = double_max(center.z, 0.1 * distance);
    double radius = CUBE * piece_radius(attractor, piece);
    const double middles[] = {
        (center.x / depth + absorption->half_width) * absorption->cells_per_unit,
        (center.y / depth + absorption->half_height) * absorption->cells_per_unit,
        log2(distance / absorption->nearest) * absorption->shells_per_octave};
    double across = radius / depth * absorption->cells_per_unit;
    const double halves[] = {across, across,
                             radius / distance * absorption->shells_per_octave / log(2)};
    const int counts[] = {absorption->columns, absorption->rows, absorption->shells};
    GridRange range;
    for (int i = 0; i < 3; i++) {
        range.low[i] = (float)clamp(middles[i] - halves[i], 0, counts[i] - 0.02);
        range.high[i] = (float)clamp(middles[i] + halves[i], range.low[i] + 0.01, counts[i]);
    }
    return range;
}

static inline float range_overlap(const GridRange *range, int axis, int cell) {
    float low = (float)cell, high = low + 1;
    return (high < range->high[axis] ? high : range->high[axis]) -
           (low > range->low[axis] ? low : range->low[axis]);
}

static float *cell_shells(const Absorption *absorption, int column, int row) {
    return absorption->transmittances.items +
           (row * absorption->columns + column) * absorption->shells;
}

static void depth_add(Absorption *absorption, const GridRange *range, double optical_depth) {
    float per_shell = (float)optical_depth / (range->high[2] - range->low[2]);
    for (int y = (int)range->low[1]; (float)y < range->high[1]; y++) {
        for (int x = (int)range->low[0]; (float)x < range->high[0]; x++) {
            float *shells = cell_shells(absorption, x, y),
                  part = per_shell * range_overlap(range, 0, x) * range_overlap(range, 1, y);
            for (int z = (int)range->low[2]; (float)z < range->high[2]; z++)
                shells[z] += part * range_overlap(range, 2, z);
        }
    }
}

void absorption_fill(Absorption *absorption, const Scene *scene, const View *view,
                     const Leaves *leaves, double fineness) {
    const Attractor *attractor = &affine_scene(scene)->attractor;
    double width = view->width / view->scale, height = view->height / view->scale;
    double cells = fineness * double_min(CELLS_PER_UNIT, sqrt(MAX_CELLS / (width * height)));
    double octaves = clamp(log2(view->far / view->clearance) + 1, 1, 40);
    *absorption =
        (Absorption){absorption->transmittances,
                     (int)(width * cells) + 1,
                     (int)(height * cells) + 1,
                     (int)double_min(fineness * SHELLS_PER_OCTAVE * octaves + 1, MAX_SHELLS),
                     cells,
                     fineness * SHELLS_PER_OCTAVE,
                     width / 2,
                     height / 2,
                     view->clearance};
    int count = absorption->columns * absorption->rows * absorption->shells;
    ARRAY_RESERVE(absorption->transmittances, count);
    float *items = memset(absorption->transmittances.items, 0, sizeof(float) * (size_t)count);
    for (int i = 0; i < leaves->count; i++) {
        const Piece *piece = &leaves->items[i].piece;
        double excess = clamp(attractor->measure.states[piece->state].exponent - 2, 0, 1);
        double span =
            double_min(2 * CUBE * piece_radius(attractor, piece) / vec_length(piece->map.shift), 1);
        GridRange range = range_find(absorption, attractor, piece);
        depth_add(absorption, &range,
                  scene->settings.absorption * PIECE_DEPTH * double_min(2 * excess, 1) *
                      pow(span / PIECE_SPAN, excess));
    }
    for (float *shells = items; shells < items + count; shells += absorption->shells) {
        float before = 1;
        for (int z = 0; z < absorption->shells; z++) {
            float after =
                before < 1e-6f ? before : before / (1 + shells[z] * (1 + 0.5f * shells[z]));
            shells[z] = 0.5f * (before + after);
            before = after;
        }
    }
}

void absorption_free(Absorption *absorption) {
    ARRAY_FREE(absorption->transmittances);
}

double absorption_transmittance(const Absorption *absorption, const Attractor *attractor,
                                const Piece *piece) {
    GridRange range = range_find(absorption, attractor, piece);
    float sum = 0, volume = 1;
    for (int y = (int)range.low[1]; (float)y < range.high[1]; y++) {
        for (int x = (int)range.low[0]; (float)x < range.high[0]; x++) {
            const float *shells = cell_shells(absorption, x, y);
            float area = range_overlap(&range, 0, x) * range_overlap(&range, 1, y);
            for (int z = (int)range.low[2]; (float)z < range.high[2]; z++)
                sum += area * range_overlap(&range, 2, z) * shells[z];
        }
    }
    for (int i = 0; i < 3; i++)
        volume *= range.high[i] - range.low[i];
    return double_max(sum / volume, MIN_TRANSMITTANCE);
}

#include "kinds/affine/light/voxels.h"

#include "kinds/affine/cut/piece.h"
#include "light_layouts.h"

#include <string.h>

enum {
    MAX_SIDE = 27, /* at which the holes of thirds fall on whole voxels */
    COARSE_SIDE = 9,
    MIN_SIDE = 6,
    ALL_VOXELS = 6 * MAX_SIDE * MAX_SIDE * MAX_SIDE,
    PIECES_PER_VOXEL = 12,
    FAR = VOXEL_FULL - 1
};

/* A piece may reach this far into a voxel, as a part of its side, without filling it. */
static const double TOLERANCE = 0.2;
/* A smaller part, in voxels, does not give its material to one. */
static const double MIN_MATERIAL_RADIUS = 0.7;

typedef struct {
    uint8_t *voxels;
    int side;
} Grid;

/* Returns whether all of the range was full. */
static bool range_fill(const Grid *grid, const int low[3], const int high[3], int value) {
    bool full = true;
    for (int z = low[2]; z <= high[2]; z++) {
        for (int y = low[1]; y <= high[1]; y++) {
            for (int x = low[0]; x <= high[0]; x++) {
                uint8_t *voxel = &grid->voxels[(z * grid->side + y) * grid->side + x];
                full &= *voxel >= VOXEL_FULL;
                *voxel = value && *voxel <= VOXEL_FULL ? (uint8_t)value : *voxel;
            }
        }
    }
    return full;
}

/* Fills the voxel that a piece lies in. Returns false if it lies in several and must be split.
 * Along an axis in which the whole set is flat, it fills them all. */
static bool piece_place(const Grid *grid, const Attractor *attractor, const Piece *piece,
                        bool must) {
    int low[3], high[3], middle[2][3], widest = 0;
    double longest = 0, last = grid->side - 1;
    for (int i = 0; i < 3; i++) {
        double center = piece->map.shift.at[i];
        double extent = vec_dot(vec_abs(piece->map.row[i]), attractor->bounds[piece->state].half);
        double reach = double_max(extent - TOLERANCE, 0);
        bool flat = center < -grid->side;
        middle[0][i] = low[i] = flat ? 0 : (int)clamp(center - reach, 0, last);
        middle[1][i] = high[i] = (int)(flat ? last : clamp(center + reach, 0, last));
        if (flat)
            continue;
        middle[0][i] = middle[1][i] = (int)clamp(center, 0, last);
        widest = int_max(high[i] - low[i], widest);
        longest = double_max(extent, longest);
    }
    if (widest == 0 || longest < 0.45 || must) {
        range_fill(grid, middle[0], middle[1], VOXEL_FULL + piece->material);
        return true;
    }
    return widest <= 2 && range_fill(grid, low, high, 0);
}

/* Where pieces overlap so heavily that the work runs out, those that are left mark only their
 * centers. A chaos game then adds what they missed. */
static void grid_fill(const Grid *grid, const Attractor *attractor, int state) {
    const Bound *bound = &attractor->bounds[state];
    Piece whole = {.scale = 1, .state = state};
    for (int i = 0; i < 3; i++) {
        bool flat = !(bound->half.at[i] > 1e-6 * bound->radius);
        whole.map.row[i].at[i] = flat ? 0 : grid->side / (2 * bound->half.at[i]);
        whole.map.shift.at[i] = flat ? -2 * grid->side : grid->side / 2.0;
    }
    int count = grid->side * grid->side * grid->side;
    int work = attractor->contractive ? PIECES_PER_VOXEL * count : 0;
    Pieces stack = {0};
    ARRAY_PUSH(stack, whole);
    while (stack.count > 0 && work > 0) {
        Piece piece = stack.items[--stack.count];
        const State *own = &attractor->graph->states[piece.state];
        for (int e = own->first_edge; e < own->first_edge + own->edge_count; e++, work--) {
            Piece child = piece_child(attractor, &piece, NULL, e);
            if (child.material != piece.material &&
                piece_radius(attractor, &child) < MIN_MATERIAL_RADIUS)
                child.material = piece.material;
            if (!piece_place(grid, attractor, &child, false))
                ARRAY_PUSH(stack, child);
        }
    }
    Random random = {0};
    for (int i = 0; i < count && stack.count > 0; i++) {
        Vec3 point = vec_sub(attractor_sample(attractor, state, &random), bound->center);
        Piece dot = {.map.shift = affine_apply(&whole.map, point), .state = state};
        piece_place(grid, attractor, &dot, true);
    }
    ARRAY_FREE(stack);
}

/* The chessboard distance is separable: along each axis in turn, a voxel takes the least over its
 * row of the larger of the step and what was found there. */
static void distances_spread(uint8_t *row, int stride, int side) {
    uint8_t found[MAX_SIDE];
    for (int i = 0; i < side; i++)
        found[i] = row[i * stride] >= VOXEL_FULL ? 0 : row[i * stride];
    for (int i = 0; i < side; i++) {
        int least = found[i];
        for (int step = 1; step < int_min(least, side); step++) {
            int nearer =
                int_min(i >= step ? found[i - step] : FAR, i + step < side ? found[i + step] : FAR);
            least = int_min(int_max(step, nearer), least);
        }
        if (found[i])
            row[i * stride] = (uint8_t)least;
    }
}

static void distances_find(const Grid *grid) {
    int side = grid->side;
    const int strides[] = {1, side, side * side};
    for (int axis = 0; axis < 3; axis++)
        for (int i = 0; i < side * side; i++)
            distances_spread(grid->voxels + i % side * strides[(axis + 1) % 3] +
                                 i / side * strides[(axis + 2) % 3],
                             strides[axis], side);
}

void voxel_grids_open(VoxelGrids *grids, const Attractor *attractor, bool coarse) {
    int states = attractor->graph->state_count;
    if (grids->ends)
        return;
    grids->ends = NEW(int, states);
    grids->side =
        (int)clamp(cbrt((double)ALL_VOXELS / states), MIN_SIDE, coarse ? COARSE_SIDE : MAX_SIDE);
}

int voxel_grid_find(VoxelGrids *grids, const Attractor *attractor, int state) {
    int count = grids->side * grids->side * grids->side;
    if (!grids->ends[state]) {
        ARRAY_RESERVE(grids->voxels, grids->voxels.count + count);
        Grid grid = {grids->voxels.items + grids->voxels.count, grids->side};
        memset(grid.voxels, FAR, (size_t)count);
        grid_fill(&grid, attractor, state);
        distances_find(&grid);
        grids->ends[state] = grids->voxels.count += count;
    }
    return grids->ends[state] - count;
}

void voxel_grids_free(VoxelGrids *grids) {
    ARRAY_FREE(grids->voxels);
    free(grids->ends);
}

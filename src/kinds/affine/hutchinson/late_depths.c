#include "kinds/affine/hutchinson/late_depths.h"

enum { MIN_CELL = 4, CELLS_ACROSS = 180 };
static const float DEPTH_MARGIN = 1.25f;

static int cell_choose(const View *view) {
    return int_max((int)(sqrt(view_pixels(view)) / CELLS_ACROSS), MIN_CELL);
}

static size_t grid_cells(const DepthGrid *grid) {
    return (size_t)grid->columns * (size_t)grid->rows;
}

void late_depths_start(LateDepths *depths, Gpu *gpu, Resource *keys, DepthCode code,
                       const View *view) {
    const Box *window = &view->window;
    int cell = cell_choose(view);
    depths->pending =
        (DepthGrid){int_ceil_divide(window->width, cell), int_ceil_divide(window->height, cell)};
    Occlusion shape = {cell, depths->pending.columns, depths->pending.rows};
    keys_request_occlusion(gpu, keys, code, window, &depths->scratch, &shape, &depths->readback);
}

bool late_depths_take(LateDepths *depths, Gpu *gpu) {
    if (!readback_is_pending(&depths->readback))
        return false;
    size_t count = grid_cells(&depths->pending);
    if (count > grid_cells(&depths->grid))
        depths->far = memory_resize(depths->far, count, sizeof(float));
    if (!readback_take(gpu, &depths->readback, depths->far))
        return false;
    depths->grid = depths->pending;
    return true;
}

/* The farthest depth within `reach` cells of one. */
static float farthest_around(const LateDepths *depths, int column, int row, int reach) {
    const DepthGrid *grid = &depths->grid;
    float farthest = 0;
    for (int y = int_max(row - reach, 0); y <= int_min(row + reach, grid->rows - 1); y++) {
        const float *far = depths->far + y * grid->columns;
        for (int x = int_max(column - reach, 0); x <= int_min(column + reach, grid->columns - 1);
             x++)
            farthest = far[x] > farthest ? far[x] : farthest;
    }
    return farthest;
}

/* A piece that is culled by mistake leaves a hole, which opens its cells in the next depths. */
void late_depths_apply(const LateDepths *depths, const View *view, bool exact,
                       Occlusion *occlusion) {
    const DepthGrid *grid = &depths->grid;
    occlusion_reset(occlusion, view, cell_choose(view), 1);
    if (grid->columns == 0)
        return;
    for (int y = 0; y < occlusion->rows; y++) {
        int row = y * grid->rows / occlusion->rows;
        for (int x = 0; x < occlusion->columns; x++) {
            float far =
                farthest_around(depths, x * grid->columns / occlusion->columns, row, !exact);
            if (far > 0) /* a device that has drawn nothing gives 0 */
                occlusion->far[y * occlusion->columns + x] = exact ? far : DEPTH_MARGIN * far;
        }
    }
}

void late_depths_free(LateDepths *depths) {
    readback_free(&depths->readback);
    resource_free(&depths->scratch);
    free(depths->far);
}

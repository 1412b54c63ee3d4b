#include "render/occlusion.h"

#include "base/memory.h"

void occlusion_reset(Occlusion *occlusion, const View *view, int cell, double limit) {
    occlusion->cell = cell;
    occlusion->per_cell = (UINT64_C(1) << 32) / (uint64_t)cell + 1;
    occlusion->columns = int_ceil_divide(view->window.width, cell);
    occlusion->rows = int_ceil_divide(view->window.height, cell);
    occlusion->limit = (float)limit;
    size_t count = (size_t)occlusion->columns * (size_t)occlusion->rows;
    occlusion->thickness = memory_resize(occlusion->thickness, count, sizeof(float));
    occlusion->far = memory_resize(occlusion->far, count, sizeof(float));
    for (size_t i = 0; i < count; i++) {
        occlusion->thickness[i] = 0;
        occlusion->far[i] = INFINITY;
    }
}

void occlusion_free(Occlusion *occlusion) {
    free(occlusion->thickness);
    free(occlusion->far);
    *occlusion = (Occlusion){0};
}

/* The cell that holds a pixel, without a division. */
static int cell_of(const Occlusion *occlusion, int pixel) {
    return (int)((uint64_t)pixel * occlusion->per_cell >> 32);
}

bool occlusion_hides(const Occlusion *occlusion, const Footprint *footprint) {
    const Box *box = &footprint->box;
    int left = cell_of(occlusion, box->x), right = cell_of(occlusion, box->x + box->width - 1);
    int top = cell_of(occlusion, box->y + box->height - 1);
    float near = (float)footprint->near;
    for (int y = cell_of(occlusion, box->y); y <= top; y++) {
        const float *far = occlusion->far + y * occlusion->columns;
        for (int x = left; x <= right; x++)
            if (near <= far[x])
                return false;
    }
    return true;
}

static int span_overlap(int first, int count, int cell_first, int cell) {
    return int_min(first + count, cell_first + cell) - int_max(first, cell_first);
}

double occlusion_add(Occlusion *occlusion, const Footprint *footprint, double coverage) {
    const Box *box = &footprint->box;
    int cell = occlusion->cell, left = cell_of(occlusion, box->x),
        right = cell_of(occlusion, box->x + box->width - 1);
    int top = cell_of(occlusion, box->y + box->height - 1);
    float near = (float)footprint->near, seen = 0;
    float density = (float)coverage / (float)(cell * cell);
    for (int y = cell_of(occlusion, box->y); y <= top; y++) {
        int height = span_overlap(box->y, box->height, y * cell, cell);
        for (int x = left, at = y * occlusion->columns + left; x <= right; x++, at++) {
            if (near > occlusion->far[at])
                continue;
            float pixels = (float)(height * span_overlap(box->x, box->width, x * cell, cell));
            float before = occlusion->thickness[at];
            seen += pixels / (1 + before * before);
            occlusion->thickness[at] += pixels * density;
            if (occlusion->thickness[at] > occlusion->limit)
                occlusion->far[at] = near;
        }
    }
    return seen / ((double)box->width * box->height);
}

#include "kinds/affine/chaos/absorption.h"

enum { CELLS_PER_UNIT = 80, SHELLS = 1024, SHELLS_PER_OCTAVE = 48 };

/* The optical depth of a piece that spans this part of the view's unit. */
static const double PIECE_DEPTH = 0.55, PIECE_SPAN = 1.0 / 28;
static const double MIN_TRANSMITTANCE = 1e-4;

/* Over the window, in cells that are fixed in the whole picture so that tiles agree. */
typedef struct {
    double cell, left, bottom; /* in pixels: their side, and where the window begins in the first */
    int columns;
    float *transmittances;
} AbsorptionGrid;

/* Returns the mean transmittance over a box, and then multiplies it by `factor`. */
static double box_visit(AbsorptionGrid *grid, Box box, float factor) {
    float x0 = (float)((grid->left + box.x) / grid->cell),
          x1 = x0 + (float)(box.width / grid->cell);
    float y0 = (float)((grid->bottom + box.y) / grid->cell),
          y1 = y0 + (float)(box.height / grid->cell);
    float sum = 0;
    for (int y = (int)y0; (float)y < y1; y++) {
        float height = ((float)y + 1 < y1 ? (float)y + 1 : y1) - ((float)y > y0 ? (float)y : y0);
        for (int x = (int)x0; (float)x < x1; x++) {
            float area = height * (((float)x + 1 < x1 ? (float)x + 1 : x1) -
                                   ((float)x > x0 ? (float)x : x0));
            float *transmittance = &grid->transmittances[y * grid->columns + x];
            sum += area * *transmittance;
            *transmittance *= 1 + area * (factor - 1);
        }
    }
    return sum / ((x1 - x0) * (y1 - y0));
}

static int leaf_shell(const Leaf *leaf, const View *view) {
    return (int)clamp(SHELLS_PER_OCTAVE * log2(vec_length(leaf->piece.map.shift) / view->clearance),
                      0, SHELLS - 1);
}

/* The leaves go front to back in thin shells about the eye. Those of one shell leave each other
 * alone. */
double *absorption_find(const Scene *scene, const View *view, const Leaves *leaves) {
    const Attractor *attractor = &affine_scene(scene)->attractor;
    double cell = view->scale / CELLS_PER_UNIT;
    cell = double_max(cell, int_max(view->width, view->height) / 1024.0);
    AbsorptionGrid grid = {cell, fmod(view->window.x, cell), fmod(view->window.y, cell),
                           (int)(view->window.width / cell) + 3};
    int count = grid.columns * ((int)(view->window.height / cell) + 3);
    grid.transmittances = NEW(float, count);
    for (int i = 0; i < count; i++)
        grid.transmittances[i] = 1;
    int firsts[SHELLS] = {0},
        *nexts = NEW(int, leaves->count); /* lists of leaves, counted from 1 */
    for (int i = 0; i < leaves->count; i++) {
        int *first = &firsts[leaf_shell(&leaves->items[i], view)];
        nexts[i] = *first;
        *first = i + 1;
    }
    double *logs = NEW(double, leaves->count);
    for (int shell = 0; shell < SHELLS; shell++) {
        for (int i = firsts[shell] - 1; i >= 0; i = nexts[i] - 1)
            logs[i] = log(
                double_max(box_visit(&grid, leaves->items[i].footprint.box, 1), MIN_TRANSMITTANCE));
        for (int i = firsts[shell] - 1; i >= 0; i = nexts[i] - 1) {
            const Leaf *leaf = &leaves->items[i];
            double excess = clamp(attractor->measure.states[leaf->piece.state].exponent - 2, 0, 1);
            double span = double_min(leaf->footprint.size / view->scale, 1) / PIECE_SPAN;
            double depth = scene->settings.absorption * PIECE_DEPTH * double_min(2 * excess, 1) *
                           pow(span, excess);
            box_visit(&grid, leaf->footprint.box, (float)exp(-depth));
        }
    }
    free(nexts);
    free(grid.transmittances);
    return logs;
}

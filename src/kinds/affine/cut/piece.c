#include "kinds/affine/cut/piece.h"

#include "base/heap.h"

/* The largest singular value squared is at most the largest absolute row sum of M M^T, with
 * equality for a similarity. */
double piece_radius(const Attractor *attractor, const Piece *piece) {
    const Vec3 *row = piece->map.row;
    double xy = fabs(vec_dot(row[0], row[1])), xz = fabs(vec_dot(row[0], row[2]));
    double yz = fabs(vec_dot(row[1], row[2]));
    double square =
        double_max(double_max(vec_dot(row[0], row[0]) + xy + xz, vec_dot(row[1], row[1]) + xy + yz),
                   vec_dot(row[2], row[2]) + xz + yz);
    return sqrt(square) * attractor->bounds[piece->state].radius;
}

/* Clips the span middle +- reach, in pixels from the window's edge, to whole pixels. The slack
 * covers the rounding of the shader's floats. */
static bool span_clip(double middle, double reach, int limit, int *first, int *count) {
    reach += 1e-3;
    if (!(middle + reach >= 0 && middle - reach < limit))
        return false;
    *first = (int)double_max(middle - reach, 0);
    *count = (int)double_min(middle + reach, limit - 1) + 1 - *first;
    return true;
}

/* Splitting cannot sharpen a blur, so that widens the box but not the size. */
static bool footprint_fill(const View *view, const double middle[2], const double reach[2],
                           double blur, Footprint *footprint) {
    Box *box = &footprint->box;
    footprint->size = 2 * double_max(reach[0], reach[1]);
    return span_clip(middle[0] + view->width / 2.0 - view->window.x, reach[0] + blur,
                     view->window.width, &box->x, &box->width) &&
           span_clip(middle[1] + view->height / 2.0 - view->window.y, reach[1] + blur,
                     view->window.height, &box->y, &box->height);
}

/* Whether some of the piece is inside each side of the window's frustum, widened for the lens. */
static bool piece_in_frustum(const Bound *bound, const Affine *map, const View *view) {
    const Box *window = &view->window;
    double edges[2][2] = {
        {window->x - view->width / 2.0, window->x + window->width - view->width / 2.0},
        {window->y - view->height / 2.0, window->y + window->height - view->height / 2.0}};
    for (int axis = 0; axis < 2; axis++) {
        for (int side = 0; side < 2; side++) {
            double sign = side ? 1 : -1, slope = edges[axis][side] / view->scale;
            slope += sign * view->aperture;
            double outside = sign * (map->shift.at[axis] - slope * map->shift.z) - view->aperture;
            if (outside > bound_extent(bound, vec_add_scaled(map->row[axis], map->row[2], -slope)))
                return false;
        }
    }
    return true;
}

bool piece_project(const Attractor *attractor, const Piece *piece, const View *view,
                   Footprint *footprint) {
    const Bound *bound = &attractor->bounds[piece->state];
    const Affine *map = &piece->map;
    double middle[2], reach[2], blur = view->strokes ? view->strokes[piece->state] : 0;
    if (!view->camera.perspective) {
        footprint->near = footprint->far = 1;
        for (int axis = 0; axis < 2; axis++) {
            middle[axis] = view->scale * map->shift.at[axis];
            reach[axis] = view->scale * bound_extent(bound, map->row[axis]);
        }
        return footprint_fill(view, middle, reach, blur, footprint);
    }
    double depth = map->shift.z, thickness = bound_extent(bound, map->row[2]);
    footprint->near = depth - thickness;
    footprint->far = depth + thickness;
    if (footprint->far < double_max(view->near, view->clip) || footprint->near > view->far)
        return false;
    if (footprint->near < 4 * thickness && !piece_in_frustum(bound, map, view))
        return false;
    if (footprint->near < view->near) {
        footprint->box = (Box){0, 0, view->window.width, view->window.height};
        footprint->size = INFINITY;
        return true;
    }
    /* With u = x / z at the center, any point has |x / z - u| = |x - u z| / z. */
    double inverse_near = 1 / footprint->near, inverse_depth = 1 / depth;
    if (view->aperture > 0)
        blur += view->scale * view->aperture * double_max(inverse_near - 1, 1 - 1 / footprint->far);
    for (int axis = 0; axis < 2; axis++) {
        double u = map->shift.at[axis] * inverse_depth;
        middle[axis] = view->scale * u;
        double extent = bound_extent(bound, vec_add_scaled(map->row[axis], map->row[2], -u));
        reach[axis] = view->scale * extent * inverse_near;
    }
    return footprint_fill(view, middle, reach, blur, footprint);
}

/* This is systematic resampling: the masses are laid end to end, and the pieces that lie under
 * evenly spaced points are kept. */
int pieces_resample(const Attractor *attractor, Piece *pieces, int count, int keep,
                    Random *random) {
    if (count <= keep)
        return count;
    double *masses = NEW(double, count), top = -INFINITY, total = 0;
    for (int i = 0; i < count; i++) {
        masses[i] = measure_log_mass(&attractor->measure, pieces[i].state, pieces[i].scale,
                                     pieces[i].log_weight);
        top = double_max(masses[i], top);
    }
    for (int i = 0; i < count; i++)
        total += exp(masses[i] - top);
    double position = random_unit(random);
    int kept = 0;
    for (int i = 0; i < count; i++) {
        double expected = keep * exp(masses[i] - top) / total;
        position += double_min(expected, 1);
        if (position < 1)
            continue;
        position -= 1;
        pieces[kept] = pieces[i];
        pieces[kept++].log_weight -= log(double_min(expected, 1));
    }
    free(masses);
    return kept;
}

WeightedPieces piece_split_by_mass(const Attractor *attractor, const Piece *whole, int count,
                                   Arena *addresses) {
    Pieces pieces = {0};
    Heap heap = {0};
    ARRAY_PUSH(pieces, *whole);
    heap_push(&heap, 1, 0);
    while (heap.count < count && pieces.count < 16 * count) {
        HeapEntry top = heap_pop(&heap);
        Piece piece = pieces.items[top.value];
        const Address *address = piece_copy_address(&piece, addresses);
        const State *state = &attractor->graph->states[piece.state];
        for (int e = state->first_edge; e < state->first_edge + state->edge_count; e++) {
            heap_push(&heap, top.priority * attractor->measure.edges[e].probability, pieces.count);
            ARRAY_PUSH(pieces, piece_child(attractor, &piece, address, e));
        }
    }
    WeightedPieces result = {0};
    for (int i = 0; i < heap.count; i++)
        ARRAY_PUSH(result,
                   (WeightedPiece){pieces.items[heap.items[i].value], heap.items[i].priority});
    ARRAY_FREE(pieces);
    ARRAY_FREE(heap);
    return result;
}

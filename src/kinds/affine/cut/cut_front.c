#include "kinds/affine/cut/cut_front.h"

#include "kinds/affine/scene.h"

enum { OPACITY_GRID = 16, OPACITY_POINTS = 1200, MAX_MEASURED_STATES = 256, MAX_CLUSTER = 64 };

/* The area of the silhouette of a box with these three half-sides, seen along z. */
static double silhouette_area(const Vec3 sides[3]) {
    double area = 0;
    for (int i = 0; i < 3; i++)
        area += 4 * fabs(vec_cross(sides[i], sides[(i + 1) % 3]).z);
    return area;
}

/* Estimates a state's opacity by counting the grid cells that its random points hit, as seen from
 * two oblique directions. */
static double opacity_measure(const Attractor *attractor, int state) {
    const Bound *bound = &attractor->bounds[state];
    const Affine views[] = {frame_look(vec(0.5, 0.4, 0.768), vec(0, 0, 0), vec(0, 1, 0)),
                            frame_look(vec(-0.8, 0.55, 0.24), vec(0, 0, 0), vec(0, 1, 0))};
    bool hit[COUNT_OF(views)][OPACITY_GRID][OPACITY_GRID] = {0};
    double scale = OPACITY_GRID / (2 * bound->radius), cells = 0, silhouette = 0;
    if (!isfinite(scale))
        return 1;
    Random random = {0};
    for (int i = 0; i < OPACITY_POINTS; i++) {
        Piece piece = {affine_scaling(vec(scale, scale, scale)), 1, .state = state};
        for (int step = 0; step < 200 && piece.scale > 0.25 / OPACITY_GRID; step++)
            piece = piece_child(attractor, &piece, NULL,
                                measure_pick(&attractor->measure, attractor->graph, piece.state,
                                             random_unit(&random)));
        for (int k = 0; k < COUNT_OF(views); k++) {
            Vec3 p = affine_apply_linear(&views[k], piece.map.shift);
            bool *cell = &hit[k][(int)clamp(p.y + OPACITY_GRID / 2.0, 0, OPACITY_GRID - 1)]
                             [(int)clamp(p.x + OPACITY_GRID / 2.0, 0, OPACITY_GRID - 1)];
            cells += !*cell;
            *cell = true;
        }
    }
    for (int k = 0; k < COUNT_OF(views); k++) {
        Vec3 sides[3];
        for (int i = 0; i < 3; i++)
            sides[i] = vec_scale(vec(views[k].row[0].at[i], views[k].row[1].at[i], 0),
                                 scale * bound->half.at[i]);
        silhouette += silhouette_area(sides);
    }
    return clamp(cells / silhouette, 0.01, 1);
}

static double state_opacity(FrontCut *front, const Attractor *attractor, int state) {
    if (!front->opacities)
        front->opacities = NEW(double, attractor->graph->state_count);
    state = state < MAX_MEASURED_STATES ? state : 0;
    if (front->opacities[state] == 0)
        front->opacities[state] = opacity_measure(attractor, state);
    return front->opacities[state];
}

static void leaf_keep(FrontCut *front, const Attractor *attractor, const View *view,
                      const Leaf *leaf, Occlusion *occlusion) {
    const Affine *map = &leaf->piece.map;
    const Footprint *footprint = &leaf->footprint;
    int state = leaf->piece.state;
    double depth = double_max(map->shift.z, view->near), inverse = 1 / depth;
    Vec3 across = vec_add_scaled(map->row[0], map->row[2], -map->shift.x * inverse);
    Vec3 upward = vec_add_scaled(map->row[1], map->row[2], -map->shift.y * inverse), sides[3];
    for (int i = 0; i < 3; i++)
        sides[i] = vec_scale(vec(across.at[i], upward.at[i], 0),
                             attractor->bounds[state].half.at[i] * view->scale * inverse);
    double box = (double)footprint->box.width * footprint->box.height;
    double size = double_min(footprint->size, box),
           stroke = view->strokes ? view->strokes[state] : 0;
    double area = silhouette_area(sides) * state_opacity(front, attractor, state);
    /* A set of dimension below 2 fills less of its silhouette the finer the pixels are. */
    double codimension = 2 - attractor->measure.states[state].exponent;
    if (codimension > 0.05 && size > OPACITY_GRID)
        area *= pow(OPACITY_GRID / size, codimension);
    area = double_min(area, box);
    double visibility = occlusion_add(occlusion, footprint, area / box);
    ARRAY_PUSH(front->cut.leaves, *leaf);
    ARRAY_PUSH(front->visible_pixels, visibility * (area + (size + 2 * stroke) * (0.25 + stroke)));
}

enum { MAX_COUNTING_SORT = 32 };

static double leaf_distance(const Leaf *leaf) {
    return vec_dot(leaf->piece.map.shift, leaf->piece.map.shift);
}

static int leaf_compare(const void *a, const void *b) {
    return (leaf_distance(a) < leaf_distance(b)) - (leaf_distance(a) > leaf_distance(b));
}

/* Sorts the nearest leaf to the end, where the stack pops it first. */
static void leaves_sort(Leaf *leaves, int count) {
    if (count > MAX_COUNTING_SORT) {
        qsort(leaves, (size_t)count, sizeof *leaves, leaf_compare);
        return;
    }
    /* A Leaf is a large struct, so each is moved just once, to the index found by counting. */
    Leaf copies[MAX_COUNTING_SORT];
    double distances[MAX_COUNTING_SORT];
    for (int i = 0; i < count; i++) {
        copies[i] = leaves[i];
        distances[i] = leaf_distance(&leaves[i]);
    }
    for (int i = 0; i < count; i++) {
        int index = 0;
        for (int j = 0; j < count; j++)
            index += j < i ? distances[j] >= distances[i] : distances[j] > distances[i];
        leaves[index] = copies[i];
    }
}

static void stack_push_visible(FrontCut *front, const Attractor *attractor, const View *view,
                               const Occlusion *occlusion, const Piece *piece) {
    Footprint footprint;
    if (piece_project(attractor, piece, view, &footprint) &&
        !occlusion_hides(occlusion, &footprint))
        ARRAY_PUSH(front->stack, (Leaf){*piece, footprint});
}

/* A solid needs no more pieces where dozens of one size already lie on top of one another. */
static bool piece_is_redundant(Table *clusters, const Attractor *attractor, const Piece *piece) {
    int octave = ilogb(double_max(piece_radius(attractor, piece), 1e-300));
    Vec3 normal = vec_cross(piece->map.row[0], piece->map.row[1]);
    bool flat = fabs(vec_dot(normal, piece->map.row[2])) < 1e-9 * pow(piece->scale, 3);
    uint64_t key = hash_combine((uint64_t)octave, 2 * (uint64_t)piece->state + flat);
    for (int axis = 0; axis < 3; axis++)
        key = hash_combine(key, (uint64_t)llround(clamp(
                                    ldexp(piece->map.shift.at[axis], 1 - octave), -1e15, 1e15)));
    return ++*table_at(clusters, key) > MAX_CLUSTER;
}

void front_cut_begin(FrontCut *front, const Scene *scene, const View *view,
                     const CutRequest *request, const Occlusion *occlusion) {
    const Attractor *attractor = &affine_scene(scene)->attractor;
    Leaves *stack = &front->stack, *leaves = &front->cut.leaves;
    front->visible_pixels.count = stack->count = 0;
    if (!attractor->contractive) {
        cut_make(&front->cut, scene, view, request);
        for (int i = 0; i < leaves->count; i++)
            ARRAY_PUSH(front->visible_pixels, 1);
        return;
    }
    cut_clear(&front->cut);
    front->pruned = false;
    Pieces seeds = {0};
    scene_seeds(scene, view, &seeds);
    for (int i = 0; i < seeds.count; i++)
        stack_push_visible(front, attractor, view, occlusion, &seeds.items[i]);
    ARRAY_FREE(seeds);
    leaves_sort(stack->items, stack->count);
    table_free(&front->clusters);
    front->request = *request;
    front->work = 0;
    front->allowed = request->budget;
}

bool front_cut_advance(FrontCut *front, const Scene *scene, const View *view, Occlusion *occlusion,
                       double work) {
    const Attractor *attractor = &affine_scene(scene)->attractor;
    Leaves *stack = &front->stack;
    for (double end = front->work + work; stack->count > 0 && front->work < end;) {
        Leaf leaf = stack->items[--stack->count];
        if (occlusion_hides(occlusion, &leaf.footprint))
            continue;
        if (front->work > front->allowed) { /* what is left is the farthest, and gets coarser */
            front->request.size *= 1.5;
            front->allowed += 0.2 * front->request.budget;
        }
        if (leaf.footprint.size <= front->request.size) {
            leaf_keep(front, attractor, view, &leaf, occlusion);
            front->work++;
            continue;
        }
        bool tiny = leaf.footprint.far - leaf.footprint.near < 0.1 * view->near;
        bool redundant = piece_is_redundant(&front->clusters, attractor, &leaf.piece);
        front->pruned |= redundant;
        if ((isinf(leaf.footprint.size) && tiny) || redundant)
            continue;
        const Address *address = piece_copy_address(&leaf.piece, &front->cut.addresses);
        const State *state = &attractor->graph->states[leaf.piece.state];
        int first = stack->count;
        for (int e = state->first_edge; e < state->first_edge + state->edge_count; e++) {
            Piece child = piece_child(attractor, &leaf.piece, address, e);
            stack_push_visible(front, attractor, view, occlusion, &child);
        }
        leaves_sort(stack->items + first, stack->count - first);
        front->work += 0.05 * state->edge_count;
    }
    return stack->count == 0;
}

void front_cut_free(FrontCut *front) {
    cut_free(&front->cut);
    ARRAY_FREE(front->visible_pixels);
    ARRAY_FREE(front->stack);
    table_free(&front->clusters);
    free(front->opacities);
}

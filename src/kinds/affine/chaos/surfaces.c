#include "kinds/affine/chaos/surfaces.h"

#include "gpu/pass.h"
#include "render/floats.h"

const Program surface_programs[] = {{"surface", "surface_layouts.h surface.comp"}, {0}};

/* Each face of a cube around the state is divided into this many ranges of directions each way. */
enum { FACE_SIDE = 4, RANGES = 6 * FACE_SIDE * FACE_SIDE };
enum { MAX_SURFACES = 384, MAX_STATES = 32, MAX_WALKERS = 1 << 20 };

void surfaces_init(Surfaces *surfaces, Gpu *gpu, const Attractor *attractor) {
    *surfaces = (Surfaces){.pools = {gpu, attractor}};
    int states = attractor->graph->state_count;
    if (states <= MAX_STATES && attractor->contractive)
        surfaces->capacity = int_min(states * RANGES, MAX_SURFACES);
}

void surfaces_free(Surfaces *surfaces) {
    if (surfaces->slots)
        pools_free(&surfaces->pools);
    free(surfaces->slots);
    resource_free(&surfaces->points);
    jobs_free(&surfaces->jobs);
}

static void surfaces_prepare(Surfaces *surfaces) {
    Gpu *gpu = surfaces->pools.gpu;
    const Attractor *attractor = surfaces->pools.attractor;
    int states = attractor->graph->state_count;
    surfaces->slots = NEW(int, RANGES *states);
    pools_init(&surfaces->pools, gpu, attractor, NULL);
    pools_fill(&surfaces->pools, int_min(states << SURFACE_WALKER_BITS, MAX_WALKERS), 1, false);
    buffer_reserve(gpu, &surfaces->points, GL_RGBA32F,
                   sizeof(Float4) * SURFACE_POINTS * (size_t)surfaces->capacity);
}

/* The direction of the line of sight in the state's coordinates, but for its length. The adjugate
 * stands in for the inverse, so that a flattened piece has one too. */
static Vec3 sight_direction(const Affine *map) {
    const Vec3 *row = map->row;
    Affine cofactors = {
        .row = {vec_cross(row[1], row[2]), vec_cross(row[2], row[0]), vec_cross(row[0], row[1])}};
    Vec3 direction = affine_apply_transpose(&cofactors, map->shift);
    return vec_dot(row[0], cofactors.row[0]) < 0 ? vec_scale(direction, -1) : direction;
}

/* Returns -1 for no direction. */
static int range_find(Vec3 direction) {
    Vec3 size = vec_abs(direction);
    int axis = size.x >= size.y && size.x >= size.z ? 0 : size.y >= size.z ? 1 : 2;
    if (!(size.at[axis] > 0) || !vec_finite(direction))
        return -1;
    int range = 2 * axis + (direction.at[axis] < 0);
    for (int i = 1; i < 3; i++)
        range = range * FACE_SIDE +
                int_min((int)((direction.at[(axis + i) % 3] / size.at[axis] + 1) * FACE_SIDE / 2),
                        FACE_SIDE - 1);
    return range;
}

/* The views look from the corners of the range, since nearly all that shows from within it shows
 * from one of those. */
static Affine view_rows(int range, int view, double radius) {
    int face = range / (FACE_SIDE * FACE_SIDE), axis = face / 2;
    int corner[2] = {range / FACE_SIDE % FACE_SIDE + view / 2, range % FACE_SIDE + view % 2};
    Vec3 direction = {0};
    direction.at[axis] = face % 2 ? -1 : 1;
    for (int i = 1; i < 3; i++)
        direction.at[(axis + i) % 3] = 2.0 * corner[i - 1] / FACE_SIDE - 1;
    /* A skew grid does not line up with the set's own edges, nor with the other views' grids. */
    Affine rows =
        frame_look(vec(0, 0, 0), vec_unit(direction), vec(sin(view + 0.5), cos(view + 0.5), 0.37));
    for (int i = 0; i < 3; i++)
        rows.row[i] = vec_scale(rows.row[i], 0.5 / double_max(radius, 1e-30));
    rows.shift = vec(0.5, 0.5, 0.5);
    return rows;
}

static void surface_make(Surfaces *surfaces, int state, int range) {
    Pools *pools = &surfaces->pools;
    SurfacePass pass = {.first_walker = state * pools->size,
                        .walker_count = int_min(pools->size, 1 << SURFACE_WALKER_BITS),
                        .first_point = surfaces->count * SURFACE_POINTS};
    for (int view = 0; view < SURFACE_VIEWS; view++) {
        Affine rows = view_rows(range, view, pools->attractor->bounds[state].radius);
        rows_store(&pass.rows[3 * view], &rows);
    }
    pass_dispatch(pools->gpu,
                  &(Pass){surface_programs, PASS_PARAMETERS(pass), .textures = {&pools->walkers},
                          .storage = {&surfaces->points}},
                  SURFACE_VIEWS, 1);
    surfaces->slots[state * RANGES + range] = ++surfaces->count;
    surfaces->allowance--;
}

/* Returns the surface's number, or -1. */
static int surface_find(Surfaces *surfaces, const Leaf *leaf) {
    bool can_make = surfaces->allowance > 0 && surfaces->count < surfaces->capacity;
    if (!(leaf->footprint.size <= SURFACE_MAX_LEAF) || (!surfaces->slots && !can_make))
        return -1;
    int range = range_find(sight_direction(&leaf->piece.map)), state = leaf->piece.state;
    if (range < 0)
        return -1;
    if (!surfaces->slots)
        surfaces_prepare(surfaces);
    const int *slot = &surfaces->slots[state * RANGES + range];
    if (!*slot && can_make)
        surface_make(surfaces, state, range);
    return *slot - 1;
}

int surfaces_add_job(Surfaces *surfaces, const Leaf *leaf, const View *view, Splat splat,
                     Random *random) {
    int number = surface_find(surfaces, leaf);
    if (number < 0)
        return 0;
    const Gpu *gpu = surfaces->pools.gpu;
    int rows = SURFACE_POINTS / gpu->lanes,
        taken = int_min(int_ceil_divide(int_max(splat.count, 1), gpu->lanes), rows);
    int first = number * SURFACE_POINTS + gpu->lanes * random_below(random, rows - taken + 1);
    splat.count = taken * gpu->lanes;
    jobs_add_points(&surfaces->jobs, leaf, view, gpu, first, splat, random);
    return splat.count;
}

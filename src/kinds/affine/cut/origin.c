#include "kinds/affine/cut/origin.h"

#include "analysis/orbit/address.h"

enum { MAX_NEIGHBOURS = 1024, MAX_FLAT_NEIGHBOURS = 256, MAX_SNAP_TARGETS = 1 << 16 };

static const double NEAR_MARGIN = 1.25; /* in radii: a closer piece is near */
static const double HORIZON = 32;       /* levels e^32 times larger are never drawn ... */
static const double FREE_HORIZON = 64;  /* ... and well past that they are freed */

static OriginLevel *origin_level(const Origin *origin) {
    return &origin->levels.items[origin->levels.count - 1];
}

void origin_init(Origin *origin, const Attractor *attractor) {
    *origin = (Origin){.attractor = attractor, .center = attractor->bounds[0].center};
    for (int k = 0; k < attractor->graph->state_count; k++) {
        const Bound *bound = &attractor->bounds[k];
        origin->radius =
            double_max(vec_distance(bound->center, origin->center) + bound->radius, origin->radius);
    }
    Piece root = {affine_translation(origin->center), 1, 0, {NULL, -1}, 0};
    if (attractor->graph->space == 2)
        root.map = affine_flatten(root.map);
    OriginLevel top = {.map = MAP_NONE,
                       .to_model = affine_identity(),
                       .from_model = affine_identity(),
                       .base_count = 1};
    ARRAY_PUSH(top.near, root);
    ARRAY_PUSH(origin->levels, top);
}

static void origin_truncate(Origin *origin, int level_count) {
    for (; origin->levels.count > level_count; origin->levels.count--) {
        OriginLevel *level = origin_level(origin);
        arena_free(&level->addresses);
        ARRAY_FREE(level->near);
        ARRAY_FREE(level->far);
    }
}

void origin_free(Origin *origin) {
    origin_truncate(origin, 0);
    ARRAY_FREE(origin->levels);
    ARRAY_FREE(origin->neighbours);
    table_free(&origin->known);
}

/* A neighbour that stays beside the base has its rounding error magnified at every level, and would
 * drift away within 35 levels at a ratio of 1/3. But such neighbours occur in few positions, so one
 * that almost equals an earlier one is snapped to it. */
static void neighbour_snap(Origin *origin, Piece *piece) {
    Affine *map = &piece->map;
    uint64_t key = (uint64_t)piece->state;
    for (int i = 0; i < 4; i++) {
        Vec3 v = i < 3 ? map->row[i] : vec_scale(map->shift, 1 / origin->radius);
        if (!(vec_length(v) < 1e6))
            return;
        for (int j = 0; j < 3; j++) /* the offset keeps round numbers off the grid's lines */
            key = hash_combine(key, (uint64_t)llround(v.at[j] * 1e6 + 0.123456));
    }
    if (origin->neighbours.count >= MAX_SNAP_TARGETS) {
        table_free(&origin->known);
        origin->neighbours.count = 0;
    }
    int *slot = table_at(&origin->known, key);
    if (!*slot) {
        ARRAY_PUSH(origin->neighbours, *map);
        *slot = origin->neighbours.count;
    }
    const Affine *known = &origin->neighbours.items[*slot - 1];
    double gap = vec_distance(known->shift, map->shift) / origin->radius;
    for (int i = 0; i < 3; i++)
        gap += vec_distance(known->row[i], map->row[i]);
    if (gap < 1e-8)
        *map = *known;
}

/* The state of one step down, which builds a new level. */
typedef struct {
    Origin *origin;
    OriginLevel level;
    Affine inverse;
    double ratio;
    Pieces pending;
} LevelBuilder;

static void builder_transform(LevelBuilder *builder, Piece piece) {
    piece.map = affine_compose(&builder->inverse, &piece.map);
    piece.scale /= builder->ratio;
    ARRAY_PUSH(builder->pending, piece);
}

/* Splits a piece of the old base. The child along the address gets exactly the identity as its
 * linear map, with no rounding error. */
static void builder_split_base(LevelBuilder *builder, Piece piece) {
    const Attractor *attractor = builder->origin->attractor;
    const Graph *graph = attractor->graph;
    Pieces included = {0};
    ARRAY_PUSH(included, piece);
    while (included.count > 0) {
        piece = included.items[--included.count];
        const Address *address = piece_copy_address(&piece, &builder->level.addresses);
        const State *state = &graph->states[piece.state];
        for (int e = state->first_edge; e < state->first_edge + state->edge_count; e++) {
            Piece child = piece_child(attractor, &piece, address, e);
            if (graph->edges[e].map == MAP_NONE) {
                ARRAY_PUSH(included, child);
            } else if (graph->edges[e].map == builder->level.map &&
                       builder->level.near.count < MAX_NEIGHBOURS) {
                child.map = builder->origin->levels.items[0].near.items[0].map;
                child.map.shift = attractor->bounds[child.state].center;
                child.scale /= builder->ratio;
                ARRAY_PUSH(builder->level.near, child);
            } else {
                builder_transform(builder, child);
            }
        }
    }
    ARRAY_FREE(included);
}

/* Classifies the pending pieces as near or far, and splits near ones that are larger than the base.
 * Overlapping maps, and above all flat ones, make more neighbours at every level, so past a limit
 * the neighbours are resampled. */
static void builder_classify(LevelBuilder *builder) {
    Origin *origin = builder->origin;
    const Attractor *attractor = origin->attractor;
    OriginLevel *level = &builder->level;
    Pieces kept[2] = {{0}}; /* full, flat */
    int splits = 16 * MAX_NEIGHBOURS;
    for (int i = 0; i < builder->pending.count; i++) {
        Piece piece = builder->pending.items[i];
        Vec3 offset = vec_sub(piece.map.shift, origin->center);
        double gap = vec_length(offset) - piece_extent(attractor, &piece, vec_unit(offset));
        const State *state = &attractor->graph->states[piece.state];
        if (gap > NEAR_MARGIN * origin->radius) {
            level->far_margin =
                double_min(vec_length(offset) - piece_radius(attractor, &piece), level->far_margin);
            ARRAY_PUSH(level->far, piece);
        } else if (piece_radius(attractor, &piece) > 1.2 * origin->radius && splits > 0) {
            const Address *address = piece_copy_address(&piece, &level->addresses);
            for (int e = 0; e < state->edge_count; e++, splits--)
                ARRAY_PUSH(builder->pending,
                           piece_child(attractor, &piece, address, state->first_edge + e));
        } else {
            neighbour_snap(origin, &piece);
            Vec3 stretch = affine_singular_values(&piece.map);
            ARRAY_PUSH(kept[stretch.y < 1e-6 * stretch.x], piece);
        }
    }
    Random random = {(uint64_t)origin->levels.count};
    for (int flat = 0; flat < 2; flat++) {
        int count = pieces_resample(attractor, kept[flat].items, kept[flat].count,
                                    flat ? MAX_FLAT_NEIGHBOURS : MAX_NEIGHBOURS, &random);
        for (int i = 0; i < count && i < kept[flat].count; i++)
            ARRAY_PUSH(level->near, kept[flat].items[i]);
        ARRAY_FREE(kept[flat]);
    }
}

/* Scales the linear part to a size that neither overflows nor vanishes. */
static Affine map_rescale(Affine map, double factor) {
    double size = vec_length(map.row[0]) + vec_length(map.row[1]) + vec_length(map.row[2]);
    for (int i = 0; i < 3; i++)
        map.row[i] = vec_scale(map.row[i], double_min(factor, 1e50 / size));
    return map;
}

static void level_place(LevelBuilder *builder, const OriginLevel *above, Affine transform) {
    Affine inverse = builder->inverse;
    if (builder->origin->attractor->graph->space == 2) {
        transform.row[2].z = builder->ratio;
        inverse.row[2].z = 1 / builder->ratio;
    }
    builder->level.mirrored = above->mirrored != (affine_determinant(&transform, 3) < 0);
    transform.shift = vec_scale(transform.shift, exp(above->log_scale));
    inverse.shift = vec(0, 0, 0);
    builder->level.to_model =
        map_rescale(affine_compose(&above->to_model, &transform), 1 / builder->ratio);
    builder->level.from_model =
        map_rescale(affine_compose(&inverse, &above->from_model), builder->ratio);
}

static void origin_descend(Origin *origin, int map) {
    const Graph *graph = origin->attractor->graph;
    const Affine *transform = &graph->maps[map].transform;
    const OriginLevel *above = origin_level(origin);
    LevelBuilder builder = {.origin = origin, .level = {.map = map, .far_margin = INFINITY}};
    affine_invert(transform, graph->space, &builder.inverse);
    builder.ratio = affine_mean_ratio(transform, graph->space, 0);
    builder.level.log_scale = above->log_scale + log(builder.ratio);
    level_place(&builder, above, *transform);
    for (int i = 0; i < above->near.count; i++) {
        if (i < above->base_count)
            builder_split_base(&builder, above->near.items[i]);
        else
            builder_transform(&builder, above->near.items[i]);
    }
    builder.level.base_count = builder.level.near.count;
    builder_classify(&builder);
    ARRAY_FREE(builder.pending);
    ARRAY_PUSH(origin->levels, builder.level);

    for (int i = origin->levels.count - 1; i >= 0 && !origin->levels.items[i].far_freed; i--) {
        OriginLevel *level = &origin->levels.items[i];
        if (level->log_scale > builder.level.log_scale + FREE_HORIZON) {
            ARRAY_FREE(level->far);
            level->far_freed = true;
        }
    }
}

void origin_move(Origin *origin, const int *maps, int count) {
    const OriginLevel *levels = origin->levels.items;
    int shared = 0;
    while (shared < count && shared < origin_depth(origin) &&
           levels[shared + 1].map == maps[shared])
        shared++;
    /* Levels that come back within the horizon need their far pieces again. */
    for (int i = shared; i > 0 && levels[i].log_scale < levels[shared].log_scale + HORIZON; i--)
        if (levels[i].far_freed)
            shared = 0;
    origin_truncate(origin, shared + 1);
    for (int i = shared; i < count; i++)
        origin_descend(origin, maps[i]);
}

bool origin_enter(Origin *origin, const char *address, Error *error) {
    const Graph *graph = origin->attractor->graph;
    Letters maps = {0};
    bool valid = address_parse(graph, address, &maps, NULL, error);
    for (int i = 0; i < maps.count && valid; i++) {
        const Map *map = &graph->maps[maps.items[i]];
        Affine inverse;
        if (!affine_invert(&map->transform, graph->space, &inverse))
            valid = error_set(error,
                              "the address goes through map '%s', which is flat, so its piece has "
                              "no coordinates of its own",
                              map->name);
    }
    if (valid && maps.count > ORIGIN_MAX_DEPTH)
        valid = error_set(error, "the address is past the limit of %d maps", ORIGIN_MAX_DEPTH);
    if (valid && maps.count && !origin->attractor->contractive)
        valid =
            error_set(error, "this system contracts only on average, so it has no pieces for an "
                             "address to name");
    if (valid)
        origin_move(origin, maps.items, maps.count);
    if (valid && !origin_level(origin)->near.count)
        valid = error_set(error, "no part of the set is at this address: the language allows no "
                                 "word that ends so (an address runs outermost map first)");
    ARRAY_FREE(maps);
    return valid;
}

void origin_format(const Origin *origin, Text *address) {
    for (int i = 1; i < origin->levels.count; i++)
        text_printf(address, "%s%s", i > 1 ? " " : "",
                    origin->attractor->graph->maps[origin->levels.items[i].map].name);
}

static void seeds_add(const Pieces *pieces, const Affine *frame, double scale, Pieces *seeds) {
    for (int i = 0; i < pieces->count; i++) {
        Piece piece = pieces->items[i];
        piece.map = affine_compose(frame, &piece.map);
        piece.scale *= scale;
        ARRAY_PUSH(*seeds, piece);
    }
}

/* A flat model does not feel a frame's third column. */
static Affine frame_restrict(const Origin *origin, Affine frame) {
    for (int i = 0; i < 3 && origin->attractor->graph->space == 2; i++)
        frame.row[i].z = 0;
    return frame;
}

double origin_frame_scale(const Origin *origin, const Affine *frame) {
    Affine restricted = frame_restrict(origin, *frame);
    return affine_mean_ratio(&restricted, origin->attractor->graph->space, 0);
}

void origin_seeds(const Origin *origin, const Affine *frame, double reach, Pieces *seeds) {
    const Graph *graph = origin->attractor->graph;
    const OriginLevel *base = origin_level(origin), *level = base;
    Affine to_camera = frame_restrict(origin, *frame);
    double scale = origin_frame_scale(origin, frame);
    seeds->count = 0;
    seeds_add(&base->near, &to_camera, scale, seeds);
    for (; level->map != MAP_NONE && level->log_scale < base->log_scale + HORIZON; level--) {
        double least = affine_singular_values(&to_camera).at[graph->space - 1];
        if (least * level->far_margin - vec_length(affine_apply(&to_camera, origin->center)) <
            reach)
            seeds_add(&level->far, &to_camera, scale * exp(level->log_scale - base->log_scale),
                      seeds);
        Affine inverse;
        affine_invert(&graph->maps[level->map].transform, graph->space, &inverse);
        to_camera = affine_compose(&to_camera, &inverse);
    }
}

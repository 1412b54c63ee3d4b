#include "render/cut/place.h"

#include "analysis/orbit/address.h"

enum { MOST_NEIGHBOURS = 1024, MOST_FLAT_NEIGHBOURS = 256, MOST_KNOWN = 1 << 16 };

static const double NEAR_MARGIN = 1.25;  /* of the radius: what is closer is carried along */
static const double HORIZON = 32;        /* levels e^32 times larger are never drawn ... */
static const double FORGET_HORIZON = 64; /* ... and well past that they are freed */

static Level *place_level(const Place *place) {
    return &place->levels.items[place->levels.count - 1];
}

void place_init(Place *place, const Attractor *attractor) {
    *place = (Place){.attractor = attractor, .center = attractor->bounds[0].center};
    for (int k = 0; k < attractor->graph->state_count; k++) {
        const Bound *bound = &attractor->bounds[k];
        place->radius =
            greater(vec_distance(bound->center, place->center) + bound->radius, place->radius);
    }
    Piece root = {affine_translation(place->center), 1, 0, {NULL, -1}, 0};
    if (attractor->graph->space == 2)
        root.map = affine_flatten(root.map);
    Level top = {.map = MAP_NONE, .base_count = 1};
    ARRAY_PUSH(top.near, root);
    ARRAY_PUSH(place->levels, top);
}

static void place_truncate(Place *place, int level_count) {
    for (; place->levels.count > level_count; place->levels.count--) {
        Level *level = place_level(place);
        arena_free(&level->trails);
        ARRAY_FREE(level->near);
        ARRAY_FREE(level->far);
    }
}

void place_free(Place *place) {
    place_truncate(place, 0);
    ARRAY_FREE(place->levels);
    ARRAY_FREE(place->neighbours);
    table_free(&place->known);
}

/* A neighbour that stays beside the base has its rounding error magnified at every level, and
 * would drift off within 35 levels of thirds. But such neighbours come in few positions, so one
 * that all but equals an earlier one is taken to be exactly that. */
static void neighbour_snap(Place *place, Piece *piece) {
    Affine *map = &piece->map;
    uint64_t key = (uint64_t)piece->state;
    for (int i = 0; i < 4; i++) {
        Vec3 v = i < 3 ? map->row[i] : vec_scale(map->shift, 1 / place->radius);
        if (!(vec_length(v) < 1e6))
            return;
        for (int j = 0; j < 3; j++) /* the offset keeps round numbers off the grid's lines */
            key = hash_combine(key, (uint64_t)llround(v.at[j] * 1e6 + 0.123456));
    }
    if (place->neighbours.count >= MOST_KNOWN) {
        table_free(&place->known);
        place->neighbours.count = 0;
    }
    int *slot = table_at(&place->known, key);
    if (!*slot) {
        ARRAY_PUSH(place->neighbours, *map);
        *slot = place->neighbours.count;
    }
    const Affine *known = &place->neighbours.items[*slot - 1];
    double gap = vec_distance(known->shift, map->shift) / place->radius;
    for (int i = 0; i < 3; i++)
        gap += vec_distance(known->row[i], map->row[i]);
    if (gap < 1e-8)
        *map = *known;
}

/* One step down in progress. */
typedef struct {
    Place *place;
    Level level;
    Affine inverse;
    double shrink;
    Pieces pending;
} Descent;

static void descent_carry(Descent *descent, Piece piece) {
    piece.map = affine_compose(&descent->inverse, &piece.map);
    piece.scale /= descent->shrink;
    ARRAY_PUSH(descent->pending, piece);
}

/* The child along the address gets its map exactly, as the identity. */
static void descent_split_base(Descent *descent, Piece piece) {
    const Attractor *attractor = descent->place->attractor;
    const Graph *graph = attractor->graph;
    Pieces included = {0};
    ARRAY_PUSH(included, piece);
    while (included.count > 0) {
        piece = included.items[--included.count];
        const Trail *trail = piece_keep_trail(&piece, &descent->level.trails);
        const State *state = &graph->states[piece.state];
        for (int e = state->first_edge; e < state->first_edge + state->edge_count; e++) {
            Piece child = piece_child(attractor, &piece, trail, e);
            if (graph->edges[e].map == MAP_NONE) {
                ARRAY_PUSH(included, child);
            } else if (graph->edges[e].map == descent->level.map &&
                       descent->level.near.count < MOST_NEIGHBOURS) {
                child.map = descent->place->levels.items[0].near.items[0].map;
                child.map.shift = attractor->bounds[child.state].center;
                child.scale /= descent->shrink;
                ARRAY_PUSH(descent->level.near, child);
            } else {
                descent_carry(descent, child);
            }
        }
    }
    ARRAY_FREE(included);
}

/* Sorts the pending pieces into near and far, splitting near ones that are larger than the base.
 * Overlapping maps, and flat ones above all, make more neighbours at every level, so past a limit
 * a random few stand for them all. */
static void descent_sort(Descent *descent) {
    Place *place = descent->place;
    const Attractor *attractor = place->attractor;
    Level *level = &descent->level;
    Pieces kept[2] = {{0}}; /* full, flat */
    int splits = 16 * MOST_NEIGHBOURS;
    for (int i = 0; i < descent->pending.count; i++) {
        Piece piece = descent->pending.items[i];
        Vec3 offset = vec_sub(piece.map.shift, place->center);
        double gap = vec_length(offset) - piece_extent(attractor, &piece, vec_unit(offset));
        const State *state = &attractor->graph->states[piece.state];
        if (gap > NEAR_MARGIN * place->radius) {
            level->far_margin =
                lesser(vec_length(offset) - piece_radius(attractor, &piece), level->far_margin);
            ARRAY_PUSH(level->far, piece);
        } else if (piece_radius(attractor, &piece) > 1.2 * place->radius && splits > 0) {
            const Trail *trail = piece_keep_trail(&piece, &level->trails);
            for (int e = 0; e < state->edge_count; e++, splits--)
                ARRAY_PUSH(descent->pending,
                           piece_child(attractor, &piece, trail, state->first_edge + e));
        } else {
            neighbour_snap(place, &piece);
            Vec3 stretch = affine_stretches(&piece.map);
            ARRAY_PUSH(kept[stretch.y < 1e-6 * stretch.x], piece);
        }
    }
    Random random = {(uint64_t)place->levels.count};
    for (int flat = 0; flat < 2; flat++) {
        int count = pieces_thin(attractor, kept[flat].items, kept[flat].count,
                                flat ? MOST_FLAT_NEIGHBOURS : MOST_NEIGHBOURS, &random);
        for (int i = 0; i < count && i < kept[flat].count; i++)
            ARRAY_PUSH(level->near, kept[flat].items[i]);
        ARRAY_FREE(kept[flat]);
    }
}

static void place_descend(Place *place, int map) {
    const Graph *graph = place->attractor->graph;
    const Affine *transform = &graph->maps[map].transform;
    const Level *above = place_level(place);
    Descent descent = {.place = place, .level = {.map = map, .far_margin = INFINITY}};
    affine_invert(transform, graph->space, &descent.inverse);
    descent.shrink = affine_mean_ratio(transform, graph->space, 0);
    descent.level.log_scale = above->log_scale + log(descent.shrink);
    for (int i = 0; i < above->near.count; i++) {
        if (i < above->base_count)
            descent_split_base(&descent, above->near.items[i]);
        else
            descent_carry(&descent, above->near.items[i]);
    }
    descent.level.base_count = descent.level.near.count;
    descent_sort(&descent);
    ARRAY_FREE(descent.pending);
    ARRAY_PUSH(place->levels, descent.level);

    for (int i = place->levels.count - 1; i >= 0 && !place->levels.items[i].forgotten; i--) {
        Level *level = &place->levels.items[i];
        if (level->log_scale > descent.level.log_scale + FORGET_HORIZON) {
            ARRAY_FREE(level->far);
            level->forgotten = true;
        }
    }
}

void place_move(Place *place, const int *maps, int count) {
    const Level *levels = place->levels.items;
    int shared = 0;
    while (shared < count && shared < place_depth(place) && levels[shared + 1].map == maps[shared])
        shared++;
    /* Levels that come back within the horizon need their far pieces again. */
    for (int i = shared; i > 0 && levels[i].log_scale < levels[shared].log_scale + HORIZON; i--)
        if (levels[i].forgotten)
            shared = 0;
    place_truncate(place, shared + 1);
    for (int i = shared; i < count; i++)
        place_descend(place, maps[i]);
}

bool place_enter(Place *place, const char *address, Error *error) {
    const Graph *graph = place->attractor->graph;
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
    if (valid && maps.count > PLACE_MAX_DEPTH)
        valid = error_set(error, "the address is past the limit of %d maps", PLACE_MAX_DEPTH);
    if (valid && maps.count && !place->attractor->contractive)
        valid =
            error_set(error, "this system contracts only on average, so it has no pieces for an "
                             "address to name");
    if (valid)
        place_move(place, maps.items, maps.count);
    if (valid && !place_level(place)->near.count)
        valid = error_set(error, "no part of the set is at this address: the language allows no "
                                 "word that ends so (an address runs outermost map first)");
    ARRAY_FREE(maps);
    return valid;
}

void place_spell(const Place *place, Text *address) {
    for (int i = 1; i < place->levels.count; i++)
        text_printf(address, "%s%s", i > 1 ? " " : "",
                    place->attractor->graph->maps[place->levels.items[i].map].name);
}

static void seeds_add(const Pieces *pieces, const Affine *frame, double scale, Pieces *seeds) {
    for (int i = 0; i < pieces->count; i++) {
        Piece piece = pieces->items[i];
        piece.map = affine_compose(frame, &piece.map);
        piece.scale *= scale;
        ARRAY_PUSH(*seeds, piece);
    }
}

void place_seeds(const Place *place, const Affine *frame, double reach, Pieces *seeds) {
    const Graph *graph = place->attractor->graph;
    const Level *base = place_level(place), *level = base;
    Affine to_camera = *frame;
    for (int i = 0; i < 3 && graph->space == 2; i++)
        to_camera.row[i].z = 0;
    double scale = affine_mean_ratio(&to_camera, graph->space, 0);
    seeds->count = 0;
    seeds_add(&base->near, &to_camera, scale, seeds);
    for (; level->map != MAP_NONE && level->log_scale < base->log_scale + HORIZON; level--) {
        double least = affine_stretches(&to_camera).at[graph->space - 1];
        if (least * level->far_margin - vec_length(affine_apply(&to_camera, place->center)) < reach)
            seeds_add(&level->far, &to_camera, scale * exp(level->log_scale - base->log_scale),
                      seeds);
        Affine inverse;
        affine_invert(&graph->maps[level->map].transform, graph->space, &inverse);
        to_camera = affine_compose(&to_camera, &inverse);
    }
}

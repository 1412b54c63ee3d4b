#include "kinds/affine/color.h"

#include "base/color.h"
#include "base/random.h"

enum { MAX_ADDRESS_LENGTH = 400 };

static const double FADE_RANGE = 8; /* of the sizes over which a level's blend fades out */

/* A tile is the largest piece that is narrower than the view times this. Within the range around
 * it, a piece's colour gives way to those of its parts. */
static const double TILE_SIZE = 0.22, TILE_FADE_RANGE = 1.05, DARKEST_TILE = 0.42;
enum { TILE_ANCESTORS = 3 };

/* Sizes are diameters, as fractions of the view at the piece's distance. This turns a radius in the
 * piece's own coordinates into one. */
static double piece_size_scale(const Piece *piece, bool perspective) {
    return 2 * piece->scale / (perspective ? double_max(vec_length(piece->map.shift), 1e-300) : 1);
}

/* A place in the palette in x, and a brightness in y. A piece's parts follow a low-discrepancy
 * sequence (Roberts, 2018), so they differ widely, from a start that its ancestors scramble. */
static Vec3 tile_tint(const Address *address) {
    uint64_t hash = 0;
    const Address *ancestor = address->parent;
    for (int i = 0; i < TILE_ANCESTORS && ancestor && ancestor->parent;
         i++, ancestor = ancestor->parent)
        hash = hash_combine(hash, (uint64_t)ancestor->edge);
    double index = address->parent ? address->edge : 0;
    return vec(fmod(hash_to_unit(hash_mix(hash)) + 0.7548776662 * index, 1),
               fmod(hash_to_unit(hash_mix(~hash)) + 0.5698402910 * index, 1), 0);
}

/* In perspective, sizes are taken at the distance of the target, so that a tile has one colour. */
static Vec3 tile_color(const Look *look, const Attractor *attractor, const Piece *piece) {
    double scale = piece_size_scale(piece, false), reached = 0;
    Vec3 tint = {0};
    const Address *address = &piece->address;
    for (int step = 0; address && reached < 1; step++) {
        const Address *parent = address->parent;
        double share = 1;
        if (parent && step < MAX_ADDRESS_LENGTH) {
            scale /= attractor->measure.edges[address->edge].ratio;
            int state = parent->parent ? attractor->graph->edges[parent->edge].source : 0;
            double size = scale * attractor->bounds[state].radius / TILE_SIZE;
            share = double_max(smooth_step(size, 1 / TILE_FADE_RANGE, TILE_FADE_RANGE), reached);
        }
        if (share > reached)
            tint = vec_add_scaled(tint, tile_tint(address), share - reached);
        reached = share;
        address = parent;
    }
    return vec_scale(palette_at(&look->palette, tint.x), pow(DARKEST_TILE, tint.y));
}

Vec3 piece_color(const Look *look, const Attractor *attractor, const Piece *piece,
                 bool perspective) {
    if (look->coloring == COLORING_TILE)
        return tile_color(look, attractor, piece);
    const Edge *edges = attractor->graph->edges;
    double scale = piece_size_scale(piece, perspective);
    double reached = double_min(scale * attractor->bounds[piece->state].radius, 1);
    /* The maps inside the piece are unknown, so they count as the mean colour. A piece of no size
     * gets the colour of the last map that was visited. */
    Vec3 sum = vec_scale(look->mean_tint, reached), last = look->mean_tint;
    const Address *address = &piece->address;
    for (int step = 0; address->parent && reached < 1 && step < MAX_ADDRESS_LENGTH; step++) {
        int edge = address->edge;
        address = address->parent;
        scale *= 1 / attractor->measure.edges[edge].ratio; /* no step waits for a division */
        if (edges[edge].map == MAP_NONE)
            continue;
        int state = address->parent ? edges[address->edge].source : 0;
        double size = clamp(scale * attractor->bounds[state].radius, reached, 1);
        last = look->tints[edge];
        sum = vec_add_scaled(sum, last, size - reached);
        reached = size;
    }
    Vec3 tint = reached > 0 ? vec_scale(sum, 1 / reached) : last;
    return look->tints_are_places ? palette_at(&look->palette, tint.x) : color_from_oklab(tint);
}

ColorMapping piece_color_mapping(const Look *look, const Attractor *attractor, const Piece *piece,
                                 bool perspective, double largest) {
    ColorMapping mapping = {0, 1};
    double size = piece_size_scale(piece, perspective) * attractor->bounds[0].radius / largest;
    const Address *address = &piece->address;
    for (int step = 0; address->parent && size < FADE_RANGE && step < MAX_ADDRESS_LENGTH; step++) {
        int map = attractor->graph->edges[address->edge].map;
        size /= attractor->measure.edges[address->edge].ratio;
        address = address->parent;
        if (map == MAP_NONE)
            continue;
        ColorBlend blend = look->blends[map];
        blend.speed *= size <= 1 ? 1 : 1 - smooth_step(log(size), 0, log(FADE_RANGE));
        mapping = color_mapping_then(mapping, blend);
    }
    return color_mapping_then(mapping, attractor->graph->final_blend);
}

double piece_visibility(const Graph *graph, const Piece *piece) {
    int outermost = MAP_NONE;
    for (const Address *address = &piece->address; address->parent; address = address->parent)
        if (graph->edges[address->edge].map != MAP_NONE)
            outermost = graph->edges[address->edge].map;
    return outermost == MAP_NONE ? 1 : map_visibility(&graph->maps[outermost]);
}

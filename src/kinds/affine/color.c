#include "kinds/affine/color.h"

#include "base/color.h"

enum { MAX_ADDRESS_LENGTH = 400 };

static const double FADE_RANGE = 8; /* of the sizes over which a level's blend fades out */

/* Sizes are diameters, as fractions of the view at the piece's distance. This turns a radius in the
 * piece's own coordinates into one. */
static double piece_size_scale(const Piece *piece, bool perspective) {
    return 2 * piece->scale / (perspective ? double_max(vec_length(piece->map.shift), 1e-300) : 1);
}

Vec3 piece_color(const Look *look, const Attractor *attractor, const Piece *piece,
                 bool perspective) {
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

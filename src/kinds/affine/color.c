#include "kinds/affine/color.h"

#include "base/color.h"

enum { MAX_ADDRESS_LENGTH = 400 };

Vec3 piece_color(const Look *look, const Attractor *attractor, const Piece *piece,
                 bool perspective) {
    const Edge *edges = attractor->graph->edges;
    /* Sizes are diameters, as fractions of the view at the piece's distance. */
    double scale =
        2 * piece->scale / (perspective ? double_max(vec_length(piece->map.shift), 1e-300) : 1);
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

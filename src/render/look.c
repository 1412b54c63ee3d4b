#include "render/look.h"

#include "base/color.h"
#include "layouts.h"

enum { LONGEST_ADDRESS = 400 };

/* Spreads the maps that are in use evenly from 0 to 1. */
static double *map_places(const Graph *graph) {
    double *places = NEW(double, graph->map_count);
    for (int e = 0; e < graph->edge_count; e++)
        if (graph->edges[e].map != MAP_NONE && graph->edges[e].map < graph->named_count)
            places[graph->edges[e].map] = 1;
    double used = 0, next = 0;
    for (int m = 0; m < graph->named_count; m++)
        used += places[m];
    for (int m = 0; m < graph->named_count; m++)
        if (places[m] > 0)
            places[m] = used > 1 ? next++ / (used - 1) : 0.5;
    return places;
}

static void tints_make(Look *look, const Graph *graph, Arena *arena) {
    double *places = map_places(graph);
    look->tints = ARENA_NEW(arena, Vec3, graph->edge_count);
    look->tints_are_places = look->coloring != COLORING_MAP && look->coloring != COLORING_STATE;
    int counted = 0;
    for (int e = 0; e < graph->edge_count; e++) {
        const Edge *edge = &graph->edges[e];
        if (edge->map == MAP_NONE)
            continue;
        const Map *map = &graph->maps[edge->map];
        double place = places[edge->map];
        if (look->coloring == COLORING_STATE)
            place = graph->state_count > 1 ? edge->source / (graph->state_count - 1.0) : 0.5;
        bool own = look->coloring == COLORING_MAP && map->has_color;
        look->tints[e] = look->tints_are_places
                             ? vec(place, 0, 0)
                             : color_to_oklab(own ? map->color : palette_at(&look->palette, place));
        look->mean_tint = vec_mix(look->mean_tint, look->tints[e], 1.0 / ++counted);
    }
    free(places);
}

bool look_make(Look *look, const Settings *settings, const Graph *graph, Arena *arena,
               Error *error) {
    *look = (Look){.coloring = (Coloring)settings->coloring, .gain = exp2(settings->exposure)};
    look->stroke = settings_has(settings, SETTING_STROKE) ? settings->stroke : 1;
    background_parse(settings->background ? settings->background : "dark", &look->background,
                     &look->opacity);
    look->background_kind = look->opacity == 0                        ? BACKGROUND_CLEAR
                            : color_luminance(look->background) > 0.3 ? BACKGROUND_LIGHT
                                                                      : BACKGROUND_DARK;
    if (look->background_kind == BACKGROUND_DARK)
        look->bloom = settings_has(settings, SETTING_BLOOM) ? settings->bloom : 1;
    const char *fallback = look->background_kind == BACKGROUND_LIGHT ? "ink" : "aurora";
    if (!palette_load(&look->palette, settings->palette ? settings->palette : fallback, error))
        return false;
    if (!graph)
        return true;
    for (int m = 0; m < graph->map_count && !settings_has(settings, SETTING_COLORING); m++)
        if (graph->maps[m].has_color)
            look->coloring = COLORING_MAP;
    tints_make(look, graph, arena);
    return true;
}

Vec3 look_color(const Look *look, const Attractor *attractor, const Piece *piece,
                bool perspective) {
    const Edge *edges = attractor->graph->edges;
    /* Sizes are diameters, as fractions of the view at the piece's distance. */
    double scale =
        2 * piece->scale / (perspective ? double_max(vec_length(piece->map.shift), 1e-300) : 1);
    double reached = double_min(scale * attractor->bounds[piece->state].radius, 1);
    /* What lies below the piece is unknown, and counts as its last map if nothing else does. */
    Vec3 sum = vec_scale(look->mean_tint, reached), last = look->mean_tint;
    const Address *address = &piece->address;
    for (int step = 0; address->parent && reached < 1 && step < LONGEST_ADDRESS; step++) {
        int edge = address->edge;
        address = address->parent;
        scale /= attractor->measure.edges[edge].ratio;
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

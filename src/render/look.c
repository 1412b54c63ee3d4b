#include "render/look.h"

#include "base/color.h"
#include "layouts.h"

/* Under flame tone mapping these are 0 unless they are given. */
static const SettingId EFFECTS[] = {SETTING_STROKE, SETTING_BLOOM, SETTING_FOG, SETTING_DARKEN};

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

static Vec3 color_darken(Vec3 color, double part) {
    return part > 0
               ? vec_scale(color,
                           pow(double_min(MAX_PAPER_LUMINANCE / color_luminance(color), 1), part))
               : color;
}

static void tints_make(Look *look, const Graph *graph, double darken, Arena *arena) {
    double *places = map_places(graph);
    look->tints = ARENA_NEW(arena, Vec3, graph->edge_count);
    look->tints_are_places = look->coloring != COLORING_MAP && look->coloring != COLORING_STATE;
    look->blends = ARENA_NEW(arena, ColorBlend, graph->map_count);
    for (int m = 0; m < graph->named_count; m++)
        look->blends[m] =
            graph->maps[m].has_blend ? graph->maps[m].blend : (ColorBlend){places[m], 0.5};
    int counted = 0;
    for (int e = 0; e < graph->edge_count; e++) {
        const Edge *edge = &graph->edges[e];
        if (edge->map == MAP_NONE)
            continue;
        const Map *map = &graph->maps[edge->map];
        double place =
            look->coloring == COLORING_BLEND ? look->blends[edge->map].position : places[edge->map];
        if (look->coloring == COLORING_STATE)
            place = graph->state_count > 1 ? edge->source / (graph->state_count - 1.0) : 0.5;
        bool own = look->coloring == COLORING_MAP && map->has_color;
        look->tints[e] = look->tints_are_places
                             ? vec(place, 0, 0)
                             : color_to_oklab(own ? color_darken(map->color, darken)
                                                  : palette_at(&look->palette, place));
        look->mean_tint = vec_mix(look->mean_tint, look->tints[e], 1.0 / ++counted);
    }
    free(places);
}

bool look_make(Look *look, Settings *settings, const Graph *graph, bool solid, Arena *arena,
               Error *error) {
    *look = (Look){.coloring = (Coloring)settings->coloring, .gain = exp2(settings->exposure)};
    look->flame_tone = !solid && settings_want_flame_tone(settings);
    look->palette_steps = settings->palette_mode == PALETTE_STEP;
    for (int i = 0; i < COUNT_OF(EFFECTS) && look->flame_tone; i++)
        if (!settings_has(settings, EFFECTS[i]))
            *(double *)settings_field(settings, EFFECTS[i]) = 0;
    look->stroke = settings->stroke;
    background_parse(settings->background, &look->background, &look->opacity);
    look->background_kind = look->opacity == 0                        ? BACKGROUND_CLEAR
                            : color_luminance(look->background) > 0.3 ? BACKGROUND_LIGHT
                                                                      : BACKGROUND_DARK;
    if (look->background_kind == BACKGROUND_DARK)
        look->bloom = settings->bloom;
    /* Thin marks need dark colours on paper, but tiles cover it. */
    bool inked = look->background_kind == BACKGROUND_LIGHT && look->coloring != COLORING_TILE;
    const char *fallback = inked ? "ink" : "aurora";
    if (!palette_load(&look->palette, settings->palette ? settings->palette : fallback, error))
        return false;
    look->given_palette = look->palette;
    if (!graph)
        return true;
    for (int m = 0; m < graph->map_count && !settings_has(settings, SETTING_COLORING); m++)
        if (graph->maps[m].has_color || graph->maps[m].has_blend)
            settings->coloring = look->coloring =
                graph->maps[m].has_color ? COLORING_MAP : COLORING_BLEND;
    double darken = inked && !solid ? settings->darken : 0;
    for (int i = 0; i < PALETTE_SIZE; i++)
        look->palette.colors[i] = color_darken(look->palette.colors[i], darken);
    look->darkened = darken > 0;
    tints_make(look, graph, darken, arena);
    return true;
}

Vec3 look_summed_color(const Look *look, Vec3 color) {
    return look->flame_tone ? color_to_srgb(color) : color;
}

/* As in flam3, a colour coordinate gives each entry an equal stretch, which begins at that entry.
 */
Vec3 look_position_color(const Look *look, double position) {
    if (look->coloring != COLORING_BLEND)
        return look_summed_color(look, palette_at(&look->palette, position));
    double place = clamp(position * PALETTE_SIZE, 0, PALETTE_SIZE - 1);
    const Vec3 *entry = &look->palette.colors[(int)place];
    Vec3 color = look_summed_color(look, *entry);
    return look->palette_steps || place == floor(place)
               ? color
               : vec_mix(color, look_summed_color(look, entry[1]), place - floor(place));
}

/* Each word has a colour from within its own stretch. The first and the last have those of the very
 * ends, since maps often send every walker there. */
void look_pack_colors(const Look *look, uint32_t words[PACKED_COLORS]) {
    for (int i = 0; i < PACKED_COLORS; i++) {
        Vec3 color = look_position_color(look, i / (PACKED_COLORS - 1.0));
        words[i] = 0;
        for (int channel = 0; channel < 3; channel++)
            words[i] |= (uint32_t)lround(1023 * clamp(color.at[channel], 0, 1)) << 10 * channel;
    }
}

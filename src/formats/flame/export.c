/* A flame's own attributes and its palette, from a model's scene. */
#include "formats/flame/export.h"

#include "base/color.h"
#include "base/log.h"
#include "formats/flame/export_parts.h"
#include "formats/flame/flame.h"
#include "kinds/affine/model.h"
#include "kinds/formula/kind.h"

#include <string.h>

enum { COLORS_A_LINE = 8 };

static const double DEFAULT_QUALITY = 200;
/* Without a flame tone of its own, a model's parts that are so many times as dense as the whole
 * view get this much light. */
static const double TYPICAL_DENSITY = 8, TYPICAL_LIGHT = 0.9;

/* A flame has nothing like these. */
static const SettingId EFFECTS[] = {SETTING_BLOOM, SETTING_STROKE, SETTING_FOG, SETTING_ABSORPTION};

static bool model_check(const Model *model, Error *error) {
    const FormulaSystem *system = model_formulas(model);
    const Settings *settings = &model->settings;
    if (!system && !model_affine(model))
        return error_set(error,
                         "only a model of maps can become a flame, and this one is of the "
                         "kind '%s'",
                         model->kind->name);
    if (system && system->space == 1)
        return error_set(error, "a 1D model is a histogram, which a flame cannot hold");
    if (settings->method != METHOD_CHAOS)
        return error_set(error, "a flame is drawn by the chaos game, and this model asks for "
                                "another method");
    if (settings->slice > 0)
        return error_set(error, "a flame cannot hold a slice");
    return !settings->address || !settings->address[0] ||
           error_set(error, "a flame's camera cannot hold an address");
}

static void omissions_warn(const Scene *scene) {
    const Model *model = scene->model;
    const char *name = model->source.name;
    for (int i = 0; i < COUNT_OF(EFFECTS); i++)
        if (settings_has(&scene->settings, EFFECTS[i]))
            log_warning("%s: a flame has no %s, so that is left out", name,
                        setting_name(EFFECTS[i]));
    if (model->space == 3)
        log_warning("%s: this flame is 3D, which flam3 itself does not draw", name);
    if (model->key_count)
        log_warning("%s: a flame has no keyframes, so they are left out", name);
    for (int i = 0; i < model->loop_count; i++)
        if (strcmp(model->parameters[model->loops[i].parameter].name, "turn") != 0)
            log_warning("%s: a flame has no lets, so the loop of '%s' is left out", name,
                        model->parameters[model->loops[i].parameter].name);
    if (scene->look.opacity == 0)
        log_warning("%s: a flame's background is a colour, so ask its renderer for transparency",
                    name);
    if (scene->look.coloring != COLORING_BLEND && scene->look.coloring != COLORING_ADDRESS)
        log_warning("%s: a flame blends positions in its palette, so the colours will differ from "
                    "those by map, state or density",
                    name);
}

static void title_write(Text *out, const char *title) {
    text_printf(out, " name=\"");
    for (const char *at = title; *at; at++) {
        const char *entity = *at == '&'   ? "&amp;"
                             : *at == '<' ? "&lt;"
                             : *at == '>' ? "&gt;"
                             : *at == '"' ? "&quot;"
                                          : NULL;
        if (entity)
            text_printf(out, "%s", entity);
        else
            text_add(out, (unsigned char)*at < ' ' ? " " : at, 1);
    }
    text_printf(out, "\"");
}

static void setting_write(Text *out, const Settings *settings, SettingId id, const char *name) {
    text_printf(out, " %s=\"", name);
    settings_format(settings, id, out);
    text_printf(out, "\"");
}

static void tone_write(Text *out, const Scene *scene, double scale) {
    Settings settings = scene->settings;
    if (!scene->look.flame_tone) {
        double area = (settings.size[0] / scale) * (settings.size[1] / scale);
        settings.brightness = TYPICAL_LIGHT / log1p(TYPICAL_DENSITY / area);
        settings.gamma = 3;
        settings.highlight_power = 0.5;
        settings.supersample = 2;
        settings.estimator_radius = 0;
    }
    settings.brightness *= scene->look.gain;
    attribute_write(out, "quality",
                    settings_has(&settings, SETTING_SPP) ? &settings.spp : &DEFAULT_QUALITY, 1);
    for (SettingId id = 0; id < SETTING_COUNT; id++)
        if (flame_setting_attribute(id))
            setting_write(out, &settings, id, flame_setting_attribute(id));
    setting_write(out, &settings, SETTING_FILTER_SHAPE, "filter_shape");
    setting_write(out, &settings, SETTING_PALETTE_MODE, "palette_mode");
    attribute_write(out, "background", color_to_srgb(scene->look.background).at, 3);
}

/* Where maps have colours of their own, the palette runs through those at the maps' positions. */
static Vec3 palette_color(const Scene *scene, int index) {
    const Look *look = &scene->look;
    const Graph *graph = scene->model->words;
    if (look->coloring != COLORING_MAP)
        return look->palette.colors[index];
    Vec3 sum = {0};
    double total = 0;
    for (int m = 0; m < graph->named_count; m++) {
        double position = look->blends[m].position;
        double weight = pow(fabs(position - index / (PALETTE_SIZE - 1.0)) + 1e-3, -3);
        Vec3 color =
            graph->maps[m].has_color ? graph->maps[m].color : palette_at(&look->palette, position);
        sum = vec_add_scaled(sum, color_to_oklab(color), weight);
        total += weight;
    }
    return color_from_oklab(vec_scale(sum, 1 / total));
}

static void palette_write(Text *out, const Scene *scene) {
    text_printf(out, "  <palette count=\"%d\" format=\"RGB\">", PALETTE_SIZE);
    for (int i = 0; i < PALETTE_SIZE; i++) {
        char color[8];
        color_format(palette_color(scene, i), color);
        text_printf(out, "%s%s", i % COLORS_A_LINE ? "" : "\n    ", color + 1);
    }
    text_printf(out, "\n  </palette>\n");
}

static bool scene_export(const Scene *scene, Text *out, Error *error) {
    FlameView view;
    if (scene->solid)
        return error_set(error, "this model is drawn as a solid, and a flame is a density");
    text_printf(out, "<flame");
    title_write(out, scene->model->title);
    if (!camera_export(scene, &view, out, error))
        return false;
    tone_write(out, scene, view.scale);
    /* By this Apophysis's planar variations pass z on, as Frond's do. */
    text_printf(out, "%s>\n", scene->model->space == 3 ? " new_linear=\"1\"" : "");
    if (!xforms_export(scene, &view, out, error))
        return false;
    palette_write(out, scene);
    text_printf(out, "</flame>\n");
    omissions_warn(scene);
    return true;
}

bool flame_export(const Model *model, Text *out, Error *error) {
    Scene scene;
    if (!model_check(model, error) || !scene_open(&scene, model, &(Settings){0}, error))
        return false;
    bool written = scene_export(&scene, out, error);
    scene_close(&scene);
    return written;
}

#include "app/editor/look_panel.h"

#include "app/editor/colors.h"
#include "app/editor/palette_panel.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

typedef bool (*SceneTest)(const Document *document);

static bool is_perspective(const Document *document) {
    return document->rig.camera.perspective;
}

static bool is_solid(const Document *document) {
    return document->scene.solid;
}

static bool is_flame(const Document *document) {
    return document->scene.look.flame_tone;
}

static bool is_escape(const Document *document) {
    return document->scene.settings.method == METHOD_ESCAPE;
}

static bool is_flat_escape(const Document *document) {
    return is_escape(document) && !is_perspective(document);
}

static bool is_spatial_escape(const Document *document) {
    return is_escape(document) && is_perspective(document);
}

static bool is_glow(const Document *document) {
    return is_perspective(document) && !is_solid(document);
}

static bool is_density(const Document *document) {
    return !is_solid(document) && !is_escape(document) && document->scene.stepping == STEPPING_NONE;
}

static bool has_steps(const Document *document) {
    return document->scene.stepping != STEPPING_NONE;
}

static bool has_generations(const Document *document) {
    return document->scene.stepping == STEPPING_GENERATIONS;
}

static bool has_maps(const Document *document) {
    return document->input.model.words;
}

/* A setting or a section is shown only where it does something. */
static const SceneTest setting_tests[SETTING_COUNT] = {
    [SETTING_FOV] = is_perspective,      [SETTING_APERTURE] = is_perspective,
    [SETTING_FOG] = is_perspective,      [SETTING_STEPS] = has_steps,
    [SETTING_GROWN] = has_generations,   [SETTING_FIELD] = is_flat_escape,
    [SETTING_SLICE] = is_spatial_escape, [SETTING_ABSORPTION] = is_glow,
    [SETTING_TONE] = is_density,         [SETTING_METHOD] = has_maps,
    [SETTING_COLORING] = has_maps,
};

static const struct {
    const char *title;
    SceneTest test;
} sections[SECTION_COUNT] = {
    [SECTION_PICTURE] = {"Picture"},       [SECTION_COLOR] = {"Colour"},
    [SECTION_LIGHT] = {"Light", is_solid}, [SECTION_MATERIAL] = {"Materials", is_solid},
    [SECTION_FLAME] = {"Flame", is_flame}, [SECTION_CAMERA] = {"Camera"},
};

void look_panel_free(LookPanel *panel) {
    ARRAY_FREE(panel->ranges);
}

static int decimals_for(double low, double high) {
    return (int)clamp(ceil(2.5 - log10(high - low)), 0, 12);
}

static void lets_describe(LookPanel *panel, Workspace *workspace) {
    const Model *model = &workspace_document(workspace)->input.model;
    if (panel->ranges.count != model->parameter_count)
        panel->ranges.count = 0;
    if (!model->parameter_count || !ui_section("Parameters", true))
        return;
    ui_group_begin("let");
    for (int i = 0; i < model->parameter_count; i++) {
        Parameter let = parameter_with_range(model->parameters[i]);
        if (i == panel->ranges.count)
            ARRAY_PUSH(panel->ranges, let);
        Parameter *range = &panel->ranges.items[i];
        bool stated = model->parameters[i].low < model->parameters[i].high;
        if (stated || (!ui_is_busy() && (let.value <= range->low || let.value >= range->high)))
            *range = let;
        if (ui_slider(let.name, &let.value, range->low, range->high,
                      decimals_for(range->low, range->high)))
            workspace_propose_let(workspace, let.name, let.value);
    }
    ui_group_end();
}

/* A part of the camera is written with the rest of it, as it is now. */
static void value_propose(Workspace *workspace, SettingId id, const char *value) {
    Document *document = workspace_document(workspace);
    Settings settings = {0};
    Arena arena = {0};
    Error error;
    bool camera = setting_scope(id) == SCOPE_CAMERA;
    if (camera)
        document_describe_camera(document, &settings, &arena);
    if (value && !settings_set(&settings, &arena, id, value, &error)) {
        hud_notify(&workspace->viewer->hud, "%s", error.message);
    } else if (camera) {
        Edit edit = workspace_edit(workspace);
        edit_camera(&edit, &settings);
        workspace_propose(workspace, &edit, CAMERA_FOLLOWS);
    } else {
        workspace_propose_setting(workspace, &settings, id);
    }
    arena_free(&arena);
}

static void numbers_propose(Workspace *workspace, SettingId id, const double *numbers, int count) {
    Text value = {0};
    for (int i = 0; i < count; i++)
        text_printf(&value, "%s%.6g", i ? "," : "", numbers[i] + 0.0);
    value_propose(workspace, id, value.bytes);
    text_free(&value);
}

static void choices_describe(Workspace *workspace, SettingId id, const char *label,
                             const char *shown) {
    if (!ui_combo_begin(label, shown))
        return;
    if (ui_item("default", NULL, false))
        value_propose(workspace, id, NULL);
    Text value = {0};
    for (int i = 0; value.length = 0, setting_format_choice(id, i, &value); i++)
        if (ui_item(value.bytes, NULL, strcmp(value.bytes, shown) == 0))
            value_propose(workspace, id, value.bytes);
    for (const SettingWord *word = setting_table[id].words; word && word->word; word++)
        if (ui_item(word->word, NULL, strcmp(word->word, shown) == 0))
            value_propose(workspace, id, word->word);
    if (setting_table[id].type == TYPE_STRING && ui_item("a colour", NULL, false))
        value_propose(workspace, id, "#405060");
    if (setting_table[id].type == TYPE_NUMBER && ui_item("a number", NULL, false))
        value_propose(workspace, id, "0");
    ui_combo_end();
    text_free(&value);
}

static void direction_describe(Workspace *workspace, SettingId id, Vec3 direction) {
    double around = atan2(direction.x, direction.z) * 180 / PI,
           height = atan2(direction.y, hypot(direction.x, direction.z)) * 180 / PI;
    bool turned = ui_slider("  around", &around, -180, 180, 0);
    if (!ui_slider("  height", &height, -10, 89, 0) && !turned)
        return;
    direction = vec(sin_degrees(around) * cos_degrees(height), sin_degrees(height),
                    cos_degrees(around) * cos_degrees(height));
    for (int i = 0; i < 3; i++)
        direction.at[i] = round(1e4 * direction.at[i]) / 1e4;
    numbers_propose(workspace, id, direction.at, 3);
}

/* A list of its usual values, and below it a control for any other. */
static void words_describe(Workspace *workspace, Settings *shown, SettingId id, const char *label) {
    const Setting *setting = &setting_table[id];
    const Scene *scene = &workspace_document(workspace)->scene;
    Text value = {0};
    if (settings_has(shown, id) || setting->type == TYPE_CHOICE || setting->fallback)
        settings_format(shown, id, &value);
    bool numeric = setting->words && value.length && !setting_find_word(setting, value.bytes);
    choices_describe(workspace, id, label,
                     numeric        ? "as below"
                     : value.length ? value.bytes
                                    : "default");
    ui_tooltip(setting->help);
    ui_scope_begin(label);
    Vec3 color;
    char digits[8];
    if (setting->type == TYPE_STRING && *text_string(&value) == '#' &&
        color_parse(value.bytes, value.length, &color) && color_describe("  colour", &color)) {
        color_format(color, digits);
        value_propose(workspace, id, digits);
    }
    if (setting->type == TYPE_POINT && (numeric || !value.length) &&
        vec_length(scene->lighting.sun) > 0)
        direction_describe(workspace, id, scene->lighting.sun);
    if (setting->type == TYPE_NUMBER && numeric &&
        ui_number("  value", settings_field(shown, id), 0.002 * scene_home_width(scene)))
        numbers_propose(workspace, id, settings_field(shown, id), 1);
    ui_scope_end();
    text_free(&value);
}

static void setting_describe(Workspace *workspace, Settings *shown, SettingId id) {
    const Setting *setting = &setting_table[id];
    char label[48];
    snprintf(label, sizeof label, "%s", setting_name(id));
    *label = (char)toupper(*label);
    for (char *hyphen = label; (hyphen = strchr(hyphen, '-'));)
        *hyphen = ' ';
    if (setting_takes_words(id) || setting->words) {
        words_describe(workspace, shown, id, label);
        return;
    }
    bool whole = setting->type == TYPE_WHOLE, usual = setting->usual[0] < setting->usual[1];
    double value = whole ? *(int *)settings_field(shown, id) : *(double *)settings_field(shown, id);
    double low = usual ? setting->usual[0] : setting->low,
           high = usual ? setting->usual[1] : setting->high;
    if (ui_slider(label, &value, low, high, whole ? 0 : decimals_for(low, high)))
        numbers_propose(workspace, id, &value, 1);
    ui_tooltip(setting->help);
}

static void material_describe(Edit *edit, const OutlineStatement *statement, Settings *shown) {
    static const SettingId traits[] = {SETTING_ROUGHNESS, SETTING_METAL, SETTING_EMISSION,
                                       SETTING_TRANSLUCENCY};
    TextSpan span = tokens_span((Tokens){statement->tokens.first, statement_attributes(statement)});
    char title[64];
    snprintf(title, sizeof title, "%.*s", (int)span_length(span),
             edit->outline->source.text + span.start);
    ui_group_begin(title);
    if (ui_removable_heading(title))
        splices_remove(&edit->splices, statement->lines);
    Tokens written = statement_attribute(statement, "color");
    Vec3 color = vec(0.5, 0.5, 0.5);
    if (tokens_count(written))
        color_parse(written.first->text, strlen(written.first->text), &color);
    if (color_describe("colour", &color))
        edit_color(edit, statement, color);
    for (int i = 0; i < COUNT_OF(traits); i++) {
        const Setting *trait = &setting_table[traits[i]];
        double value = edit_evaluate(edit, statement, statement_attribute(statement, trait->name));
        value = isnan(value) ? *(double *)settings_field(shown, traits[i]) : value;
        if (ui_slider(trait->name, &value, 0, trait->usual[1] > 0 ? trait->usual[1] : trait->high,
                      2))
            edit_attribute(edit, statement, trait->name, value);
    }
    ui_group_end();
}

static void materials_describe(Workspace *workspace, Settings *shown) {
    Edit edit = workspace_edit(workspace);
    FOR_EACH_STATEMENT (statement, edit.outline)
        if (statement_is(statement, "material") && !statement->in_lsystem)
            material_describe(&edit, statement, shown);
    if (edit.splices.count)
        workspace_propose(workspace, &edit, CAMERA_FOLLOWS);
}

static void camera_commands_describe(Workspace *workspace) {
    if (ui_button("Keep this view", UI_PLAIN))
        value_propose(workspace, SETTING_CENTER, NULL);
    ui_tooltip("The model will open here");
    ui_same_line();
    if (ui_button("Fit", UI_PLAIN)) {
        Edit edit = workspace_edit(workspace);
        edit_camera(&edit, &(Settings){0});
        workspace->proposal.forced = true;
        workspace_propose(workspace, &edit, CAMERA_HOME);
    }
    ui_tooltip("Forget the model's own view, and show all of it");
}

void look_panel_describe(LookPanel *panel, Workspace *workspace) {
    const Document *document = workspace_document(workspace);
    Settings shown = document->scene.settings;
    shown.steps = document->scene.steps;
    shown.light = document->scene.lighting.on ? LIGHT_WORLD : LIGHT_LAMP;
    shown.tone = is_flame(document) ? TONE_FLAME : TONE_AUTO;
    shown.background = document->scene.lighting.shows_sky ? "sky" : shown.background;
    shown.roll = 0;
    camera_describe(&document->rig.camera, document->rig.up, document->input.model.space, &shown);
    lets_describe(panel, workspace);
    for (SettingSection section = SECTION_PICTURE; section < SECTION_COUNT; section++) {
        if ((sections[section].test && !sections[section].test(document)) ||
            !ui_section(sections[section].title, section <= SECTION_COLOR))
            continue;
        if (section == SECTION_COLOR)
            palette_panel_describe(workspace);
        for (SettingId id = 0; id < SETTING_COUNT; id++)
            if (setting_table[id].section == section &&
                (!setting_tests[id] || setting_tests[id](document)) &&
                (is_perspective(document) ? id != SETTING_ROLL
                                          : !(setting_table[id].flags & SETTING_OF_PERSPECTIVE)))
                setting_describe(workspace, &shown, id);
        if (section == SECTION_MATERIAL)
            materials_describe(workspace, &shown);
        if (section == SECTION_CAMERA)
            camera_commands_describe(workspace);
    }
}

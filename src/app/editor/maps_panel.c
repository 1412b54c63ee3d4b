#include "app/editor/maps_panel.h"

#include "app/editor/colors.h"
#include "edit/factors.h"
#include "edit/maps.h"
#include "model/reading/library.h"

#include <stdio.h>
#include <string.h>

static const double NEW_MAP_RATIO = 0.4, NUMBER_STEP = 0.004, DEGREE_STEP = 0.25;

void maps_panel_free(MapsPanel *panel) {
    names_free(&panel->variations);
    arena_free(&panel->arena);
    text_free(&panel->search);
}

static const OutlineStatement *chosen_statement(const MapHandles *handles, const Edit *edit) {
    return outline_find(edit->outline, "map", text_string(&handles->chosen));
}

static void list_describe(MapHandles *handles, const Graph *graph, int chosen) {
    ui_group_begin("map");
    for (int m = 0; m < int_min(graph->named_count, MAX_PIECES); m++) {
        const char *name = graph->maps[m].name;
        if (m)
            ui_same_line_if_room(ui_button_width(name));
        if (ui_button(name, m == chosen ? UI_CHOSEN : UI_QUIET))
            text_set(&handles->chosen, name);
        if (ui_is_hovered())
            handles->pointed_out = m + 1;
    }
    ui_group_end();
}

/* Its piece is a small copy of the whole, in the middle. It may stand wherever the chosen map does.
 */
static void map_add(MapHandles *handles, Workspace *workspace) {
    Edit edit = workspace_edit(workspace);
    const Subject *subject = &workspace_document(workspace)->scene.subject;
    const OutlineStatement *like = chosen_statement(handles, &edit);
    Affine final = edit_final_map(&edit), back = affine_identity();
    affine_invert(&final, 3, &back);
    Vec3 shift = vec_scale(affine_apply(&back, vec_mix(subject->low, subject->high, 0.5)),
                           1 - NEW_MAP_RATIO);
    Text factors = {0};
    text_printf(&factors, "s(%g) t(", NEW_MAP_RATIO);
    for (int a = 0; a < edit.model->space; a++)
        text_printf(&factors, "%s%s", edit_format(&edit, shift.at[a]).text,
                    a + 1 < edit.model->space ? ", " : ")");
    FreshName name =
        edit_add_map(&edit, like ? like : outline_find(edit.outline, "map", NULL), factors.bytes);
    text_set(&handles->chosen, name.text);
    workspace_propose(workspace, &edit, CAMERA_HELD);
    text_free(&factors);
}

void chosen_map_delete(MapHandles *handles, Workspace *workspace) {
    Edit edit = workspace_edit(workspace);
    const OutlineStatement *map = chosen_statement(handles, &edit);
    if (!map)
        return;
    if (!edit_delete_map(&edit, map))
        hud_notify(&workspace->viewer->hud,
                   "Other statements need '%s', so it stays, with a weight of 0",
                   handles->chosen.bytes);
    workspace_propose(workspace, &edit, CAMERA_HELD);
}

static void commands_describe(MapHandles *handles, Workspace *workspace) {
    Edit edit = workspace_edit(workspace);
    const OutlineStatement *map = chosen_statement(handles, &edit);
    if (ui_button("Add", UI_PLAIN))
        map_add(handles, workspace);
    ui_disabled_begin(!map);
    ui_same_line();
    if (ui_button("Copy", UI_PLAIN)) {
        FreshName name = edit_add_map(&edit, map, NULL);
        text_set(&handles->chosen, name.text);
        workspace_propose(workspace, &edit, CAMERA_HELD);
    }
    ui_tooltip("The copy lies on top, until you drag it away");
    ui_same_line();
    if (ui_button("Mirror", UI_PLAIN))
        handles_transform(handles, workspace, affine_scaling(vec(-1, 1, 1)));
    ui_same_line();
    if (ui_button("Delete", UI_PLAIN))
        chosen_map_delete(handles, workspace);
    ui_disabled_end();
    ui_checkbox("Snap", &handles->snapping);
    ui_tooltip("To a grid, to 15° and to steps of 5%. Ctrl does the opposite while you drag");
}

/* What it has in the graph, which is 1 for maps that are drawn evenly. */
static double weight_find(const Edit *edit, const OutlineStatement *map, int number) {
    const Graph *graph = edit->model->words;
    double written = edit_evaluate(edit, map, statement_attribute(map, "weight"));
    for (int e = 0; e < graph->edge_count && isnan(written); e++)
        written = graph->edges[e].map == number ? graph->edges[e].weight : written;
    return isnan(written) ? 1 : written;
}

/* One weight among maps that have none would change theirs, so those are written too. */
static void weight_set(Edit *edit, const OutlineStatement *map, double weight) {
    const Graph *graph = edit->model->words;
    bool any = false;
    FOR_EACH_STATEMENT (statement, edit->outline)
        any |= statement_is(statement, "map") &&
               tokens_count(statement_attribute(statement, "weight"));
    for (int m = 0; m < graph->named_count && !any; m++) {
        const OutlineStatement *other = outline_find(edit->outline, "map", graph->maps[m].name);
        if (other && other != map)
            edit_attribute(edit, other, "weight", weight_find(edit, other, m));
    }
    edit_attribute(edit, map, "weight", weight);
}

static void attributes_describe(Edit *edit, const Look *look, const OutlineStatement *map,
                                int number) {
    const Map *own = &edit->model->words->maps[number];
    double weight = weight_find(edit, map, number), opacity = 1 - own->transparency;
    if (ui_number("Weight", &weight, NUMBER_STEP * double_max(weight, 0.1)))
        weight_set(edit, map, double_max(weight, 0));
    if (look->coloring == COLORING_BLEND && look->blends && !own->has_color) {
        ColorBlend blend = look->blends[number];
        if (ui_slider("Palette place", &blend.position, 0, 1, 3))
            edit_attribute(edit, map, "color", blend.position);
        if (ui_slider("Colour speed", &blend.speed, 0, 1, 3))
            edit_attribute(edit, map, "speed", blend.speed);
        if (ui_slider("Opacity", &opacity, 0, 1, 3))
            edit_attribute(edit, map, "opacity", opacity);
        return;
    }
    Vec3 color = own->has_color ? own->color
                                : palette_at(&look->given_palette,
                                             (number + 0.5) / edit->model->words->named_count);
    if (color_describe("Colour", &color))
        edit_color(edit, map, color);
}

/* Takes any `name =` off the argument. */
static const char *argument_label(const WrittenFactor *factor, int index, bool variation,
                                  Tokens *argument) {
    static const char *const axes[] = {"x", "y", "z"}, *const flat[] = {"xx", "xy", "yx",
                                                                        "yy", "x",  "y"};
    static const char *const spatial[] = {"xx", "xy", "xz", "yx", "yy", "yz",
                                          "zx", "zy", "zz", "x",  "y",  "z"};
    const char *name = factor->tokens.first->text;
    int count = factor->argument_count;
    if (tokens_count(*argument) > 2 && token_is(argument->first + 1, "=")) {
        argument->first += 2;
        return argument->first[-2].text;
    }
    if (variation)
        return index ? "parameter" : "amount";
    if (*name == 'r')
        return "degrees";
    return count == 1    ? "ratio"
           : count <= 3  ? axes[index]
           : count == 6  ? flat[index]
           : count == 12 ? spatial[index]
                         : "number";
}

static void factor_describe(Edit *edit, const OutlineStatement *map, const WrittenFactor *factor,
                            int index) {
    static const char *const meanings[][2] = {
        {"s", "Scale"},         {"t", "Shift"},         {"m", "Matrix"},       {"r", "Turn"},
        {"rx", "Turn about x"}, {"ry", "Turn about y"}, {"rz", "Turn about z"}};
    const char *name = factor->tokens.first->text;
    bool variation = factor_is_variation(edit->outline, factor);
    char group[96];
    snprintf(group, sizeof group, "%d %s", index + 1, name);
    for (int i = 0; i < COUNT_OF(meanings) && factor->argument_count; i++)
        name = strcmp(name, meanings[i][0]) == 0 ? meanings[i][1] : name;
    ui_group_begin(group);
    if (ui_removable_heading(name))
        edit_remove_factor(edit, map, index);
    for (int i = 0; i < factor->argument_count; i++) {
        Tokens argument = factor->arguments[i];
        const char *label = argument_label(factor, i, variation, &argument);
        double value = edit_evaluate(edit, map, argument);
        snprintf(group, sizeof group, "%s##%d", label, i + 1);
        if (isfinite(value) &&
            ui_number(group, &value,
                      strcmp(label, "degrees") == 0 && !map->radians ? DEGREE_STEP : NUMBER_STEP))
            edit_set(edit, map, argument, value);
    }
    ui_group_end();
}

static void variations_describe(MapsPanel *panel, Edit *edit, const OutlineStatement *map) {
    bool opened = ui_button("Add a variation", UI_PLAIN);
    ui_tooltip("Bends the map, as in a flame");
    if (opened) {
        ui_popup_open("variations");
        text_free(&panel->search);
    }
    if (!ui_popup_begin("variations"))
        return;
    if (!panel->variations.list.count)
        library_list_variations(&panel->arena, &panel->variations);
    UiField field = {"Search", opened};
    const char *typed = ui_field("##Search", text_string(&panel->search), &field);
    if (typed)
        text_set(&panel->search, typed);
    for (int i = 0; i < panel->variations.list.count; i++) {
        const char *name = panel->variations.list.items[i];
        if ((!panel->search.length || string_contains_folded(name, panel->search.bytes)) &&
            ui_item(name, NULL, false))
            edit_add_variation(edit, map, name);
    }
    ui_popup_end();
}

void maps_panel_describe(MapsPanel *panel, MapHandles *handles, Workspace *workspace) {
    Edit edit = workspace_edit(workspace);
    const Scene *scene = &workspace_document(workspace)->scene;
    if (!edit.model->words || !outline_find(edit.outline, "map", NULL)) {
        ui_text(UI_BODY, UI_DIM, 0,
                "This model has no maps to drag. Change it under Text, Look or Explore.");
        return;
    }
    int chosen = handles_chosen(handles, edit.model);
    list_describe(handles, edit.model->words, chosen);
    commands_describe(handles, workspace);
    const OutlineStatement *map = chosen_statement(handles, &edit);
    if (!map || chosen < 0) {
        ui_text(UI_BODY, UI_DIM, 0,
                "Each map makes one outlined piece of the picture. Drag a piece to move it.");
        return;
    }
    attributes_describe(&edit, &scene->look, map, chosen);
    if (scene->solid && !material_of_name(&edit.model->materials, handles->chosen.bytes) &&
        ui_button("Give it a material", UI_PLAIN))
        edit_add_material(&edit, handles->chosen.bytes);
    WrittenFactors factors = statement_factors(map);
    for (int i = 0; i < factors.count; i++)
        factor_describe(&edit, map, &factors.items[i], i);
    if (factors.count)
        variations_describe(panel, &edit, map);
    ARRAY_FREE(factors);
    if (edit.splices.count)
        workspace_propose(workspace, &edit, CAMERA_HELD);
}

#include "app/editor/language_panel.h"

#include "app/editor/diagram.h"
#include "app/editor/pieces.h"
#include "edit/transitions.h"

#include <stdio.h>
#include <string.h>

static const double ROW_LABEL = 74, MAX_CELL = 44, MAX_CELL_HEIGHT = 24;

void language_panel_free(LanguagePanel *panel) {
    text_free(&panel->expression);
    ARRAY_FREE(panel->points);
    *panel = (LanguagePanel){0};
}

static void expression_read(LanguagePanel *panel, const TextOutline *outline) {
    const OutlineStatement *language = outline_find(outline, "language", NULL);
    text_set(&panel->expression, "");
    if (language && tokens_count(language->tokens) > 1) {
        TextSpan span = tokens_span((Tokens){language->tokens.first + 1, language->tokens.end});
        text_add(&panel->expression, outline->source.text + span.start, span_length(span));
    }
}

static void expression_describe(LanguagePanel *panel, Edit *edit,
                                const WrittenAutomaton *automaton) {
    UiField field = {automaton->block ? "An expression, in place of the automaton"
                                      : "An expression, such as (a|b)* c*"};
    const char *typed = ui_field("##Expression", panel->expression.bytes, &field);
    if (typed)
        text_set(&panel->expression, typed);
    ui_tooltip("The orders in which the maps may be applied, the first on the left. Enter applies "
               "it; an empty one allows them all");
    if (field.entered)
        edit_language(edit, panel->expression.bytes);
}

/* Returns the state whose row is under the pointer, or -1. */
static int matrix_describe(LanguagePanel *panel, Edit *edit, const WrittenAutomaton *automaton) {
    const Graph *graph = edit->model->words;
    const UiPoint middle = {0.5, 0.5};
    int maps = graph->named_count, states = automaton->states.list.count, pointed = -1;
    double width = double_min((ui_room().width - ROW_LABEL) / maps, MAX_CELL),
           height = clamp(width, 13, MAX_CELL_HEIGHT);
    UiArea area = ui_area("matrix", ROW_LABEL + maps * width, (states + 1) * height);
    int(*targets)[AUTOMATON_MAX_SHOWN] =
        memory_new((size_t)states, sizeof *targets); /* one more than each */
    for (int i = automaton->transitions.count; i-- > 0;)
        targets[automaton->transitions.items[i].from][automaton->transitions.items[i].map] =
            automaton->transitions.items[i].to + 1;
    int row = (int)floor((ui_pointer().y - area.rect.y) / height) - 1,
        column = (int)floor((ui_pointer().x - area.rect.x - ROW_LABEL) / width);
    if (area.hovered && row >= 0 && row < states)
        pointed = row;
    for (int m = 0; m < maps && width > 8; m++)
        ui_draw_text(
            UI_SMALL, pointed >= 0 && m == column ? UI_BRIGHT : UI_DIM,
            (UiPoint){area.rect.x + ROW_LABEL + (m + 0.5) * width, area.rect.y + height / 2},
            middle, width, graph->maps[m].name);
    for (int i = 0; i < states * maps; i++) {
        int k = i / maps, m = i % maps, to = targets[k][m] - 1;
        UiRect cell = {area.rect.x + ROW_LABEL + m * width + 1, area.rect.y + (k + 1) * height + 1,
                       width - 2, height - 2};
        bool lit = k == pointed && m == column;
        if (m == 0)
            ui_draw_text(UI_SMALL, k == pointed ? UI_ACCENT : UI_DIM,
                         (UiPoint){area.rect.x, cell.y + cell.height / 2}, (UiPoint){0, 0.5},
                         ROW_LABEL - 4, automaton->states.list.items[k]);
        ui_draw_rect(cell, width > 20 ? 4 : 0, 0,
                     to >= 0 ? ui_fade(UI_ACCENT, lit ? 0.6 : 0.3)
                             : ui_fade(UI_BRIGHT, lit ? 0.2 : 0.05));
        if (to >= 0 && width > 20)
            ui_draw_text(UI_SMALL, UI_BRIGHT,
                         (UiPoint){cell.x + cell.width / 2, cell.y + cell.height / 2}, middle,
                         cell.width, state_short_name(automaton, to));
        char name[96];
        snprintf(name, sizeof name, "%s:%s", automaton->states.list.items[k], graph->maps[m].name);
        ui_name_place(name, cell);
    }
    bool editable =
        automaton->origin != AUTOMATON_FIXED && pointed >= 0 && column >= 0 && column < maps;
    if (editable && area.clicked)
        edit_transition(edit, automaton, row, column,
                        targets[row][column] ? TARGET_NONE : TARGET_USUAL);
    if (editable && area.right_clicked) {
        panel->from = row;
        panel->to = column;
        ui_popup_open("targets");
    }
    free(targets);
    return pointed;
}

static void popups_describe(const LanguagePanel *panel, Edit *edit,
                            const WrittenAutomaton *automaton) {
    const Graph *graph = edit->model->words;
    const char *const *names = automaton->states.list.items;
    int states = automaton->states.list.count;
    char title[160];
    if (panel->from < states && panel->to < graph->named_count && ui_popup_begin("targets")) {
        const WrittenTransition *now = automaton_transition(automaton, panel->from, panel->to);
        snprintf(title, sizeof title, "From %s, %s leads to", names[panel->from],
                 graph->maps[panel->to].name);
        ui_text(UI_BOLD, UI_ACCENT, -1, title);
        for (int k = 0; k < states; k++)
            if (ui_item(names[k], NULL, now && now->to == k))
                edit_transition(edit, automaton, panel->from, panel->to, k);
        ui_popup_end();
    }
    if (panel->from < states && panel->to < states && ui_popup_begin("letters")) {
        snprintf(title, sizeof title, "From %s to %s by", names[panel->from], names[panel->to]);
        ui_text(UI_BOLD, UI_ACCENT, -1, title);
        for (int m = 0; m < graph->named_count; m++) {
            const WrittenTransition *now = automaton_transition(automaton, panel->from, m);
            bool allowed = now && now->to == panel->to;
            if (ui_item(graph->maps[m].name, allowed ? "allowed" : NULL, allowed))
                edit_transition(edit, automaton, panel->from, m, allowed ? TARGET_NONE : panel->to);
        }
        ui_popup_end();
    }
}

/* A click on an arrow, or on one state and then another, asks which maps lead that way. */
static void diagram_click(LanguagePanel *panel, DiagramSpot spot) {
    bool joins = spot.from >= 0 && (spot.to >= 0 || panel->joining);
    if (spot.from >= 0 && (spot.to >= 0 || !panel->joining))
        panel->from = spot.from;
    if (joins) {
        panel->to = spot.to >= 0 ? spot.to : spot.from;
        ui_popup_open("letters");
    }
    panel->joining = spot.from >= 0 && !joins;
}

static int automaton_describe(LanguagePanel *panel, Edit *edit, const WrittenAutomaton *automaton) {
    bool fixed = automaton->origin == AUTOMATON_FIXED;
    DiagramSpot spot = diagram_describe(automaton, edit->model->words,
                                        panel->joining ? panel->from : panel->lit - 1);
    if (spot.clicked && !fixed)
        diagram_click(panel, spot);
    ui_text(UI_SMALL, UI_DIM, 0,
            fixed ? "These are the model's sets, which only the text can change."
                  : "A row says which maps may come next. Click to allow or forbid one; "
                    "right-click to choose where it leads.");
    int pointed = matrix_describe(panel, edit, automaton);
    popups_describe(panel, edit, automaton);
    if (!fixed && automaton->states.list.count < AUTOMATON_MAX_SHOWN &&
        ui_button("Add a state", UI_PLAIN))
        edit_add_state(edit, automaton);
    return spot.to < 0 && spot.from >= 0 ? spot.from : pointed;
}

void language_panel_describe(LanguagePanel *panel, Workspace *workspace) {
    Edit edit = workspace_edit(workspace);
    if (panel->replacements != workspace->viewer->replacements) {
        panel->replacements = workspace->viewer->replacements;
        panel->joining = false;
        panel->lit = 0;
        expression_read(panel, edit.outline);
    }
    if (!edit.model->words || !outline_find(edit.outline, "map", NULL)) {
        ui_text(UI_BODY, UI_DIM, 0,
                "This model has no maps, and so no language of them. Its rules are under Text.");
        return;
    }
    WrittenAutomaton automaton;
    automaton_find(&automaton, &edit);
    if (automaton.origin != AUTOMATON_FIXED)
        expression_describe(panel, &edit, &automaton);
    int pointed = -1;
    if (automaton.origin != AUTOMATON_NONE && automaton.states.list.count)
        pointed = automaton_describe(panel, &edit, &automaton);
    else
        ui_text(UI_BODY, UI_DIM, 0, "Its automaton is too large to show.");
    if (pointed >= 0 && pointed + 1 != panel->lit) {
        panel->points.count = 0;
        automaton_state_sample(&automaton, edit.model, pointed, &panel->points);
    }
    panel->lit = pointed + 1;
    if (edit.splices.count)
        workspace_propose(workspace, &edit, CAMERA_HELD);
    automaton_free(&automaton);
}

void language_panel_draw_part(const LanguagePanel *panel, const Viewer *viewer) {
    ScreenMap screen;
    if (!panel->lit || panel->replacements != viewer->replacements ||
        !screen_map_make(&screen, viewer))
        return;
    ui_draw_rect((UiRect){0, 0, ui_size().x, ui_size().y}, 0, 0, ui_fade(UI_SURFACE, 0.6));
    points_draw(&screen, &panel->points, UI_ACCENT);
}

#include "app/editor/editor.h"

#include "app/editor/text_panel.h"
#include "app/viewer/departure.h"

#include <string.h>

/* In points. A window of fewer pixels than the least has no toolbar. */
static const double TOOLBAR_WIDTH = 720, TOOLBAR_BOTTOM = HUD_MARGIN + 37, PANEL_GAP = 8,
                    ROOMY_WIDTH = 1000;
static const UiColor BACKDROP = 0x07090dff;
enum { LEAST_WIDTH = 480, LEAST_HEIGHT = 320 };

static void gallery_run(Editor *editor) {
    const ModelListEntry *picked =
        gallery_describe(&editor->gallery, &editor->thumbnailer, &editor->workspace.viewer->models);
    editor->picked = picked ? picked : editor->picked;
}

static void maps_run(Editor *editor) {
    maps_panel_describe(&editor->maps, &editor->handles, &editor->workspace);
}

static void language_run(Editor *editor) {
    language_panel_describe(&editor->language, &editor->workspace);
}

static void text_run(Editor *editor) {
    text_panel_describe(&editor->workspace);
}

static void look_run(Editor *editor) {
    look_panel_describe(&editor->look, &editor->workspace);
}

static void explore_run(Editor *editor) {
    explorer_describe(&editor->explorer, &editor->workspace, &editor->thumbnailer);
}

static void export_run(Editor *editor) {
    export_panel_describe(&editor->export, &editor->workspace);
}

static const struct {
    const char *name, *tooltip;
    void (*describe)(Editor *editor);
    double width; /* 0 for the window's */
    bool docked;  /* the picture makes room for it; otherwise it is only as tall as it must be */
    bool needs_model; /* it is of no use while the text has an error */
} panels[PANEL_COUNT] = {
    [PANEL_GALLERY] = {"Gallery", "Pick a model (F3)", gallery_run},
    [PANEL_MAPS] = {"Edit", "Drag the pieces of the picture (F2)", maps_run, 290, false, true},
    [PANEL_LANGUAGE] = {"Language", "Which maps may follow which", language_run, 400, true, true},
    [PANEL_TEXT] = {"Text", "The model as it is written", text_run, 560, true},
    [PANEL_LOOK] = {"Look", "Parameters, colours, light and camera", look_run, 320, true, true},
    [PANEL_EXPLORE] = {"Explore", "Pick among variations on this model", explore_run, 500, true,
                       true},
    [PANEL_EXPORT] = {"Export", "Save a picture or a film", export_run, 290, false, true},
};

static Viewer *editor_viewer(const Editor *editor) {
    return editor->workspace.viewer;
}

static bool toolbar_is_shown(const Editor *editor) {
    const Viewer *viewer = editor_viewer(editor);
    return viewer->hud.readout && !viewer->hud.help && viewer->window.width >= LEAST_WIDTH &&
           viewer->window.height >= LEAST_HEIGHT;
}

double editor_scale(const Editor *editor) {
    const Viewer *viewer = editor_viewer(editor);
    return hud_scale(&viewer->hud, &viewer->window, toolbar_is_shown(editor) ? TOOLBAR_WIDTH : 0);
}

static void panel_open(Editor *editor, PanelId panel) {
    editor->panel = panel;
    thumbnailer_drop_jobs(&editor->thumbnailer);
    editor->editing |= panel == PANEL_MAPS;
    editor->language.lit = 0;
    if (panel == PANEL_GALLERY)
        gallery_show(&editor->gallery, &editor->thumbnailer, &editor_viewer(editor)->models);
}

/* In a narrow window the panel would cover the pieces, so only the toolbar opens it. */
static void editing_toggle(Editor *editor) {
    Viewer *viewer = editor_viewer(editor);
    editor->editing = !editor->editing;
    handles_end_drag(&editor->handles);
    if (!editor->editing && editor->panel == PANEL_MAPS)
        editor->panel = PANEL_NONE;
    else if (editor->editing && editor->panel <= PANEL_GALLERY)
        editor->panel = ui_size().x >= ROOMY_WIDTH ? PANEL_MAPS : PANEL_NONE;
    if (editor->editing && editor->panel != PANEL_MAPS && viewer->hud.readout)
        hud_notify(&viewer->hud, "Editing: drag a piece. F2 ends it");
}

static void panel_buttons_describe(Editor *editor) {
    for (PanelId id = PANEL_GALLERY; id < PANEL_COUNT; id++) {
        bool open = editor->panel == id;
        ui_same_line();
        if (ui_button(panels[id].name, open ? UI_CHOSEN : UI_QUIET)) {
            editor->editing = false;
            panel_open(editor, open ? PANEL_NONE : id);
        }
        ui_tooltip(editor->panel ? NULL : panels[id].tooltip);
    }
}

static UiRect toolbar_describe(Editor *editor) {
    Viewer *viewer = editor_viewer(editor);
    const EditBuffer *buffer = &editor->workspace.buffer;
    ui_window_begin(
        "toolbar",
        &(UiWindow){{ui_size().x - HUD_MARGIN, HUD_MARGIN}, {1, 0}, .flags = UI_COMPACT});
    files_describe_menu(&editor->files);
    panel_buttons_describe(editor);
    for (int step = -1; step <= 1; step += 2) {
        ui_same_line();
        ui_disabled_begin(step < 0 ? !buffer->undo.count && !viewer->unsaved : !buffer->redo.count);
        if (ui_button(step < 0 ? "Undo" : "Redo", UI_QUIET))
            editor->history_step = step;
        ui_disabled_end();
    }
    ui_same_line();
    if (ui_button("Save", viewer->unsaved ? UI_PRIMARY : UI_QUIET))
        editor->files.action = files_save;
    ui_tooltip(editor->workspace.in_place ? editor->workspace.origin.bytes
                                          : "As a new .frond file in the current folder");
    ui_same_line();
    viewer->hud.help |= ui_button("?", UI_QUIET);
    ui_tooltip("The keys (H). I hides all this");
    return ui_window_end();
}

static double panel_width(const Editor *editor, double window_width) {
    double most = window_width - 2 * HUD_MARGIN;
    return panels[editor->panel].width > 0 ? double_min(panels[editor->panel].width, most) : most;
}

static void panel_describe(Editor *editor) {
    PanelId id = editor->panel;
    UiPoint size = ui_size();
    double top = TOOLBAR_BOTTOM + PANEL_GAP, height = size.y - top - HUD_MARGIN;
    bool tall = panels[id].docked || id == PANEL_GALLERY;
    ui_window_begin(panels[id].name, &(UiWindow){{size.x - HUD_MARGIN, top},
                                                 {1, 0},
                                                 {panel_width(editor, size.x), tall ? height : 0},
                                                 height,
                                                 tall ? UI_OPAQUE : 0});
    if (panels[id].needs_model && editor->workspace.fault.length) {
        ui_text(UI_BODY, UI_DIM, 0, "The text has an error, which must be mended or undone first.");
        if (ui_button("Show it", UI_PLAIN))
            panel_open(editor, PANEL_TEXT);
    } else {
        panels[id].describe(editor);
    }
    ui_window_end();
}

/* Returns whether the key was one of the editor's. */
static bool key_handle(Editor *editor, const InputEvent *event) {
    Viewer *viewer = editor_viewer(editor);
    int chord = input_chord(event),
        key = event->action == GLFW_PRESS ? input_pressed_key(event) : 0;
    bool shift = event->modifiers & GLFW_MOD_SHIFT;
    if (chord == GLFW_KEY_Z || chord == GLFW_KEY_Y)
        editor->history_step = chord == GLFW_KEY_Z && !shift ? -1 : 1;
    else if (chord == GLFW_KEY_S && key)
        editor->files.action = shift ? files_save_as : files_save;
    else if (chord == GLFW_KEY_N && key)
        editor->files.action = shift ? files_new_solid : files_new;
    else if (chord == GLFW_KEY_O && key)
        editor->files.action = files_open;
    else if (chord == GLFW_KEY_V && key && !ui_has_keys())
        editor->files.action = files_paste;
    else if (key == GLFW_KEY_F2)
        editing_toggle(editor);
    else if (key == GLFW_KEY_F3 ||
             (key == GLFW_KEY_ESCAPE && editor->panel == PANEL_GALLERY && toolbar_is_shown(editor)))
        panel_open(editor, editor->panel == PANEL_GALLERY ? PANEL_NONE : PANEL_GALLERY);
    else if (key == GLFW_KEY_DELETE && editor->editing && !ui_has_keys() &&
             !editor->workspace.fault.length)
        chosen_map_delete(&editor->handles, &editor->workspace);
    else if (viewer->hud.help && event->kind == INPUT_BUTTON && event->action == GLFW_PRESS)
        return viewer->hud.help = false; /* a click closes the help, and counts as well */
    else
        return false;
    viewer->hud.readout |= key == GLFW_KEY_F3;
    return true;
}

static bool editor_describe(void *context, const InputEvent *event) {
    Editor *editor = context;
    Viewer *viewer = editor_viewer(editor);
    UiPoint size = ui_size();
    UiRect room = {0, 0, window_picture_width(&viewer->window) / ui_scale(), size.y};
    ui_draw_rect((UiRect){room.width, 0, size.x - room.width, size.y}, 0, 0,
                 viewer->window.inset ? BACKDROP : 0);
    if (files_describe_dialog(&editor->files, event))
        return true;
    bool taken = key_handle(editor, event);
    if (editor->editing && !editor->workspace.fault.length)
        taken |= handles_describe(&editor->handles, &editor->workspace, event);
    Hud hud = viewer->hud;
    if (toolbar_is_shown(editor)) {
        if (editor->panel == PANEL_LANGUAGE)
            language_panel_draw_part(&editor->language, viewer);
        if (editor->panel == PANEL_GALLERY)
            ui_draw_rect((UiRect){0, 0, size.x, size.y}, 0, 0, BACKDROP);
        bool crowded = toolbar_describe(editor).x < HUD_READOUT_WIDTH + 2 * HUD_MARGIN;
        if (editor->panel)
            panel_describe(editor);
        hud.readout =
            editor->panel != PANEL_GALLERY && !viewer->window.inset && !(crowded && editor->panel);
        room.y = crowded ? TOOLBAR_BOTTOM + PANEL_GAP - HUD_MARGIN : 0;
        room.height -= room.y;
    }
    hud.readout &= !hud.help || size.y > 650;
    if (editor->workspace.fault.length &&
        !(toolbar_is_shown(editor) && editor->panel == PANEL_TEXT))
        hud.error = editor->workspace.fault;
    hud_describe(&hud, room);
    return taken;
}

static void model_follow(Editor *editor, bool first) {
    if (!workspace_follow(&editor->workspace))
        return;
    handles_end_drag(&editor->handles);
    pieces_free(&editor->handles.pieces);
    look_panel_free(&editor->look);
    editor->export.time = 0;
    files_offer_recovery(&editor->files, first && !editor_viewer(editor)->options->operands.count);
}

static void editor_act(void *context) {
    Editor *editor = context;
    Viewer *viewer = editor_viewer(editor);
    Workspace *workspace = &editor->workspace;
    model_follow(editor, false);
    workspace_apply(workspace, ui_is_busy() || editor->handles.drag.active);
    if (editor->history_step && !editor->handles.drag.active)
        (editor->history_step < 0 ? workspace_undo : workspace_redo)(workspace);
    editor->history_step = 0;
    if (editor->picked) {
        viewer_depart(viewer, (Departure){DEPART_OPEN, .name = editor->picked->operand,
                                          .entry = editor->picked->entry});
        panel_open(editor, PANEL_NONE);
        editor->picked = NULL;
    }
    export_panel_act(&editor->export, viewer);
    files_act(&editor->files);
    model_follow(editor, false);
    if (editor->files.dialog)
        handles_end_drag(&editor->handles);
    double scale = editor_scale(editor), width = viewer->window.width / scale,
           beside = panel_width(editor, width) + 2 * HUD_MARGIN;
    int inset = toolbar_is_shown(editor) && panels[editor->panel].docked && beside < 0.62 * width
                    ? (int)(beside * scale)
                    : 0;
    viewer->stale |= viewer->window.inset != inset;
    viewer->window.inset = inset;
}

OverlayClient editor_client(Editor *editor) {
    return (OverlayClient){editor_describe, editor_act, editor};
}

void editor_open(Editor *editor, Viewer *viewer) {
    *editor = (Editor){{viewer}, {&editor->workspace}};
    model_follow(editor, true);
    if (viewer->options->gallery)
        panel_open(editor, PANEL_GALLERY);
}

/* Once the user has begun to edit, what the keys change goes into the text as well. */
static void adjustments_write(Editor *editor) {
    Viewer *viewer = editor_viewer(editor);
    Workspace *workspace = &editor->workspace;
    if ((!editor->editing && !viewer->unsaved) || workspace->fault.length)
        return;
    for (SettingId id = 0; id < SETTING_COUNT; id++) {
        if (viewer->adjusted >> id & 1) {
            workspace_propose_setting(workspace, &viewer->document->scene.settings, id);
            workspace_apply(workspace, false);
        }
    }
    if (viewer->let_adjusted && viewer->let < viewer->document->input.model.parameter_count) {
        const Parameter *let = &viewer->document->input.model.parameters[viewer->let];
        workspace_propose_let(workspace, let->name, let->value);
    }
}

void editor_update(Editor *editor) {
    Viewer *viewer = editor_viewer(editor);
    if (editor->workspace.entries == viewer->entries)
        adjustments_write(editor);
    viewer->adjusted = 0;
    viewer->let_adjusted = false;
    editor_act(editor);
}

bool editor_work(Editor *editor, double seconds) {
    Viewer *viewer = editor_viewer(editor);
    viewer->stale |= thumbnailer_run(&editor->thumbnailer, &viewer->window.gpu, seconds);
    return editor->thumbnailer.count > 0;
}

void editor_close(Editor *editor) {
    workspace_close(&editor->workspace, editor_viewer(editor)->quitting);
    files_free(&editor->files);
    gallery_free(&editor->gallery, &editor->thumbnailer);
    explorer_free(&editor->explorer, &editor->thumbnailer);
    thumbnailer_close(&editor->thumbnailer);
    handles_free(&editor->handles);
    maps_panel_free(&editor->maps);
    language_panel_free(&editor->language);
    look_panel_free(&editor->look);
    export_job_close(&editor->export.job);
}

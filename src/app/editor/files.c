#include "app/editor/files.h"

#include "app/viewer/departure.h"
#include "app/viewer/export.h"
#include "platform/path.h"

#include <string.h>

static const double DIALOG_WIDTH = 440, BROWSER_WIDTH = 560, BROWSER_HEIGHT = 480;

/* It leaves room for the handles. */
static const char FIRST_TEXT[] = "title \"A new model\"\n"
                                 "map a = s(0.5) t(-0.5, -0.3)\n"
                                 "map b = s(0.5) t(0.5, -0.3)\n"
                                 "map c = s(0.5) t(0, 0.55)\n"
                                 "camera center 0, 0.3 width 4.6\n";

static const char FIRST_SOLID_TEXT[] = "title \"A new solid\"\n"
                                       "map a = s(0.5) t(-0.5, 0, -0.5)\n"
                                       "map b = s(0.5) t(0.5, 0, -0.5)\n"
                                       "map c = s(0.5) t(-0.5, 0, 0.5)\n"
                                       "map d = s(0.5) t(0.5, 0, 0.5)\n"
                                       "map e = s(0.5) t(0, 0.7, 0)\n"
                                       "palette sunset\n"
                                       "material ground color \"#284860\"\n"
                                       "camera eye 2.2, 1.4, 4.2 target 0, 0.7, 0\n";

static void dialog_cancel(FileCommands *files) {
    files->workspace->viewer->departure.kind = DEPART_NONE;
}

static void edits_abandon(FileCommands *files) {
    viewer_depart_anyway(files->workspace->viewer);
}

/* A departure that was waiting for the save goes on, unless that fails. */
static void path_save(FileCommands *files) {
    (workspace_save(files->workspace, files->path.bytes) ? edits_abandon : dialog_cancel)(files);
}

static void fresh_save(FileCommands *files) {
    const Workspace *workspace = files->workspace;
    const char *origin = workspace->origin.bytes;
    files->path.length = 0;
    text_add(&files->path, origin, workspace->in_place ? (size_t)(path_name(origin) - origin) : 0);
    export_name(workspace_document(workspace), ".frond", &files->path);
    path_save(files);
}

void files_save(FileCommands *files) {
    text_set(&files->path, files->workspace->origin.bytes);
    if (!files->workspace->in_place)
        fresh_save(files);
    else if (workspace_file_has_changed(files->workspace))
        files->dialog = DIALOG_CONFLICT;
    else
        path_save(files);
}

static void chosen_save(FileCommands *files) {
    if (!text_ends_with(files->path.bytes, ".frond"))
        text_printf(&files->path, ".frond");
    if (file_name_is_taken(files->path.bytes))
        files->dialog = DIALOG_REPLACE;
    else
        path_save(files);
}

void files_save_as(FileCommands *files) {
    Text name = {0};
    export_name(workspace_document(files->workspace), ".frond", &name);
    browser_open(&files->browser, files->workspace->origin.bytes, name.bytes);
    files->dialog = DIALOG_SAVE_AS;
    text_free(&name);
}

void files_open(FileCommands *files) {
    browser_open(&files->browser, files->workspace->origin.bytes, "");
    files->dialog = DIALOG_OPEN;
}

static void path_open(FileCommands *files) {
    viewer_depart(files->workspace->viewer, (Departure){DEPART_OPEN, .name = files->path.bytes});
}

void files_new(FileCommands *files) {
    viewer_depart(files->workspace->viewer,
                  (Departure){DEPART_TEXT, .name = "new", .text = FIRST_TEXT});
}

void files_new_solid(FileCommands *files) {
    viewer_depart(files->workspace->viewer,
                  (Departure){DEPART_TEXT, .name = "new", .text = FIRST_SOLID_TEXT});
}

void files_paste(FileCommands *files) {
    Viewer *viewer = files->workspace->viewer;
    const char *text = glfwGetClipboardString(NULL);
    if (text && *text)
        viewer_depart(viewer, (Departure){DEPART_TEXT, .name = "pasted", .text = text});
    else
        hud_notify(&viewer->hud, "The clipboard has no text");
}

static void text_copy(FileCommands *files) {
    glfwSetClipboardString(NULL, edit_buffer_text(&files->workspace->buffer));
    hud_notify(&files->workspace->viewer->hud, "Copied the model's text");
}

static bool orphan_is_of(const OrphanedEdits *orphan, const Workspace *workspace) {
    return strcmp(orphan->edits.model, workspace->origin.bytes) == 0 &&
           strcmp(orphan->edits.entry, workspace->entry.bytes) == 0;
}

void files_offer_recovery(FileCommands *files, bool any) {
    orphans_find(&files->orphans, &files->workspace->recovery);
    for (int i = files->orphans.all.count; i-- > 0;) {
        if (any || orphan_is_of(&files->orphans.all.items[i], files->workspace)) {
            files->orphan = i;
            files->dialog = DIALOG_RECOVER;
        }
    }
}

static void orphan_offer(FileCommands *files) {
    files->dialog = DIALOG_RECOVER;
}

/* If its model is gone, the text takes the place of a new one, which has no file to be saved over.
 */
static void orphan_restore(FileCommands *files) {
    Workspace *workspace = files->workspace;
    Viewer *viewer = workspace->viewer;
    const OrphanedEdits *orphan = &files->orphans.all.items[files->orphan];
    const UnsavedEdits *edits = &orphan->edits;
    if (!orphan_is_of(orphan, workspace) && strcmp(edits->model, "-") != 0)
        viewer_depart(viewer, (Departure){DEPART_OPEN, .name = edits->model,
                                          .entry = *edits->entry ? edits->entry : NULL});
    workspace_follow(workspace);
    if (!orphan_is_of(orphan, workspace))
        viewer_depart(viewer, (Departure){DEPART_TEXT, .name = "restored", .text = FIRST_TEXT});
    workspace_follow(workspace);
    if (!recovery_adopt(&workspace->recovery, orphan->path)) {
        hud_notify(&viewer->hud, "Another window has taken those edits");
        return;
    }
    workspace->file_hash = edits->file_hash;
    workspace->recovery_stale = true;
    workspace_propose_text(workspace, edits->text, CAMERA_FOLLOWS, true);
}

static void orphan_discard(FileCommands *files) {
    Recovery recovery = {0};
    recovery_adopt(&recovery, files->orphans.all.items[files->orphan].path);
    recovery_discard(&recovery);
}

void files_describe_menu(FileCommands *files) {
    static const struct {
        const char *label, *keys;
        FileAction action;
    } commands[] = {{"New", "Ctrl+N", files_new},
                    {"New in 3D", "Ctrl+Shift+N", files_new_solid},
                    {"Open…", "Ctrl+O", files_open},
                    {"Paste a model", "Ctrl+V", files_paste},
                    {"Copy the text", NULL, text_copy},
                    {"Save", "Ctrl+S", files_save},
                    {"Save as…", "Ctrl+Shift+S", files_save_as}};
    if (ui_button("File", UI_QUIET)) {
        recent_read(&files->recent);
        orphans_find(&files->orphans, &files->workspace->recovery);
        ui_popup_open("File");
    }
    if (!ui_menu_begin("File"))
        return;
    for (int i = 0; i < COUNT_OF(commands); i++)
        if (ui_item(commands[i].label, commands[i].keys, false))
            files->action = commands[i].action;
    int recent = files->recent.paths.count,
        orphans = files->workspace->viewer->unsaved ? 0 : files->orphans.all.count;
    for (int i = 0; i < recent + orphans; i++) {
        const char *path = i < recent ? files->recent.paths.items[i]
                                      : files->orphans.all.items[i - recent].edits.model;
        if (i == 0 || i == recent)
            ui_heading(i < recent ? "Recent" : "Unsaved edits");
        Text label = {0};
        text_printf(&label, "%s##%s %d", path_name(path), i < recent ? "recent" : "unsaved",
                    i < recent ? i + 1 : i - recent + 1);
        if (ui_item(label.bytes, NULL, false)) {
            text_set(&files->path, path);
            files->orphan = i - recent;
            files->action = i < recent ? path_open : orphan_offer;
        }
        ui_tooltip(path);
        text_free(&label);
    }
    ui_popup_end();
}

/* Enter gives the first answer, and Esc the last. */
static const struct {
    const char *name, *question, *explanation;
    struct {
        const char *label;
        FileAction action;
    } answers[3];
} questions[] = {
    [DIALOG_UNSAVED] = {"unsaved",
                        "Save your edits of “%s”?",
                        "Otherwise they are lost.",
                        {{"Save", files_save},
                         {"Discard", edits_abandon},
                         {"Cancel", dialog_cancel}}},
    [DIALOG_CONFLICT] =
        {"changed",
         "“%s” has changed on disk",
         "Something else has written it since you began to edit. A copy keeps both versions.",
         {{"Save a copy", fresh_save}, {"Overwrite", path_save}, {"Cancel", dialog_cancel}}},
    [DIALOG_REPLACE] = {"taken",
                        "“%s” already exists",
                        "Saving under this name would replace it.",
                        {{"Another name", files_save_as},
                         {"Replace", path_save},
                         {"Cancel", dialog_cancel}}},
    [DIALOG_RECOVER] =
        {"recover",
         "Restore your edits of “%s”?",
         "Frond ended before they were saved. If you decide later, they wait in the File menu.",
         {{"Restore", orphan_restore}, {"Discard", orphan_discard}, {"Later", dialog_cancel}}},
};

static FileAction question_describe(const FileCommands *files, int key) {
    DialogKind kind = files->dialog;
    const char *subject = kind == DIALOG_RECOVER
                              ? files->orphans.all.items[files->orphan].edits.model
                          : kind == DIALOG_UNSAVED ? files->workspace->origin.bytes
                                                   : files->path.bytes;
    Text question = {0};
    text_printf(&question, questions[kind].question, path_name(subject));
    ui_window_begin(questions[kind].name, &(UiWindow){{ui_size().x / 2, ui_size().y * 0.45},
                                                      {0.5, 0.5},
                                                      {double_min(DIALOG_WIDTH, ui_size().x - 8)},
                                                      .flags = UI_OPAQUE});
    ui_text(UI_TITLE, UI_BRIGHT, 0, question.bytes);
    ui_text(UI_BODY, UI_DIM, 0, questions[kind].explanation);
    ui_space(4);
    int answer = key == GLFW_KEY_ENTER || key == GLFW_KEY_KP_ENTER ? 0
                 : key == GLFW_KEY_ESCAPE                          ? 2
                                                                   : -1;
    for (int i = 0; i < COUNT_OF(questions[kind].answers); i++) {
        if (i)
            ui_same_line();
        answer =
            ui_button(questions[kind].answers[i].label, i ? UI_PLAIN : UI_PRIMARY) ? i : answer;
    }
    ui_window_end();
    text_free(&question);
    return answer < 0 ? NULL : questions[kind].answers[answer].action;
}

static FileAction choice_describe(FileCommands *files, int key) {
    bool saving = files->dialog == DIALOG_SAVE_AS;
    UiPoint size = ui_size();
    ui_window_begin(saving ? "save" : "open", &(UiWindow){{size.x / 2, size.y / 2},
                                                          {0.5, 0.5},
                                                          {double_min(BROWSER_WIDTH, size.x - 8),
                                                           double_min(BROWSER_HEIGHT, size.y - 8)},
                                                          .flags = UI_OPAQUE});
    ui_text(UI_TITLE, UI_BRIGHT, 0,
            saving ? "Save the model as" : "Open a model, a flame or a picture that Frond made");
    FileAction action = !browser_describe(&files->browser, saving, &files->path) ? NULL
                        : saving                                                 ? chosen_save
                                                                                 : path_open;
    ui_same_line();
    if (ui_button("Cancel", UI_PLAIN) || key == GLFW_KEY_ESCAPE)
        action = dialog_cancel;
    ui_window_end();
    return action;
}

bool files_describe_dialog(FileCommands *files, const InputEvent *event) {
    if (files->dialog == DIALOG_NONE)
        return false;
    int key = event->action == GLFW_PRESS ? input_pressed_key(event) : 0;
    ui_draw_rect((UiRect){0, 0, ui_size().x, ui_size().y}, 0, 0, ui_fade(UI_SURFACE, 0.55));
    FileAction action =
        files->dialog >= DIALOG_OPEN ? choice_describe(files, key) : question_describe(files, key);
    files->action = action ? action : files->action;
    return true;
}

void files_act(FileCommands *files) {
    Viewer *viewer = files->workspace->viewer;
    FileAction action = files->action;
    files->action = NULL;
    if (action) {
        files->dialog = DIALOG_NONE;
        viewer->stale = true;
        action(files);
    }
    if (viewer->departure.kind != DEPART_NONE && files->dialog != DIALOG_CONFLICT)
        files->dialog = DIALOG_UNSAVED;
}

void files_free(FileCommands *files) {
    text_free(&files->path);
    browser_free(&files->browser);
    recent_free(&files->recent);
    orphans_free(&files->orphans);
}

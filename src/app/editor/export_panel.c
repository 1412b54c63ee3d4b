#include "app/editor/export_panel.h"

#include "app/film/timeline.h"
#include "app/progress.h"

#include <stdio.h>

static const double KEY_GAP = 3, USUAL_SECONDS = 10;

/* In pixels, or with no height in sizes of the picture on show. */
typedef struct {
    int width, height;
} ExportSize;

static const ExportSize picture_sizes[] = {{2}, {1}, {4}, {1920, 1080}, {3840, 2160}, {7680, 4320}};
static const ExportSize film_sizes[] = {{1280, 720}, {1}, {640, 360}, {1920, 1080}, {3840, 2160}};
static const char *const film_endings[] = {".mp4", ".webm", ".gif", ".y4m"};

/* Video needs even sides. */
static NumberText size_format(ExportSize size, const Window *window) {
    NumberText formatted;
    if (!size.height)
        size = (ExportSize){size.width * window_picture_width(window), size.width * window->height};
    snprintf(formatted.text, sizeof formatted.text, "%dx%d", int_max(size.width & ~1, 2),
             int_max(size.height & ~1, 2));
    return formatted;
}

static NumberText sizes_describe(const ExportSize *sizes, int count, int *chosen,
                                 const Window *window) {
    static const char *const notes[] = {"", "as shown", "twice", "", "four times"};
    if (ui_combo_begin("Size", size_format(sizes[*chosen], window).text)) {
        for (int i = 0; i < count; i++) {
            char label[96];
            snprintf(label, sizeof label, "%s##%d", size_format(sizes[i], window).text, i + 1);
            if (ui_item(label, sizes[i].height ? NULL : notes[sizes[i].width], i == *chosen))
                *chosen = i;
        }
        ui_combo_end();
    }
    return size_format(sizes[*chosen], window);
}

static void picture_describe(ExportPanel *panel, Viewer *viewer) {
    ui_heading("Picture");
    ui_group_begin("picture");
    NumberText size = sizes_describe(picture_sizes, COUNT_OF(picture_sizes), &panel->picture_size,
                                     &viewer->window);
    if (ui_button("Save a picture", UI_PRIMARY))
        export_job_start(&panel->job, viewer, "render", ".png",
                         (char *[]){"--size", size.text, NULL});
    ui_group_end();
}

static void film_describe(ExportPanel *panel, Viewer *viewer) {
    bool keyed = viewer->document->input.model.key_count > 0;
    ui_heading("Film");
    ui_group_begin("film");
    NumberText size = sizes_describe(film_sizes, COUNT_OF(film_sizes), &panel->film_size,
                                     &viewer->window),
               seconds;
    if (ui_combo_begin("Format", film_endings[panel->film_format] + 1)) {
        for (int i = 0; i < COUNT_OF(film_endings); i++)
            if (ui_item(film_endings[i] + 1, NULL, i == panel->film_format))
                panel->film_format = i;
        ui_combo_end();
    }
    panel->film_seconds = panel->film_seconds > 0 ? panel->film_seconds : USUAL_SECONDS;
    if (!keyed)
        ui_slider("Seconds", &panel->film_seconds, 1, 60, 0);
    snprintf(seconds.text, sizeof seconds.text, "%g", panel->film_seconds);
    if (ui_button("Save a film", UI_PLAIN))
        export_job_start(
            &panel->job, viewer, "film", film_endings[panel->film_format],
            (char *[]){"--size", size.text, keyed ? NULL : "--seconds", seconds.text, NULL});
    ui_group_end();
}

static void job_describe(ExportJob *job) {
    char line[256];
    snprintf(line, sizeof line, "Drawing %s: %.0f%%", job->path.bytes, 100 * job->progress);
    ui_text(UI_BODY, UI_BRIGHT, 0, line);
    ui_text(UI_SMALL, UI_DIM, 0,
            job->progress > 0 ? progress_time_left(job->reported - job->started, job->progress).text
                              : "Starting");
    UiRect bar = ui_area(job->progress > 0 ? "progress" : "starting", ui_room().width, 6).rect;
    ui_draw_rect(bar, 3, 0, 0xffffff20);
    bar.width *= clamp(job->progress, 0, 1);
    ui_draw_rect(bar, 3, 0, UI_ACCENT);
    if (ui_button("Cancel", UI_PLAIN))
        export_job_cancel(job);
}

static void key_add(ExportPanel *panel, Workspace *workspace) {
    Edit edit = workspace_edit(workspace);
    Settings camera = {0};
    Arena arena = {0};
    document_describe_camera(workspace_document(workspace), &camera, &arena);
    if (!settings_has(&camera, SETTING_EYE))
        settings_mark(&camera,
                      SETTING_ROLL); /* even 0, or the roll of the other keys would hold here */
    if (settings_has(&camera, SETTING_ADDRESS)) {
        hud_notify(&workspace->viewer->hud, "This view is too deep for a key");
    } else {
        panel->time =
            edit.model->key_count ? edit.model->keys[edit.model->key_count - 1].time + KEY_GAP : 0;
        edit_add_key(&edit, panel->time, &camera);
        workspace_propose(workspace, &edit, CAMERA_HELD);
    }
    arena_free(&arena);
}

static void keys_describe(ExportPanel *panel, Workspace *workspace) {
    Edit edit = workspace_edit(workspace);
    const Model *model = edit.model;
    ui_heading("Keys");
    if (!model->key_count)
        ui_text(UI_SMALL, UI_DIM, 0,
                "A film passes through its keys. With none, it moves by itself from this view.");
    if (ui_button("Add this view as a key", UI_PLAIN))
        key_add(panel, workspace);
    double end = model->key_count ? model->keys[model->key_count - 1].time : 0;
    if (end > 0)
        panel->scrubbing |= ui_slider("Time", &panel->time, 0, end, 2);
    for (int i = 0; i < model->key_count; i++) {
        char name[32];
        double time = model->keys[i].time;
        snprintf(name, sizeof name, "key %d", i + 1);
        ui_group_begin(name);
        if (ui_button("Go", UI_PLAIN)) {
            panel->time = time;
            panel->scrubbing = true;
        }
        ui_same_line();
        if (ui_button("Remove", UI_QUIET))
            edit_remove_key(&edit, i);
        ui_same_line();
        if (ui_number("##seconds", &time, 0.02) && time >= 0 &&
            (i == 0 || time > model->keys[i - 1].time) &&
            (i + 1 == model->key_count || time < model->keys[i + 1].time))
            edit_key_time(&edit, i, time);
        ui_tooltip("Its time, in seconds");
        ui_group_end();
    }
    if (edit.splices.count)
        workspace_propose(workspace, &edit, CAMERA_HELD);
}

void export_panel_describe(ExportPanel *panel, Workspace *workspace) {
    ui_disabled_begin(export_job_is_running(&panel->job));
    picture_describe(panel, workspace->viewer);
    film_describe(panel, workspace->viewer);
    ui_disabled_end();
    if (export_job_is_running(&panel->job))
        job_describe(&panel->job);
    keys_describe(panel, workspace);
}

/* What the keys give stays in force afterwards, as if it had been chosen with the viewer's keys. */
static void keys_scrub(Viewer *viewer, double time) {
    Document *last = viewer->document;
    Timeline timeline;
    Overrides changes = {0};
    Error error;
    timeline_open(&timeline, &last->input.model, 0);
    timeline_lets(&timeline, time, &changes);
    timeline_settings(&timeline, time, &changes.settings);
    settings_drop_camera(&changes.settings);
    for (SettingId id = 0; id < SETTING_COUNT; id++)
        if (settings_has(&changes.settings, id))
            document_release_setting(last, id);
    Document *next = document_varied(last, &changes, &error);
    if (next && timeline.moves) {
        Settings aim = timeline_resolve(&timeline, time, &next->input.model, &changes.settings);
        settings_overlay(&next->scene.settings, &aim);
        Rig rig;
        if ((next->moved = rig_open(&rig, &next->scene, viewer_aspect(viewer), &error)))
            next->rig = rig;
    }
    timeline_close(&timeline);
    overrides_free(&changes);
    if (next)
        viewer_morph(viewer, next);
    else
        hud_notify(&viewer->hud, "%s", error.message);
}

void export_panel_act(ExportPanel *panel, Viewer *viewer) {
    export_job_poll(&panel->job, viewer);
    if (panel->scrubbing)
        keys_scrub(viewer, panel->time);
    panel->scrubbing = false;
}

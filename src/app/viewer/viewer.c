#include "app/viewer/viewer.h"

#include "app/viewer/adjust.h"
#include "app/viewer/departure.h"
#include "app/viewer/export.h"
#include "base/log.h"

#include <stdio.h>
#include <string.h>

void viewer_show_error(Viewer *viewer, const Error *error) {
    log_error(error);
    text_free(&viewer->hud.error);
    text_printf(&viewer->hud.error, "%s", error->message);
    viewer->stale = true;
}

static void document_replace(Viewer *viewer, Document *next) {
    bool retitled = !viewer->document ||
                    strcmp(viewer->document->input.model.title, next->input.model.title) != 0;
    viewer->replacements++;
    document_free(viewer->document);
    viewer->document = next;
    viewer->stale = true;
    if (viewer->let >= next->input.model.parameter_count)
        viewer->let = 0;
    if (retitled)
        window_set_title(&viewer->window, next->input.model.title);
}

void viewer_show(Viewer *viewer, Document *next) {
    document_attach(next, &viewer->window.gpu, viewer->document);
    document_replace(viewer, next);
}

void viewer_morph(Viewer *viewer, Document *next) {
    document_take_over(next, viewer->document);
    document_replace(viewer, next);
    viewer->morphed = true;
}

void viewer_go_home(Viewer *viewer) {
    Error error;
    Document *next = document_at_home(viewer->document, viewer_aspect(viewer), &error);
    viewer->controls = (Controls){0};
    viewer->document->aspect = viewer_aspect(viewer);
    if (next)
        viewer_show(viewer, next);
    else
        viewer_show_error(viewer, &error);
}

void viewer_report_saving(Viewer *viewer, bool saved, const char *path, const Error *error) {
    const char *stats = viewer->options->stats;
    if (saved && !(stats && strcmp(stats, "-") == 0)) {
        puts(path);
        fflush(stdout);
    }
    if (saved) {
        hud_notify(&viewer->hud, "Saved %s", path);
    } else {
        log_error(error);
        hud_notify(&viewer->hud, "Not saved: %s", error->message);
    }
    viewer->stale = true;
}

void viewer_save_screenshot(Viewer *viewer, const LiveFrame *frame) {
    Text path = {0};
    Error error;
    bool saved = export_picture(viewer->document, frame, &path, &error);
    viewer_report_saving(viewer, saved, path.bytes, &error);
    text_free(&path);
    viewer->screenshot_pending = false;
}

static void view_save(Viewer *viewer) {
    Text path = {0};
    Error error;
    bool saved = export_model(viewer->document, &path, &error);
    viewer_report_saving(viewer, saved, path.bytes, &error);
    text_free(&path);
}

static void autopilot_switch(Viewer *viewer, bool on) {
    viewer->autopilot_on = on;
    autopilot_free(viewer->document->pilot);
    viewer->document->pilot = NULL;
    hud_notify(&viewer->hud, on ? "Autopilot, until you steer" : "Autopilot off");
}

bool viewer_steer(Viewer *viewer, double seconds) {
    const Window *window = &viewer->window;
    Document *document = viewer->document;
    if (viewer->screenshot_pending)
        return false;
    bool steered = controls_steer(&viewer->controls, &window->events, seconds,
                                  window_picture_width(window), window->height, &document->rig);
    if (viewer->autopilot_on && steered)
        autopilot_switch(viewer, false);
    bool flown = viewer->autopilot_on && !window->minimized;
    if (flown && !document->pilot)
        document->pilot =
            autopilot_new(&document->rig, viewer_aspect(viewer), document->scene.settings.seed);
    if (flown)
        autopilot_step(document->pilot, seconds);
    document->moved |= steered || flown;
    return steered || flown;
}

static void press_handle(Viewer *viewer, KeyPress press) {
    int step = press.shift ? -1 : 1;
    for (SettingId id = 0; id < SETTING_COUNT; id++) /* the code of a letter's key is its capital */
        if (setting_table[id].key && setting_table[id].key == press.key)
            setting_step(viewer, id, step);
    switch (press.key) {
    case GLFW_KEY_N:
    case GLFW_KEY_PAGE_DOWN:
        viewer_depart(viewer, (Departure){DEPART_STEP, step});
        break;
    case GLFW_KEY_PAGE_UP:
        viewer_depart(viewer, (Departure){DEPART_STEP, -1});
        break;
    case GLFW_KEY_COMMA:
    case GLFW_KEY_PERIOD:
        iterate_step(viewer, press.key == GLFW_KEY_COMMA ? -1 : 1);
        break;
    case GLFW_KEY_Z:
    case GLFW_KEY_T:
        slice_move(viewer, press.key == GLFW_KEY_T ? step : 0);
        break;
    case GLFW_KEY_L:
        let_choose(viewer, step);
        break;
    case GLFW_KEY_R:
    case GLFW_KEY_HOME:
        viewer_go_home(viewer);
        break;
    case GLFW_KEY_U:
        viewer->controls = (Controls){0};
        if (viewer->embedded)
            viewer->skip = 1;
        else
            autopilot_switch(viewer, !viewer->autopilot_on);
        break;
    case GLFW_KEY_BACKSPACE:
        viewer_depart(viewer, (Departure){DEPART_BACK});
        break;
    case GLFW_KEY_X:
    case GLFW_KEY_F12:
        viewer->screenshot_pending = true;
        viewer->controls = (Controls){0};
        break;
    case GLFW_KEY_V:
        view_save(viewer);
        break;
    case GLFW_KEY_F:
    case GLFW_KEY_F11:
        window_toggle_fullscreen(&viewer->window);
        break;
    case GLFW_KEY_TAB:
        window_capture(&viewer->window, !viewer->window.captured);
        hud_notify(&viewer->hud, viewer->window.captured ? "Tab frees the mouse" : "Mouse freed");
        break;
    case GLFW_KEY_H:
    case GLFW_KEY_F1:
        viewer->hud.help = !viewer->hud.help;
        text_free(&viewer->hud.notice);
        break;
    case GLFW_KEY_I:
        viewer->hud.readout = !viewer->hud.readout;
        break;
    default:
        break;
    }
}

/* Whether a key quits, writes a file or gives a way to the desktop. */
static bool key_is_privileged(int key) {
    return key == GLFW_KEY_ESCAPE || key == GLFW_KEY_X || key == GLFW_KEY_F12 ||
           key == GLFW_KEY_V || key == GLFW_KEY_F || key == GLFW_KEY_F11;
}

static void presses_gather(Viewer *viewer) {
    static const int buttons[][2] = {{GLFW_GAMEPAD_BUTTON_DPAD_RIGHT, GLFW_KEY_PAGE_DOWN},
                                     {GLFW_GAMEPAD_BUTTON_DPAD_LEFT, GLFW_KEY_PAGE_UP},
                                     {GLFW_GAMEPAD_BUTTON_X, GLFW_KEY_P},
                                     {GLFW_GAMEPAD_BUTTON_Y, GLFW_KEY_Y},
                                     {GLFW_GAMEPAD_BUTTON_BACK, GLFW_KEY_HOME},
                                     {GLFW_GAMEPAD_BUTTON_START, GLFW_KEY_H}};
    const Events *events = &viewer->window.events;
    for (int i = 0; i < events->presses.count; i++) {
        if (viewer->options->locked && key_is_privileged(events->presses.items[i].key))
            continue;
        if (events->presses.items[i].key == GLFW_KEY_ESCAPE && !events->presses.items[i].repeated)
            viewer_depart(viewer, (Departure){DEPART_QUIT});
        ARRAY_PUSH(viewer->presses, events->presses.items[i]);
    }
    for (int i = 0; i < COUNT_OF(buttons); i++)
        if (events->buttons_pressed[buttons[i][0]])
            ARRAY_PUSH(viewer->presses, (KeyPress){buttons[i][1]});
}

/* A run of changes to a `let` rebuilds the model once, so a held key cannot outrun it. */
static void presses_handle(Viewer *viewer) {
    int done = 0;
    double steps = 0;
    for (; done < viewer->presses.count && !viewer->screenshot_pending; done++) {
        KeyPress press = viewer->presses.items[done];
        int nudge = (press.key == GLFW_KEY_RIGHT_BRACKET) - (press.key == GLFW_KEY_LEFT_BRACKET);
        steps += press.shift ? 0.1 * nudge : nudge;
        viewer->stale = true;
        if (nudge || press.repeated)
            continue;
        if (steps != 0)
            let_change(viewer, steps);
        steps = 0;
        press_handle(viewer, press);
    }
    if (steps != 0)
        let_change(viewer, steps);
    viewer->presses.count -= done;
    for (int i = 0; i < viewer->presses.count; i++)
        viewer->presses.items[i] = viewer->presses.items[i + done];
}

void viewer_handle_events(Viewer *viewer) {
    const Events *events = &viewer->window.events;
    viewer->stale |= hud_expire(&viewer->hud) || events->damaged;
    if (events->dropped.length && !viewer->options->locked)
        viewer_depart(viewer, (Departure){DEPART_OPEN, .name = events->dropped.bytes});
    presses_gather(viewer);
    viewer->touched |= viewer->presses.count > 0 || events->clicked;
    presses_handle(viewer);
    if (viewer->screenshot_pending) {
        hud_notify(&viewer->hud, "Finishing the screenshot…");
        return;
    }
    if (events->clicked)
        viewer_depart(viewer,
                      (Departure){DEPART_PICK, .click = {events->click[0], events->click[1]}});
    if (viewer->embedded)
        return;
    if (viewer->document->input.from_file && !viewer->unsaved &&
        watch_poll(&viewer->watch, viewer->document->operand))
        viewer_reload(viewer);
    /* Until the user moves, the subject is kept fitted to the window. */
    if (!viewer->document->moved && viewer->document->aspect != viewer_aspect(viewer))
        viewer_go_home(viewer);
}

void viewer_reset(Viewer *viewer) {
    document_free(viewer->parent);
    viewer->parent = NULL;
    viewer->controls = (Controls){0};
    viewer->let = viewer->skip = viewer->presses.count = 0;
    viewer->screenshot_pending = viewer->hud.help = viewer->hud.readout = false;
    text_free(&viewer->hud.error);
    text_free(&viewer->hud.notice);
}

void viewer_close(Viewer *viewer) {
    document_free(viewer->document);
    document_free(viewer->parent);
    model_list_free(&viewer->models);
    ARRAY_FREE(viewer->presses);
    arena_free(&viewer->departure_strings);
    overlay_close(&viewer->overlay);
    hud_close(&viewer->hud);
    window_close(&viewer->window);
}

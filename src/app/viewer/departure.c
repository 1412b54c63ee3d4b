#include "app/viewer/departure.h"

#include "app/viewer/adjust.h"
#include "platform/clock.h"

static const double SEARCH_SECONDS = 1; /* for a model that opens, among broken ones */

void viewer_enter(Viewer *viewer, Document *next) {
    viewer_show(viewer, next);
    viewer->entries++;
}

/* The command line's look carries over to other models; its camera and its lets do not. Unless
 * `text` is NULL, it is the model, and the operand only its name. */
static bool viewer_open_model(Viewer *viewer, ModelListEntry item, const char *text, Error *error) {
    Overrides overrides = {.settings = viewer->options->asked.settings, .entry = item.entry};
    settings_drop_camera(&overrides.settings);
    Watch watch = watch_start(item.operand);
    Document *next = text ? document_open_text(item.operand, false, text, &overrides,
                                               viewer_aspect(viewer), error)
                          : document_open(item.operand, &overrides, viewer->options->quiet,
                                          viewer_aspect(viewer), error);
    if (!next)
        return false;
    document_free(viewer->parent);
    viewer->parent = NULL;
    viewer->watch = watch;
    viewer->models.unlisted = text != NULL;
    viewer->controls = (Controls){0};
    viewer->let = 0;
    text_free(&viewer->hud.error);
    text_free(&viewer->hud.notice);
    viewer_enter(viewer, next);
    if (!viewer->hud.readout)
        hud_notify(&viewer->hud, "%s", next->input.model.title);
    return true;
}

static void model_step(Viewer *viewer, int step) {
    if (viewer->embedded) {
        viewer->skip = step;
        return;
    }
    ModelList *models = &viewer->models;
    double deadline = clock_seconds() + SEARCH_SECONDS;
    for (int tried = 0; tried < models->entries.count; tried++) {
        Error error;
        models->current = index_step(models->current, step, models->entries.count);
        if (viewer_open_model(viewer, models->entries.items[models->current], NULL, &error)) {
            if (tried)
                hud_notify(&viewer->hud, "Passed over %d that could not be opened", tried);
            return;
        }
        viewer_show_error(viewer, &error);
        if (clock_seconds() > deadline)
            return;
    }
}

/* In the Mandelbrot set, opens the Julia set of the point that was clicked. */
static void julia_enter(Viewer *viewer, const double click[2]) {
    Document *document = viewer->document;
    const Model *model = &document->input.model;
    Affine back;
    if (!affine_invert(&document->rig.camera.frame, 2, &back))
        return;
    Vec3 place = vec_scale(vec(click[0], click[1], 0), 1.0 / window_picture_width(&viewer->window));
    Error error;
    Text text = {0};
    if (!model->kind->pick(model, affine_apply(&back, place), &text))
        return;
    Document *next = document_of_text(document, "julia", &text, &error);
    text_free(&text);
    if (!next) {
        hud_notify(&viewer->hud, "That point is too far out to have a Julia set worth drawing");
        return;
    }
    live_free(document->live);
    document->live = NULL;
    viewer->parent = document;
    viewer->document = NULL;
    viewer->controls = (Controls){0};
    viewer_enter(viewer, next);
    hud_notify(&viewer->hud, "%s. Backspace goes back", next->input.model.title);
}

static void julia_leave(Viewer *viewer) {
    if (!viewer->parent)
        return;
    viewer->controls = (Controls){0};
    text_free(&viewer->hud.notice);
    autopilot_free(viewer->parent->pilot);
    viewer->parent->pilot = NULL;
    viewer_enter(viewer, viewer->parent);
    viewer->parent = NULL;
}

void viewer_reload(Viewer *viewer) {
    Error error;
    Document *next = document_reloaded(viewer->document, &error);
    if (!next) {
        viewer_show_error(viewer, &error);
        return;
    }
    text_free(&viewer->hud.error);
    model_list_fill(&viewer->models, next);
    viewer_enter(viewer, next);
    hud_notify(&viewer->hud, "Reloaded");
}

static void file_enter(Viewer *viewer, ModelListEntry item) {
    Error error;
    viewer->screenshot_pending = false;
    if (viewer_open_model(viewer, item, NULL, &error))
        model_list_fill(&viewer->models, viewer->document);
    else
        viewer_show_error(viewer, &error);
}

static void text_enter(Viewer *viewer, const char *name, const char *text) {
    Error error;
    if (!viewer_open_model(viewer, (ModelListEntry){name}, text, &error))
        viewer_show_error(viewer, &error);
}

static bool departure_is_possible(const Viewer *viewer, const Departure *departure) {
    return departure->kind == DEPART_PICK ? viewer->document->input.model.kind->pick != NULL
                                          : departure->kind != DEPART_BACK || viewer->parent;
}

void viewer_depart(Viewer *viewer, Departure departure) {
    if (!departure_is_possible(viewer, &departure))
        return;
    Arena strings = {0};
    departure.name = arena_string(&strings, departure.name);
    departure.entry = arena_string(&strings, departure.entry);
    departure.text = arena_string(&strings, departure.text);
    arena_free(&viewer->departure_strings);
    viewer->departure_strings = strings;
    viewer->departure = departure;
    viewer->stale = true;
    if (!viewer->unsaved)
        viewer_depart_anyway(viewer);
}

void viewer_depart_anyway(Viewer *viewer) {
    Departure departure = viewer->departure;
    viewer->departure.kind = DEPART_NONE;
    switch (departure.kind) {
    case DEPART_QUIT:
        viewer->quitting = true;
        break;
    case DEPART_STEP:
        model_step(viewer, departure.step);
        break;
    case DEPART_OPEN:
        file_enter(viewer, (ModelListEntry){departure.name, departure.entry});
        break;
    case DEPART_TEXT:
        text_enter(viewer, departure.name, departure.text);
        break;
    case DEPART_PICK:
        julia_enter(viewer, departure.click);
        break;
    case DEPART_BACK:
        julia_leave(viewer);
        break;
    case DEPART_NONE:
        break;
    }
}

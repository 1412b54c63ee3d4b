#include "engine/document.h"

#include "formats/formats.h"

#include <string.h>

static Document *document_new(const char *operand, const Overrides *overrides, double aspect) {
    Document *document = NEW(Document, 1);
    document->overrides = overrides_copy(overrides);
    document->operand = arena_string(&document->overrides.arena, operand);
    document->aspect = aspect;
    return document;
}

/* With the same operand and overrides. */
static Document *document_like(const Document *original, double aspect) {
    Document *document = document_new(original->operand, &original->overrides, aspect);
    document->quiet = original->quiet;
    return document;
}

/* Frees a document that has neither an input nor a scene. */
static Document *document_abandon(Document *document) {
    overrides_free(&document->overrides);
    free(document);
    return NULL;
}

static bool scene_and_rig_open(Document *document, const Settings *asked, Error *error) {
    if (!scene_open(&document->scene, &document->input.model, asked, error))
        return false;
    if (rig_open(&document->rig, &document->scene, document->aspect, error))
        return true;
    scene_close(&document->scene);
    return false;
}

/* An L-system may be of any size at its next step. Its camera is fitted afresh, or if that has been
 * moved, keeps its place relative to the drawing's box. */
static void camera_refit(Document *document, const Document *last) {
    const Subject *before = &last->scene.subject, *after = &document->scene.subject;
    double ratio = vec_distance(before->low, before->high) / vec_distance(after->low, after->high);
    if (!last->moved || !(ratio > 0 && isfinite(ratio)))
        return;
    Affine shrink = affine_scaling(vec(ratio, ratio, ratio));
    shrink.shift = vec_add_scaled(vec_mix(before->low, before->high, 0.5),
                                  vec_mix(after->low, after->high, 0.5), -ratio);
    document->rig = last->rig;
    document->rig.scene = &document->scene;
    document->rig.camera.frame = affine_compose(&last->rig.camera.frame, &shrink);
    document->moved = true;
}

/* Finishes a document that has its input, or frees it. The camera is that of `last`, unless that is
 * NULL or its address does not exist in this model. */
static Document *document_finish_with(Document *document, const Document *last, bool by_address,
                                      Error *error) {
    Input *input = &document->input;
    if (last && last->input.model.space == input->model.space) {
        Settings settings = input->asked.settings;
        if (by_address)
            rig_describe(&last->rig, &settings, &document->overrides.arena);
        else
            document_describe_camera(last, &settings, &document->overrides.arena);
        if (scene_and_rig_open(document, &settings, error)) {
            document->log_zoom = document_log_zoom(last);
            document->moved = last->moved;
            return document;
        }
    }
    if (scene_and_rig_open(document, &input->asked.settings, error))
        return document;
    input_close(input);
    return document_abandon(document);
}

static Document *document_finish(Document *document, const Document *last, Error *error) {
    return document_finish_with(document, last, true, error);
}

Document *document_open_text(const char *name, bool from_file, const char *text,
                             const Overrides *overrides, double aspect, Error *error) {
    Document *document = document_new(name, overrides, aspect);
    document->quiet = true;
    return input_open_text(&document->input, name, from_file, text, &document->overrides, error)
               ? document_finish(document, NULL, error)
               : document_abandon(document);
}

Document *document_open(const char *operand, const Overrides *overrides, bool quiet, double aspect,
                        Error *error) {
    Document *document = document_new(operand, overrides, aspect);
    document->quiet = quiet;
    return input_open(&document->input, operand, &document->overrides, quiet, error)
               ? document_finish(document, NULL, error)
               : document_abandon(document);
}

Document *document_of_input(const Input *input, double aspect, Error *error) {
    Document *document = document_new(input->model.source.name, &(Overrides){0}, aspect);
    document->input.asked = overrides_copy(&input->asked);
    if (model_reparse(&document->input.model, &input->model, &input->asked, error))
        return document_finish(document, NULL, error);
    input_close(&document->input);
    return document_abandon(document);
}

void document_free(Document *document) {
    if (!document)
        return;
    autopilot_free(document->pilot);
    live_free(document->live);
    scene_close(&document->scene);
    input_close(&document->input);
    document_abandon(document);
}

void document_take_over(Document *document, Document *last) {
    live_replace_scene(last->live, &document->scene);
    document->live = last->live;
    last->live = NULL;
}

void document_attach(Document *document, Gpu *gpu, const Document *last) {
    document->live = live_new(gpu, &document->scene, last ? last->live : NULL);
}

/* Gives `document` the text of `last` under its own overrides. The file is not read: it may be
 * broken by now, or have been a pipe. */
static Document *document_rebuild(Document *document, const Document *last, bool follow,
                                  Error *error) {
    Input *input = &document->input;
    *input = (Input){.asked = overrides_copy(&last->input.asked),
                     .from_file = last->input.from_file,
                     .from_picture = last->input.from_picture};
    Settings overridden = document->overrides.settings;
    settings_drop(&overridden, SETTING_SHAPE); /* input_open may have put pixels for a path */
    settings_overlay(&input->asked.settings, &overridden);
    for (int i = 0; i < document->overrides.lets.count; i++)
        overrides_set_let(&input->asked, document->overrides.lets.items[i]);
    if (!model_reparse(&input->model, &last->input.model, &input->asked, error)) {
        overrides_free(&input->asked);
        return document_abandon(document);
    }

    return document_finish(document, follow ? last : NULL, error);
}

Document *document_with_setting(const Document *document, SettingId id, const char *value,
                                Error *error) {
    Document *next = document_like(document, document->aspect);
    if (!settings_set(&next->overrides.settings, &next->overrides.arena, id, value, error))
        return document_abandon(next);
    if (id != SETTING_STEPS || document->scene.stepping != STEPPING_GENERATIONS)
        return document_rebuild(next, document, true, error);
    next = document_rebuild(next, document, false, error);
    if (next)
        camera_refit(next, document);
    return next;
}

Document *document_with_let(const Document *document, Parameter let, Error *error) {
    Document *next = document_like(document, document->aspect);
    overrides_set_let(&next->overrides, let);
    return document_rebuild(next, document, true, error);
}

Document *document_varied(const Document *document, const Overrides *changes, Error *error) {
    Document *next = document_like(document, document->aspect);
    Settings overridden = next->overrides.settings;
    next->overrides.settings = changes->settings;
    settings_overlay(&next->overrides.settings, &overridden);
    for (int i = 0; i < changes->lets.count; i++)
        overrides_set_let(&next->overrides, changes->lets.items[i]);
    return document_rebuild(next, document, false, error);
}

Document *document_at_home(const Document *document, double aspect, Error *error) {
    return document_rebuild(document_like(document, aspect), document, false, error);
}

Document *document_of_text(const Document *document, const char *name, const Text *text,
                           Error *error) {
    Overrides overrides = {.settings = document->scene.settings};
    settings_drop_camera(&overrides.settings);
    Document *next = document_new(name, &overrides, document->aspect);
    next->quiet = document->quiet;
    return input_open_bytes(&next->input, name, text->bytes, text->length, &overrides, next->quiet,
                            error)
               ? document_finish(next, NULL, error)
               : document_abandon(next);
}

/* NaN, which equals nothing, if there is no such `let`. */
static double let_value(const Model *model, const char *name) {
    const Parameter *let = model_find_let(model, name);
    return let ? let->value : NAN;
}

/* Drops the overrides that an edit from `before` to `after` overrules. Returns whether it moved the
 * camera. */
static bool overrides_drop_edited(Overrides *overrides, const Model *before, const Model *after) {
    bool camera = false;
    for (SettingId id = 0; id < SETTING_COUNT; id++) {
        if (settings_differ(&before->settings, &after->settings, id)) {
            settings_drop(&overrides->settings, id);
            camera |= setting_scope(id) == SCOPE_CAMERA;
        }
    }
    if (camera)
        settings_drop_camera(&overrides->settings);
    int kept = 0;
    for (int i = 0; i < overrides->lets.count; i++) {
        Parameter override = overrides->lets.items[i];
        if (let_value(before, override.name) == let_value(after, override.name))
            overrides->lets.items[kept++] = override;
    }
    overrides->lets.count = kept;
    return camera;
}

/* Compares the two texts as they are written, with no overrides. */
static bool edits_apply(Overrides *overrides, const Document *document) {
    Overrides plain = {.entry = overrides->entry};
    Error unused; /* the caller reads the file again and reports the error */
    Input file;
    Model before, after;
    bool camera = false;
    if (!input_open(&file, document->operand, &plain, true, &unused))
        return false;
    if (model_reparse(&before, &document->input.model, &plain, &unused)) {
        if (model_reparse(&after, &file.model, &plain, &unused)) {
            camera = overrides_drop_edited(overrides, &before, &after);
            model_free(&after);
        }
        model_free(&before);
    }
    input_close(&file);
    return camera;
}

Document *document_reloaded(const Document *document, Error *error) {
    Document *next = document_like(document, document->aspect);
    bool camera = edits_apply(&next->overrides, document);
    if (!input_open(&next->input, next->operand, &next->overrides, next->quiet, error))
        return document_abandon(next);
    for (SettingId id = 0; id < SETTING_COUNT;
         id++) /* a picture keeps its camera in its stored options */
        camera |= setting_scope(id) == SCOPE_CAMERA &&
                  settings_differ(&document->input.asked.settings, &next->input.asked.settings, id);
    return document_finish(next, camera ? NULL : document, error);
}

/* A text cannot be read with an override of a let that it has lost, so those are settled first. */
static void lets_drop_edited(Overrides *asked, const Model *model, const char *text) {
    Model before, after;
    Error unused; /* the caller reads the text again and reports the error */
    Overrides lets = {.entry = model->entry};
    if (!asked->lets.count || !model_reparse(&before, model, &lets, &unused))
        return;
    if (model_parse(&after, "", text, strlen(text), &(ModelRequest){.quiet = true}, &unused)) {
        Settings kept = asked->settings;
        overrides_drop_edited(asked, &before, &after);
        asked->settings = kept;
        model_free(&after);
    }
    model_free(&before);
}

Document *document_with_text(const Document *document, const char *text, bool held, Error *error) {
    const Model *before = &document->input.model;
    Document *next = document_like(document, document->aspect);
    Input *input = &next->input;
    Overrides asked = overrides_copy(&document->input.asked);
    asked.entry = next->overrides.entry = NULL;
    lets_drop_edited(&asked, before, text);
    bool read =
        input_open_text(input, before->source.name, document->input.from_file, text, &asked, error);
    overrides_free(&asked);
    if (!read)
        return document_abandon(next);
    input->from_picture = document->input.from_picture;
    next->overrides.lets.count = 0;
    for (int i = 0; i < input->asked.lets.count; i++)
        overrides_set_let(&next->overrides, input->asked.lets.items[i]);
    for (SettingId id = 0; id < SETTING_COUNT; id++) {
        if (setting_scope(id) != SCOPE_COMMAND &&
            settings_differ(&before->settings, &input->model.settings, id)) {
            document_release_setting(next, id);
            held &= setting_scope(id) != SCOPE_CAMERA;
        }
    }
    return document_finish_with(next, held ? document : NULL, false, error);
}

void document_release_setting(Document *document, SettingId id) {
    Settings *both[] = {&document->overrides.settings, &document->input.asked.settings};
    for (int i = 0; i < COUNT_OF(both); i++) {
        settings_drop(both[i], id);
        if (setting_scope(id) == SCOPE_CAMERA)
            settings_drop_camera(both[i]);
    }
}

void document_release_let(Document *document, const char *name) {
    Overrides *both[] = {&document->overrides, &document->input.asked};
    for (int i = 0; i < COUNT_OF(both); i++) {
        int kept = 0;
        for (int k = 0; k < both[i]->lets.count; k++)
            if (strcmp(both[i]->lets.items[k].name, name) != 0)
                both[i]->lets.items[kept++] = both[i]->lets.items[k];
        both[i]->lets.count = kept;
    }
}

void document_set_path(Document *document, const char *path) {
    Input *input = &document->input;
    input->model.source.name = document->operand = arena_string(&document->overrides.arena, path);
    input->from_file = true;
    input->bundled = input->from_picture = false;
}

void document_describe_camera(const Document *document, Settings *settings, Arena *arena) {
    rig_describe(&document->rig, settings, arena);
    Camera camera = document->rig.camera;
    if (scene_is_deep(&document->scene) && scene_unfloat(&document->scene, &camera)) {
        camera_describe(&camera, document->rig.up, document->input.model.space, settings);
        settings_drop(settings, SETTING_ADDRESS);
    }
}

Overrides document_describe(const Document *document) {
    Overrides asked = overrides_copy(&document->input.asked);
    rig_describe(&document->rig, &asked.settings, &asked.arena);
    return asked;
}

double document_log_zoom(const Document *document) {
    return document->log_zoom + document->rig.log_zoom;
}

#include "engine/document.h"

#include <string.h>

static const char *string_copy(Arena *arena, const char *string) {
    return string ? arena_text(arena, string, strlen(string)) : NULL;
}

static void override_copy(Options *options, Parameter override) {
    override.name = string_copy(&options->arena, override.name);
    options_override(options, override);
}

/* The settings, the entry and the overrides, sharing nothing with the original. */
static Options options_copy(const Options *options) {
    Options copy = {.quiet = options->quiet};
    copy.entry = string_copy(&copy.arena, options->entry);
    for (int i = 0; i < options->overrides.count; i++)
        override_copy(&copy, options->overrides.items[i]);
    for (SettingId id = 0; id < SETTING_COUNT; id++) {
        if (!settings_has(&options->settings, id))
            continue;
        Text value = {0};
        Error unused; /* what was spelled can be read */
        settings_format(&options->settings, id, &value);
        settings_set(&copy.settings, &copy.arena, id, text_string(&value), &unused);
        text_free(&value);
    }
    return copy;
}

void settings_drop_camera(Settings *settings) {
    for (SettingId id = 0; id < SETTING_COUNT; id++)
        if (setting_scope(id) == SCOPE_CAMERA)
            settings_drop(settings, id);
}

static Document *document_new(const char *operand, const Options *overrides, double aspect) {
    Document *document = NEW(Document, 1);
    document->overrides = options_copy(overrides);
    document->operand = string_copy(&document->overrides.arena, operand);
    document->aspect = aspect;
    return document;
}

/* Frees an document that has neither an input nor a scene. */
static Document *document_abandon(Document *document) {
    options_free(&document->overrides);
    free(document);
    return NULL;
}

static bool scene_enter(Document *document, const Settings *asked, Error *error) {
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

/* Finishes an document that has its input, or frees it. The camera is that of `last`, unless that
 * is NULL or its place is not in this model. */
static Document *document_finish(Document *document, const Document *last, Error *error) {
    Input *input = &document->input;
    if (last && last->input.model.space == input->model.space) {
        Settings settings = input->asked.settings;
        rig_describe(&last->rig, &settings, &document->overrides.arena);
        if (scene_enter(document, &settings, error)) {
            document->log_zoom = document_log_zoom(last);
            document->moved = last->moved;
            return document;
        }
    }
    if (scene_enter(document, &input->asked.settings, error))
        return document;
    input_close(input);
    return document_abandon(document);
}

Document *document_open(const char *operand, const Options *overrides, double aspect,
                        Error *error) {
    Document *document = document_new(operand, overrides, aspect);
    return input_open(&document->input, operand, &document->overrides, error)
               ? document_finish(document, NULL, error)
               : document_abandon(document);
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

void document_attach(Document *document, Gpu *gpu, const Document *last) {
    document->live = live_new(gpu, &document->scene, last ? last->live : NULL);
}

static bool model_reparse(Model *model, const Model *from, const Options *asked, Error *error) {
    ModelRequest request = {from->entry, asked->overrides.items, asked->overrides.count, true};
    return model_parse(model, from->source.name, from->source.text, from->source.length, &request,
                       error);
}

/* Gives `document` the text of `last` under its own wishes. The file is not read: it may be broken
 * by now, or have been a pipe. */
static Document *document_rebuild(Document *document, const Document *last, bool follow,
                                  Error *error) {
    Input *input = &document->input;
    *input = (Input){.asked = options_copy(&last->input.asked), .from_file = last->input.from_file};
    Settings wished = document->overrides.settings;
    settings_drop(&wished, SETTING_SHAPE); /* input_open may have put pixels for a path */
    settings_overlay(&input->asked.settings, &wished);
    for (int i = 0; i < document->overrides.overrides.count; i++)
        options_override(&input->asked, document->overrides.overrides.items[i]);
    if (!model_reparse(&input->model, &last->input.model, &input->asked, error)) {
        options_free(&input->asked);
        return document_abandon(document);
    }
    /* input_open may have found a palette file beside the model. */
    input->model.settings.palette =
        string_copy(&input->model.arena, last->input.model.settings.palette);
    return document_finish(document, follow ? last : NULL, error);
}

Document *document_with_setting(const Document *document, SettingId id, const char *value,
                                Error *error) {
    Document *next = document_new(document->operand, &document->overrides, document->aspect);
    if (!settings_set(&next->overrides.settings, &next->overrides.arena, id, value, error))
        return document_abandon(next);
    if (id != SETTING_STEPS || !document->scene.figure)
        return document_rebuild(next, document, true, error);
    next = document_rebuild(next, document, false, error);
    if (next)
        camera_refit(next, document);
    return next;
}

Document *document_with_let(const Document *document, Parameter let, Error *error) {
    Document *next = document_new(document->operand, &document->overrides, document->aspect);
    override_copy(&next->overrides, let);
    return document_rebuild(next, document, true, error);
}

Document *document_varied(const Document *document, const Options *changes, Error *error) {
    Document *next = document_new(document->operand, &document->overrides, document->aspect);
    Settings wished = next->overrides.settings;
    next->overrides.settings = changes->settings;
    settings_overlay(&next->overrides.settings, &wished);
    for (int i = 0; i < changes->overrides.count; i++)
        override_copy(&next->overrides, changes->overrides.items[i]);
    return document_rebuild(next, document, false, error);
}

Document *document_at_home(const Document *document, double aspect, Error *error) {
    return document_rebuild(document_new(document->operand, &document->overrides, aspect), document,
                            false, error);
}

Document *document_of_julia(const Document *document, Vec3 c, Error *error) {
    Options overrides = {.settings = document->scene.settings, .quiet = document->overrides.quiet};
    settings_drop_camera(&overrides.settings);
    Document *next = document_new("julia", &overrides, document->aspect);
    Text text = {0};
    text_printf(&text, "title \"Julia set of %.6g%+.6gi\"\nlet a = ", c.x, c.y);
    text_add_number(&text, c.x);
    text_printf(&text, "\nlet b = ");
    text_add_number(&text, c.y);
    text_printf(&text, "\njulia(a, b)\n");
    bool parsed = model_parse(&next->input.model, "julia", text.bytes, text.length, NULL, error);
    text_free(&text);
    if (!parsed)
        return document_abandon(next);
    next->input.asked = options_copy(&overrides);
    return document_finish(next, NULL, error);
}

static bool setting_differs(const Settings *a, const Settings *b, SettingId id) {
    if (!settings_has(a, id) || !settings_has(b, id))
        return settings_has(a, id) != settings_has(b, id);
    Text first = {0}, second = {0};
    settings_format(a, id, &first);
    settings_format(b, id, &second);
    bool differs = strcmp(text_string(&first), text_string(&second)) != 0;
    text_free(&first);
    text_free(&second);
    return differs;
}

/* NaN, which equals nothing, if there is no such `let`. */
static double let_value(const Model *model, const char *name) {
    for (int i = 0; i < model->parameter_count; i++)
        if (strcmp(model->parameters[i].name, name) == 0)
            return model->parameters[i].value;
    return NAN;
}

/* Drops the wishes that an edit from `before` to `after` overrules. Returns whether it moved the
 * camera. */
static bool overrides_yield(Options *overrides, const Model *before, const Model *after) {
    bool camera = false;
    for (SettingId id = 0; id < SETTING_COUNT; id++) {
        if (setting_differs(&before->settings, &after->settings, id)) {
            settings_drop(&overrides->settings, id);
            camera |= setting_scope(id) == SCOPE_CAMERA;
        }
    }
    if (camera)
        settings_drop_camera(&overrides->settings);
    int kept = 0;
    for (int i = 0; i < overrides->overrides.count; i++) {
        Parameter override = overrides->overrides.items[i];
        if (let_value(before, override.name) == let_value(after, override.name))
            overrides->overrides.items[kept++] = override;
    }
    overrides->overrides.count = kept;
    return camera;
}

/* Compares the two texts as they are written, with no overrides. */
static bool edits_apply(Options *overrides, const Document *document) {
    Options plain = {.entry = overrides->entry, .quiet = true};
    Error unused; /* reading the file in earnest will tell */
    Input file;
    Model before, after;
    bool camera = false;
    if (!input_open(&file, document->operand, &plain, &unused))
        return false;
    if (model_reparse(&before, &document->input.model, &plain, &unused)) {
        if (model_reparse(&after, &file.model, &plain, &unused)) {
            camera = overrides_yield(overrides, &before, &after);
            model_free(&after);
        }
        model_free(&before);
    }
    input_close(&file);
    return camera;
}

Document *document_reloaded(const Document *document, Error *error) {
    Document *next = document_new(document->operand, &document->overrides, document->aspect);
    bool camera = edits_apply(&next->overrides, document);
    if (!input_open(&next->input, next->operand, &next->overrides, error))
        return document_abandon(next);
    for (SettingId id = 0; id < SETTING_COUNT; id++) /* a picture keeps its camera in its recipe */
        camera |= setting_scope(id) == SCOPE_CAMERA &&
                  setting_differs(&document->input.asked.settings, &next->input.asked.settings, id);
    return document_finish(next, camera ? NULL : document, error);
}

Options document_describe(const Document *document) {
    Options asked = options_copy(&document->input.asked);
    rig_describe(&document->rig, &asked.settings, &asked.arena);
    return asked;
}

double document_log_zoom(const Document *document) {
    return document->log_zoom + document->rig.log_zoom;
}

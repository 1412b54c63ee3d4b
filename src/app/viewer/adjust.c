#include "app/viewer/adjust.h"

#include <string.h>

typedef struct {
    Arena arena;
    ARRAY(const char *) values;
    int current;
} SettingChoices;

static void choices_add(SettingChoices *choices, const char *value) {
    for (choices->current = 0; choices->current < choices->values.count; choices->current++)
        if (strcmp(choices->values.items[choices->current], value) == 0)
            return;
    ARRAY_PUSH(choices->values, arena_text(&choices->arena, value, strlen(value)));
}

/* The built-in values, then the model's own and the command line's, so that cycling returns to
 * them. */
static SettingChoices choices_list(const Viewer *viewer, SettingId id) {
    SettingChoices choices = {0};
    Text value = {0};
    for (int i = 0; setting_format_choice(id, i, &value); i++, text_free(&value))
        choices_add(&choices, text_string(&value));
    text_free(&value);
    const Scene *scene = &viewer->document->scene;
    const Settings *sources[] = {&scene->model->settings, &viewer->options->asked.settings,
                                 &scene->settings};
    for (int i = 0; i < COUNT_OF(sources); i++, text_free(&value)) {
        if (settings_has(sources[i], id)) {
            settings_format(sources[i], id, &value);
            choices_add(&choices, text_string(&value));
        }
    }
    Settings shown = scene->settings; /* with the defaults that suit this model */
    if (!settings_has(&shown, id))
        choices.current =
            setting_table[id].type == TYPE_CHOICE ? *(int *)settings_field(&shown, id) : 0;
    return choices;
}

static bool setting_change(Viewer *viewer, SettingId id, const char *value, Error *error) {
    Document *next = document_with_setting(viewer->document, id, value, error);
    if (!next)
        return false;
    viewer_show(viewer, next);
    viewer->adjusted |= UINT64_C(1) << id;
    return true;
}

void setting_step(Viewer *viewer, SettingId id, int step) {
    SettingChoices choices = choices_list(viewer, id);
    int count = (setting_table[id].flags & SETTING_OF_PERSPECTIVE) &&
                        !viewer->document->rig.camera.perspective
                    ? 0
                    : choices.values.count;
    hud_notify(&viewer->hud, "This model has no other %s", setting_name(id));
    for (int tried = 1; tried < count; tried++) {
        const char *value = choices.values.items[index_step(choices.current, tried * step, count)];
        Error refusal;
        if (setting_change(viewer, id, value, &refusal)) {
            hud_notify(&viewer->hud, "%s: %s", setting_name(id), value);
            break;
        }
    }
    ARRAY_FREE(choices.values);
    arena_free(&choices.arena);
}

/* Steps through generations or iterates. From another method, either key goes to the iterates as
 * they stand. */
void iterate_step(Viewer *viewer, int step) {
    const Scene *scene = &viewer->document->scene;
    Text value = {0};
    text_printf(&value, "%d", int_max(scene->steps + step, 0));
    Error error;
    if (scene->stepping != STEPPING_NONE
            ? setting_change(viewer, SETTING_STEPS, value.bytes, &error)
            : setting_change(viewer, SETTING_METHOD, "hutchinson", &error))
        hud_notify(&viewer->hud, "Step %d", viewer->document->scene.steps);
    else
        hud_notify(&viewer->hud, "%s", error.message);
    text_free(&value);
}

void slice_move(Viewer *viewer, int step) {
    const Scene *scene = &viewer->document->scene;
    if (scene->settings.method != METHOD_ESCAPE || !viewer->document->rig.camera.perspective) {
        hud_notify(&viewer->hud, "A slice needs a 3D view and the escape method");
        return;
    }
    double now = scene->settings.slice, depth = now == 0 ? 1
                                                : step   ? double_max(now + 0.01 * step, 0.01)
                                                         : 0;
    Text value = {0};
    text_printf(&value, "%.4g", depth);
    Error error;
    bool changed = setting_change(viewer, SETTING_SLICE, value.bytes, &error);
    hud_notify(&viewer->hud, "slice: %s",
               !changed    ? error.message
               : depth > 0 ? value.bytes
                           : "none");
    text_free(&value);
}

void let_choose(Viewer *viewer, int step) {
    const Model *model = &viewer->document->input.model;
    if (!model->parameter_count) {
        hud_notify(&viewer->hud, "This model has no let to change");
        return;
    }
    viewer->let = index_step(viewer->let, step, model->parameter_count);
    const Parameter *let = &model->parameters[viewer->let];
    hud_notify(&viewer->hud, "let %s = %.6g   (%d of %d)", let->name, let->value, viewer->let + 1,
               model->parameter_count);
}

/* A step is 0.01 below 2, 0.1 below 20, and 1 from there on, where a number is likely an angle. */
static double let_nudged(double value, double steps) {
    double size = fabs(value + 1e-6 * steps), unit = size < 2 ? 0.01 : size < 20 ? 0.1 : 1;
    return round((value + steps * unit) * 1e9) / 1e9;
}

void let_change(Viewer *viewer, double steps) {
    const Model *model = &viewer->document->input.model;
    if (model->parameter_count) {
        Parameter let = model->parameters[viewer->let];
        let.value = let_nudged(let.value, steps);
        Error error;
        Document *next = document_with_let(viewer->document, let, &error);
        if (!next) {
            hud_notify(&viewer->hud, "%s cannot be %.6g: %s", let.name, let.value, error.message);
            return;
        }
        viewer_show(viewer, next);
        viewer->let_adjusted = true;
    }
    let_choose(viewer, 0);
}

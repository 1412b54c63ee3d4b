/* The handle's life, its model and its options. */
#include "lib/handle.h"

#include "engine/describe.h"
#include "model/palette/palette.h"

#include <string.h>

const char *frond_version(void) {
    return FROND_VERSION;
}

Frond *frond_create(void) {
    return calloc(1, sizeof(Frond));
}

const char *frond_error(const Frond *frond) {
    return frond ? frond->error.message : "there is no handle";
}

void frond_on_log(Frond *frond, void (*log)(void *user, const char *message), void *user) {
    frond->log = log;
    frond->log_user = user;
}

void frond_on_progress(Frond *frond, void (*progress)(void *user, double fraction), void *user) {
    frond->progress = progress;
    frond->progress_user = user;
}

void frond_on_cancel(Frond *frond, bool (*cancel)(void *user), void *user) {
    frond->cancel = cancel;
    frond->cancel_user = user;
}

static bool reset_run(Frond *frond, void *arguments, Error *error) {
    (void)arguments, (void)error;
    if (frond->device_name)
        handle_close_device(frond);
    free(frond->device_name);
    frond->device_name = NULL;
    input_close(&frond->input);
    overrides_free(&frond->options);
    frond->loaded = false;
    frond->changed |= CHANGED_MODEL;
    return true;
}

void frond_reset(Frond *frond) {
    call_apart(frond, reset_run, NULL);
}

/* With no context current, OpenGL ignores the calls that would delete the live session's objects.
 */
static bool destroy_run(Frond *frond, void *arguments, Error *error) {
    handle_close_live(frond);
    handle_close_device(frond);
    cJSON_free(frond->info);
    return reset_run(frond, arguments, error);
}

void frond_destroy(Frond *frond) {
    if (call_apart(frond, destroy_run, NULL))
        free(frond);
}

bool handle_input(const Frond *frond, Input *input, Error *error) {
    if (!frond->loaded)
        return error_set(error, "no model is loaded; call frond_load first");
    *input = frond->input;
    input->asked = overrides_copy(&frond->input.asked);
    overrides_overlay(&input->asked, &frond->options);
    return true;
}

typedef struct {
    const char *path, *text; /* one of them is given */
} LoadArguments;

static bool load_run(Frond *frond, void *arguments, Error *error) {
    const LoadArguments *load = arguments;
    if (!load->path && !load->text)
        return error_set(error, "no model was given");
    Overrides *options = &frond->options;
    Overrides own = {.entry = options->entry, .lets = {options->lets.items, options->lets.count}};
    Input input;
    /* Standard input is the caller's, so "-" is only a file's name here. */
    const char *path = load->path && strcmp(load->path, "-") == 0 ? "./-" : load->path;
    if (path ? !input_open(&input, path, &own, false, error)
             : !input_open_bytes(&input, "<text>", load->text, strlen(load->text), &own, false,
                                 error))
        return false;
    input_close(&frond->input);
    frond->input = input;
    frond->loaded = true;
    frond->changed |= CHANGED_MODEL;
    options->entry = NULL;
    options->lets.count = 0;
    return true;
}

bool frond_load(Frond *frond, const char *model) {
    return call_apart(frond, load_run, &(LoadArguments){.path = model});
}

bool frond_load_text(Frond *frond, const char *text) {
    return call_apart(frond, load_run, &(LoadArguments){.text = text});
}

typedef struct {
    const char *name, *value;
} SetArguments;

/* Changes a copy, which also leaves behind the strings of values that were replaced. Files are read
 * now, so that the call that names a bad one is the one to fail. */
static bool overrides_change(Overrides *changed, const Overrides *old, const SetArguments *set,
                             Error *error) {
    *changed = overrides_copy(old);
    Palette palette;
    bool valid = set->value ? overrides_set(changed, set->name, set->value, error) &&
                                  (setting_find(set->name) != SETTING_PALETTE ||
                                   palette_load(&palette, set->value, error)) &&
                                  overrides_embed_shape(changed, changed->settings.shape, error)
                            : overrides_unset(changed, set->name, error);
    if (!valid)
        overrides_free(changed);
    return valid;
}

/* For "entry" and "set", which change how the text is read. */
static bool model_change(Frond *frond, const SetArguments *set, Error *error) {
    Input input = {.from_file = frond->input.from_file};
    if (!overrides_change(&input.asked, &frond->input.asked, set, error))
        return false;
    Model source = frond->input.model;
    source.entry = input.asked.entry;
    if (!model_reparse(&input.model, &source, &input.asked, error)) {
        input_close(&input);
        return false;
    }
    input_close(&frond->input);
    frond->input = input;
    frond->changed |= strcmp(set->name, "entry") == 0 ? CHANGED_MODEL : CHANGED_LOOK;
    return true;
}

static bool device_change(Frond *frond, const char *name, Error *error) {
    Headless *trial = NEW(Headless, 1);
    bool usable = !name || headless_open(trial, name, error);
    if (usable && name)
        headless_close(trial);
    free(trial);
    if (!usable)
        return false;
    Text copy = {0};
    if (name)
        text_printf(&copy, "%s", name);
    handle_close_device(frond);
    free(frond->device_name);
    frond->device_name = copy.bytes;
    return true;
}

static bool set_run(Frond *frond, void *arguments, Error *error) {
    const SetArguments *set = arguments;
    if (!set->name)
        return error_set(error, "no option was given");
    if (strcmp(set->name, "device") == 0)
        return device_change(frond, set->value, error);
    SettingId id = setting_find(set->name);
    if (id == SETTING_COUNT && frond->loaded)
        return model_change(frond, set, error);
    Overrides changed;
    if (!overrides_change(&changed, &frond->options, set, error))
        return false;
    overrides_free(&frond->options);
    frond->options = changed;
    frond->changed |=
        id != SETTING_COUNT && setting_scope(id) == SCOPE_CAMERA ? CHANGED_CAMERA : CHANGED_LOOK;
    return true;
}

bool frond_set(Frond *frond, const char *option, const char *value) {
    return call_apart(frond, set_run, &(SetArguments){option, value});
}

static bool info_run(Frond *frond, void *arguments, Error *error) {
    (void)arguments;
    Input input;
    if (!handle_input(frond, &input, error))
        return false;
    cJSON *report = input_describe(&input, true, error);
    overrides_free(&input.asked);
    if (!report)
        return false;
    cJSON_free(frond->info);
    frond->info = cJSON_PrintUnformatted(report);
    cJSON_Delete(report);
    return frond->info || error_set(error, "out of memory");
}

const char *frond_info(Frond *frond) {
    return call_apart(frond, info_run, NULL) ? frond->info : NULL;
}

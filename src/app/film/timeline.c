#include "app/film/timeline.h"

/* Points at a setting's numbers and returns how many there are; 0 for steps, which are whole. */
static int setting_numbers(Settings *settings, SettingId id, double **numbers) {
    double *const fields[SETTING_COUNT] = {
        [SETTING_CENTER] = settings->center.at,   [SETTING_EYE] = settings->eye.at,
        [SETTING_TARGET] = settings->target.at,   [SETTING_UP] = settings->up.at,
        [SETTING_WIDTH] = &settings->width,       [SETTING_ROLL] = &settings->roll,
        [SETTING_FOV] = &settings->fov,           [SETTING_APERTURE] = &settings->aperture,
        [SETTING_EXPOSURE] = &settings->exposure, [SETTING_FOG] = &settings->fog,
        [SETTING_SLICE] = &settings->slice,       [SETTING_BLOOM] = &settings->bloom,
        [SETTING_STROKE] = &settings->stroke,     [SETTING_GROWN] = &settings->grown};
    *numbers = fields[id];
    bool point =
        id == SETTING_CENTER || id == SETTING_EYE || id == SETTING_TARGET || id == SETTING_UP;
    return point ? 3 : fields[id] != NULL;
}

static void key_add(Timeline *timeline, Key key) {
    for (SettingId id = 0; id < SETTING_COUNT; id++) {
        if (!settings_has(&key.settings, id))
            continue;
        *(setting_scope(id) == SCOPE_CAMERA ? &timeline->moves : &timeline->morphs) = true;
        double *numbers;
        for (int i = 0; i < setting_numbers(&key.settings, id, &numbers); i++)
            ARRAY_PUSH(timeline->settings[id][i],
                       (Knot){key.time, id == SETTING_WIDTH ? log(numbers[i]) : numbers[i]});
        if (id == SETTING_STEPS)
            ARRAY_PUSH(timeline->settings[id][0], (Knot){key.time, key.settings.steps});
    }
    for (int i = 0; i < key.let_count; i++)
        ARRAY_PUSH(timeline->lets[key.lets[i].parameter], (Knot){key.time, key.lets[i].value});
    timeline->morphs |= key.let_count > 0;
}

static void distances_find(Timeline *timeline) {
    const Model *model = timeline->model;
    const Track *targets = timeline->settings[SETTING_TARGET];
    if (!targets->count && !settings_has(&model->settings, SETTING_TARGET))
        return;
    for (const Key *key = model->keys; key < model->keys + model->key_count; key++) {
        Vec3 target = model->settings.target;
        for (int i = 0; i < 3 && targets->count; i++)
            target.at[i] = track_at(&targets[i], key->time);
        double distance = double_max(vec_distance(key->settings.eye, target), 1e-100);
        if (settings_has(&key->settings, SETTING_EYE))
            ARRAY_PUSH(timeline->distance, (Knot){key->time, log(distance)});
    }
}

void timeline_open(Timeline *timeline, const Model *model) {
    *timeline = (Timeline){.model = model, .lets = NEW(Track, model->parameter_count)};
    for (int i = 0; i < model->key_count; i++)
        key_add(timeline, model->keys[i]);
    if (timeline->moves)
        distances_find(timeline);
}

void timeline_close(Timeline *timeline) {
    for (SettingId id = 0; id < SETTING_COUNT; id++)
        for (int i = 0; i < 3; i++)
            ARRAY_FREE(timeline->settings[id][i]);
    for (int i = 0; i < timeline->model->parameter_count; i++)
        ARRAY_FREE(timeline->lets[i]);
    ARRAY_FREE(timeline->distance);
    free(timeline->lets);
}

static double setting_at(const Timeline *timeline, SettingId id, const Track *track, double time) {
    if (id == SETTING_CENTER)
        return track_at_zoom(track, timeline->settings[SETTING_WIDTH], time);
    if (id == SETTING_EYE || id == SETTING_TARGET)
        return track_at_zoom(track, &timeline->distance, time);
    return id == SETTING_WIDTH ? exp(track_at(track, time)) : track_at(track, time);
}

void timeline_settings(const Timeline *timeline, double time, Settings *settings) {
    for (SettingId id = 0; id < SETTING_COUNT; id++) {
        const Track *tracks = timeline->settings[id];
        if (!tracks->count)
            continue;
        double *numbers;
        for (int i = 0; i < setting_numbers(settings, id, &numbers); i++)
            numbers[i] = setting_at(timeline, id, &tracks[i], time);
        if (id == SETTING_STEPS)
            settings->steps = (int)lround(track_at(tracks, time));
        if (id == SETTING_CENTER || id == SETTING_WIDTH)
            settings_drop(settings, SETTING_EYE);
        settings_mark(settings, id);
    }
}

void timeline_lets(const Timeline *timeline, double time, Options *options) {
    for (int i = 0; i < timeline->model->parameter_count; i++)
        if (timeline->lets[i].count)
            options_override(options, (Parameter){timeline->model->parameters[i].name,
                                                  track_at(&timeline->lets[i], time)});
}

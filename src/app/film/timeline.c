#include "app/film/timeline.h"

/* How many tracks a setting has. */
static int setting_dimension(SettingId id) {
    return setting_table[id].type == TYPE_POINT ? 3 : 1;
}

static double coordinate_get(Settings *settings, SettingId id, int index) {
    void *field = settings_field(settings, id);
    double value = setting_table[id].type == TYPE_WHOLE ? *(int *)field : ((double *)field)[index];
    return setting_table[id].animation == ANIMATION_ZOOM ? log(value) : value;
}

static void coordinate_put(Settings *settings, SettingId id, int index, double value) {
    void *field = settings_field(settings, id);
    if (setting_table[id].type == TYPE_WHOLE)
        *(int *)field = (int)lround(value);
    else
        ((double *)field)[index] = value;
}

static void key_add(Timeline *timeline, Key key) {
    for (SettingId id = 0; id < SETTING_COUNT; id++) {
        if (!settings_has(&key.settings, id))
            continue;
        *(setting_scope(id) == SCOPE_CAMERA ? &timeline->moves : &timeline->morphs) = true;
        for (int i = 0; i < setting_dimension(id); i++)
            ARRAY_PUSH(timeline->settings[id][i],
                       (Knot){key.time, coordinate_get(&key.settings, id, i)});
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

void timeline_open(Timeline *timeline, const Model *model, double period) {
    *timeline = (Timeline){.model = model,
                           .lets = NEW(Track, model->parameter_count),
                           .period = period,
                           .morphs = period > 0 && model->loop_count > 0};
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
    switch (setting_table[id].animation) {
    case ANIMATION_PAN:
        return track_at_zoom(track, timeline->settings[SETTING_WIDTH], time);
    case ANIMATION_DOLLY:
        return track_at_zoom(track, &timeline->distance, time);
    case ANIMATION_ZOOM:
        return exp(track_at(track, time));
    default:
        return track_at(track, time);
    }
}

void timeline_settings(const Timeline *timeline, double time, Settings *settings) {
    for (SettingId id = 0; id < SETTING_COUNT; id++) {
        const Track *tracks = timeline->settings[id];
        if (!tracks->count)
            continue;
        for (int i = 0; i < setting_dimension(id); i++)
            coordinate_put(settings, id, i, setting_at(timeline, id, &tracks[i], time));
        if (id == SETTING_CENTER || id == SETTING_WIDTH)
            settings_drop(settings, SETTING_EYE);
        settings_mark(settings, id);
    }
}

void timeline_lets(const Timeline *timeline, double time, Overrides *overrides) {
    for (int i = 0; i < timeline->model->loop_count && timeline->period > 0; i++) {
        const Loop *loop = &timeline->model->loops[i];
        Parameter let = timeline->model->parameters[loop->parameter];
        double turns = time / timeline->period;
        let.value = loop->from + (loop->to - loop->from) * (turns - floor(turns));
        overrides_set_let(overrides, let);
    }
    for (int i = 0; i < timeline->model->parameter_count; i++)
        if (timeline->lets[i].count)
            overrides_set_let(overrides, (Parameter){timeline->model->parameters[i].name,
                                                     track_at(&timeline->lets[i], time)});
}

Settings timeline_resolve(const Timeline *timeline, double time, const Model *model,
                          const Settings *asked) {
    Settings settings = model->settings;
    timeline_settings(timeline, time, &settings);
    settings_overlay(&settings, asked);
    return settings;
}

#include "app/film/sequencer.h"

#include "engine/stored_options.h"

#include <string.h>

static Settings settings_at(const Sequencer *sequencer, double time) {
    return timeline_resolve(&sequencer->timeline, time, &sequencer->model,
                            &sequencer->input->asked.settings);
}

static void sequencer_close_scene(Sequencer *sequencer) {
    if (sequencer->scene_is_open)
        scene_close(&sequencer->scene);
    sequencer->scene_is_open = false;
    model_free(&sequencer->model);
    overrides_free(&sequencer->asked);
}

static bool scene_build(Sequencer *sequencer, double time, Error *error) {
    const Overrides *given = &sequencer->input->asked;
    Overrides *asked = &sequencer->asked;
    Model *model = &sequencer->model;
    *asked = (Overrides){0};
    timeline_lets(&sequencer->timeline, time, asked);
    for (int i = 0; i < given->lets.count; i++)
        overrides_set_let(asked, given->lets.items[i]);
    if (!model_reparse(model, &sequencer->input->model, asked, error))
        return false;
    asked->settings = settings_at(sequencer, time);
    if (!settings_has(&asked->settings, SETTING_EYE))
        settings_drop(&model->settings, SETTING_EYE);
    sequencer->scene_is_open = scene_open(&sequencer->scene, model, &asked->settings, error);
    return sequencer->scene_is_open;
}

/* A loop is held still if its `let` has been given a value. */
static bool input_has_running_loop(const Input *input) {
    const Model *model = &input->model;
    for (int i = 0; i < model->loop_count; i++) {
        const char *name = model->parameters[model->loops[i].parameter].name;
        bool held = false;
        for (int k = 0; k < input->asked.lets.count; k++)
            held |= strcmp(input->asked.lets.items[k].name, name) == 0;
        if (!held)
            return true;
    }
    return false;
}

bool sequencer_open(Sequencer *sequencer, const Input *input, double aspect, double period,
                    Error *error) {
    *sequencer = (Sequencer){input, aspect};
    bool loops = input_has_running_loop(input);
    timeline_open(&sequencer->timeline, &input->model, loops ? period : 0);
    if (!scene_build(sequencer, 0, error))
        return false;
    if (input->model.key_count || loops)
        return true;
    if (!rig_open(&sequencer->rig, &sequencer->scene, aspect, error))
        return false;
    sequencer->pilot = autopilot_new(&sequencer->rig, aspect, sequencer->scene.settings.seed);
    return true;
}

void sequencer_close(Sequencer *sequencer) {
    autopilot_free(sequencer->pilot);
    sequencer_close_scene(sequencer);
    for (int i = 0; i < COUNT_OF(sequencer->subject_samples); i++)
        free((void *)sequencer->subject_samples[i].subject.points);
    timeline_close(&sequencer->timeline);
}

void sequencer_advance_autopilot(Sequencer *sequencer, double time) {
    while (sequencer->pilot && (double)sequencer->steps < time * FLIGHT_RATE) {
        autopilot_step(sequencer->pilot, 1.0 / FLIGHT_RATE);
        sequencer->motions[sequencer->steps++ % FLIGHT_HISTORY] = rig_settle(&sequencer->rig);
    }
}

/* Puts the camera that the keys give into the scene's settings. */
static void scene_update_camera(Sequencer *sequencer, double time) {
    sequencer->asked.settings = settings_at(sequencer, time);
    settings_overlay(&sequencer->scene.settings, &sequencer->asked.settings);
}

bool sequencer_set_time(Sequencer *sequencer, double time, Error *error) {
    if (sequencer->timeline.morphs) {
        Sky sky = sky_retain(&sequencer->scene.lighting.sky);
        sequencer_close_scene(sequencer);
        bool built = scene_build(sequencer, time, error);
        sky_release(&sky);
        return built;
    }
    if (!sequencer->pilot)
        scene_update_camera(sequencer, time);
    return true;
}

/* Undoes the steps since that time, the last of them in part. */
static Camera flight_camera_at(const Sequencer *sequencer, double time) {
    Camera camera = sequencer->rig.camera;
    double wanted = double_max(time, 0) * FLIGHT_RATE;
    for (int64_t step = sequencer->steps; (double)step > wanted; step--) {
        Affine back = affine_identity(), still = back;
        affine_invert(&sequencer->motions[(step - 1) % FLIGHT_HISTORY], 3, &back);
        double part = double_min((double)step - wanted, 1);
        back = affine_mix(&still, &back, part);
        camera.frame = affine_compose(&back, &camera.frame);
    }
    return camera;
}

static const SubjectSample *subject_sample_find(Sequencer *sequencer, int64_t tick) {
    SubjectSample *sample =
        &sequencer->subject_samples[tick % COUNT_OF(sequencer->subject_samples)];
    if (sample->tried && sample->tick == tick)
        return sample;
    free((void *)sample->subject.points);
    Sequencer *scratch = NEW(Sequencer, 1);
    scratch->input = sequencer->input;
    scratch->timeline = sequencer->timeline;
    Error ignored;
    *sample = (SubjectSample){.tick = tick, .tried = true};
    sample->found = scene_build(scratch, tick_time(tick), &ignored);
    if (sample->found) {
        const Subject *subject = &scratch->scene.subject;
        size_t bytes = sizeof(Vec3) * (size_t)subject->point_count;
        sample->subject = *subject;
        sample->subject.points = memcpy(memory_new(bytes, 1), subject->points, bytes);
    }
    sequencer_close_scene(scratch);
    free(scratch);
    return sample;
}

/* The extent of formula maps is found by sampling, so a camera that was fitted to each frame of a
 * morph would shake. */
static bool camera_would_shake(const Sequencer *sequencer, const Settings *settings) {
    bool given = settings_has(settings, SETTING_EYE) ? settings_has(settings, SETTING_TARGET)
                                                     : settings_has(settings, SETTING_CENTER) &&
                                                           settings_has(settings, SETTING_WIDTH);
    return sequencer->scene.sampled && sequencer->timeline.morphs && !given;
}

static void camera_smooth(Sequencer *sequencer, const Settings *settings, double time,
                          Camera *camera) {
    SmoothingWindow smoothing = smoothing_window_at(time);
    Affine *frame = &camera->frame;
    double total = 0;
    for (int i = 0; i < SMOOTHING_TAPS; i++) {
        const SubjectSample *sample = subject_sample_find(sequencer, smoothing.ticks[i]);
        Camera fitted;
        if (!sample->found || smoothing.weights[i] <= 0 ||
            !camera_make(&fitted, settings, &sample->subject, sequencer->aspect, &(Error){0}))
            continue;
        total += smoothing.weights[i];
        *frame = affine_mix(frame, &fitted.frame, smoothing.weights[i] / total);
    }
}

bool sequencer_camera(Sequencer *sequencer, double time, Camera *camera, Error *error) {
    if (sequencer->pilot) {
        *camera = flight_camera_at(sequencer, time);
        return true;
    }
    Settings settings = settings_at(sequencer, time);
    bool made = scene_camera_with(&sequencer->scene, &settings, sequencer->aspect, camera, error);
    if (made && camera_would_shake(sequencer, &settings))
        camera_smooth(sequencer, &settings, time, camera);
    return made;
}

void sequencer_describe(Sequencer *sequencer, double time, Text *stored) {
    Overrides asked = {.settings = sequencer->asked.settings};
    for (int i = 0; i < sequencer->asked.lets.count; i++)
        overrides_set_let(&asked, sequencer->asked.lets.items[i]);
    if (sequencer->pilot) {
        Rig rig = sequencer->rig;
        rig.camera = flight_camera_at(sequencer, time);
        rig.up = rig.camera.perspective ? vec(0, 1, 0) : rig.up;
        rig_describe(&rig, &asked.settings, &asked.arena);
    }
    stored_options_write(stored, &sequencer->scene, &asked);
    overrides_free(&asked);
}

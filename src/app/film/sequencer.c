#include "app/film/sequencer.h"

#include "engine/stored_options.h"

#include <string.h>

static Settings settings_at(const Sequencer *sequencer, double time) {
    return timeline_resolve(&sequencer->timeline, time, &sequencer->model,
                            &sequencer->input->asked.settings);
}

static void sequencer_close_scene(Sequencer *sequencer) {
    if (sequencer->staged)
        scene_close(&sequencer->scene);
    sequencer->staged = false;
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
    sequencer->staged = scene_open(&sequencer->scene, model, &asked->settings, error);
    return sequencer->staged;
}

bool sequencer_open(Sequencer *sequencer, const Input *input, double aspect, Error *error) {
    *sequencer = (Sequencer){input, aspect};
    timeline_open(&sequencer->timeline, &input->model);
    if (!scene_build(sequencer, 0, error))
        return false;
    if (input->model.key_count)
        return true;
    if (!rig_open(&sequencer->rig, &sequencer->scene, aspect, error))
        return false;
    sequencer->pilot = autopilot_new(&sequencer->rig, aspect, sequencer->scene.settings.seed);
    return true;
}

void sequencer_close(Sequencer *sequencer) {
    autopilot_free(sequencer->pilot);
    sequencer_close_scene(sequencer);
    for (int i = 0; i < COUNT_OF(sequencer->poses); i++)
        free((void *)sequencer->poses[i].subject.points);
    timeline_close(&sequencer->timeline);
}

void sequencer_fly(Sequencer *sequencer, double time) {
    while (sequencer->pilot && (double)sequencer->steps < time * FLIGHT_RATE) {
        autopilot_step(sequencer->pilot, 1.0 / FLIGHT_RATE);
        sequencer->motions[sequencer->steps++ % FLIGHT_MEMORY] = rig_settle(&sequencer->rig);
    }
}

/* Puts the camera that the keys give into the scene's settings. */
static void scene_aim(Sequencer *sequencer, double time) {
    sequencer->asked.settings = settings_at(sequencer, time);
    settings_overlay(&sequencer->scene.settings, &sequencer->asked.settings);
}

bool sequencer_stage(Sequencer *sequencer, double time, Error *error) {
    if (sequencer->timeline.morphs) {
        sequencer_close_scene(sequencer);
        return scene_build(sequencer, time, error);
    }
    if (!sequencer->pilot)
        scene_aim(sequencer, time);
    return true;
}

/* Undoes the steps since that time, the last of them in part. */
static Camera flight_recall(const Sequencer *sequencer, double time) {
    Camera camera = sequencer->rig.camera;
    double wanted = double_max(time, 0) * FLIGHT_RATE;
    for (int64_t step = sequencer->steps; (double)step > wanted; step--) {
        Affine back = affine_identity(), still = back;
        affine_invert(&sequencer->motions[(step - 1) % FLIGHT_MEMORY], 3, &back);
        double part = double_min((double)step - wanted, 1);
        back = affine_mix(&still, &back, part);
        camera.frame = affine_compose(&back, &camera.frame);
    }
    return camera;
}

static const Pose *pose_find(Sequencer *sequencer, int64_t beat) {
    Pose *pose = &sequencer->poses[beat % COUNT_OF(sequencer->poses)];
    if (pose->tried && pose->beat == beat)
        return pose;
    free((void *)pose->subject.points);
    Sequencer *stand_in = NEW(Sequencer, 1);
    stand_in->input = sequencer->input;
    stand_in->timeline = sequencer->timeline;
    Error ignored;
    *pose = (Pose){.beat = beat, .tried = true};
    pose->found = scene_build(stand_in, beat_time(beat), &ignored);
    if (pose->found) {
        const Subject *subject = &stand_in->scene.subject;
        size_t bytes = sizeof(Vec3) * (size_t)subject->point_count;
        pose->subject = *subject;
        pose->subject.points = memcpy(memory_new(bytes, 1), subject->points, bytes);
    }
    sequencer_close_scene(stand_in);
    free(stand_in);
    return pose;
}

/* The extent of formula maps is found by sampling, so a camera that was fitted to each frame of a
 * morph would shake. */
static bool camera_would_shake(const Sequencer *sequencer, const Settings *settings) {
    bool given = settings_has(settings, SETTING_EYE) ? settings_has(settings, SETTING_TARGET)
                                                     : settings_has(settings, SETTING_CENTER) &&
                                                           settings_has(settings, SETTING_WIDTH);
    return sequencer->scene.sampled && sequencer->timeline.morphs && !given;
}

static void camera_steady(Sequencer *sequencer, const Settings *settings, double time,
                          Camera *camera) {
    Blend blend = blend_at(time);
    Affine *frame = &camera->frame;
    double total = 0;
    for (int i = 0; i < BLEND_SPAN; i++) {
        const Pose *pose = pose_find(sequencer, blend.beats[i]);
        Camera fitted;
        if (!pose->found || blend.weights[i] <= 0 ||
            !camera_make(&fitted, settings, &pose->subject, sequencer->aspect, &(Error){0}))
            continue;
        total += blend.weights[i];
        *frame = affine_mix(frame, &fitted.frame, blend.weights[i] / total);
    }
}

bool sequencer_camera(Sequencer *sequencer, double time, Camera *camera, Error *error) {
    if (sequencer->pilot) {
        *camera = flight_recall(sequencer, time);
        return true;
    }
    Settings settings = settings_at(sequencer, time);
    bool made = scene_camera_with(&sequencer->scene, &settings, sequencer->aspect, camera, error);
    if (made && camera_would_shake(sequencer, &settings))
        camera_steady(sequencer, &settings, time, camera);
    return made;
}

void sequencer_describe(Sequencer *sequencer, double time, Text *recipe) {
    Overrides asked = {.settings = sequencer->asked.settings};
    for (int i = 0; i < sequencer->asked.lets.count; i++)
        overrides_set_let(&asked, sequencer->asked.lets.items[i]);
    if (sequencer->pilot) {
        Rig rig = sequencer->rig;
        rig.camera = flight_recall(sequencer, time);
        rig.up = rig.camera.perspective ? vec(0, 1, 0) : rig.up;
        rig_describe(&rig, &asked.settings, &asked.arena);
    }
    stored_options_write(recipe, &sequencer->scene, &asked);
    overrides_free(&asked);
}

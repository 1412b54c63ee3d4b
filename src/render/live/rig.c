#include "render/live/rig.h"

/* The target stays between these multiples of the clearance away, as the eye travels. */
static const double MIN_CLEARANCE = 0.2, MAX_CLEARANCE = 0.85;
/* The base's radius in camera space: below it, the set is a speck. */
static const double MIN_BASE_RADIUS = 1e-3;

static void rig_update_clearance(Rig *rig) {
    if (rig->camera.perspective)
        rig->clearance = scene_clearance(rig->scene, &rig->camera);
}

bool rig_open(Rig *rig, Scene *scene, double aspect, Error *error) {
    *rig = (Rig){.scene = scene, .motion = affine_identity(), .clearance = 1, .up = vec(0, 1, 0)};
    if (!scene_camera(scene, aspect, &rig->camera, error))
        return false;
    if (rig->camera.perspective) {
        Settings *settings = &scene->settings;
        settings_fill_defaults(settings); /* a keyframe may have dropped `up` */
        Vec3 up = vec_unit(settings->up);
        Vec3 forward = settings_has(settings, SETTING_EYE) && settings_has(settings, SETTING_TARGET)
                           ? vec_sub(settings->target, settings->eye)
                           : rig->camera.frame.row[2];
        double along = clamp(vec_dot(up, vec_unit(forward)), -0.9999, 0.9999);
        rig->up = vec(0, sqrt(1 - along * along), along);
    }
    rig_update_clearance(rig);
    return true;
}

bool rig_jump(Rig *rig, double aspect, Error *error) {
    Rig next;
    if (!rig_open(&next, rig->scene, aspect, error))
        return false;
    Affine jump = camera_motion(&rig->camera, &next.camera);
    next.motion = affine_compose(&jump, &rig->motion);
    *rig = next;
    return true;
}

static void rig_move(Rig *rig, Affine move) {
    rig->camera.frame = affine_compose(&move, &rig->camera.frame);
    rig->motion = affine_compose(&move, &rig->motion);
}

static void rig_turn_about(Rig *rig, Vec3 pivot, Vec3 axis, double angle) {
    if (angle == 0)
        return;
    Affine turn = affine_rotation(axis, angle);
    turn.shift = vec_sub(pivot, affine_apply_linear(&turn, pivot));
    rig_move(rig, turn);
}

/* The part of `factor` that the limits allow. */
static double rig_clamp_zoom(const Rig *rig, double factor) {
    double radius = scene_base_radius(rig->scene, &rig->camera);
    double min_factor = scene_is_deep(rig->scene) ? 0 : MIN_BASE_RADIUS / radius;
    return radius > 0 ? clamp(factor, double_min(min_factor, 1),
                              double_max(rig->scene->largest_base / radius, 1))
                      : 1;
}

static void rig_magnify(Rig *rig, double factor) {
    if (factor == 1)
        return;
    rig_move(rig, affine_scaling(vec(factor, factor, factor)));
    rig->clearance *= factor;
    rig->log_zoom += log(factor);
}

void rig_pan(Rig *rig, double right, double up) {
    if (right == 0 && up == 0)
        return;
    rig_move(rig, affine_translation(vec(-right, -up, 0)));
    rig_update_clearance(rig);
}

void rig_scale_about(Rig *rig, double factor, Vec3 pivot) {
    rig_magnify(rig, factor);
    rig_move(rig, affine_translation(vec_scale(pivot, 1 - factor)));
    rig_update_clearance(rig);
}

void rig_roll(Rig *rig, double angle) {
    rig_turn_about(rig, vec(0, 0, 0), vec(0, 0, 1), angle);
}

/* Turns the world about the upward axis, then tips it about x, never quite over the pole. */
static void rig_yaw_pitch(Rig *rig, Vec3 pivot, double yaw, double pitch) {
    if (!rig->camera.perspective)
        return;
    rig_turn_about(rig, pivot, rig->up, yaw);
    double elevation = atan2(rig->up.z, rig->up.y) * 180 / PI;
    double next = clamp(elevation + pitch, double_min(-89, elevation), double_max(89, elevation));
    rig_turn_about(rig, pivot, vec(1, 0, 0), next - elevation);
    if (next != elevation)
        rig->up = vec(0, cos_degrees(next), sin_degrees(next));
}

void rig_orbit(Rig *rig, double right, double up) {
    rig_yaw_pitch(rig, vec(0, 0, 1), right, -up);
    if (right != 0 || up != 0)
        rig_update_clearance(rig);
}

void rig_look(Rig *rig, double right, double up) {
    rig_yaw_pitch(rig, vec(0, 0, 0), -right, up);
}

/* Moves the eye by less than its clearance, then brings the target back within its range, by no
 * more than suits the length of the move. */
static void rig_advance(Rig *rig, Vec3 move, double magnify) {
    double stride = vec_length(move) / rig->clearance;
    if (rig_clamp_zoom(rig, 1 + stride) < 1 + stride && rig->clearance < MIN_CLEARANCE)
        return;
    if (rig_clamp_zoom(rig, 0.5) == 1 && move.z < 0)
        return;
    rig_move(rig, affine_translation(vec_scale(move, -1)));
    rig_magnify(rig, rig_clamp_zoom(rig, magnify));
    rig_update_clearance(rig);
    double wanted = clamp(rig->clearance, MIN_CLEARANCE, MAX_CLEARANCE) / rig->clearance;
    rig_magnify(rig, rig_clamp_zoom(rig, clamp(wanted, exp(-2 * stride), exp(2 * stride))));
}

void rig_fly(Rig *rig, Vec3 step) {
    int parts = rig->camera.perspective ? (int)ceil(double_min(vec_length(step), 20) / 0.4) : 0;
    for (int i = 0; i < parts; i++)
        rig_advance(
            rig,
            vec_scale(vec_unit(step), double_min(vec_length(step) / parts, 0.4) * rig->clearance),
            1);
}

void rig_zoom(Rig *rig, double factor, double x, double y) {
    if (factor == 1 || !(factor > 0))
        return;
    if (!rig->camera.perspective) {
        factor = rig_clamp_zoom(rig, factor);
        rig_pan(rig, x * (1 - 1 / factor), y * (1 - 1 / factor));
        rig_magnify(rig, factor);
        return;
    }
    Vec3 toward = vec(x, y, 1);
    int parts = (int)ceil(double_min(fabs(log(factor)), 10) / 0.25);
    for (int i = 0; i < parts; i++) {
        double part = (1 - pow(factor, -1.0 / parts)) *
                      double_min(2 * rig->clearance / vec_length(toward), 1);
        rig_advance(rig, vec_scale(toward, part), 1 / (1 - part));
    }
}

Affine rig_settle(Rig *rig) {
    Affine motion = rig->motion;
    rig->motion = affine_identity();
    bool moved = vec_length(motion.shift) > 0 || affine_determinant(&motion, 3) != 1;
    if (moved)
        scene_follow(rig->scene, &rig->camera);
    return motion;
}

void rig_describe(const Rig *rig, Settings *settings, Arena *arena) {
    camera_describe(&rig->camera, rig->up, rig->scene->model->space, settings);
    settings_drop(settings, SETTING_ADDRESS);
    if (scene_is_deep(rig->scene)) {
        Text address = {0};
        rig->scene->model->kind->format_address(rig->scene, &address);
        settings->address = arena_text(arena, address.bytes, address.length);
        settings_mark(settings, SETTING_ADDRESS);
        text_free(&address);
    }
    if (settings_has(&rig->scene->settings, SETTING_APERTURE)) {
        settings->aperture = rig->scene->settings.aperture;
        settings_mark(settings, SETTING_APERTURE);
    }
}

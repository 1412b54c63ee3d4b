#include "render/view.h"

static const double FIT_MARGIN = 1.1;

Affine frame_look(Vec3 eye, Vec3 target, Vec3 up) {
    Vec3 forward = vec_unit(vec_sub(target, eye)), right = vec_cross(forward, vec_unit(up));
    if (vec_length(right) < 1e-9) /* straight up or down: keep x to the right */
        right = fabs(forward.x) < 0.9 ? vec_add_scaled(vec(1, 0, 0), forward, -forward.x)
                                      : vec_cross(forward, vec(0, 1, 0));
    right = vec_unit(right);
    double scale = 1 / vec_distance(eye, target);
    Affine frame = {.row = {vec_scale(right, scale), vec_scale(vec_cross(right, forward), scale),
                            vec_scale(forward, scale)}};
    frame.shift = vec_scale(affine_apply_linear(&frame, eye), -1);
    return frame;
}

static Affine frame_flat(const Settings *settings, const Subject *subject, double aspect) {
    Affine frame = affine_rotation(vec(0, 0, 1), -settings->roll);
    Vec3 middle = vec_mix(subject->low, subject->high, 0.5), half = vec_sub(subject->high, middle);
    Vec3 center = settings_has(settings, SETTING_CENTER) ? settings->center : middle;
    Vec3 offset = vec_abs(affine_apply_linear(&frame, vec_sub(middle, center)));
    double width = 2 * FIT_MARGIN *
                   double_max(vec_dot(vec_abs(frame.row[0]), half) + offset.x,
                              (vec_dot(vec_abs(frame.row[1]), half) + offset.y) * aspect);
    if (settings_has(settings, SETTING_WIDTH))
        width = settings->width;
    else if (!(width > 1e-12 * vec_length(center) && width > 1e-100)) /* a single point */
        width = double_max(1, 1e-6 * vec_length(center));
    for (int i = 0; i < 3; i++)
        frame.row[i] = vec_scale(frame.row[i], 1 / width);
    frame.shift = vec_scale(affine_apply_linear(&frame, center), -1);
    return frame;
}

/* A point at (x, y, z) from the target, in the camera's axes, is inside the picture once the eye is
 * |x| / tan(half the field) - z away. Aiming at the middle of what is seen needs a few tries, since
 * near parts look larger. */
static Vec3 eye_fit(const Subject *subject, Vec3 *target, bool aim, Vec3 up, double fov,
                    double aspect) {
    Vec3 back = vec_unit(vec(0.62, 0.42, 1));
    Affine axes = frame_look(back, vec(0, 0, 0), up);
    double reach[2] = {aspect * tan(radians(fov / 2)), tan(radians(fov / 2))}, distance = 0;
    for (int round = 0; round < 4; round++) {
        double need[2][2] = {{-INFINITY, -INFINITY}, {-INFINITY, -INFINITY}};
        for (int i = 0; i < subject->point_count; i++) {
            Vec3 p = affine_apply_linear(&axes, vec_sub(subject->points[i], *target));
            for (int axis = 0; axis < 2; axis++)
                for (int side = 0; side < 2; side++)
                    need[axis][side] = double_max(
                        (side ? 1 : -1) * p.at[axis] * 1.15 / reach[axis] - p.z, need[axis][side]);
        }
        distance =
            double_max(double_max(need[0][0], need[0][1]), double_max(need[1][0], need[1][1]));
        for (int axis = 0; axis < 2 && aim && round < 3 && subject->point_count; axis++)
            *target = vec_add_scaled(*target, axes.row[axis],
                                     (need[axis][1] - need[axis][0]) * reach[axis] / (2 * 1.15));
    }
    return vec_add_scaled(*target, back, distance > 1e-12 * vec_length(*target) ? distance : 1);
}

bool camera_wants_perspective(const Settings *settings, int space) {
    bool windowed = settings_has(settings, SETTING_CENTER) || settings_has(settings, SETTING_WIDTH);
    return settings_has(settings, SETTING_EYE) || (space == 3 && !windowed);
}

static Affine frame_warp(Affine frame, const Settings *settings) {
    if (!settings_has(settings, SETTING_WARP))
        return frame;
    const double *w = settings->warp;
    Affine warp = {.row = {vec(w[0], w[1], w[2]), vec(w[3], w[4], w[5]), vec(w[6], w[7], w[8])}};
    return affine_compose(&frame, &warp);
}

bool camera_make(Camera *camera, const Settings *given, const Subject *subject, double aspect,
                 Error *error) {
    Settings filled = *given;
    const Settings *settings = &filled;
    settings_fill_defaults(&filled);

    *camera = (Camera){.perspective = camera_wants_perspective(settings, subject->space),
                       .fov = settings->fov};
    if (!camera->perspective) {
        camera->frame = frame_warp(frame_flat(settings, subject, aspect), settings);
        return true;
    }
    bool aimed = settings_has(settings, SETTING_TARGET);
    Vec3 target = aimed ? settings->target : vec_mix(subject->low, subject->high, 0.5);
    Vec3 up = settings->up;
    Vec3 eye = settings_has(settings, SETTING_EYE)
                   ? settings->eye
                   : eye_fit(subject, &target, !aimed, up, camera->fov, aspect);
    if (!(vec_distance(eye, target) > 1e-100))
        return error_set(error, "the eye and the target are the same point, so the camera has no "
                                "direction; move one of them");
    Affine look = frame_look(eye, target, up),
           roll = affine_rotation(vec(0, 0, 1), -settings->roll);
    camera->frame = frame_warp(affine_compose(&roll, &look), settings);
    return true;
}

/* A frame is an ordinary camera after a linear warp. The camera is the one that shares its first
 * axis in a flat view, or its line of sight in perspective; the warp is what is left, and is the
 * identity unless the way down led through mirrors or shears. */
void camera_describe(const Camera *camera, Vec3 up, int space, Settings *settings) {
    static const SettingId ids[] = {SETTING_CENTER, SETTING_WIDTH, SETTING_ROLL, SETTING_EYE,
                                    SETTING_TARGET, SETTING_UP,    SETTING_FOV,  SETTING_WARP};
    for (int i = 0; i < COUNT_OF(ids); i++)
        settings_drop(settings, ids[i]);
    const Affine *frame = &camera->frame;
    Affine plain, back = affine_identity();
    if (camera->perspective) {
        Vec3 sight = vec_scale(frame->row[2], 1 / vec_dot(frame->row[2], frame->row[2]));
        plain = frame_look(vec(0, 0, 0), sight, frame->row[1]);
        affine_invert(&plain, 3, &back);
        settings->eye = vec_scale(affine_apply_linear(&back, frame->shift), -1);
        settings->target = vec_add(settings->eye, sight);
        settings->up = vec_unit(affine_apply_linear(&back, up));
        for (int i = 0; i < 3; i++) /* rounding errors would only clutter a saved view */
            settings->up.at[i] = round(settings->up.at[i] * 1e12) / 1e12;
        settings->fov = camera->fov;
        for (SettingId id = SETTING_EYE; id <= SETTING_FOV; id++)
            settings_mark(settings, id);
    } else {
        settings->width = 1 / hypot(frame->row[0].x, frame->row[0].y);
        settings->roll = atan2(frame->row[0].y, frame->row[0].x) * 180 / PI;
        plain = affine_rotation(vec(0, 0, 1), settings->roll);
        for (int i = 0; i < 3; i++)
            back.row[i] = vec_scale(plain.row[i], settings->width);
        settings->center =
            vec_scale(affine_apply_linear(&back, vec(frame->shift.x, frame->shift.y, 0)), -1);
        for (SettingId id = SETTING_CENTER;
             id <= (settings->roll != 0 ? SETTING_ROLL : SETTING_WIDTH); id++)
            settings_mark(settings, id);
    }
    Affine warp = affine_compose(&back, frame);
    for (int i = 0; i < 9; i++) {
        bool unused = space == 2 && i % 3 == 2;
        settings->warp[i] = unused ? i == 8 : warp.row[i / 3].at[i % 3];
        if (fabs(settings->warp[i] - (i % 4 == 0)) > 1e-11)
            settings_mark(settings, SETTING_WARP);
    }
}

View view_make(const Camera *camera, int width, int height) {
    return (View){.camera = *camera,
                  .width = width,
                  .height = height,
                  .window = {0, 0, width, height},
                  .scale =
                      camera->perspective ? height / (2 * tan(radians(camera->fov / 2))) : width,
                  .upsampling = 1,
                  .near = 1e-4,
                  .far = 1e4,
                  .clearance = 1};
}

double view_transmittance(const View *view, double distance) {
    return exp(-view->fog * double_max(distance - view->clearance, 0));
}

Affine camera_motion(const Camera *before, const Camera *after) {
    const Affine *from = &before->frame, *to = &after->frame;
    bool moved = vec_distance(from->shift, to->shift) > 0;
    for (int i = 0; i < 3; i++)
        moved |= vec_distance(from->row[i], to->row[i]) > 0;
    Affine back;
    return moved && affine_invert(from, 3, &back) ? affine_compose(to, &back) : affine_identity();
}

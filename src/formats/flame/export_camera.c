/* A scene's camera as a flame's. This is the inverse of what view.c does. */
#include "formats/flame/export_parts.h"
#include "formats/flame/flame.h"
#include "kinds/formula/kind.h"

static const double TOLERANCE = 1e-9;

static bool final_is_plain(const FinalMap *final) {
    return final->chain.count == 1 && final->chain.links->kind == LINK_AFFINE &&
           !final->has_chance && final->color.speed == 0;
}

/* Takes rounding errors off whole numbers. */
static double number_tidy(double number) {
    return fabs(number - round(number)) < 1e-13 ? round(number) : number;
}

/* The flame's plane is the model's picture after any warp, mirrored. Areas are kept, since a
 * flame's brightness depends on them. */
static void planar_write(Text *out, const Settings *settings, const Affine *frame,
                         FlameView *view) {
    double width =
        1 / sqrt(double_max(vec_length(vec_cross(frame->row[0], frame->row[1])), 1e-300));
    Affine unroll = affine_rotation(vec(0, 0, 1), settings->roll);
    Affine mirror = affine_scaling(vec(width, -width, width));
    Affine back = affine_compose(&mirror, &unroll), plane = affine_compose(&back, frame);
    for (int i = 0; i < 9; i++)
        plane.row[i / 3].at[i % 3] = number_tidy(plane.row[i / 3].at[i % 3]);
    attribute_write(out, "center", vec_scale(plane.shift, -1).at, 2);
    attribute_write(out, "rotate", &settings->roll, 1);
    plane.shift = vec(0, 0, 0);
    view->scale = settings->size[0] / width;
    view->outer = affine_flatten(affine_compose(&plane, &view->outer));
    view->outer.row[2].z = 1;
}

/* `axes` are the picture's right and up, and the direction toward the eye. `center` is the middle
 * of the picture, from the point that the camera turns about. */
static void orientation_write(Text *out, const Vec3 axes[3], Vec3 center) {
    double tilt = hypot(axes[2].x, axes[2].y), pitch = atan2(tilt, axes[2].z);
    double yaw = tilt > TOLERANCE ? atan2(-axes[2].x, axes[2].y) : 0;
    Vec3 right = vec(cos(yaw), sin(yaw), 0), down = vec_cross(axes[2], right);
    attribute_write(out, "center", (double[]){vec_dot(center, right), vec_dot(center, down)}, 2);
    double roll = atan2(-vec_dot(axes[0], down), vec_dot(axes[0], right)) * 180 / PI;
    attribute_write(out, "rotate", &(double){number_tidy(roll)}, 1);
    attribute_write(out, "cam_pitch", &pitch, 1);
    attribute_write(out, "cam_yaw", &yaw, 1);
}

/* A flame's camera turns about a point of the z axis, and its space is left-handed. So a shift and
 * perhaps a mirror of the plane go before it. `frame` starts from the flame's space. */
static bool spatial_write(Text *out, const Settings *settings, const Camera *camera,
                          const Affine *frame, FlameView *view, Error *error) {
    Vec3 sight = camera->perspective ? frame->row[2] : vec_cross(frame->row[0], frame->row[1]);
    Vec3 axes[3] = {[2] = vec_scale(vec_unit(sight), -1)}, pivot = {0};
    for (int i = 0; i < 2; i++)
        axes[i] = vec_add_scaled(frame->row[i], axes[2], -vec_dot(frame->row[i], axes[2]));
    double unit = vec_length(axes[0]);
    Affine inverse;
    if (!(fabs(vec_length(axes[1]) / unit - 1) < TOLERANCE &&
          fabs(vec_dot(axes[0], axes[1])) < TOLERANCE * unit * unit) ||
        (camera->perspective && !affine_invert(frame, 3, &inverse)))
        return error_set(error, "a flame's 3D camera cannot stretch or flatten space, as this "
                                "model's warp or its last final map does");
    if (camera->perspective)
        pivot = vec_add_scaled(inverse.shift, sight, 1 / vec_dot(sight, sight));
    Vec3 seen = vec_scale(affine_apply(frame, pivot), -1 / (unit * unit));
    Vec3 center = vec_add_scaled(vec_scale(axes[0], seen.x), axes[1], seen.y);
    bool mirrored = vec_dot(vec_cross(axes[0], axes[1]), axes[2]) > 0;
    Affine mirror = affine_scaling(vec(1, mirrored ? -1 : 1, 1));
    Affine shift = affine_translation(vec(number_tidy(-pivot.x), number_tidy(-pivot.y), 0));
    for (int i = 0; i < 3; i++)
        axes[i] = affine_apply(&mirror, axes[i]);
    orientation_write(out, axes, affine_apply(&mirror, center));
    if (camera->perspective) {
        attribute_write(out, "cam_perspective", &(double){vec_length(sight)}, 1);
        attribute_write(out, "cam_zpos", &pivot.z, 1);
        attribute_write(out, "cam_dof", &(double){settings->aperture / APERTURE_PER_DOF}, 1);
    }
    view->scale = unit * view_make(camera, settings->size[0], settings->size[1]).scale;
    view->outer = affine_compose(&mirror, &shift);
    return true;
}

bool camera_export(const Scene *scene, FlameView *view, Text *out, Error *error) {
    const FormulaSystem *system = model_formulas(scene->model);
    const Settings *settings = &scene->settings;
    Camera camera;
    if (!scene_camera(scene, (double)settings->size[0] / settings->size[1], &camera, error))
        return false;
    *view = (FlameView){system ? system->final_count : 0, affine_identity()};
    for (; system && view->finals > 0 && final_is_plain(&system->finals[view->finals - 1]);
         view->finals--)
        view->outer =
            affine_compose(&view->outer, &system->finals[view->finals - 1].chain.links->transform);
    Affine frame = affine_compose(&camera.frame, &view->outer);
    bool tilted = scene->model->space == 3 && fabs(frame.row[0].z) + fabs(frame.row[1].z) >
                                                  TOLERANCE * vec_length(frame.row[0]);
    text_printf(out, " size=\"%d %d\"", settings->size[0], settings->size[1]);
    if (!camera.perspective && !tilted)
        planar_write(out, settings, &camera.frame, view);
    else if (!spatial_write(out, settings, &camera, &frame, view, error))
        return false;
    attribute_write(out, "scale", &view->scale, 1);
    return true;
}

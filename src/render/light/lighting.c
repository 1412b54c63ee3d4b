#include "render/light/lighting.h"

#include "base/color.h"
#include "render/scene.h"

#include <string.h>

static const double SUNLIT_PART = 0.5;        /* of the full sun, on a typical surface */
static const double MIN_OPEN_LUMINANCE = 0.1; /* of a sky whose exposure is fixed */
static const double MAX_EYE_HEIGHT = 1e20;
/* An eye is enclosed once it is so many distances to its target inside the model's box, or once
 * the model's radius is so many. */
static const double ENCLOSING_DEPTHS[2] = {0.7, 4}, ENCLOSING_RADII[2] = {300, 1e4};

static bool scene_wants_world_light(const Scene *scene) {
    const Settings *settings = &scene->settings;
    const Materials *materials = &scene->model->materials;
    if (settings_has(settings, SETTING_CHANNEL) && settings->channel != CHANNEL_LIGHT)
        return false;
    if (settings_has(settings, SETTING_LIGHT))
        return settings->light == LIGHT_WORLD;
    return settings_need_world_light(settings) || materials->count > 0 ||
           (scene->subject.space == 3 && !scene->prefers_lamp);
}

static double ground_find(const Scene *scene) {
    const Settings *settings = &scene->settings;
    double asked = settings_has(settings, SETTING_GROUND)                        ? settings->ground
                   : scene->lighting.shows_sky && scene->lighting.sky.has_ground ? GROUND_AUTO
                                                                                 : GROUND_NONE;
    return asked == GROUND_AUTO ? scene->subject.low.y + scene->subject_margin : asked;
}

bool lighting_open(Scene *scene, Error *error) {
    const Settings *settings = &scene->settings;
    Lighting *lighting = &scene->lighting;
    lighting->on = scene->solid && scene_wants_world_light(scene);
    if (!lighting->on)
        return settings->channel != CHANNEL_LIGHT ||
               error_usage(error, "--channel light needs a solid in 3D, under the world's light");
    Sky *sky = &lighting->sky;
    bool own_sun = settings_has(settings, SETTING_SUN);
    if (!sky_acquire(sky, settings->sky, !own_sun || vec_length(settings->sun) > 0, error))
        return false;
    lighting->shows_sky =
        !settings_has(settings, SETTING_BACKGROUND) || strcmp(settings->background, "sky") == 0;
    lighting->sun = vec_unit(own_sun ? settings->sun : sky->sun);
    lighting->ground = ground_find(scene);
    double open = color_luminance(
        vec_add_scaled(sky->mean, sky->sun_color, SUNLIT_PART * vec_length(lighting->sun)));
    lighting->open_luminance = double_max(open, sky->key > 0 ? 1e-12 : MIN_OPEN_LUMINANCE);
    lighting->exposure = sky->key > 0 ? sky->key / lighting->open_luminance : 1;
    return true;
}

/* `unit` is the distance to the target, in the model. */
static double enclosure_find(const Subject *subject, Vec3 eye, double unit) {
    Vec3 inside = vec_min(vec_sub(eye, subject->low), vec_sub(subject->high, eye));
    double depth = double_min(double_min(inside.x, inside.y), inside.z) / unit;
    double radius = vec_distance(subject->low, subject->high) / 2 / unit;
    return double_max(smooth_step(depth, ENCLOSING_DEPTHS[0], ENCLOSING_DEPTHS[1]),
                      smooth_step(log(radius), log(ENCLOSING_RADII[0]), log(ENCLOSING_RADII[1])));
}

Surroundings surroundings_find(const Scene *scene, const Camera *camera) {
    const BasePlace *base = &scene->base;
    Affine to_base = affine_identity(), linear = base->to_model;
    affine_invert(&camera->frame, 3, &to_base);
    linear.shift = vec(0, 0, 0);
    Affine to_model = affine_compose(&linear, &to_base);
    Affine to_camera = affine_compose(&camera->frame, &base->from_model);

    /* Under a shear the ground stays a plane, so its normal is taken first. */
    Vec3 up = vec_unit(to_model.row[1]), x = affine_apply_linear(&to_camera, vec(1, 0, 0));
    x = vec_unit(vec_add_scaled(x, up, -vec_dot(x, up)));
    bool mirrored = affine_determinant(&camera->frame, 3) < 0 ? !base->mirrored : base->mirrored;
    Surroundings found = {{x, up, vec_scale(vec_cross(x, up), mirrored ? -1 : 1)},
                          .eye_height = INFINITY};
    for (int i = 0; i < 3; i++)
        found.sun = vec_add_scaled(found.sun, found.axes[i], scene->lighting.sun.at[i]);

    double scale = exp(double_max(base->log_scale, -300));
    double unit = scale * vec_length(to_model.row[1]);
    Vec3 eye = vec_add_scaled(base->to_model.shift, to_model.shift, scale);
    if (scene->lighting.ground != GROUND_NONE) {
        /* Past what doubles resolve, the ground is taken to be far below. */
        double blur = 1e-12 * vec_length(eye);
        found.eye_height =
            double_min((eye.y - scene->lighting.ground + blur) / unit, MAX_EYE_HEIGHT);
    }
    found.enclosure = scene->endless ? enclosure_find(&scene->subject, eye, unit) : 0;
    return found;
}

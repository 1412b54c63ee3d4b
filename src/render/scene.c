#include "render/scene.h"

static const double MAX_BASE_RADIUS = 1e13; /* for a camera that is held in doubles */
/* The optical depth over the distance to the target. */
static const double SOLID_FOG = 0.3, GLOW_FOG = 2;
static const double OPEN_AIR_FOG = 0.25; /* of that, in the world's light outside an enclosure */
static const double FOG_END = 5.5;       /* the optical depth past which nothing is drawn */
static const double DEPTH_RANGE = 1e8;   /* far over near, at most */

static bool scene_prepare(Scene *scene, Error *error) {
    const ModelKind *kind = scene->model->kind;
    if (!kind->follow && scene->settings.address && scene->settings.address[0])
        return error_set(error, "only the pieces of an affine model have addresses");
    if (!kind->prepare(scene, error))
        return false;
    if (scene->base_radius < 0)
        scene->base_radius = vec_distance(scene->subject.low, scene->subject.high) / 2;
    return true;
}

bool scene_open(Scene *scene, const Model *model, const Settings *asked, Error *error) {
    *scene = (Scene){.model = model,
                     .settings = model->settings,
                     .subject = {model->space},
                     .base = {affine_identity(), affine_identity()},
                     .base_radius = -1,
                     .largest_base = MAX_BASE_RADIUS};
    settings_overlay(&scene->settings, asked);
    settings_fill_defaults(&scene->settings);
    if (!scene_prepare(scene, error)) {
        error_prefix(error, model->source.name);
        arena_free(&scene->arena);
        return false;
    }
    bool opened =
        lighting_open(scene, error) &&
        look_make(&scene->look, &scene->settings, model->words, scene->solid, &scene->arena, error);
    scene->look.filmic = scene->lighting.on;
    if (opened && (!model->kind->finish_scene || model->kind->finish_scene(scene, error)))
        return true;
    scene_close(scene);
    return false;
}

void scene_close(Scene *scene) {
    if (scene->model->kind->release)
        scene->model->kind->release(scene);
    sky_release(&scene->lighting.sky);
    arena_free(&scene->arena);
}

bool scene_camera(const Scene *scene, double aspect, Camera *camera, Error *error) {
    return scene_camera_with(scene, &scene->settings, aspect, camera, error);
}

bool scene_camera_with(const Scene *scene, const Settings *settings, double aspect, Camera *camera,
                       Error *error) {
    const ModelKind *kind = scene->model->kind;
    return kind->camera ? kind->camera(scene, settings, aspect, camera, error)
                        : camera_make(camera, settings, &scene->subject, aspect, error);
}

void scene_follow(Scene *scene, Camera *camera) {
    if (scene->model->kind->follow)
        scene->model->kind->follow(scene, camera);
}

double scene_clearance(const Scene *scene, const Camera *camera) {
    if (scene->model->kind->clearance)
        return scene->model->kind->clearance(scene, camera);
    Vec3 middle = vec_mix(scene->subject.low, scene->subject.high, 0.5);
    return double_max(
        vec_length(affine_apply(&camera->frame, middle)) - scene_base_radius(scene, camera), 0.1);
}

double scene_home_width(const Scene *scene) {
    const Settings *own = &scene->model->settings;
    return settings_has(own, SETTING_WIDTH)
               ? own->width
               : double_max(vec_distance(scene->subject.low, scene->subject.high), 1e-100);
}

double scene_base_radius(const Scene *scene, const Camera *camera) {
    return scene->base_radius * affine_mean_ratio(&camera->frame, camera->perspective ? 3 : 2, 0);
}

View scene_view(const Scene *scene, const Camera *camera, int width, int height) {
    const Settings *settings = &scene->settings;
    View view = view_make(camera, width, height);
    if (!camera->perspective)
        return view;
    view.clearance = scene_clearance(scene, camera);
    /* The depth of a point in the corner of the picture is less than its distance. */
    double corner = hypot(width, height) / 2 / view.scale;
    view.near = 0.5 * view.clearance / sqrt(1 + corner * corner);
    view.far = view.near * DEPTH_RANGE;
    if (scene->model->kind->bound_depths)
        scene->model->kind->bound_depths(scene, &view);
    view.clip = settings->slice;
    if (settings_has(settings, SETTING_CHANNEL))
        return view;
    view.fog =
        settings->fog * (scene->solid ? SOLID_FOG : GLOW_FOG) / double_max(view.clearance, 1);
    if (scene->lighting.on)
        view.fog *= OPEN_AIR_FOG + (1 - OPEN_AIR_FOG) * surroundings_find(scene, camera).enclosure;
    view.far = double_min(view.clearance + FOG_END / view.fog, view.far);
    view.aperture = settings->aperture;
    return view;
}

bool scene_unfloat(const Scene *scene, Camera *camera) {
    static const double deepest = -20; /* the logarithm of a scale that leaves seven digits */
    if (!scene_is_deep(scene))
        return true;
    if (scene->base.log_scale < deepest)
        return false;
    Affine to_base = scene->base.from_model;
    for (int i = 0; i < 3; i++)
        to_base.row[i] = vec_scale(to_base.row[i], exp(-scene->base.log_scale));
    to_base.shift = vec_scale(affine_apply_linear(&to_base, scene->base.to_model.shift), -1);
    camera->frame = affine_compose(&camera->frame, &to_base);
    return true;
}

#include "render/scene.h"

#include "render/nearest.h"

enum { FIT_POINTS = 4000 };

static const double DEPTH_RANGE = 1e8; /* far over near, at most */

bool scene_open(Scene *scene, const Model *model, const Settings *asked, Error *error) {
    *scene = (Scene){.model = model, .settings = model->settings};
    settings_overlay(&scene->settings, asked);
    if (!attractor_analyse(&scene->attractor, &model->graph, error)) {
        error_prefix(error, model->source.name);
        return false;
    }
    place_init(&scene->place, &scene->attractor);
    const char *address = scene->settings.address;
    if (look_make(&scene->look, &scene->settings, &model->graph, &scene->arena, error) &&
        (!address || place_enter(&scene->place, address, error)))
        return true;
    scene_close(scene);
    return false;
}

void scene_close(Scene *scene) {
    place_free(&scene->place);
    attractor_free(&scene->attractor);
    arena_free(&scene->arena);
}

bool scene_camera(const Scene *scene, double aspect, Camera *camera, Error *error) {
    const Attractor *attractor = &scene->attractor;
    /* Below the top, the subject is the piece that the address names. */
    const Level *level = &scene->place.levels.items[place_depth(&scene->place)];
    int state = level->base_count ? level->near.items[0].state : 0;
    const Bound *bound = &attractor->bounds[state];
    Subject subject = {attractor->graph->space, bound->low, bound->high};
    Vec3 *points = NEW(Vec3, FIT_POINTS);
    Random random = {0};
    if (subject.space == 3 && !settings_has(&scene->settings, SETTING_EYE)) {
        for (; subject.point_count < FIT_POINTS; subject.point_count++)
            points[subject.point_count] = vec_min(
                vec_max(attractor_sample(attractor, state, &random), bound->low), bound->high);
    }
    subject.points = points;
    bool made = camera_make(camera, &scene->settings, &subject, aspect, error);
    free(points);
    return made;
}

View scene_view(const Scene *scene, const Camera *camera, int width, int height) {
    View view = view_make(camera, width, height);
    if (!camera->perspective)
        return view;
    Pieces seeds = {0};
    Arena trails = {0};
    place_seeds(&scene->place, &camera->frame, 1, &seeds);
    double distance = nearest_find(&scene->attractor, &seeds, vec(0, 0, 0), 1e-4, &trails).distance;
    view.clearance =
        clamp(scene->attractor.contractive ? distance : lesser(distance, 0.5), 1e-3, 1e30);
    arena_free(&trails);
    ARRAY_FREE(seeds);
    /* A point in the corner of the picture is less deep than it is far. */
    double corner = hypot(width, height) / 2 / view.scale;
    view.near = 0.5 * view.clearance / sqrt(1 + corner * corner);
    view.far = view.near * DEPTH_RANGE;
    return view;
}

void scene_seeds(const Scene *scene, const View *view, Pieces *seeds) {
    double corner = hypot(view->width, view->height) / 2 / view->scale;
    double reach = view->camera.perspective         ? view->far * sqrt(1 + corner * corner)
                   : scene->model->graph.space == 2 ? corner
                                                    : INFINITY;
    place_seeds(&scene->place, &view->camera.frame, reach, seeds);
}

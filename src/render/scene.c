#include "render/scene.h"

#include "kinds/affine/cut/nearest.h"
#include "kinds/complex/quadratic.h"
#include "kinds/formula/subject.h"
#include "kinds/lsystem/figure.h"

enum { FIT_POINTS = 4000 };

/* For cameras held in doubles, and for points that the device holds in floats. */
static const double LARGEST_BASE = 1e13, LARGEST_FLOAT_BASE = 1e3;
static const double LEAST_CLEARANCE = 1e-3;
static const double SOLID_FOG = 0.3,
                    GLOW_FOG = 2;      /* optical depth over the distance to the target */
static const double FOG_END = 5.5;     /* the optical depth past which nothing is drawn */
static const double DEPTH_RANGE = 1e8; /* far over near, at most */

/* Where the maps contract only on average, that may hang on the weights, and there is no surface to
 * light unless one is asked for. */
static bool scene_analyse(Scene *scene, Error *error) {
    scene->graph = scene->model->graph;
    if (!attractor_analyse(&scene->attractor, &scene->graph, error))
        return false;
    if (!scene->attractor.contractive && scene->settings.method == METHOD_ESCAPE) {
        attractor_free(&scene->attractor);
        return error_set(error, "escape time needs every long word to shrink the set, and these "
                                "maps contract only on average; use --method chaos");
    }
    if (scene->settings.method == METHOD_HUTCHINSON &&
        !start_make(&scene->start, &scene->attractor, &scene->settings, &scene->attractor.arena,
                    error)) {
        attractor_free(&scene->attractor);
        return false;
    }
    if (!scene->attractor.contractive) {
        scene->solid &= settings_has(&scene->settings, SETTING_STYLE) ||
                        settings_has(&scene->settings, SETTING_CHANNEL);
    } else if (scene->solid && scene->graph.weighted) {
        Attractor *attractor = &scene->attractor;
        scene->graph.weighted = false;
        attractor->measure =
            measure_find(&attractor->components, attractor->bounds, &attractor->arena);
    }
    return true;
}

static bool graph_prepare(Scene *scene, Error *error) {
    const Model *model = scene->model;
    const Settings *settings = &scene->settings;
    bool surface = settings_has(settings, SETTING_CHANNEL)
                       ? settings->channel == CHANNEL_DEPTH
                       : settings->style == STYLE_SOLID || settings->method != METHOD_CHAOS;
    scene->solid = surface && camera_wants_perspective(settings, model->graph.space);
    if (!scene_analyse(scene, error))
        return false;
    origin_init(&scene->origin, &scene->attractor);
    const Bound *bound = &scene->attractor.bounds[0];
    scene->subject = (Subject){model->space, bound->low, bound->high};
    return true;
}

static bool complex_prepare(Scene *scene, Error *error) {
    const Quadratic *quadratic = &scene->model->quadratic;
    const Settings *settings = &scene->settings;
    if (settings->method != METHOD_ESCAPE && !quadratic->julia)
        return error_set(error, "the Mandelbrot set is not the attractor of any maps, so it can "
                                "only be drawn with --method escape");
    if (settings->method != METHOD_ESCAPE && settings->method != METHOD_CHAOS)
        return error_set(error, "a Julia set is drawn with --method escape or --method chaos");
    if (settings_has(settings, SETTING_EYE))
        return error_set(error, "this set is seen flat: use --center and --width, not --eye");
    if (settings_has(settings, SETTING_STEPS) &&
        (settings->steps < 1 || settings->steps > QUADRATIC_MOST_STEPS))
        return error_set(error, "an orbit takes from 1 to the limit of %d steps, not %d",
                         QUADRATIC_MOST_STEPS, settings->steps);
    if (settings->method == METHOD_CHAOS)
        scene->largest_base = LARGEST_FLOAT_BASE;
    quadratic_bounds(quadratic, &scene->subject.low, &scene->subject.high);
    return true;
}

/* Finds the subject, and whatever else the model's kind is drawn from. On failure there is nothing
 * to free. */
static bool scene_prepare(Scene *scene, Error *error) {
    if (model_has_graph(scene->model))
        return graph_prepare(scene, error);
    if (scene->settings.address && scene->settings.address[0])
        return error_set(error, "only the pieces of an affine model have addresses");
    if (model_has_formulas(scene->model))
        return formulas_prepare(scene, error);
    return scene->model->kind == MODEL_LSYSTEM ? figure_open(scene, error)
                                               : complex_prepare(scene, error);
}

bool scene_open(Scene *scene, const Model *model, const Settings *asked, Error *error) {
    *scene = (Scene){.model = model,
                     .settings = model->settings,
                     .subject = {model->space},
                     .largest_base = LARGEST_BASE};
    settings_overlay(&scene->settings, asked);
    if (!scene_prepare(scene, error)) {
        error_prefix(error, model->source.name);
        return false;
    }
    const Graph *graph = model->kind == MODEL_IFS ? model_words(model) : NULL;
    const char *address = model_has_graph(model) ? scene->settings.address : NULL;
    if (look_make(&scene->look, &scene->settings, graph, &scene->arena, error) &&
        (!scene->figure || figure_dress(scene, error)) &&
        (!address || origin_enter(&scene->origin, address, error)))
        return true;
    scene_close(scene);
    return false;
}

void scene_close(Scene *scene) {
    figure_close(scene);
    origin_free(&scene->origin);
    attractor_free(&scene->attractor);
    arena_free(&scene->arena);
}

bool scene_camera(const Scene *scene, double aspect, Camera *camera, Error *error) {
    if (!model_has_graph(scene->model))
        return camera_make(camera, &scene->settings, &scene->subject, aspect, error);
    const Attractor *attractor = &scene->attractor;
    /* Below the top, the subject is the piece that the address names. */
    const Level *level = &scene->origin.levels.items[origin_depth(&scene->origin)];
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
    /* An iterate may reach the corners of the box. */
    for (int i = 0; i < 3 * 8 && scene->settings.method == METHOD_HUTCHINSON; i++)
        points[i / 3].at[i % 3] = (i / 3 >> i % 3 & 1 ? bound->high : bound->low).at[i % 3];
    subject.points = points;
    bool made = camera_make(camera, &scene->settings, &subject, aspect, error);
    free(points);
    return made;
}

double scene_clearance(const Scene *scene, const Camera *camera) {
    if (scene->figure)
        return figure_clearance(scene, camera);
    if (!model_has_graph(scene->model)) { /* only the ball around the subject is known */
        Vec3 middle = vec_mix(scene->subject.low, scene->subject.high, 0.5);
        return double_max(vec_length(affine_apply(&camera->frame, middle)) -
                              scene_base_radius(scene, camera),
                          0.1);
    }
    Pieces seeds = {0};
    Arena addresses = {0};
    origin_seeds(&scene->origin, &camera->frame, 4, &seeds);
    double distance = nearest_find(&scene->attractor, &seeds, vec(0, 0, 0), 0.1 * LEAST_CLEARANCE,
                                   false, &addresses)
                          .distance;
    arena_free(&addresses);
    ARRAY_FREE(seeds);
    if (!scene->attractor.contractive || isinf(distance))
        return clamp(distance, 0.1, 0.5);
    return clamp(distance, LEAST_CLEARANCE, 1e20);
}

double scene_base_radius(const Scene *scene, const Camera *camera) {
    double radius = model_has_graph(scene->model)
                        ? scene->origin.radius
                        : vec_distance(scene->subject.low, scene->subject.high) / 2;
    return radius * affine_mean_ratio(&camera->frame, camera->perspective ? 3 : 2, 0);
}

View scene_view(const Scene *scene, const Camera *camera, int width, int height) {
    const Settings *settings = &scene->settings;
    View view = view_make(camera, width, height);
    if (!camera->perspective)
        return view;
    view.clearance = scene_clearance(scene, camera);
    /* A point in the corner of the picture is less deep than it is far. */
    double corner = hypot(width, height) / 2 / view.scale;
    view.near = 0.5 * view.clearance / sqrt(1 + corner * corner);
    view.far = view.near * DEPTH_RANGE;
    if (origin_depth(&scene->origin) == 0 && scene->attractor.contractive) {
        Vec3 center = affine_apply(&camera->frame, scene->origin.center);
        view.far = clamp(center.z + 1.01 * vec_length(camera->frame.row[2]) * scene->origin.radius,
                         2 * view.near, view.far);
    }
    if (scene->figure)
        figure_bound_depths(scene, &view);
    view.clip = settings->slice;
    if (settings_has(settings, SETTING_CHANNEL))
        return view;
    double fog = settings_has(settings, SETTING_FOG) ? settings->fog : 1;
    view.fog = fog * (scene->solid ? SOLID_FOG : GLOW_FOG) / double_max(view.clearance, 1);
    view.far = double_min(view.clearance + FOG_END / view.fog, view.far);
    view.aperture = settings->aperture;
    return view;
}

void scene_seeds(const Scene *scene, const View *view, Pieces *seeds) {
    double corner = hypot(view->width, view->height) / 2 / view->scale;
    double reach = view->camera.perspective         ? view->far * sqrt(1 + corner * corner)
                   : scene->model->graph.space == 2 ? corner
                                                    : INFINITY;
    origin_seeds(&scene->origin, &view->camera.frame, reach, seeds);
}

#include "kinds/affine/scene.h"

#include "base/log.h"
#include "kinds/affine/cut/nearest.h"
#include "kinds/affine/hutchinson/traversal.h"

enum { FIT_POINTS = 4000 };
static const double MIN_CLEARANCE = 1e-3;

/* Maps that contract only on average may do so because of their weights, so they keep them. They
 * have no surface to light, and are drawn as a solid only if the settings ask for one. */
static bool scene_analyse(Scene *scene, Error *error) {
    AffineScene *affine = affine_scene(scene);
    affine->graph = *scene->model->words;
    if (!attractor_analyse(&affine->attractor, &affine->graph, error))
        return false;
    if (!affine->attractor.contractive && scene->settings.method == METHOD_ESCAPE) {
        attractor_free(&affine->attractor);
        return error_set(error, "escape time needs every long word to shrink the set, and these "
                                "maps contract only on average; use --method chaos");
    }
    if (scene->settings.method == METHOD_HUTCHINSON &&
        !start_make(&affine->start, &affine->attractor, &scene->settings, &affine->attractor.arena,
                    error)) {
        attractor_free(&affine->attractor);
        return false;
    }
    if (!affine->attractor.contractive) {
        scene->solid &= settings_has(&scene->settings, SETTING_STYLE) ||
                        settings_has(&scene->settings, SETTING_CHANNEL);
    } else if (scene->solid && affine->graph.weighted) {
        Attractor *attractor = &affine->attractor;
        affine->graph.weighted = false;
        attractor->measure =
            measure_find(&attractor->components, attractor->bounds, &attractor->arena);
    }
    return true;
}

/* All states of a component have the same, and each component comes after those that it leads to.
 */
static void inner_materials_find(Scene *scene) {
    AffineScene *affine = affine_scene(scene);
    const Components *components = &affine->attractor.components;
    affine->inner_materials = ARENA_NEW(&scene->arena, unsigned, affine->graph.state_count);
    for (int c = 0; c < components->count; c++) {
        const Component *component = &components->items[c];
        unsigned found = 0;
        for (int i = 0; i < component->edge_count; i++) {
            const Edge *edge = &affine->graph.edges[component->edges[i]];
            found |= 1U << edge->material | affine->inner_materials[edge->source];
        }
        for (int i = 0; i < component->count; i++)
            affine->inner_materials[component->states[i]] = found;
    }
}

static bool attractor_is_endless(const Attractor *attractor) {
    for (int c = 0; c < attractor->components.count; c++) {
        const Component *component = &attractor->components.items[c];
        if (component->cyclic && !attractor->graph->states[component->states[0]].primitive)
            return true;
    }
    return false;
}

void scene_note_origin(Scene *scene) {
    const Origin *origin = &affine_scene(scene)->origin;
    const OriginLevel *level = &origin->levels.items[origin_depth(origin)];
    scene->origin_depth = origin_depth(origin);
    scene->base =
        (BasePlace){level->to_model, level->from_model, level->log_scale, level->mirrored};
}

bool affine_prepare(Scene *scene, Error *error) {
    AffineScene *affine = scene->data = ARENA_NEW(&scene->arena, AffineScene, 1);
    const Model *model = scene->model;
    const Settings *settings = &scene->settings;
    bool flame = settings_want_flame_tone(settings);
    bool glows = settings_has(settings, SETTING_STYLE) ? settings->style == STYLE_GLOW : flame;
    bool surface = settings_has(settings, SETTING_CHANNEL)
                       ? settings->channel == CHANNEL_DEPTH || settings->channel == CHANNEL_LIGHT
                       : !glows || settings->method != METHOD_CHAOS;
    scene->solid = surface && camera_wants_perspective(settings, model->space);
    if (!scene_analyse(scene, error))
        return false;
    origin_init(&affine->origin, &affine->attractor);
    const Bound *bound = &affine->attractor.bounds[0];
    scene->subject = (Subject){model->space, bound->low, bound->high};
    scene->base_radius = affine->origin.radius;
    scene->stepping = settings->method == METHOD_HUTCHINSON ? STEPPING_ITERATES : STEPPING_NONE;
    scene->steps = affine->start.steps;
    scene->endless = scene->stepping == STEPPING_NONE && attractor_is_endless(&affine->attractor);
    scene->prefers_lamp = !affine->attractor.contractive ||
                          (settings->method == METHOD_ESCAPE && settings->slice > 0);
    scene->absorbs = !surface && !flame && settings->absorption > 0 &&
                     !settings_has(settings, SETTING_CHANNEL) &&
                     camera_wants_perspective(settings, model->space) &&
                     affine->attractor.contractive &&
                     affine->attractor.measure.states[0].exponent > 2.01;
    if (scene->solid && scene->stepping == STEPPING_ITERATES)
        scene->subject_margin = double_max(iterate_lowest(scene) - bound->low.y, 0);
    inner_materials_find(scene);
    return true;
}

bool affine_finish_scene(Scene *scene, Error *error) {
    Origin *origin = &affine_scene(scene)->origin;
    bool entered = !scene->settings.address || origin_enter(origin, scene->settings.address, error);
    scene_note_origin(scene);
    return entered;
}

void affine_release(Scene *scene) {
    AffineScene *affine = affine_scene(scene);
    origin_free(&affine->origin);
    for (int i = 0; i < COUNT_OF(affine->voxels); i++)
        voxel_grids_free(&affine->voxels[i]);
    attractor_free(&affine->attractor);
}

bool affine_camera(const Scene *scene, const Settings *settings, double aspect, Camera *camera,
                   Error *error) {
    AffineScene *affine = affine_scene(scene);
    const Attractor *attractor = &affine->attractor;
    /* With an address, the camera frames the piece that the address names. */
    const OriginLevel *level = &affine->origin.levels.items[origin_depth(&affine->origin)];
    int state = level->base_count ? level->near.items[0].state : 0;
    const Bound *bound = &attractor->bounds[state];
    Subject subject = {attractor->graph->space, bound->low, bound->high};
    Vec3 *points = NEW(Vec3, FIT_POINTS);
    Random random = {0};
    if (subject.space == 3 && !settings_has(settings, SETTING_EYE)) {
        for (; subject.point_count < FIT_POINTS; subject.point_count++)
            points[subject.point_count] = vec_min(
                vec_max(attractor_sample(attractor, state, &random), bound->low), bound->high);
    }
    /* An iterate may reach the corners of the box. */
    for (int i = 0; i < 3 * 8 && settings->method == METHOD_HUTCHINSON; i++)
        points[i / 3].at[i % 3] = (i / 3 >> i % 3 & 1 ? bound->high : bound->low).at[i % 3];
    subject.points = points;
    bool made = camera_make(camera, settings, &subject, aspect, error);
    free(points);
    return made;
}

double affine_clearance(const Scene *scene, const Camera *camera) {
    AffineScene *affine = affine_scene(scene);
    Pieces seeds = {0};
    Arena addresses = {0};
    origin_seeds(&affine->origin, &camera->frame, 4, &seeds);
    double distance = nearest_find(&affine->attractor, &seeds, vec(0, 0, 0), 0.1 * MIN_CLEARANCE,
                                   false, &addresses)
                          .distance;
    arena_free(&addresses);
    ARRAY_FREE(seeds);
    if (!affine->attractor.contractive || isinf(distance))
        return clamp(distance, 0.1, 0.5);
    return clamp(distance, MIN_CLEARANCE, 1e20);
}

void affine_bound_depths(const Scene *scene, View *view) {
    const AffineScene *affine = affine_scene(scene);
    if (scene_is_deep(scene) || !affine->attractor.contractive)
        return;
    const Affine *frame = &view->camera.frame;
    Vec3 center = affine_apply(frame, affine->origin.center);
    view->far = clamp(center.z + 1.01 * vec_length(frame->row[2]) * affine->origin.radius,
                      2 * view->near, view->far);
}

void affine_warn(const Scene *scene, const View *view) {
    AffineScene *affine = affine_scene(scene);
    const Affine *frame = &view->camera.frame;
    if (!affine->attractor.contractive &&
        affine_ratio(frame) * affine->attractor.bounds[0].radius > 5)
        log_warning("this system contracts only on average, so it cannot be cut to the view: the "
                    "closer the zoom, the fewer samples land in the picture");
    else if (vec_length(frame->shift) * view->scale > 1e15)
        log_warning("this zoom is past what doubles can place to a pixel; use --address");
}

void scene_seeds(const Scene *scene, const View *view, Pieces *seeds) {
    double corner = hypot(view->width, view->height) / 2 / view->scale;
    double reach = view->camera.perspective   ? view->far * sqrt(1 + corner * corner)
                   : scene->model->space == 2 ? corner
                                              : INFINITY;
    origin_seeds(&affine_scene(scene)->origin, &view->camera.frame, reach, seeds);
}

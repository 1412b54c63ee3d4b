#include "render/live/rebase.h"

#include "render/cut/nearest.h"

/* The base's radius in camera space. */
static const double SMALLEST = 20, CHOSEN = 2e3, LARGEST = 1e4;
/* A base more distorted than this would cost more digits than it saves. */
static const double FLATTEST = 1e-6;

/* The maps of a plane say nothing of z, so the frame's third column is made up to match the others.
 */
static Affine frame_complete(Affine frame, int space) {
    if (space == 3)
        return frame;
    Vec3 normal = vec_cross(affine_turn(&frame, vec(1, 0, 0)), affine_turn(&frame, vec(0, 1, 0)));
    normal = vec_scale(normal, 1 / sqrt(vec_length(normal)));
    for (int i = 0; i < 3; i++)
        frame.row[i].z = normal.at[i];
    return frame;
}

static void rebase_rise(Scene *scene, Camera *camera) {
    Place *place = &scene->place;
    const Graph *graph = &scene->graph;
    int depth = place_depth(place);
    for (; depth > 0 && scene_base_radius(scene, camera) < SMALLEST; depth--) {
        Affine inverse;
        affine_invert(&graph->maps[place->levels.items[depth].map].transform, graph->space,
                      &inverse);
        camera->frame = frame_complete(affine_compose(&camera->frame, &inverse), graph->space);
    }
    if (depth == place_depth(place))
        return;
    int *maps = NEW(int, depth);
    for (int i = 0; i < depth; i++)
        maps[i] = place->levels.items[i + 1].map;
    place_move(place, maps, depth);
    free(maps);
}

/* The piece's own map gives the new frame, so this works as well for a neighbour whose address
 * parts from the base's hundreds of levels up. */
static void rebase_on(Scene *scene, Camera *camera, const Piece *piece) {
    const Graph *graph = &scene->graph;
    Vec3 stretch = affine_stretches(&piece->map);
    if (!(stretch.at[graph->space - 1] > FLATTEST * stretch.x))
        return;
    int depth = piece->trail.length;
    if (depth > PLACE_MAX_DEPTH)
        return;
    int *maps = NEW(int, depth), at = depth;
    for (const Trail *trail = &piece->trail; trail->parent; trail = trail->parent)
        if (graph->edges[trail->edge].map != MAP_NONE)
            maps[--at] = graph->edges[trail->edge].map;
    Affine centering =
        affine_translation(vec_scale(scene->attractor.bounds[piece->state].center, -1));
    camera->frame = frame_complete(affine_compose(&piece->map, &centering), graph->space);
    place_move(&scene->place, maps, depth);
    free(maps);
}

void rebase_follow(Scene *scene, Camera *camera) {
    /* A flat view of a solid sees all along its depth, so no one piece is near. */
    if (!scene->attractor.contractive || (scene->graph.space == 3 && !camera->perspective))
        return;
    rebase_rise(scene, camera);
    double radius = scene_base_radius(scene, camera);
    Affine back;
    bool strayed = place_depth(&scene->place) > 0 &&
                   affine_invert(&camera->frame, camera->perspective ? 3 : 2, &back) &&
                   vec_distance(back.shift, scene->place.center) > 1.1 * scene->place.radius;
    if (radius <= LARGEST && !strayed)
        return;
    Pieces seeds = {0};
    Arena trails = {0};
    place_seeds(&scene->place, &camera->frame, CHOSEN, &seeds);
    Nearest nearest = nearest_find(&scene->attractor, &seeds, vec(0, 0, 0), CHOSEN, true, &trails);
    if (isfinite(nearest.distance))
        rebase_on(scene, camera, &nearest.piece);
    arena_free(&trails);
    ARRAY_FREE(seeds);
    rebase_rise(scene, camera);
}

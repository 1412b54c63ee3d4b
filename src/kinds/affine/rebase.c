#include "kinds/affine/rebase.h"

#include "kinds/affine/cut/nearest.h"
#include "kinds/affine/scene.h"

/* The base's radius in camera space. */
static const double SMALLEST = 20, CHOSEN = 2e3, LARGEST = 1e4;
/* A base more distorted than this would cost more digits than it saves. */
static const double FLATTEST = 1e-6;

/* The maps of a plane say nothing of z, so the frame's third column is made up to match the others.
 */
static Affine frame_complete(Affine frame, int space) {
    if (space == 3)
        return frame;
    Vec3 normal = vec_cross(affine_apply_linear(&frame, vec(1, 0, 0)),
                            affine_apply_linear(&frame, vec(0, 1, 0)));
    normal = vec_scale(normal, 1 / sqrt(vec_length(normal)));
    for (int i = 0; i < 3; i++)
        frame.row[i].z = normal.at[i];
    return frame;
}

static void rebase_rise(Scene *scene, Camera *camera) {
    Origin *origin = &affine_scene(scene)->origin;
    const Graph *graph = &affine_scene(scene)->graph;
    int depth = origin_depth(origin);
    for (; depth > 0 && scene_base_radius(scene, camera) < SMALLEST; depth--) {
        Affine inverse;
        affine_invert(&graph->maps[origin->levels.items[depth].map].transform, graph->space,
                      &inverse);
        camera->frame = frame_complete(affine_compose(&camera->frame, &inverse), graph->space);
    }
    if (depth == origin_depth(origin))
        return;
    int *maps = NEW(int, depth);
    for (int i = 0; i < depth; i++)
        maps[i] = origin->levels.items[i + 1].map;
    origin_move(origin, maps, depth);
    free(maps);
}

/* The piece's own map gives the new frame, so this works as well for a neighbour whose address
 * parts from the base's hundreds of levels up. */
static void rebase_on(Scene *scene, Camera *camera, const Piece *piece) {
    const Graph *graph = &affine_scene(scene)->graph;
    Vec3 stretch = affine_singular_values(&piece->map);
    if (!(stretch.at[graph->space - 1] > FLATTEST * stretch.x))
        return;
    int depth = piece->address.length;
    if (depth > ORIGIN_MAX_DEPTH)
        return;
    int *maps = NEW(int, depth), at = depth;
    for (const Address *address = &piece->address; address->parent; address = address->parent)
        if (graph->edges[address->edge].map != MAP_NONE)
            maps[--at] = graph->edges[address->edge].map;
    Affine centering = affine_translation(
        vec_scale(affine_scene(scene)->attractor.bounds[piece->state].center, -1));
    camera->frame = frame_complete(affine_compose(&piece->map, &centering), graph->space);
    origin_move(&affine_scene(scene)->origin, maps, depth);
    free(maps);
}

void rebase_follow(Scene *scene, Camera *camera) {
    /* A flat view of a solid sees all along its depth, so no one piece is near. */
    if (!affine_scene(scene)->attractor.contractive ||
        (affine_scene(scene)->graph.space == 3 && !camera->perspective))
        return;
    rebase_rise(scene, camera);
    double radius = scene_base_radius(scene, camera);
    Affine back;
    bool strayed = origin_depth(&affine_scene(scene)->origin) > 0 &&
                   affine_invert(&camera->frame, camera->perspective ? 3 : 2, &back) &&
                   vec_distance(back.shift, affine_scene(scene)->origin.center) >
                       1.1 * affine_scene(scene)->origin.radius;
    if (radius <= LARGEST && !strayed)
        return;
    Pieces seeds = {0};
    Arena addresses = {0};
    origin_seeds(&affine_scene(scene)->origin, &camera->frame, CHOSEN, &seeds);
    Nearest nearest = nearest_find(&affine_scene(scene)->attractor, &seeds, vec(0, 0, 0), CHOSEN,
                                   true, &addresses);
    if (isfinite(nearest.distance))
        rebase_on(scene, camera, &nearest.piece);
    arena_free(&addresses);
    ARRAY_FREE(seeds);
    rebase_rise(scene, camera);
}

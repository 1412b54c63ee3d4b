#include "kinds/affine/cut/rebase.h"

#include "kinds/affine/cut/nearest.h"
#include "kinds/affine/scene.h"

/* The base is the piece that the origin is on. These are the limits of its radius in camera space,
 * and the radius that a new base should have. */
static const double MIN_BASE_RADIUS = 20, TARGET_BASE_RADIUS = 2e3, MAX_BASE_RADIUS = 1e4;
/* The least ratio of a base's smallest singular value to its largest. A more distorted base would
 * cost more digits than it saves. */
static const double MIN_ASPECT = 1e-6;

/* The maps of a 2D model leave z undefined, so the frame's third column is set to a normal whose
 * length matches the other two. */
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

/* Moves the origin up its address until the base is large enough. */
static void rebase_ascend(Scene *scene, Camera *camera) {
    AffineScene *affine = affine_scene(scene);
    Origin *origin = &affine->origin;
    const Graph *graph = &affine->graph;
    int depth = origin_depth(origin);
    for (; depth > 0 && scene_base_radius(scene, camera) < MIN_BASE_RADIUS; depth--) {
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

/* Moves the origin to a piece. The piece's own map gives the new frame, so this also works for a
 * neighbour whose address diverges from the base's hundreds of levels up. */
static void rebase_to_piece(Scene *scene, Camera *camera, const Piece *piece) {
    AffineScene *affine = affine_scene(scene);
    const Graph *graph = &affine->graph;
    Vec3 stretch = affine_singular_values(&piece->map);
    if (!(stretch.at[graph->space - 1] > MIN_ASPECT * stretch.x))
        return;
    int depth = piece->address.length;
    if (depth > ORIGIN_MAX_DEPTH)
        return;
    int *maps = NEW(int, depth), at = depth;
    for (const Address *address = &piece->address; address->parent; address = address->parent)
        if (graph->edges[address->edge].map != MAP_NONE)
            maps[--at] = graph->edges[address->edge].map;
    Affine centering =
        affine_translation(vec_scale(affine->attractor.bounds[piece->state].center, -1));
    camera->frame = frame_complete(affine_compose(&piece->map, &centering), graph->space);
    origin_move(&affine->origin, maps, depth);
    free(maps);
}

void rebase_follow(Scene *scene, Camera *camera) {
    const AffineScene *affine = affine_scene(scene);
    /* An orthographic view of a 3D set sees every depth at once, so no single piece is near. */
    if (!affine->attractor.contractive || (affine->graph.space == 3 && !camera->perspective))
        return;
    rebase_ascend(scene, camera);
    double radius = scene_base_radius(scene, camera);
    Affine to_base;
    bool outside_base =
        origin_depth(&affine->origin) > 0 &&
        affine_invert(&camera->frame, camera->perspective ? 3 : 2, &to_base) &&
        vec_distance(to_base.shift, affine->origin.center) > 1.1 * affine->origin.radius;
    if (radius <= MAX_BASE_RADIUS && !outside_base)
        return;
    Pieces seeds = {0};
    Arena addresses = {0};
    origin_seeds(&affine->origin, &camera->frame, TARGET_BASE_RADIUS, &seeds);
    Nearest nearest = nearest_find(&affine->attractor, &seeds, vec(0, 0, 0), TARGET_BASE_RADIUS,
                                   true, &addresses);
    if (isfinite(nearest.distance))
        rebase_to_piece(scene, camera, &nearest.piece);
    arena_free(&addresses);
    ARRAY_FREE(seeds);
    rebase_ascend(scene, camera);
}

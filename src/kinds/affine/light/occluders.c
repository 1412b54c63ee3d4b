/* An attractor's occluders: a cut of all that is around the eye, in which the piece that looks
 * largest is split first. Primitives and the figures of iterates are exact, and other pieces are
 * their states' voxels. */
#include "render/light/occluders.h"
#include "base/heap.h"
#include "hutchinson_layouts.h"
#include "kinds/affine/hutchinson/traversal.h"

#include <limits.h>

/* How much less a piece matters outside the picture. */
static const double UNSEEN_WEIGHT = 0.4;
/* A piece need not be split once its voxels are this many pixels wide. */
static const double FINEST_VOXEL = 1.5;
/* Floats could not place a ray's start on a figure that is larger than this, in camera space. */
static const double MAX_FIGURE_RADIUS = 300;
/* Occluders count up to this many times as far away as can be seen. */
static const double REACH = 2, MAX_REACH = 3e4;

typedef struct {
    const Scene *scene;
    const View *view;
    OccluderTree *tree;
    VoxelGrids *grids;
    double reach;
    IterateNodes nodes;
    Heap open; /* of nodes, by how large they look */
} OccluderCut;

static void figure_add(OccluderCut *cut, const IterateNode *node) {
    StartFigure figure = iterate_node_figure(cut->scene, node);
    if (figure.kind == FIGURE_DOT)
        return;
    occluders_add(cut->tree, &(Occluder){affine_compose(&node->piece.map, &figure.map),
                                         figure.kind == FIGURE_BALL    ? SHAPE_OF_BALL
                                         : figure.kind == FIGURE_WEDGE ? SHAPE_OF_TRIANGLE
                                                                       : SHAPE_OF_BOX,
                                         .material = node->piece.material,
                                         .color = iterate_node_color(cut->scene, node, true)});
}

static void voxels_add(OccluderCut *cut, const IterateNode *node) {
    AffineScene *affine = affine_scene(cut->scene);
    int state = node->piece.state;
    Affine box = affine_scaling(affine->attractor.bounds[state].half);
    occluders_add(cut->tree,
                  &(Occluder){affine_compose(&node->piece.map, &box), SHAPE_OF_VOXELS,
                              voxel_grid_find(cut->grids, &affine->attractor, state),
                              node->piece.material, iterate_node_color(cut->scene, node, true)});
}

static bool ball_is_in_view(const View *view, Vec3 center, double radius) {
    double right = view->width / 2.0 / view->scale, up = view->height / 2.0 / view->scale;
    return fabs(center.x) - right * center.z < radius * sqrt(1 + right * right) &&
           fabs(center.y) - up * center.z < radius * sqrt(1 + up * up);
}

/* `outer_material` is that of the piece that it was split from. */
static void node_take(OccluderCut *cut, const IterateNode *node, int outer_material) {
    const Attractor *attractor = &affine_scene(cut->scene)->attractor;
    const View *view = cut->view;
    Vec3 center = node->piece.map.shift;
    double radius = piece_radius(attractor, &node->piece), distance = vec_length(center);
    if (distance - radius > cut->reach)
        return;
    int material = node->piece.material;
    if (material != outer_material &&
        cut->scene->model->materials.items[material].traits[TRAIT_EMISSION] > 0)
        occluders_offer_emitter(cut->tree, center, radius);
    if (node->is_figure &&
        (radius < MAX_FIGURE_RADIUS || !attractor->graph->states[node->piece.state].primitive)) {
        figure_add(cut, node);
        return;
    }
    distance = double_max(distance - 0.5 * radius, view->clearance);
    double weight = ball_is_in_view(view, center, radius) ? 1 : UNSEEN_WEIGHT;
    /* Far behind the target, a piece is likely to be hidden. */
    weight /= double_max(distance / double_max(2 * view->clearance, 2), 1);
    heap_push(&cut->open, weight * radius / distance, cut->nodes.count);
    ARRAY_PUSH(cut->nodes, *node);
}

static void seeds_take(OccluderCut *cut, IterateNodes *seeds) {
    const AffineScene *affine = affine_scene(cut->scene);
    if (cut->scene->settings.method == METHOD_HUTCHINSON) {
        iterate_nodes_seed(cut->scene, cut->view, seeds);
    } else {
        Pieces pieces = {0};
        origin_seeds(&affine->origin, &cut->view->camera.frame, cut->reach, &pieces);
        for (int i = 0; i < pieces.count; i++)
            ARRAY_PUSH(*seeds,
                       (IterateNode){pieces.items[i], INT_MAX,
                                     affine->graph.states[pieces.items[i].state].primitive});
        ARRAY_FREE(pieces);
    }
    for (int i = 0; i < seeds->count; i++)
        node_take(cut, &seeds->items[i], 0);
}

const OccluderTree *affine_occluders(const Scene *scene, const OccluderRequest *request,
                                     OccluderTree *tree) {
    AffineScene *affine = affine_scene(scene);
    const View *view = request->view;
    int budget = request->budget;
    VoxelGrids *grids = &affine->voxels[request->hurried && !affine->voxels[0].ends];
    voxel_grids_open(grids, &affine->attractor, grids != affine->voxels);
    bool enclosed = surroundings_find(scene, &view->camera).enclosure == 1;
    OccluderCut cut = {scene, view, tree, grids,
                       enclosed ? double_min(REACH * view->far, MAX_REACH) : MAX_REACH};
    Arena addresses = {0};
    IterateNodes children = {0};
    occluders_clear(tree);
    seeds_take(&cut, &children);
    /* Exact figures are worth more, so an iterate is split further. */
    bool iterates = scene->settings.method == METHOD_HUTCHINSON;
    double finest = (iterates ? 2 : FINEST_VOXEL * 16) / view->scale;
    for (int splits = 0; affine->attractor.contractive && cut.open.count > 0 &&
                         cut.open.items[0].priority > finest &&
                         cut.open.count + tree->records.count < budget && splits < 4 * budget;
         splits++) {
        IterateNode node = cut.nodes.items[heap_pop(&cut.open).value];
        children.count = 0;
        iterate_node_split(scene, &node, &addresses, &children);
        for (int i = 0; i < children.count; i++)
            node_take(&cut, &children.items[i], node.piece.material);
    }
    for (int i = 0; i < cut.open.count; i++)
        voxels_add(&cut, &cut.nodes.items[cut.open.items[i].value]);
    tree->voxels = grids->voxels.items;
    tree->voxel_count = grids->voxels.count;
    tree->voxel_side = grids->side;
    if (cut.open.count > 0)
        tree->voxel_angle = 1.2 * cut.open.items[0].priority / tree->voxel_side;
    occluders_finish(tree);
    ARRAY_FREE(children);
    ARRAY_FREE(cut.nodes);
    ARRAY_FREE(cut.open);
    arena_free(&addresses);
    return tree;
}

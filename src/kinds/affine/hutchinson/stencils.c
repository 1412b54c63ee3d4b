#include "kinds/affine/hutchinson/stencils.h"

#include "kinds/affine/scene.h"
#include "render/floats.h"

#include <limits.h>

enum {
    BUDGET = 30000,
    MOST_MARKS = 1 << 20, /* past these, new stencils are single specks */
};

static Stencil stencil_make(Stencils *stencils, const Scene *scene, int state, int steps, int level,
                            Crowd *crowd) {
    const Attractor *attractor = &affine_scene(scene)->attractor;
    bool full = stencils->marks.count > MOST_MARKS;
    double finest = attractor->bounds[state].radius * exp2(full ? 0 : -0.5 * level) * 1.000001;
    Stencil stencil = {stencils->marks.count};
    Table specks = {0};
    Nodes stack = {0};
    Affine root = affine_identity();
    root = attractor->graph->space == 2 ? affine_flatten(root) : root;
    ARRAY_PUSH(stack, (Node){{root, 1, .address = {NULL, -1}, .state = state}, steps});
    while (stack.count > 0 && !crowd_overflows(crowd)) {
        Node node = stack.items[--stack.count];
        if (!crowd_admits(crowd, attractor, &node))
            continue;
        stencil.depth = int_max(steps - node.steps, stencil.depth);
        StartFigure figure = affine_scene(scene)->start.figures[node.piece.state];
        if (!node.whole) {
            if (node.steps == 0 || piece_radius(attractor, &node.piece) > finest) {
                node_split(scene, &node, NULL, &stack);
                continue;
            }
            /* Specks are drawn a pixel wide, so those within a third of one are the same. */
            uint64_t place = cell_key(0, node.piece.map.shift, double_max(finest / 3, 1e-300));
            if ((*table_at(&specks, place))++)
                continue;
            figure =
                (StartFigure){FIGURE_BOX, affine_scaling(attractor->bounds[node.piece.state].half)};
        }
        Affine map = affine_compose(&node.piece.map, &figure.map);
        Mark mark = {.figure = figure.kind};
        rows_store(mark.rows, &map);
        ARRAY_PUSH(stencils->marks, mark);
        stencil.count++;
    }
    stencil.thinned = crowd->dropped || crowd_overflows(crowd) || (full && level > 0);
    table_free(&specks);
    ARRAY_FREE(stack);
    return stencil;
}

static Stencil stencil_recall(Stencils *stencils, const Scene *scene, int state, int steps,
                              int level) {
    uint64_t key = hash_combine(hash_combine((uint64_t)state, (uint64_t)steps), (uint64_t)level);
    int *number = table_at(&stencils->numbers, key);
    if (!*number) {
        Crowd crowd = {BUDGET};
        Stencil stencil = {stencils->marks.count};
        do {
            stencils->marks.count = stencil.first;
            stencil = stencil_make(stencils, scene, state, steps, level, &crowd);
        } while (crowd_retries(&crowd));
        ARRAY_PUSH(stencils->list, stencil);
        *number = stencils->list.count;
    }
    return stencils->list.items[*number - 1];
}

/* Every count of steps that the specks do not reach has the same stencil as an endless one. */
Stencil stencils_find(Stencils *stencils, const Scene *scene, const Node *node, double fineness) {
    int level = (int)ceil(2 * log2(clamp(fineness, 1, 1024))), state = node->piece.state;
    Stencil endless = stencil_recall(stencils, scene, state, INT_MAX, level);
    return node->steps > endless.depth ? endless
                                       : stencil_recall(stencils, scene, state, node->steps, level);
}

void stencils_upload(Stencils *stencils, Gpu *gpu) {
    if (stencils->uploaded < stencils->marks.count)
        buffer_upload(gpu, &stencils->table, GL_RGBA32UI, stencils->marks.items,
                      sizeof(Mark) * (size_t)stencils->marks.count);
    stencils->uploaded = stencils->marks.count;
}

void stencils_free(Stencils *stencils) {
    ARRAY_FREE(stencils->list);
    ARRAY_FREE(stencils->marks);
    table_free(&stencils->numbers);
    resource_free(&stencils->table);
}

#include "kinds/affine/guide.h"

#include "base/heap.h"
#include "kinds/affine/cut/nearest.h"
#include "kinds/affine/scene.h"
#include "render/live/survey.h"

enum { MAX_PIECES = 24000, MAX_WORK = 3 * MAX_PIECES };
static const double RANK_SCORE = 3;

typedef struct {
    Piece piece;
    Footprint footprint;
} VisiblePiece;

typedef struct {
    int *ranks;
    Pieces pending; /* not yet projected */
    ARRAY(VisiblePiece) visible;
    Heap heap; /* of the visible pieces that are yet to be split or marked */
} PieceSearch;

/* Returns a rank for each state, which the caller frees. The rank is the length of the longest
 * chain of cyclic components below the state, not counting primitives. So the tip of a plant
 * outranks its stem, and a primitive has rank 0. */
static int *ranks_find(const Scene *scene) {
    const AffineScene *affine = affine_scene(scene);
    const Components *components = &affine->attractor.components;
    const Graph *graph = &affine->graph;
    int *ranks = NEW(int, graph->state_count);
    for (int i = 0; i < components->count; i++) {
        const Component *component = &components->items[i];
        int rank = 0;
        for (int e = 0; e < component->edge_count; e++)
            rank = int_max(rank, ranks[graph->edges[component->edges[e]].source]);
        rank += component->cyclic && !graph->states[component->states[0]].primitive;
        for (int s = 0; s < component->count; s++)
            ranks[component->states[s]] = rank;
    }
    return ranks;
}

static bool affine_is_plain(const Scene *scene) {
    return affine_scene(scene)->attractor.contractive &&
           scene->settings.method != METHOD_HUTCHINSON;
}

static Course affine_course(const Rig *rig) {
    const Scene *scene = rig->scene;
    const AffineScene *affine = affine_scene(scene);
    int *ranks = ranks_find(scene);
    bool infinitely_detailed = ranks[0] > 0 &&
                               affine->attractor.measure.states[0].exponent > 1e-6 &&
                               affine_is_plain(scene);
    bool shows_whole_set =
        (affine->graph.space == 3) == rig->camera.perspective && scene->settings.slice == 0;
    free(ranks);
    return infinitely_detailed && shows_whole_set ? COURSE_DIVE : COURSE_TOUR;
}

static void *search_create(const Rig *rig) {
    PieceSearch *search = NEW(PieceSearch, 1);
    search->ranks = ranks_find(rig->scene);
    return search;
}

static void search_destroy(void *instance) {
    PieceSearch *search = instance;
    ARRAY_FREE(search->pending);
    ARRAY_FREE(search->visible);
    ARRAY_FREE(search->heap);
    free(search->ranks);
    free(search);
}

static void search_begin(void *instance, const Survey *survey) {
    PieceSearch *search = instance;
    search->visible.count = search->heap.count = 0;
    scene_seeds(survey->rig.scene, &survey->view, &search->pending);
}

static bool survey_covers(const Survey *survey, Box box) {
    for (int y = box.y; y < box.y + box.height; y++)
        for (int x = box.x; x < box.x + box.width; x++)
            if (!survey->cells[y][x].filled)
                return false;
    return true;
}

/* Records a piece in its cell of the survey. A distorted piece scores lower, because it only gets
 * flatter further down and ends as a line. */
static void survey_mark(Survey *survey, const Piece *piece, int rank, int space) {
    Vec3 at = survey_project(survey, piece->map.shift);
    if (!(at.x >= 0 && at.x < SURVEY_SIDE && at.y >= 0 && at.y < SURVEY_SIDE))
        return;
    SurveyCell *cell = &survey->cells[(int)at.y][(int)at.x];
    if (cell->filled)
        return;
    Vec3 stretch = affine_singular_values(&piece->map);
    double roundness = double_max(stretch.at[space - 1] / stretch.x, 1e-9);
    *cell =
        (SurveyCell){true, rank > 0, piece->map.shift, RANK_SCORE * rank + 1.5 * log(roundness)};
}

/* Each cell keeps the first piece that falls in it: the nearest, or in a flat view the one of the
 * highest rank. */
static bool search_advance(void *instance, Survey *survey, double share) {
    PieceSearch *search = instance;
    const int *ranks = search->ranks;
    const Attractor *attractor = &affine_scene(survey->rig.scene)->attractor;
    Pieces *pending = &search->pending;
    for (int work = (int)ceil(share * MAX_WORK); work > 0; work--) {
        for (int i = 0; i < pending->count && search->visible.count < MAX_PIECES; i++, work--) {
            const Piece *piece = &pending->items[i];
            Footprint footprint;
            if (!piece_project(attractor, piece, &survey->view, &footprint) ||
                survey_covers(survey, footprint.box))
                continue;
            double rank = ranks[piece->state] + 1 / (2 + footprint.size);
            heap_push(&search->heap, survey->view.camera.perspective ? -footprint.near : rank,
                      search->visible.count);
            ARRAY_PUSH(search->visible, (VisiblePiece){*piece, footprint});
        }
        pending->count = 0;
        if (search->heap.count == 0 || !search->visible.items)
            return true;
        const VisiblePiece *top = &search->visible.items[heap_pop(&search->heap).value];
        const State *state = &attractor->graph->states[top->piece.state];
        if (top->footprint.size <= 1.5 || search->visible.count == MAX_PIECES) {
            if (top->footprint.size <= SURVEY_SIDE / 4.0)
                survey_mark(survey, &top->piece, ranks[top->piece.state], attractor->graph->space);
        } else if (!survey_covers(survey, top->footprint.box)) {
            for (int e = 0; e < state->edge_count; e++)
                ARRAY_PUSH(*pending,
                           piece_child(attractor, &top->piece, NULL, state->first_edge + e));
        }
    }
    return false;
}

static Vec3 affine_nearest(const Rig *rig) {
    const AffineScene *affine = affine_scene(rig->scene);
    Pieces seeds = {0};
    Arena addresses = {0};
    origin_seeds(&affine->origin, &rig->camera.frame, 4, &seeds);
    Nearest nearest =
        nearest_find(&affine->attractor, &seeds, vec(0, 0, 0), 1e-3, false, &addresses);
    arena_free(&addresses);
    ARRAY_FREE(seeds);
    return nearest.piece.map.shift;
}

static Vec3 affine_sample(const Scene *scene, Random *random) {
    return attractor_sample(&affine_scene(scene)->attractor, 0, random);
}

const AutopilotGuide affine_guide = {
    .course = affine_course,
    .create = search_create,
    .destroy = search_destroy,
    .begin = search_begin,
    .advance = search_advance,
    .nearest = affine_nearest,
    .sample = affine_sample,
    .is_plain = affine_is_plain,
};

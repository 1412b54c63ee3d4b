#include "render/live/autopilot_survey.h"

#include "base/heap.h"

enum {
    SIDE = 32,
    AROUND = 5,
    MOST_PIECES = 24000,
    MOST_WORK = 3 * MOST_PIECES,
    LEAST_STEPS = 300,
    MOST_STEPS = 20000
};

static const double RANK_MERIT = 3;
/* A little sky around the aim does no harm. */
static const double ENOUGH_CROWDING = 0.9;
/* In clearances: a flight looks this far ahead. */
static const double BEST_DEPTH = 5;

typedef struct {
    bool filled, eligible;
    Vec3 point;
    double merit; /* like all scores here, a logarithm */
    int steps;
} Cell;

typedef struct {
    Piece piece;
    Footprint footprint;
} Sighting;

struct Survey {
    Rig rig; /* as it was at the beginning */
    View view;
    Vec3 aim;
    double freedom;
    Cell cells[SIDE][SIDE];
    Pieces fresh; /* not yet projected */
    ARRAY(Sighting) seen;
    Heap heap; /* of those that are yet to be split or marked */
    int rows;  /* of orbits, done */
};

int *survey_ranks(const Scene *scene) {
    const Components *components = &scene->attractor.components;
    const Graph *graph = &scene->graph;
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

/* In cells from the bottom left corner. */
static Vec3 survey_place(const Survey *survey, Vec3 point) {
    double scale = survey->view.scale / (survey->view.camera.perspective ? point.z : 1);
    return vec(point.x * scale + SIDE / 2.0, point.y * scale + SIDE / 2.0, 0);
}

static bool survey_covers(const Survey *survey, Box box) {
    for (int y = box.y; y < box.y + box.height; y++)
        for (int x = box.x; x < box.x + box.width; x++)
            if (!survey->cells[y][x].filled)
                return false;
    return true;
}

/* A squashed piece only gets thinner further down, and ends as a line. */
static void survey_mark(Survey *survey, const Piece *piece, int rank, int space) {
    Vec3 at = survey_place(survey, piece->map.shift);
    if (!(at.x >= 0 && at.x < SIDE && at.y >= 0 && at.y < SIDE))
        return;
    Cell *cell = &survey->cells[(int)at.y][(int)at.x];
    if (cell->filled)
        return;
    Vec3 stretch = affine_singular_values(&piece->map);
    double roundness = double_max(stretch.at[space - 1] / stretch.x, 1e-9);
    *cell = (Cell){true, rank > 0, piece->map.shift, RANK_MERIT * rank + 1.5 * log(roundness)};
}

/* Each cell keeps the first piece that falls in it: the nearest, or in a flat view the one of the
 * highest rank. */
static bool survey_pieces(Survey *survey, const int *ranks, double share) {
    const Scene *scene = survey->rig.scene;
    const Attractor *attractor = &scene->attractor;
    Pieces *fresh = &survey->fresh;
    for (int work = (int)ceil(share * MOST_WORK); work > 0; work--) {
        for (int i = 0; i < fresh->count && survey->seen.count < MOST_PIECES; i++, work--) {
            const Piece *piece = &fresh->items[i];
            Footprint footprint;
            if (!piece_project(attractor, piece, &survey->view, &footprint) ||
                survey_covers(survey, footprint.box))
                continue;
            double rank = ranks[piece->state] + 1 / (2 + footprint.size);
            heap_push(&survey->heap, survey->view.camera.perspective ? -footprint.near : rank,
                      survey->seen.count);
            ARRAY_PUSH(survey->seen, (Sighting){*piece, footprint});
        }
        fresh->count = 0;
        if (survey->heap.count == 0 || !survey->seen.items)
            return true;
        const Sighting *top = &survey->seen.items[heap_pop(&survey->heap).value];
        const State *state = &scene->graph.states[top->piece.state];
        if (top->footprint.size <= 1.5 || survey->seen.count == MOST_PIECES) {
            if (top->footprint.size <= SIDE / 4.0)
                survey_mark(survey, &top->piece, ranks[top->piece.state], scene->graph.space);
        } else if (!survey_covers(survey, top->footprint.box)) {
            for (int e = 0; e < state->edge_count; e++)
                ARRAY_PUSH(*fresh,
                           piece_child(attractor, &top->piece, NULL, state->first_edge + e));
        }
    }
    return false;
}

/* An orbit that has reached a large z, with derivative z' by its start, began about
 * |z| log|z| / |z'| from the set (Milnor). Returns 0 if it does not escape. */
static double orbit_distance(const Quadratic *quadratic, Vec3 start, int limit, int *steps) {
    Vec3 c = quadratic->julia ? quadratic->c : start, z = start, slope = vec(1, 0, 0);
    double push = quadratic->julia ? 0 : 1;
    for (*steps = 0; *steps < limit; ++*steps) {
        if (z.x * z.x + z.y * z.y > 1e6)
            return vec_length(z) * log(vec_length(z)) / vec_length(slope);
        slope =
            vec(2 * (z.x * slope.x - z.y * slope.y) + push, 2 * (z.x * slope.y + z.y * slope.x), 0);
        z = vec(z.x * z.x - z.y * z.y + c.x, 2 * z.x * z.y + c.y, 0);
    }
    return 0;
}

/* Only the edge counts as filled. Long orbits are slow to draw, and crowd into noise. */
static bool survey_orbits(Survey *survey, const Surveyor *surveyor, double share) {
    Affine back;
    if (!affine_invert(&survey->view.camera.frame, 2, &back))
        return true;
    double pitch = 1 / survey->view.scale, width = pitch * affine_mean_ratio(&back, 2, 0);
    int limit = int_min(LEAST_STEPS + 2 * surveyor->orbit_steps, MOST_STEPS);
    int first = survey->rows;
    survey->rows = int_min(first + (int)ceil(share * SIDE), SIDE);
    for (int y = first; y < survey->rows; y++) {
        for (int x = 0; x < SIDE; x++) {
            Cell *cell = &survey->cells[y][x];
            cell->point = vec_scale(vec(x + 0.5 - SIDE / 2.0, y + 0.5 - SIDE / 2.0, 0), pitch);
            double distance = orbit_distance(&surveyor->rig->scene->model->quadratic,
                                             affine_apply(&back, cell->point), limit, &cell->steps);
            cell->filled = cell->eligible = distance > 0 && distance < 0.25 * width;
            cell->merit = -0.5 * log(cell->steps + 20);
        }
    }
    return survey->rows == SIDE;
}

static Box survey_around(int x, int y, int reach) {
    int left = int_max(x - reach, 0), bottom = int_max(y - reach, 0);
    return (Box){left, bottom, int_min(x + reach + 1, SIDE) - left,
                 int_min(y + reach + 1, SIDE) - bottom};
}

/* Counts the corners of the filled region near a cell: blocks of four with an odd or a diagonal
 * filling. Empty space, a solid and a level line all have none. A dot, or the straight side of
 * a solid, are too plain to head for. */
static double flat_interest(const Survey *survey, int column, int row) {
    Box box = survey_around(column, row, AROUND);
    double corners = 0, edges = 0, near_edges = 0, solid = 0;
    for (int y = box.y; y + 1 < box.y + box.height; y++) {
        for (int x = box.x; x + 1 < box.x + box.width; x++) {
            const Cell *low = &survey->cells[y][x], *high = &survey->cells[y + 1][x];
            int sum = low[0].filled + low[1].filled + high[0].filled + high[1].filled;
            corners += sum % 2 == 1 || (sum == 2 && low[0].filled == high[1].filled);
            edges += sum % 4 != 0;
            solid += sum == 4;
            near_edges += sum % 4 != 0 && abs(2 * (x - column) + 1) + abs(2 * (y - row) + 1) <= 4;
        }
    }
    bool plain = corners <= 4 || (solid >= 6 && edges <= 4 * AROUND);
    return near_edges > 0 && !plain ? 2.5 * log(corners + 1) : -INFINITY;
}

/* Favours a crowded part of the picture, with relief, at the far end of an opening some cells
 * wide, and neither straight above nor below. */
static double deep_interest(const Survey *survey, const Rig *rig, int column, int row) {
    Vec3 point = survey->cells[row][column].point;
    Box box = survey_around(column, row, AROUND + 2);
    double filled = 0, relief = 0, open = point.z;
    for (int y = box.y; y < box.y + box.height; y++) {
        for (int x = box.x; x < box.x + box.width; x++) {
            const Cell *cell = &survey->cells[y][x];
            if (!cell->filled)
                continue;
            filled += cell->eligible ? 1 : 0.4;
            relief += double_min(fabs(cell->point.z - point.z) / point.z, 0.3);
            if (abs(x - column) <= 1 && abs(y - row) <= 1)
                open = double_min(cell->point.z, open);
        }
    }
    double steepness = double_max(fabs(vec_dot(vec_unit(point), rig->up)) - 0.6, 0);
    double crowding = filled / (box.width * box.height);
    return 4 * log(double_min(crowding, ENOUGH_CROWDING)) + 1.5 * log(0.03 + relief / filled) -
           2 * fabs(log(open / (BEST_DEPTH * rig->clearance))) - 2 * log(point.z / open) -
           20 * steepness * steepness;
}

/* The largest square in the middle of the picture. */
static View survey_view(const Surveyor *surveyor) {
    const Rig *rig = surveyor->rig;
    View view = view_make(&rig->camera, SIDE, SIDE);
    view.scale *= double_max(rig->camera.perspective ? 1 / surveyor->aspect : surveyor->aspect, 1);
    view.near = 0.2 * rig->clearance;
    view.far = 4 * BEST_DEPTH * rig->clearance;
    return view;
}

void survey_begin(Surveyor *surveyor, Vec3 aim, double freedom) {
    Survey *survey = surveyor->survey = NEW(Survey, 1);
    survey->rig = *surveyor->rig;
    survey->view = survey_view(surveyor);
    survey->aim = aim;
    survey->freedom = freedom;
    if (surveyor->ranks)
        scene_seeds(survey->rig.scene, &survey->view, &survey->fresh);
}

bool survey_advance(Surveyor *surveyor, double share) {
    return surveyor->ranks ? survey_pieces(surveyor->survey, surveyor->ranks, share)
                           : survey_orbits(surveyor->survey, surveyor, share);
}

void survey_abandon(Surveyor *surveyor) {
    Survey *survey = surveyor->survey;
    if (!survey)
        return;
    ARRAY_FREE(survey->fresh);
    ARRAY_FREE(survey->seen);
    ARRAY_FREE(survey->heap);
    free(survey);
    surveyor->survey = NULL;
}

bool survey_choose(Surveyor *surveyor, Vec3 *aim) {
    const Survey *survey = surveyor->survey;
    const Rig *rig = &survey->rig;
    double freedom = survey->freedom;
    Vec3 middle = vec(SIDE / 2.0, SIDE / 2.0, 0);
    Vec3 last =
        !rig->camera.perspective || survey->aim.z > 0 ? survey_place(survey, survey->aim) : middle;
    const Cell *best = NULL;
    double best_score = -INFINITY;
    for (int y = 0; y < SIDE; y++) {
        for (int x = 0; x < SIDE; x++) {
            const Cell *cell = &survey->cells[y][x];
            if (!cell->eligible)
                continue;
            double stray = vec_distance(vec(x + 0.5, y + 0.5, 0), last) / (SIDE * freedom);
            double score = cell->merit - stray * stray +
                           freedom * random_unit(&surveyor->random) * 4 +
                           (rig->camera.perspective ? deep_interest(survey, rig, x, y)
                                                    : flat_interest(survey, x, y));
            if (score > best_score) {
                best_score = score;
                best = cell;
            }
        }
    }
    if (best)
        *aim = best->point;
    surveyor->orbit_steps =
        best ? best->steps : int_min(2 * surveyor->orbit_steps + LEAST_STEPS, MOST_STEPS);
    survey_abandon(surveyor);
    return best != NULL;
}

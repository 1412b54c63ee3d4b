#include "kinds/affine/hutchinson/start.h"

#include "hutchinson_layouts.h"
#include "model/automata/primitive.h"

#include <string.h>

/* The halving maps are p -> (p + corner) / 2, and a triangle has a fourth that turns it round. */
StartFigure primitive_figure(const Graph *graph, int state, Vec3 center) {
    int count = graph->states[state].edge_count;
    const Edge *edges = graph_edges(graph, state);
    Vec3 corners[8] = {0}, sides[3] = {0};
    for (int i = 0; i < count; i++)
        corners[i] = vec_scale(graph_transform(graph, &edges[i])->shift, 2);
    StartFigure figure = {count == 1 ? FIGURE_DOT : FIGURE_BOX};
    Vec3 span = vec_sub(corners[count - 1], corners[0]);
    if (graph_transform(graph, &edges[count - 1])->row[0].x < 0) {
        figure.kind = FIGURE_WEDGE;
        sides[0] = vec_sub(corners[1], corners[0]);
        sides[1] = vec_sub(corners[2], corners[0]);
        span = vec_add(sides[0], sides[1]);
    } else if (count == 2) {
        sides[0] = span;
    } else {
        for (int i = 0; i < 3; i++)
            sides[i].at[i] = span.at[i];
    }
    for (int i = 0; i < 3; i++)
        figure.map.row[i] = vec_scale(vec(sides[0].at[i], sides[1].at[i], sides[2].at[i]), 0.5);
    figure.map.shift = vec_sub(vec_add_scaled(corners[0], span, 0.5), center);
    return figure;
}

static StartFigure shape_figure(StartShapeKind shape, const Mask *mask, Vec3 half, int space) {
    double longest = double_max(double_max(half.x, half.y), half.z);
    if (longest == 0 || shape == START_POINT) /* a dot's size only bounds its width in pixels */
        return (StartFigure){FIGURE_DOT, affine_scaling(vec(longest, longest, 0))};
    if (shape == START_DISC || shape == START_BALL)
        return (StartFigure){
            FIGURE_BALL,
            affine_scaling(vec(longest, longest, shape == START_BALL && space == 3 ? longest : 0))};
    if (shape != START_MASK)
        return (StartFigure){FIGURE_BOX,
                             affine_scaling(vec(half.x, half.y, shape == START_CUBE ? half.z : 0))};
    double fit = double_min(double_max(half.x, longest / 2) / mask->width,
                            double_max(half.y, longest / 2) / mask->height);
    return (StartFigure){FIGURE_MASK,
                         affine_scaling(vec(fit * mask->width, fit * mask->height, 0))};
}

static bool state_has_map(const Graph *graph, int state) {
    for (int e = 0; e < graph->states[state].edge_count; e++)
        if (graph_edges(graph, state)[e].map != MAP_NONE)
            return true;
    return false;
}

/* The union of all iterates is the attractor of the graph in which each state also holds its own
 * figure. Here a box stands for the figure: an image of one more state, the cube. */
static Graph hull_graph(const StartShape *start, const Attractor *attractor, Arena *arena) {
    const Graph *graph = attractor->graph;
    Graph hull = *graph;
    int cube = hull.state_count++;
    hull.maps = ARENA_NEW(arena, Map, graph->map_count + cube + 8);
    hull.states = ARENA_NEW(arena, State, hull.state_count);
    hull.edges = ARENA_NEW(arena, Edge, graph->edge_count + cube + 8);
    memcpy(hull.maps, graph->maps, sizeof(Map) * (size_t)graph->map_count);
    hull.edge_count = 0;
    for (int k = 0; k < cube; k++) {
        State *state = &hull.states[k];
        *state = graph->states[k];
        state->first_edge = hull.edge_count;
        for (int e = 0; e < state->edge_count; e++)
            hull.edges[hull.edge_count++] = graph_edges(graph, k)[e];
        const StartFigure *figure = &start->figures[k];
        if (state->primitive || figure->kind == FIGURE_NONE)
            continue;
        Affine *map = &hull.maps[hull.map_count].transform;
        *map = figure->kind == FIGURE_DOT ? (Affine){0} : figure->map;
        map->shift = vec_add(attractor->bounds[k].center, figure->map.shift);
        hull.edges[hull.edge_count++] = (Edge){cube, hull.map_count++, 1};
        state->edge_count++;
    }
    Primitive box = {.corner_count = 1 << graph->space};
    for (int i = 0; i < box.corner_count; i++)
        for (int axis = 0; axis < graph->space; axis++)
            box.corners[i].at[axis] = i >> axis & 1 ? 1 : -1;
    int halves = primitive_halve(&box, hull.maps + hull.map_count);
    hull.states[cube] = (State){"cube", hull.edge_count, halves, true, 1};
    for (int i = 0; i < halves; i++)
        hull.edges[hull.edge_count++] = (Edge){cube, hull.map_count++, 1};
    return hull;
}

/* The centers stay, since the pieces' maps are taken about them. */
static bool bounds_widen(const StartShape *start, Attractor *attractor) {
    Arena scratch = {0};
    Graph hull = hull_graph(start, attractor, &scratch);
    Components components = components_find(&hull, &scratch);
    Bound *wide = ARENA_NEW(&scratch, Bound, hull.state_count);
    bool found = bounds_find(&components, wide);
    for (int k = 0; k < attractor->graph->state_count && found; k++) {
        Bound *bound = &attractor->bounds[k];
        Vec3 offset = vec_sub(wide[k].center, bound->center);
        bound->half = vec_add(wide[k].half, vec_abs(offset));
        bound->radius = double_min(wide[k].radius + vec_length(offset), vec_length(bound->half));
        bound->low = wide[k].low;
        bound->high = wide[k].high;
    }
    arena_free(&scratch);
    return found;
}

bool start_make(StartShape *start, Attractor *attractor, const Settings *settings, Arena *arena,
                Error *error) {
    const Graph *graph = attractor->graph;
    *start =
        (StartShape){settings_has(settings, SETTING_STEPS) ? settings->steps : DEFAULT_ITERATES,
                     ARENA_NEW(arena, StartFigure, graph->state_count)};
    StartShapeKind shape = settings->shape ? start_shape_find(settings->shape) : START_CUBE;
    if (shape == START_FILE)
        return error_set(error, "the shape %s has not been read", settings->shape);
    if (shape == START_MASK && !mask_parse(&start->mask, arena, settings->shape, error))
        return false;
    for (int k = 0; k < graph->state_count; k++) {
        const Bound *bound = &attractor->bounds[k];
        StartFigure *figure = &start->figures[k];
        if (graph->states[k].primitive) {
            *figure = primitive_figure(graph, k, bound->center);
        } else if (state_has_map(graph, k)) {
            /* The box of known points has no safety margin, which a deep zoom would show. */
            Vec3 middle = vec_mix(bound->low, bound->high, 0.5);
            *figure = shape_figure(shape, &start->mask, vec_sub(bound->high, middle), graph->space);
            figure->map.shift = vec_sub(middle, bound->center);
        } else {
            figure->kind = FIGURE_NONE;
        }
        start->has_dots |= figure->kind == FIGURE_DOT;
    }
    return (attractor->contractive && bounds_widen(start, attractor)) ||
           error_set(error, "Hutchinson iterates need every long word to shrink the set, and these "
                            "maps contract only on average; use --method chaos");
}

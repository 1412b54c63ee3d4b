#include "edit/samples.h"

#include "edit/factors.h"
#include "kinds/formula/kind.h"

enum { ALL_POINTS = 2048, FORMULA_POINTS = 512, LEAST_POINTS = 4, MAX_PIECE_POINTS = 4096 };
enum { COLD_GENERATIONS = 40, WARM_GENERATIONS = 12, WARM_FORMULA_GENERATIONS = 3 };

static const double FAR = 1e9, DIFFERENCE_STEP = 1e-4;

static Vec3 map_apply(const Model *model, int map, Vec3 point, Random *random) {
    const FormulaSystem *system = model_formulas(model);
    if (map == MAP_NONE)
        return point;
    return system ? formula_system_apply(system, map, point, random)
                  : affine_apply(&model->words->maps[map].transform, point);
}

static Vec3 point_show(const Model *model, Vec3 point, Random *random) {
    const FormulaSystem *system = model_formulas(model);
    return system ? code_apply(&system->final, point, random) : point;
}

/* For a picture of where the set lies, an affine map counts by its area. */
static double edge_share(const Model *model, const Edge *edge) {
    const Graph *graph = model->words;
    if (model_formulas(model) || graph->weighted || edge->map == MAP_NONE)
        return edge->weight;
    return 0.02 + pow(affine_mean_ratio(graph_transform(graph, edge), graph->space, 0.1), 2);
}

/* A state's points are shared among its edges by systematic sampling. */
static void state_advance(StatePools *pools, const Model *model, const Edge *edges,
                          const double *shares, int count, int state, Random *random) {
    Vec3 *points = pools->points.items;
    double total = 0;
    for (int e = 0; e < count; e++)
        total += shares[e];
    double step = total / pools->size, place = step * random_unit(random);
    for (int i = 0, e = 0; i < pools->size && count; i++, place += step) {
        for (; e + 1 < count && place >= shares[e]; e++)
            place -= shares[e];
        Vec3 point = map_apply(
            model, edges[e].map,
            points[edges[e].source * pools->size + random_below(random, pools->size)], random);
        points[state * pools->size + i] =
            vec_length(point) < FAR ? point : vec(random_unit(random), random_unit(random), 0);
    }
}

static void pools_run(StatePools *pools, const Model *model, const Graph *graph) {
    bool formulas = model_formulas(model),
         cold = pools->states != graph->state_count || !pools->points.items;
    int size = int_max((formulas ? FORMULA_POINTS : ALL_POINTS) / int_max(graph->state_count, 1),
                       LEAST_POINTS);
    Random random = {hash_mix(++pools->seed)};
    if ((cold |= size != pools->size)) {
        pools->size = size;
        pools->states = graph->state_count;
        pools->points.count = 0;
        ARRAY_RESERVE(pools->points, size * graph->state_count + 1);
        for (int i = 0; i < size * graph->state_count; i++)
            ARRAY_PUSH(pools->points, vec(random_unit(&random), random_unit(&random), 0));
    }
    double *shares = NEW(double, graph->edge_count + 1);
    for (int e = 0; e < graph->edge_count; e++)
        shares[e] = edge_share(model, &graph->edges[e]);
    for (int left = cold       ? COLD_GENERATIONS
                    : formulas ? WARM_FORMULA_GENERATIONS
                               : WARM_GENERATIONS;
         left--;)
        for (int k = graph->state_count; k-- > 0;)
            state_advance(pools, model, graph_edges(graph, k), shares + graph->states[k].first_edge,
                          graph->states[k].edge_count, k, &random);
    free(shares);
}

void state_pools_update(StatePools *pools, const Model *model) {
    if (model->words)
        pools_run(pools, model, model->words);
    else
        state_pools_free(pools);
}

void state_pools_free(StatePools *pools) {
    ARRAY_FREE(pools->points);
    *pools = (StatePools){0};
}

/* Visits the edges of this map that the picture has, by plain inclusions or with `deep` by any. */
static void edges_find(const Graph *graph, int state, int map, bool deep, bool *seen,
                       SamplePoints *points, const StatePools *pools) {
    seen[state] = true;
    for (const Edge *edge = graph_edges(graph, state);
         edge < graph_edges(graph, state) + graph->states[state].edge_count; edge++) {
        for (int i = 0; edge->map == map && i < pools->size && points->count < MAX_PIECE_POINTS;
             i++)
            ARRAY_PUSH(*points, pools->points.items[edge->source * pools->size + i]);
        if (!seen[edge->source] && (edge->map == MAP_NONE || deep) &&
            !graph->states[edge->source].primitive)
            edges_find(graph, edge->source, map, deep, seen, points, pools);
    }
}

/* The images under a map, before the final maps. One that is never outermost is shown where it
 * first acts. */
static SamplePoints images_find(const StatePools *pools, const Model *model, int map,
                                Random *random) {
    const Graph *graph = model->words;
    SamplePoints images = {0};
    for (int deep = 0; deep < 2 && !images.count && pools->states == graph->state_count; deep++) {
        bool *seen = NEW(bool, graph->state_count);
        edges_find(graph, 0, map, deep, seen, &images, pools);
        free(seen);
    }
    int kept = 0, stride = 1 + images.count * graph->named_count /
                                   (4 * (model_formulas(model) ? FORMULA_POINTS : ALL_POINTS));
    for (int i = 0; i < images.count; i += stride)
        images.items[kept++] = map_apply(model, map, images.items[i], random);
    images.count = kept;
    return images;
}

static void points_show(const Model *model, const Vec3 *from, int count, SamplePoints *points) {
    Random random = {0};
    for (int i = 0; i < count; i++) {
        Vec3 shown = point_show(model, from[i], &random);
        if (vec_length(shown) < FAR)
            ARRAY_PUSH(*points, shown);
    }
}

void piece_sample(const StatePools *pools, const Model *model, int map, SamplePoints *points) {
    SamplePoints images = images_find(pools, model, map, &(Random){0});
    points_show(model, images.items, images.count, points);
    ARRAY_FREE(images);
}

/* A state's part is the union of the images that lead to it, so this is a graph like any other. */
void automaton_state_sample(const WrittenAutomaton *automaton, const Model *model, int state,
                            SamplePoints *points) {
    Graph graph = {.state_count = automaton->states.list.count};
    graph.states = NEW(State, graph.state_count);
    graph.edges = NEW(Edge, automaton->transitions.count + 1);
    for (int k = 0; k < graph.state_count; k++) {
        graph.states[k].first_edge = graph.edge_count;
        for (int i = 0; i < automaton->transitions.count; i++)
            if (automaton->transitions.items[i].to == k)
                graph.edges[graph.edge_count++] = (Edge){automaton->transitions.items[i].from,
                                                         automaton->transitions.items[i].map, 1};
        graph.states[k].edge_count = graph.edge_count - graph.states[k].first_edge;
    }
    bool own = automaton->origin == AUTOMATON_FIXED;
    StatePools pools = {0};
    pools_run(&pools, model, own ? model->words : &graph);
    for (int drawn = 0; drawn < MAX_PIECE_POINTS && (own || graph.states[state].edge_count);
         drawn += int_max(pools.size, MAX_PIECE_POINTS / AUTOMATON_MAX_SHOWN)) {
        pools_run(&pools, model, own ? model->words : &graph);
        points_show(model, pools.points.items + state * pools.size, pools.size, points);
    }
    state_pools_free(&pools);
    free(graph.states);
    free(graph.edges);
}

/* An affine model's maps have been conjugated by its final maps already. */
Affine final_map_near(const StatePools *pools, const Edit *edit, int map) {
    Affine near = edit_final_map(edit), inverse;
    SamplePoints images = model_formulas(edit->model)
                              ? images_find(pools, edit->model, map, &(Random){0})
                              : (SamplePoints){0};
    if (images.count) {
        Vec3 at = images.items[0], shown = point_show(edit->model, at, &(Random){0});
        Affine slopes = affine_identity();
        for (int j = 0; j < edit->model->space; j++) {
            Vec3 moved = point_show(edit->model,
                                    vec_add_scaled(at, affine_identity().row[j], DIFFERENCE_STEP),
                                    &(Random){0});
            for (int i = 0; i < edit->model->space; i++)
                slopes.row[i].at[j] = (moved.at[i] - shown.at[i]) / DIFFERENCE_STEP;
        }
        slopes.shift = vec_sub(shown, affine_apply_linear(&slopes, at));
        near = affine_finite(&slopes) ? slopes : near;
    }
    ARRAY_FREE(images);
    return affine_invert(&near, 3, &inverse) ? near : affine_identity();
}

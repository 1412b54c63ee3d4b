#include "kinds/formula/tables.h"

#include "base/color.h"
#include "kinds/formula/kind.h"
#include "render/floats.h"

#include <string.h>

ASSERT_TEXELS(WalkerPool, WALKER_POOL_TEXELS);
ASSERT_TEXELS(WalkerMove, WALKER_MOVE_TEXELS);

enum { MIN_POOL_LANES = 2, DERIVED_SEEDS = 4 };

static const double EVEN_SHARE = 0.05; /* of the lanes, split evenly among the pools */
/* Resampling shares lanes by this power of the probabilities. */
static const double FLATTENING = 0.5;
static const double RESAMPLING_INTAKE = (double)RUN_LENGTH / RUN_SURVIVORS;

typedef struct {
    WalkerTables *tables;
    const Scene *scene;
    const FormulaSystem *system;
    const Route *route;
    const StateFlow *flows;
    double power;
    int *pool_of; /* for each state; -1 if it has none */
    int *numbers; /* for each map, and the identity */
    WalkerPool *pools;
    int *takers; /* for each pool, so far */
    ARRAY(WalkerMove) moves;
} TableBuilder;

Tinting scene_tinting(const Scene *scene) {
    return !scene->look.tints_are_places ? TINT_COLOR
           : scene->model->words->named_count == 1 && scene->look.coloring != COLORING_BLEND
               ? TINT_STEP_LENGTH
               : TINT_PALETTE;
}

/* The fraction of a walker's tint that the map replaces. Unless the model gives it, it is larger
 * for a map that contracts more. */
static double map_blend_factor(const Scene *scene, int map) {
    const FormulaSystem *system = model_formulas(scene->model);
    int named = system->graph.named_count;
    if (map == MAP_NONE)
        return 0;
    if (scene->look.coloring == COLORING_BLEND)
        return scene->look.blends[map].speed;
    if (map >= named || named == 1)
        return 0.55;
    return clamp(1 - scene_pilot_run(scene)->ratios[map], system->chains[map] ? 0.4 : 0.04, 0.9);
}

static int texels_add(WalkerTables *tables, int count) {
    ARRAY_RESERVE(tables->texels, tables->texels.count + count);
    memset(tables->texels.items + tables->texels.count, 0, sizeof(Uint4) * (size_t)count);
    return (tables->texels.count += count) - count;
}

static int numbers_add(WalkerTables *tables, const Code *code) {
    int count = glsl_number_texels(code), first = texels_add(tables, count);
    float *numbers = NEW(float, 4 * count);
    glsl_store_numbers(code, numbers);
    memcpy(tables->texels.items + first, numbers, sizeof(Uint4) * (size_t)count);
    free(numbers);
    return first;
}

static void lanes_share(TableBuilder *builder, int lanes, double intake) {
    WalkerTables *tables = builder->tables;
    int states = builder->system->graph.state_count;
    double *demands =
        flows_demands(&builder->system->graph, builder->route, builder->flows, intake);
    double total = 1e-300;
    for (int k = 0; k < states; k++) {
        builder->pool_of[k] = builder->flows[k].taken > 0 ? tables->pool_count++ : -1;
        total += demands[k] = pow(demands[k], builder->power);
    }
    for (int k = 0; k < states; k++) {
        if (builder->pool_of[k] < 0)
            continue;
        double share = (1 - EVEN_SHARE) * demands[k] / total + EVEN_SHARE / tables->pool_count;
        WalkerPool *pool = &builder->pools[builder->pool_of[k]];
        pool->first_lane = tables->lanes;
        tables->lanes += pool->lanes = int_max((int)(share * lanes + 0.5), MIN_POOL_LANES);
        tables->layout = hash_combine(tables->layout, (uint64_t)tables->lanes);
    }
    free(demands);
}

static void move_add(TableBuilder *builder, int k, int e, double start, double share) {
    const Graph *graph = &builder->system->graph;
    const Look *look = &builder->scene->look;
    const Edge *edge = &graph->edges[e];
    const WalkerPool *pool = &builder->pools[builder->pool_of[k]];
    int source = builder->pool_of[edge->source];
    int code = formula_system_index(builder->system, edge->map);
    double visibility = edge->map == MAP_NONE ? 0 : map_visibility(&graph->maps[edge->map]);
    double plotted =
        edge->map == MAP_NONE ? 0 : builder->flows[k].plotted * builder->flows[k].taken;
    ARRAY_PUSH(
        builder->moves,
        (WalkerMove){
            (float)start, (float)(start + share), source, builder->takers[source],
            builder->system->structures[code], builder->numbers[code],
            float4_make(vec(builder->route->probabilities[e] / (builder->flows[k].taken * share),
                            plotted * builder->tables->lanes / pool->lanes, visibility),
                        0),
            float4_make(look->tints_are_places
                            ? look->tints[e]
                            : look_summed_color(look, color_from_oklab(look->tints[e])),
                        map_blend_factor(builder->scene, edge->map))});
    builder->takers[source] += (int)lround(share * pool->lanes);
    builder->tables->yield += plotted > 0 ? share * pool->lanes / builder->tables->lanes : 0;
}

static void moves_add(TableBuilder *builder, int k) {
    const Graph *graph = &builder->system->graph;
    const State *state = &graph->states[k];
    WalkerPool *pool = &builder->pools[builder->pool_of[k]];
    pool->first_move = builder->moves.count;
    pool->plot_rate = (float)double_min(
        builder->flows[k].plotted / double_max(builder->route->visits[k], 1e-300), 1);
    double total = 0, start = 0;
    for (int pass = 0; pass < 2; pass++) {
        for (int e = state->first_edge; e < state->first_edge + state->edge_count; e++) {
            if (!flow_takes(&builder->flows[k], &graph->edges[e]))
                continue;
            double demand = pow(builder->route->probabilities[e], builder->power);
            if (pass == 0) {
                total += demand;
                continue;
            }
            move_add(builder, k, e, start, double_max(demand / total, 1e-300));
            start += demand / total;
        }
    }
    pool->moves = builder->moves.count - pool->first_move;
}

typedef struct {
    ARRAY(Vec3) points;
} SeedList;

/* The pilot run has seed points only for the states that its walkers stayed in. Each other state
 * gets the images of a few. */
static void seeds_spread(const TableBuilder *builder, SeedList *lists) {
    const Graph *graph = &builder->system->graph;
    int *reached = NEW(int, graph->state_count), count = 0;
    for (int k = 0; k < graph->state_count; k++)
        if (lists[k].points.count)
            reached[count++] = k;
    Random random = {0};
    for (int i = 0; i < count; i++) {
        const RouteState *from = &builder->route->route_states[reached[i]];
        const SeedList *sources = &lists[reached[i]];
        int first = from->first[PHASE_RECURRENT];
        for (int at = first; at < from->first[PHASE_TRANSIENT] + from->count[PHASE_TRANSIENT];
             at++) {
            const RouteMove *move = &builder->route->moves[at];
            if (lists[move->target].points.count)
                continue;
            reached[count++] = move->target;
            for (int n = 0; n < DERIVED_SEEDS; n++) {
                Vec3 source = sources->points.items[random_below(&random, sources->points.count)];
                ARRAY_PUSH(lists[move->target].points,
                           formula_system_apply(builder->system, graph->edges[move->edge].map,
                                                source, &random));
            }
        }
    }
    free(reached);
}

static void seeds_add(TableBuilder *builder) {
    const PilotRun *pilot_run = scene_pilot_run(builder->scene);
    int states = builder->system->graph.state_count;
    SeedList *lists = NEW(SeedList, states);
    for (int i = 0; i < pilot_run->seed_group_count * PILOT_GROUP_SIZE; i++)
        ARRAY_PUSH(lists[pilot_run->seed_points[i].state].points, pilot_run->seed_points[i].point);
    seeds_spread(builder, lists);
    for (int k = 0; k < states; k++) {
        if (builder->pool_of[k] >= 0) {
            WalkerPool *pool = &builder->pools[builder->pool_of[k]];
            pool->seeds = lists[k].points.count;
            pool->first_seed = texels_add(builder->tables, pool->seeds);
            for (int i = 0; i < pool->seeds; i++) {
                Float4 seed = float4_make(lists[k].points.items[i], 0);
                memcpy(builder->tables->texels.items + pool->first_seed + i, &seed, sizeof seed);
            }
        }
        ARRAY_FREE(lists[k].points);
    }
    free(lists);
}

static void table_assemble(TableBuilder *builder) {
    WalkerTables *tables = builder->tables;
    const FormulaSystem *system = builder->system;
    const Graph *graph = &system->graph;
    int pool_texels = WALKER_POOL_TEXELS * tables->pool_count, longest = 1;
    texels_add(tables, pool_texels + WALKER_MOVE_TEXELS * graph->edge_count);
    tables->final_numbers = numbers_add(tables, &system->final);
    for (int m = 0; m <= graph->map_count; m++) {
        builder->numbers[m] = numbers_add(tables, &system->codes[m]);
        longest = int_max(longest, glsl_number_texels(&system->codes[m]));
    }
    texels_add(tables, longest);
    for (int k = 0; k < graph->state_count; k++)
        if (builder->pool_of[k] >= 0)
            moves_add(builder, k);
    if (!system->has_variations)
        seeds_add(builder);
    memcpy(tables->texels.items, builder->pools, sizeof(Uint4) * (size_t)pool_texels);
    if (builder->moves.count)
        memcpy(tables->texels.items + pool_texels, builder->moves.items,
               sizeof(WalkerMove) * (size_t)builder->moves.count);
}

void walker_tables_fill(WalkerTables *tables, const Scene *scene, int lanes, bool resampling) {
    const FormulaSystem *system = model_formulas(scene->model);
    const Route *route = &scene_pilot_run(scene)->route;
    int states = system->graph.state_count;
    StateFlow *flows = flows_find(&system->graph, route);
    tables->texels.count = 0;
    *tables = (WalkerTables){.texels = tables->texels};
    TableBuilder builder = {tables,
                            scene,
                            system,
                            route,
                            flows,
                            resampling ? FLATTENING : 1,
                            NEW(int, states),
                            NEW(int, system->graph.map_count + 1),
                            NEW(WalkerPool, states),
                            NEW(int, states)};
    lanes_share(&builder, lanes, resampling ? RESAMPLING_INTAKE : 1);
    table_assemble(&builder);
    free(builder.pool_of);
    free(builder.numbers);
    free(builder.pools);
    free(builder.takers);
    ARRAY_FREE(builder.moves);
    free(flows);
}

double resampling_cost(const Scene *scene) {
    const Graph *graph = &model_formulas(scene->model)->graph;
    const Route *route = &scene_pilot_run(scene)->route;
    StateFlow *flows = flows_find(graph, route);
    double totals[2] = {0};
    for (int resampling = 0; resampling < 2; resampling++) {
        double *demands = flows_demands(graph, route, flows, resampling ? RESAMPLING_INTAKE : 1);
        for (int k = 0; k < graph->state_count; k++)
            totals[resampling] += demands[k];
        free(demands);
    }
    free(flows);
    return totals[1] / double_max(totals[0], 1e-300);
}

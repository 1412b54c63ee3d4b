#include "kinds/formula/walkers.h"

#include "analysis/pilot_run.h"
#include "base/color.h"
#include "gpu/pass.h"
#include "kinds/formula/glsl.h"
#include "kinds/formula/kind.h"
#include "render/floats.h"

#include <string.h>

const Program walker_programs[] = {
    {"formula-walk", "formula_layouts.h formula_functions.glsl formula_walk.comp"}, {0}};

enum { BURN_IN_STEPS = 256, MAX_DISPATCH_STEPS = 128, CHAOTIC_LIFETIME = 1024 };
/* A GPU gets more walkers only while each has enough steps to take to repay its burn-in. */
enum { MIN_WALKERS = 1 << 15, MAX_WALKERS = 1 << 19, MIN_WALKER_STEPS = 64 };

static const double WARNING_ZOOM = 30;
static const double MIN_YIELD = 1.0 / 16; /* so that a sample takes a bounded time */

_Static_assert(SEED_GROUP_SIZE == PILOT_GROUP_SIZE, "the device reads the host's seed groups");

static void table_upload(FormulaWalkers *walkers, Resource *table, Float4 *texels, int count) {
    buffer_upload(walkers->context.gpu, table, GL_RGBA32UI, texels, sizeof(Float4) * (size_t)count);
    free(texels);
}

/* The fraction of a walker's tint that the map replaces. It is larger for a map that contracts
 * more. */
static double map_blend_factor(const Scene *scene, int map) {
    int named = model_formulas(scene->model)->graph.named_count;
    if (map == MAP_NONE)
        return 0;
    if (map >= named || named == 1)
        return 0.55;
    return model_formulas(scene->model)->formulas[map]
               ? clamp(1 - scene_pilot_run(scene)->ratios[map], 0.4, 0.9)
               : clamp(1 - scene_pilot_run(scene)->ratios[map], 0.04, 0.9);
}

static void moves_upload(FormulaWalkers *walkers) {
    const Scene *scene = walkers->context.scene;
    const FormulaSystem *system = model_formulas(scene->model);
    const Graph *graph = &system->graph;
    Float4 *texels = NEW(Float4, MOVE_TEXELS * graph->edge_count), *own = texels;
    for (int i = 0; i < graph->edge_count; i++, own += MOVE_TEXELS) {
        const RouteMove *move = &scene_pilot_run(scene)->route.moves[i];
        const Edge *edge = &graph->edges[move->edge];
        bool formula = edge->map != MAP_NONE && system->formulas[edge->map];
        Vec3 tint = scene->look.tints[move->edge];
        own[0] = float4_make(vec(move->cumulative, move->target, formula ? edge->map : -1), 0);
        own[1] = float4_make(scene->look.tints_are_places ? tint : color_from_oklab(tint),
                             map_blend_factor(scene, edge->map));
        rows_store(own + 2, graph_transform(graph, edge));
    }
    table_upload(walkers, &walkers->moves, texels, MOVE_TEXELS * graph->edge_count);
}

static void states_upload(FormulaWalkers *walkers) {
    const PilotRun *pilot_run = scene_pilot_run(walkers->context.scene);
    int count = model_formulas(walkers->context.scene->model)->graph.state_count;
    Float4 *texels = NEW(Float4, ROUTE_STATE_TEXELS * count), *own = texels;
    for (int k = 0; k < count; k++, own += ROUTE_STATE_TEXELS) {
        const RouteState *at = &pilot_run->route.route_states[k];
        own[0] = float4_make(
            vec(at->first[PHASE_RECURRENT], at->count[PHASE_RECURRENT], at->first[PHASE_TRANSIENT]),
            at->count[PHASE_TRANSIENT]);
        own[1].x = (float)at->spawn_probability;
    }
    table_upload(walkers, &walkers->route_states, texels, ROUTE_STATE_TEXELS * count);
    count = pilot_run->seed_group_count * PILOT_GROUP_SIZE;
    texels = NEW(Float4, count);
    for (int i = 0; i < count; i++)
        texels[i] = float4_make(pilot_run->seed_points[i].point, pilot_run->seed_points[i].state);
    table_upload(walkers, &walkers->seed_points, texels, count);
}

/* Whether the walk in the recurrent classes makes no random choice. */
static bool system_is_deterministic(const FormulaSystem *system, const Route *route) {
    for (int k = 0; k < system->graph.state_count; k++) {
        const RouteState *route_state = &route->route_states[k];
        if (!route_state->count[PHASE_RECURRENT])
            continue;
        int map = system->graph.edges[route->moves[route_state->first[PHASE_RECURRENT]].edge].map;
        if (route_state->count[PHASE_RECURRENT] > 1 ||
            (map != MAP_NONE && system->formulas[map] && system->formulas[map]->draw_count))
            return false;
    }
    return true;
}

void walkers_open(FormulaWalkers *walkers, const RenderContext *context) {
    const Scene *scene = context->scene;
    const FormulaSystem *system = model_formulas(scene->model);
    const PilotRun *pilot_run = scene_pilot_run(scene);
    double size = double_max(vec_distance(pilot_run->core_low, pilot_run->core_high), 1e-30);
    bool chaotic =
        pilot_run->lyapunov > -1e-3 && system_is_deterministic(system, &pilot_run->route);
    *walkers = (FormulaWalkers){*context};
    walkers->pass = (FormulaPass){
        .seed_groups = pilot_run->seed_group_count,
        .lifetime = chaotic && pilot_run->lyapunov > 1e-3 ? CHAOTIC_LIFETIME : 0,
        .tinting = !scene->look.tints_are_places    ? TINT_COLOR
                   : system->graph.named_count == 1 ? TINT_STEP_LENGTH
                                                    : TINT_PALETTE,
        .plot_probability = (float)pilot_run->route.plot_probability,
        .divergence_bound = (float)PILOT_DIVERGED,
        .jitter = chaotic ? (float)(1e-4 * size) : 0,
        .mean_step_length = (float)pilot_run->stride,
        .step_length_range = (float)double_max(3 * pilot_run->stride_spread, 1e-3 * size),
        .axes = float4_make(vec(1, system->space > 1, system->space > 2), 0)};
    float numbers[4 * FORMULA_CONSTANT_VECTORS] = {0};
    glsl_write(system, &walkers->shader, numbers);
    memcpy(walkers->pass.numbers, numbers, sizeof numbers);
    moves_upload(walkers);
    states_upload(walkers);
    buffer_reserve(context->gpu, &walkers->counters, GL_NONE, sizeof(uint32_t[COUNTER_COUNT][2]));
}

void walkers_close(FormulaWalkers *walkers) {
    Resource *resources[] = {&walkers->moves, &walkers->route_states, &walkers->seed_points,
                             &walkers->walker_buffer, &walkers->counters};
    for (int i = 0; i < COUNT_OF(resources); i++)
        resource_free(resources[i]);
    sums_free(&walkers->sums);
    text_free(&walkers->shader);
}

static void walkers_walk(FormulaWalkers *walkers, int steps) {
    walkers->pass.steps = steps;
    walkers->pass.seed++;
    gpu_use_generated(walkers->context.gpu, walker_programs, text_string(&walkers->shader));
    pass_dispatch(walkers->context.gpu,
                  &(Pass){walker_programs, PASS_PARAMETERS(walkers->pass),
                          .textures = {&walkers->moves, &walkers->route_states,
                                       &walkers->seed_points, walkers->context.palette},
                          .storage = {&walkers->sums.low, &walkers->sums.high,
                                      &walkers->walker_buffer, &walkers->counters}},
                  walkers->count / FORMULA_GROUP, 1);
    walkers->pass.restart = false;
}

/* Sets how many walkers the request uses, and returns whether they must start afresh. */
static bool walkers_choose_count(FormulaWalkers *walkers, const RenderRequest *request) {
    const Gpu *gpu = walkers->context.gpu;
    /* The drafts' walkers suit the device's speed, and restarting many would hold up a frame. */
    if (gpu_is_live(gpu) && !request->draft && walkers->count > 0)
        return walkers->count == MIN_WALKERS;
    double wanted = gpu->software ? 0 : request->samples / MIN_WALKER_STEPS;
    walkers->count = 1 << ilogb(clamp(wanted, MIN_WALKERS, MAX_WALKERS));
    return !request->draft || walkers->count > walkers->started_count;
}

void walkers_begin(FormulaWalkers *walkers, const RenderRequest *request, const View *target) {
    Gpu *gpu = walkers->context.gpu;
    sums_clear(&walkers->sums, gpu, target);
    walkers->pass.seed = (uint32_t)hash_mix(request->seed + 1);
    if (walkers_choose_count(walkers, request)) {
        /* The burn-in plots into an empty window. */
        buffer_reserve(gpu, &walkers->walker_buffer, GL_NONE,
                       sizeof(Float4[WALKER_VECTORS]) * (size_t)walkers->count);
        walkers->started_count = walkers->count;
        walkers->pass.width = walkers->pass.height = 0;
        walkers->pass.restart = true;
        walkers_walk(walkers, request->draft ? BURN_IN_STEPS / 4 : BURN_IN_STEPS);
    }
    walkers->pass.width = target->window.width;
    walkers->pass.height = target->window.height;
    buffer_fill(gpu, &walkers->counters, sizeof(uint32_t[COUNTER_COUNT][2]), 0);
    walkers->steps = 0;
}

double walkers_add(FormulaWalkers *walkers, double samples) {
    double samples_per_step =
        walkers->count * double_max(scene_pilot_run(walkers->context.scene)->yield, MIN_YIELD);
    int steps = (int)clamp(round(samples / samples_per_step), 1, MAX_DISPATCH_STEPS);
    walkers_walk(walkers, steps);
    walkers->steps += (double)steps * walkers->count;
    return round(steps * samples_per_step);
}

static double counter_read(FormulaWalkers *walkers, int counter) {
    uint32_t words[COUNTER_COUNT][2] = {0};
    buffer_read(walkers->context.gpu, &walkers->counters, words, sizeof words);
    return words[counter][0] + 0x1p32 * words[counter][1];
}

void walkers_update_total(FormulaWalkers *walkers) {
    const Gpu *gpu = walkers->context.gpu;
    double plotted =
        gpu_is_live(gpu) && !gpu->software
            ? walkers->steps * double_max(scene_pilot_run(walkers->context.scene)->yield, MIN_YIELD)
            : counter_read(walkers, COUNTER_PLOTTED);
    walkers->sums.total = plotted * FORMULA_SAMPLE_MASS;
}

void walkers_warnings(FormulaWalkers *walkers, const View *view, Text *warnings) {
    double diverged = counter_read(walkers, COUNTER_DIVERGED);
    if (diverged > 0)
        text_printf(warnings, "%.0f walkers diverged and were restarted, in %.0f steps", diverged,
                    walkers->steps);
    if (scene_base_radius(walkers->context.scene, &view->camera) > WARNING_ZOOM)
        text_printf(warnings,
                    "%sformula maps cannot be cut to the view, so few samples land in a zoom this "
                    "close; raise --spp",
                    diverged > 0 ? "; " : "");
}

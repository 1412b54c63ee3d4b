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

enum { WARMING_STEPS = 256, LONGEST_WALK = 128, CHAOTIC_LIFETIME = 1024 };

static const double NOTABLE_ZOOM = 30;
static const double LEAST_YIELD = 1.0 / 16; /* so that a sample takes a bounded time */

_Static_assert(SWARM_BROOD == PILOT_GROUP_SIZE, "the device reads the host's broods");

static void table_upload(Walkers *swarm, Resource *table, Float4 *texels, int count) {
    buffer_upload(swarm->context.gpu, table, GL_RGBA32UI, texels, sizeof(Float4) * (size_t)count);
    free(texels);
}

/* How much of a walker's tint the map replaces: the more, the more it shrinks the picture. */
static double map_dye(const Scene *scene, int map) {
    int named = model_formulas(scene->model)->graph.named_count;
    if (map == MAP_NONE)
        return 0;
    if (map >= named || named == 1)
        return 0.55;
    return model_formulas(scene->model)->formulas[map]
               ? clamp(1 - scene_pilot_run(scene)->ratios[map], 0.4, 0.9)
               : clamp(1 - scene_pilot_run(scene)->ratios[map], 0.04, 0.9);
}

static void moves_upload(Walkers *swarm) {
    const Scene *scene = swarm->context.scene;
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
                             map_dye(scene, edge->map));
        rows_store(own + 2, graph_transform(graph, edge));
    }
    table_upload(swarm, &swarm->moves, texels, MOVE_TEXELS * graph->edge_count);
}

static void places_upload(Walkers *swarm) {
    const PilotRun *pilot_run = scene_pilot_run(swarm->context.scene);
    int count = model_formulas(swarm->context.scene->model)->graph.state_count;
    Float4 *texels = NEW(Float4, JUNCTION_TEXELS * count), *own = texels;
    for (int k = 0; k < count; k++, own += JUNCTION_TEXELS) {
        const RouteState *at = &pilot_run->route.route_states[k];
        own[0] = float4_make(
            vec(at->first[PHASE_RECURRENT], at->count[PHASE_RECURRENT], at->first[PHASE_TRANSIENT]),
            at->count[PHASE_TRANSIENT]);
        own[1].x = (float)at->spawn_probability;
    }
    table_upload(swarm, &swarm->route_states, texels, JUNCTION_TEXELS * count);
    count = pilot_run->seed_group_count * PILOT_GROUP_SIZE;
    texels = NEW(Float4, count);
    for (int i = 0; i < count; i++)
        texels[i] = float4_make(pilot_run->seed_points[i].point, pilot_run->seed_points[i].state);
    table_upload(swarm, &swarm->seed_points, texels, count);
}

/* Whether nothing is left to chance at home. */
static bool system_is_determined(const FormulaSystem *system, const Route *route) {
    for (int k = 0; k < system->graph.state_count; k++) {
        const RouteState *junction = &route->route_states[k];
        if (!junction->count[PHASE_RECURRENT])
            continue;
        int map = system->graph.edges[route->moves[junction->first[PHASE_RECURRENT]].edge].map;
        if (junction->count[PHASE_RECURRENT] > 1 ||
            (map != MAP_NONE && system->formulas[map] && system->formulas[map]->draw_count))
            return false;
    }
    return true;
}

void walkers_open(Walkers *swarm, const RenderContext *context) {
    const Scene *scene = context->scene;
    const FormulaSystem *system = model_formulas(scene->model);
    const PilotRun *pilot_run = scene_pilot_run(scene);
    double size = double_max(vec_distance(pilot_run->core_low, pilot_run->core_high), 1e-30);
    bool chaotic = pilot_run->lyapunov > -1e-3 && system_is_determined(system, &pilot_run->route);
    *swarm = (Walkers){*context};
    swarm->pass =
        (SwarmPass){.broods = pilot_run->seed_group_count,
                    .lifetime = chaotic && pilot_run->lyapunov > 1e-3 ? CHAOTIC_LIFETIME : 0,
                    .tinting = !scene->look.tints_are_places    ? TINT_COLOR
                               : system->graph.named_count == 1 ? TINT_STRIDE
                                                                : TINT_PLACE,
                    .plot_probability = (float)pilot_run->route.plot_probability,
                    .farthest = (float)PILOT_DIVERGED,
                    .scatter = chaotic ? (float)(1e-4 * size) : 0,
                    .stride = (float)pilot_run->stride,
                    .stride_range = (float)double_max(3 * pilot_run->stride_spread, 1e-3 * size),
                    .axes = float4_make(vec(1, system->space > 1, system->space > 2), 0)};
    float numbers[4 * SWARM_NUMBER_VECTORS] = {0};
    glsl_write(system, &swarm->shader, numbers);
    memcpy(swarm->pass.numbers, numbers, sizeof numbers);
    moves_upload(swarm);
    places_upload(swarm);
    buffer_reserve(context->gpu, &swarm->tallies, GL_NONE, sizeof(uint32_t[TALLY_COUNT][2]));
}

void walkers_close(Walkers *swarm) {
    Resource *resources[] = {&swarm->moves, &swarm->route_states, &swarm->seed_points,
                             &swarm->walkers, &swarm->tallies};
    for (int i = 0; i < COUNT_OF(resources); i++)
        resource_free(resources[i]);
    sums_free(&swarm->sums);
    text_free(&swarm->shader);
}

static void walkers_walk(Walkers *swarm, int steps) {
    swarm->pass.steps = steps;
    swarm->pass.seed++;
    gpu_use_generated(swarm->context.gpu, walker_programs, text_string(&swarm->shader));
    pass_dispatch(
        swarm->context.gpu,
        &(Pass){walker_programs, PASS_PARAMETERS(swarm->pass),
                .textures = {&swarm->moves, &swarm->route_states, &swarm->seed_points,
                             swarm->context.palette},
                .storage = {&swarm->sums.low, &swarm->sums.high, &swarm->walkers, &swarm->tallies}},
        SWARM_WALKERS / SWARM_GROUP, 1);
    swarm->pass.fresh = false;
}

void walkers_begin(Walkers *swarm, const RenderRequest *request, const View *target) {
    Gpu *gpu = swarm->context.gpu;
    sums_clear(&swarm->sums, gpu, target);
    swarm->pass.seed = (uint32_t)hash_mix(request->seed + 1);
    if (!request->draft || !swarm->walkers.buffer) { /* they part unseen, in a window of no size */
        buffer_reserve(gpu, &swarm->walkers, GL_NONE,
                       sizeof(Float4[SWARM_WALKERS][WALKER_VECTORS]));
        swarm->pass.width = swarm->pass.height = 0;
        swarm->pass.fresh = true;
        walkers_walk(swarm, request->draft ? WARMING_STEPS / 4 : WARMING_STEPS);
    }
    swarm->pass.width = target->window.width;
    swarm->pass.height = target->window.height;
    buffer_fill(gpu, &swarm->tallies, sizeof(uint32_t[TALLY_COUNT][2]), 0);
    swarm->steps = 0;
}

double walkers_add(Walkers *swarm, double samples) {
    double a_step =
        SWARM_WALKERS * double_max(scene_pilot_run(swarm->context.scene)->yield, LEAST_YIELD);
    int steps = (int)clamp(round(samples / a_step), 1, LONGEST_WALK);
    walkers_walk(swarm, steps);
    swarm->steps += (double)steps * SWARM_WALKERS;
    return round(steps * a_step);
}

static double tally_read(Walkers *swarm, int tally) {
    uint32_t words[TALLY_COUNT][2] = {0};
    buffer_read(swarm->context.gpu, &swarm->tallies, words, sizeof words);
    return words[tally][0] + 0x1p32 * words[tally][1];
}

void walkers_count(Walkers *swarm) {
    swarm->sums.total = tally_read(swarm, TALLY_SHOWN) * SWARM_MASS;
}

void swarm_warnings(Walkers *swarm, const View *view, Text *warnings) {
    double lost = tally_read(swarm, TALLY_LOST);
    if (lost > 0)
        text_printf(warnings, "%.0f walkers diverged and were restarted, in %.0f steps", lost,
                    swarm->steps);
    if (scene_base_radius(swarm->context.scene, &view->camera) > NOTABLE_ZOOM)
        text_printf(warnings,
                    "%sformula maps cannot be cut to the view, so few samples land in a zoom this "
                    "close; raise --spp",
                    lost > 0 ? "; " : "");
}

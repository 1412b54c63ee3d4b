#include "kinds/formula/walkers.h"

#include "gpu/pass.h"
#include "kinds/formula/flows.h"
#include "kinds/formula/kind.h"
#include "render/floats.h"

#define WALK_FILES                                                                                 \
    "sums_layouts.h formula_layouts.h formula_functions.glsl * formula_task.glsl "                 \
    "formula_move.glsl formula_plot.glsl formula_store.glsl formula_walk.comp"

enum { PROGRAM_PLAIN, PROGRAM_WEIGHTED, PROGRAM_LEARNING };
const Program walker_programs[] = {
    [PROGRAM_PLAIN] = {"formula-walk", WALK_FILES},
    [PROGRAM_WEIGHTED] = {"formula-walk-weighted", WALK_FILES, "WEIGHTED"},
    [PROGRAM_LEARNING] = {"formula-walk-learning", WALK_FILES, "WEIGHTED LEARNING"},
    {0}};

/* A generation has from the least to the most candidates, so that a request has about as many
 * generations as it wants. Those of a software renderer fit its cache. */
enum {
    MIN_CANDIDATES = 1 << 13,
    MIN_GPU_CANDIDATES = 1 << 15,
    MAX_SOFTWARE_CANDIDATES = 1 << 18,
    MAX_CANDIDATES = 1 << 22,
    WANTED_GENERATIONS = 128,
    WANTED_DRAFT_GENERATIONS = 32,
    MIN_LANES = 512,
    MAX_SOFTWARE_RUNS = 8,
    MAX_GPU_RUNS = 2,
};

/* In generations. */
enum {
    MIN_BURN_IN = 40,
    MAX_BURN_IN = 512,
    MAX_LIVE_BURN_IN = 96,
    LEARNING = 32,
    LIVE_LEARNING = 6,
    BRANCH_BURN_IN = 32,
    NORMALIZING_PERIOD = 16,
    MAX_ROUND = 128,
};

static const double SPARE_SHARE = 0.08, BURN_IN_MIXINGS = 10;
/* Resampling and growth move each walker several times. If its likeliest move has a greater chance
 * than this, or it takes more steps to mix, they make mostly copies. */
static const double MAX_BRANCHING_CHANCE = 0.7, MAX_BRANCHING_MIXING = 50;
static const double MAX_RESAMPLING_COST = 2; /* about the most that it gains */
/* Of a finished picture. Fewer do not repay the learning. */
static const double MIN_WEIGHTED_SAMPLES = 1 << 21;
static const double DISCOUNT = 0.45;
static const double CHAOTIC_RESTART_RATE = 1.0 / 1024, FLAME_RESTART_RATE = 1e-4;
static const double WARNING_ZOOM = 30, WEIGHTED_WARNING_ZOOM = 100;
static const double MIN_YIELD = 1.0 / 16; /* so that a sample takes a bounded time */

/* Primes. */
static const uint32_t STRIDES[] = {16777259, 18035819, 19405417, 20880443, 22467593,
                                   24175303, 26012837, 27990031, 30117473, 32406683,
                                   34869797, 37520159, 40372009};

static void colors_upload(FormulaWalkers *walkers) {
    uint32_t words[PACKED_COLORS];
    look_pack_colors(&walkers->context.scene->look, words);
    buffer_upload(walkers->context.gpu, &walkers->colors, GL_R32UI, words, sizeof words);
}

static void scene_adopt(FormulaWalkers *walkers, const RenderContext *context) {
    const FormulaSystem *system = model_formulas(context->scene->model);
    const PilotRun *pilot_run = scene_pilot_run(context->scene);
    bool chaotic =
        pilot_run->lyapunov > -1e-3 && system_is_deterministic(system, &pilot_run->route);
    double size = double_max(vec_distance(pilot_run->core_low, pilot_run->core_high), 1e-30);
    FormulaPass *pass = &walkers->pass;
    walkers->context = *context;
    pass->restart_rate = (float)(system->has_variations                  ? FLAME_RESTART_RATE
                                 : chaotic && pilot_run->lyapunov > 1e-3 ? CHAOTIC_RESTART_RATE
                                                                         : 0);
    pass->divergence_bound = (float)pilot_divergence_bound(system);
    pass->jitter = chaotic ? (float)(1e-4 * size) : 0;
    pass->mean_step_length = (float)pilot_run->stride;
    pass->step_length_range = (float)double_max(3 * pilot_run->stride_spread, 1e-3 * size);
    pass->axes = float4_make(vec(1, system->space > 1, system->space > 2), 0);
    pass->discount = (float)DISCOUNT;
    walkers->shader.length = 0;
    colors_upload(walkers);
}

void walkers_open(FormulaWalkers *walkers, const RenderContext *context) {
    *walkers = (FormulaWalkers){.sums.packed = true};
    scene_adopt(walkers, context);
    buffer_reserve(context->gpu, &walkers->counters, GL_NONE, sizeof(uint32_t[COUNTER_COUNT][2]));
}

void walkers_close(FormulaWalkers *walkers) {
    Resource *resources[] = {&walkers->table,      &walkers->colors,     &walkers->counters,
                             &walkers->walkers[0], &walkers->walkers[1], &walkers->depths[0],
                             &walkers->depths[1]};
    for (int i = 0; i < COUNT_OF(resources); i++)
        resource_free(resources[i]);
    importance_free(&walkers->importance);
    sums_free(&walkers->sums);
    ARRAY_FREE(walkers->tables.texels);
    text_free(&walkers->shader);
}

static void tables_upload(FormulaWalkers *walkers) {
    WalkerTables *tables = &walkers->tables;
    walker_tables_fill(tables, walkers->context.scene, walkers->asked_lanes, walkers->resampling);
    buffer_upload(walkers->context.gpu, &walkers->table, GL_RGBA32UI, tables->texels.items,
                  sizeof(Uint4) * (size_t)tables->texels.count);
    walkers->pass.pools = tables->pool_count;
    walkers->pass.lanes = tables->lanes;
    walkers->pass.final_numbers = tables->final_numbers;
}

void walkers_rebind(FormulaWalkers *walkers, const RenderContext *context) {
    float depth_axis = walkers->pass.axes.z;
    uint64_t layout = walkers->tables.layout;
    scene_adopt(walkers, context);
    if (walkers->asked_lanes)
        tables_upload(walkers);
    if (layout != walkers->tables.layout || depth_axis != walkers->pass.axes.z ||
        scene_tinting(context->scene) != walkers->variant.tinting)
        walkers->asked_lanes = 0;
}

static void resources_swap(Resource pair[2]) {
    Resource first = pair[0];
    pair[0] = pair[1];
    pair[1] = first;
}

static void generation_run(FormulaWalkers *walkers, int runs, bool learning) {
    Gpu *gpu = walkers->context.gpu;
    Importance *importance = &walkers->importance;
    FormulaPass *pass = &walkers->pass;
    const Program *program = &walker_programs[learning            ? PROGRAM_LEARNING
                                              : walkers->weighted ? PROGRAM_WEIGHTED
                                                                  : PROGRAM_PLAIN];
    uint64_t bits = random_bits(&walkers->random);
    pass->seed = (uint32_t)bits;
    pass->stride = STRIDES[(bits >> 32) % COUNT_OF(STRIDES)];
    pass->starting = walkers->generation == 0;
    pass->first_group = 0;
    pass->source_runs = pass->starting ? runs : pass->runs;
    pass->runs = runs;
    importance_set_lanes(importance, pass->pools, pass->lanes, runs);
    resources_swap(walkers->walkers);
    resources_swap(walkers->depths);
    bool spatial = pass->axes.z > 0;
    Pass run = {program, PASS_PARAMETERS(*pass),
                .textures = {&walkers->table, &walkers->walkers[1], &walkers->colors,
                             spatial ? &walkers->depths[1] : NULL},
                .storage = {walkers->walkers, learning ? &importance->pilot : &walkers->sums.low,
                            learning ? &importance->ratios : &walkers->sums.high,
                            &walkers->counters, spatial ? walkers->depths : NULL}};
    if (walkers->weighted) {
        run.textures[4] = &importance->grid;
        run.textures[5] = learning ? &importance->needs : &walkers->sums.scales;
        run.textures[6] = &importance->measured;
        run.storage[5] = &importance->lane_sums;
    }
    gpu_use_generated(gpu, program, text_string(&walkers->shader));
    pass_run(gpu, &run, &pass->first_group, int_ceil_divide(pass->lanes, gpu->lanes));
    walkers->generation++;
    pass->normalizing =
        walkers->resampling && (learning || walkers->generation % NORMALIZING_PERIOD == 0);
    if (pass->normalizing && !learning)
        importance_measure(importance, gpu, &walkers->table, false);
}

/* The walkers plot into an empty window. */
static void burn_in_run(FormulaWalkers *walkers, int runs, int generations) {
    int height = walkers->pass.height;
    walkers->pass.height = 0;
    for (int i = 0; i < generations; i++)
        generation_run(walkers, runs, false);
    walkers->pass.height = height;
}

static double generation_candidates(const FormulaWalkers *walkers) {
    return (double)walkers->pass.lanes * walkers->runs * RUN_LENGTH;
}

/* A power of two. */
static int candidates_choose(const Gpu *gpu, double wanted) {
    double most = gpu->software ? MAX_SOFTWARE_CANDIDATES
                                : double_min(MAX_CANDIDATES, gpu->limits.buffer_texels / 2.0);
    return 1 << ilogb(clamp(wanted, gpu->software ? MIN_CANDIDATES : MIN_GPU_CANDIDATES, most));
}

static void walkers_start(FormulaWalkers *walkers, int candidates) {
    Gpu *gpu = walkers->context.gpu;
    const PilotRun *pilot_run = scene_pilot_run(walkers->context.scene);
    FormulaPass *pass = &walkers->pass;
    walkers->runs = int_min(candidates / (RUN_LENGTH * MIN_LANES),
                            gpu->software ? MAX_SOFTWARE_RUNS : MAX_GPU_RUNS);
    walkers->asked_lanes = candidates / (RUN_LENGTH * walkers->runs);
    tables_upload(walkers);
    size_t count = (size_t)generation_candidates(walkers);
    count = walkers->resampling ? count / RUN_LENGTH * RUN_SURVIVORS : count;
    for (int i = 0; i < 2; i++) {
        buffer_reserve(gpu, &walkers->walkers[i], GL_RGBA32UI, sizeof(Uint4) * count);
        if (pass->axes.z > 0)
            buffer_reserve(gpu, &walkers->depths[i], GL_R32F, sizeof(float) * count);
    }
    walkers->generation = pass->normalizing = 0;
    if (!walkers->weighted)
        return;
    importance_reset(&walkers->importance, gpu, pass->pools, pass->lanes, pass->axes.z > 0);
    pass->importance_mask = walkers->importance.cells - 1;
    pass->grid = float4_make(pilot_run->walk_center, 1 / pilot_run->walk_radius);
}

static bool weighting_pays(const FormulaWalkers *walkers, const RenderRequest *request,
                           double samples) {
    const Scene *scene = walkers->context.scene;
    const FormulaSystem *system = model_formulas(scene->model);
    if (system->graph.state_count > IMPORTANCE_MAX_POOLS)
        return false;
    if (settings_has(&scene->settings, SETTING_SAMPLING))
        return scene->settings.sampling == SAMPLING_WEIGHTED;
    return request->draft || samples >= MIN_WEIGHTED_SAMPLES;
}

/* A walker forgets its start when maps have contracted it, and when it has left the likeliest move.
 */
static double mixing_steps(const Scene *scene, double likeliest) {
    double leaving = likeliest < 0.9999 ? 1 - likeliest : 1;
    return 1 / clamp(fabs(scene_pilot_run(scene)->lyapunov), 1e-4, leaving);
}

static void shader_update(FormulaWalkers *walkers, const View *view) {
    const Scene *scene = walkers->context.scene;
    WalkVariant variant = {scene_tinting(scene),
                           view->camera.perspective || walkers->pass.lens.z > 0,
                           walkers->resampling};
    if (walkers->shader.length && variant.lens == walkers->variant.lens &&
        variant.resampling == walkers->variant.resampling)
        return;
    walkers->variant = variant;
    walkers->shader.length = 0;
    glsl_write(model_formulas(scene->model), variant, &walkers->shader);
}

static void learning_run(FormulaWalkers *walkers, int runs, int generations) {
    for (int i = 0; i < generations; i++) {
        generation_run(walkers, runs, true);
        importance_update(&walkers->importance, walkers->context.gpu, &walkers->table, i + 1,
                          generations, &walkers->sums);
    }
}

static void counters_clear(FormulaWalkers *walkers) {
    buffer_fill(walkers->context.gpu, &walkers->counters, sizeof(uint32_t[COUNTER_COUNT][2]), 0);
    walkers->offered = walkers->steps = 0;
}

/* How a request is sampled. Generations that plot nothing are smaller, if a population can grow. */
typedef struct {
    bool weighted, resampling;
    bool growing; /* copies of a walker soon take different moves */
    bool live;
    double samples; /* in the whole picture */
    int burn_in, candidates;
} WalkPlan;

static WalkPlan plan_make(const FormulaWalkers *walkers, const RenderRequest *request,
                          bool may_weight) {
    const Gpu *gpu = walkers->context.gpu;
    const Scene *scene = walkers->context.scene;
    const View *view = &request->view;
    double likeliest =
        likeliest_move_chance(model_formulas(scene->model), &scene_pilot_run(scene)->route);
    double mixing = mixing_steps(scene, likeliest);
    WalkPlan plan = {.growing = likeliest <= MAX_BRANCHING_CHANCE && mixing <= MAX_BRANCHING_MIXING,
                     .live = gpu_is_live(gpu) || request->draft,
                     .samples = request->samples * view->width * view->height / view_pixels(view)};
    plan.weighted = may_weight && weighting_pays(walkers, request, plan.samples);
    plan.resampling =
        plan.weighted && plan.growing && resampling_cost(scene) <= MAX_RESAMPLING_COST;
    plan.burn_in = (int)clamp(BURN_IN_MIXINGS * mixing, MIN_BURN_IN,
                              plan.live ? MAX_LIVE_BURN_IN : MAX_BURN_IN);
    double generations = request->draft
                             ? WANTED_DRAFT_GENERATIONS
                             : int_max(WANTED_GENERATIONS, plan.burn_in * (plan.growing ? 1 : 6));
    plan.candidates = candidates_choose(gpu, plan.samples / generations);
    return plan;
}

/* Live walkers go on, unless a draft wants far more or fewer: starting would hold up a frame. */
static bool plan_restarts(const WalkPlan *plan, const FormulaWalkers *walkers, bool draft) {
    double growth = plan->candidates / double_max(generation_candidates(walkers), 1);
    return !plan->live || !walkers->asked_lanes || plan->weighted != walkers->weighted ||
           plan->resampling != walkers->resampling || (draft && (growth > 3 || growth < 0.1));
}

/* The generations between the burn-in and the first sample, in which weighted walkers learn. Some
 * systems never quite settle, so their pictures depend on the walkers' age, and plain ones wait for
 * as long. Those start alike in live frames and in stills, so that a view at rest ends as its still
 * does. */
static int settling_generations(const WalkPlan *plan, const RenderRequest *request, bool starts) {
    if (!starts)
        return request->motion ? 1 : LIVE_LEARNING;
    return plan->live && plan->weighted ? LIVE_LEARNING : LEARNING;
}

void walkers_begin(FormulaWalkers *walkers, const RenderRequest *request, bool may_weight) {
    WalkPlan plan = plan_make(walkers, request, may_weight);
    bool starts = plan_restarts(&plan, walkers, request->draft);
    walkers->weighted = plan.weighted;
    walkers->resampling = plan.resampling;
    walkers->random = (Random){hash_mix(request->seed + 1)};
    if (starts)
        walkers_start(walkers, plan.candidates);
    shader_update(walkers, &request->view);
    sums_clear(&walkers->sums, walkers->context.gpu, &request->view);
    /* What may be spent before the first sample, in generations of one run. */
    double spare = SPARE_SHARE * plan.samples / generation_candidates(walkers) * walkers->runs;
    int least_runs = plan.growing ? 1 : walkers->runs;
    int burn_in =
        starts ? (int)clamp(plan.live ? 0 : spare / 2 / least_runs, plan.burn_in, MAX_BURN_IN) : 0;
    int settling = settling_generations(&plan, request, starts);
    int learning = plan.weighted ? settling : 0, waiting = settling - learning;
    int learning_runs =
        plan.live ? walkers->runs : (int)clamp(spare / LEARNING, least_runs, walkers->runs);
    if (plan.weighted)
        importance_begin(&walkers->importance, &walkers->context, request,
                         (double)learning * learning_runs * RUN_LENGTH * walkers->pass.lanes,
                         &walkers->sums);
    walkers->pass.sums = walkers->sums.layout;
    walkers->pass.height = request->view.window.height;
    burn_in_run(walkers, starts ? least_runs : walkers->runs, burn_in + waiting);
    learning_run(walkers, learning_runs, learning);
    counters_clear(walkers);
}

void walkers_branch(FormulaWalkers *walkers, uint64_t stream) {
    walkers->random.state = hash_combine(walkers->random.state, stream);
    burn_in_run(walkers, walkers->runs, BRANCH_BURN_IN);
    counters_clear(walkers);
}

double walkers_add(FormulaWalkers *walkers, double samples) {
    double candidates = generation_candidates(walkers);
    double per_generation = candidates * double_max(walkers->tables.yield, MIN_YIELD);
    int generations = (int)clamp(round(samples / per_generation), 1, MAX_ROUND);
    for (int i = 0; i < generations; i++)
        generation_run(walkers, walkers->runs, false);
    walkers->steps += generations * candidates;
    walkers->offered += generations * candidates * PACKED_UNIT;
    return round(generations * per_generation);
}

static double counter_read(FormulaWalkers *walkers, int counter) {
    uint32_t words[COUNTER_COUNT][2] = {0};
    buffer_read(walkers->context.gpu, &walkers->counters, words, sizeof words);
    return words[counter][0] + 0x1p32 * words[counter][1];
}

void walkers_update_total(FormulaWalkers *walkers) {
    const Gpu *gpu = walkers->context.gpu;
    double unplotted =
        gpu_is_live(gpu) && !gpu->software ? 0 : counter_read(walkers, COUNTER_UNPLOTTED);
    walkers->sums.total = double_max(walkers->offered - unplotted, 0);
}

/* For variations, restarting is part of the picture. */
void walkers_warnings(FormulaWalkers *walkers, const View *view, Text *warnings) {
    const Scene *scene = walkers->context.scene;
    bool flame = model_formulas(scene->model)->has_variations;
    double diverged = flame ? 0 : counter_read(walkers, COUNTER_DIVERGED);
    if (diverged > 0)
        text_printf(warnings, "%.0f walkers diverged and were restarted, in %.0f steps", diverged,
                    walkers->steps);
    if (scene_base_radius(scene, &view->camera) >
            (walkers->weighted ? WEIGHTED_WARNING_ZOOM : WARNING_ZOOM) &&
        !(flame && scene->settings.width == scene->model->settings.width))
        text_printf(warnings,
                    "%sformula maps cannot be cut to the view, so few samples land in a zoom this "
                    "close; raise --spp",
                    diverged > 0 ? "; " : "");
}

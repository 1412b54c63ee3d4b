#include "kinds/complex/orbits.h"

#include "gpu/pass.h"
#include "kinds/complex/kind.h"
#include "render/floats.h"

#define ORBIT_FILES "complex_layouts.h complex_grid.glsl complex_orbit.comp"
enum { PROGRAM_ORBIT, PROGRAM_ORBIT_PERTURBED };
const Program orbit_programs[] = {
    [PROGRAM_ORBIT] = {"orbit", ORBIT_FILES},
    [PROGRAM_ORBIT_PERTURBED] = {"orbit-perturbed", ORBIT_FILES, "PERTURBED"},
    {0}};

enum {
    MIN_STAGE_STEPS = 64,
    MAX_STAGE_STEPS = 8192, /* llvmpipe ends an invocation's loops after 65535 turns */
    MIN_SLICE = 1024,
};

/* Without perturbation, floats place a sample to within a hundredth of a pixel of this width. */
static const double MIN_UNPERTURBED_PITCH = 1e-5;

/* How the iteration limit is chosen. A probe follows a coarse grid of `side` by `side` orbits. The
 * limit is `margin` times the step count at the end of the last stage in which more than
 * `stragglers` of them escaped. */
typedef struct {
    int side, stragglers, margin;
    int min_steps, max_steps; /* of the limit */
    int wait;                 /* the most steps to wait for any orbit to be decided */
} LimitPolicy;

static const LimitPolicy DRAFT_POLICY = {24, 2, 2, 256, 1 << 17, 1 << 15};
static const LimitPolicy FULL_POLICY = {64, 1, 4, 8192, QUADRATIC_MAX_STEPS, 1 << 15};
static const LimitPolicy FALLBACK_POLICY = {
    8, 0, 4, 8192, QUADRATIC_MAX_STEPS, QUADRATIC_MAX_STEPS};

void orbits_init(OrbitSolver *orbits, Gpu *gpu, const Scene *scene) {
    const Quadratic *quadratic = model_quadratic(scene->model);
    *orbits = (OrbitSolver){gpu, scene, .slicer = {.amount = 1 << 24}};
    if (quadratic->julia)
        orbits->trap = julia_trap(quadratic->c);
}

void orbits_free(OrbitSolver *orbits) {
    Resource *resources[] = {&orbits->centers,   &orbits->jittered, &orbits->queues[0],
                             &orbits->queues[1], &orbits->counts,   &orbits->reference};
    for (int i = 0; i < COUNT_OF(resources); i++)
        resource_free(resources[i]);
}

/* The orbit of the picture's middle. In the Mandelbrot set that is an orbit of 0; a Julia set needs
 * the orbit of 0 besides. */
static void reference_make(OrbitSolver *orbits, int steps) {
    if (!orbits->perturbed)
        return;
    const Quadratic *quadratic = model_quadratic(orbits->scene->model);
    ReferenceOrbit orbit = {0};
    if (quadratic->julia)
        reference_append(&orbit, quadratic->c, orbits->middle, steps);
    orbits->critical = orbit.count;
    reference_append(&orbit, quadratic->julia ? quadratic->c : orbits->middle, vec(0, 0, 0),
                     steps + 1);
    buffer_upload(orbits->gpu, &orbits->reference, GL_RG32F, orbit.items,
                  sizeof(ReferencePoint) * (size_t)orbit.count);
    ARRAY_FREE(orbit);
}

/* A batch of orbits in progress: `counts.undecided` of them have taken `done` steps. */
typedef struct {
    SampleGrid grid;
    OrbitCounts counts; /* of the last stage */
    int done, stages;
} OrbitBatch;

static void batch_advance(OrbitBatch *batch, OrbitSolver *orbits, int limit) {
    Gpu *gpu = orbits->gpu;
    const Quadratic *quadratic = model_quadratic(orbits->scene->model);
    int steps =
        (int)double_min(clamp(batch->done, MIN_STAGE_STEPS, MAX_STAGE_STEPS), limit - batch->done);
    OrbitPass stage = {.grid = batch->grid,
                       .plane = float4_make(vec(orbits->middle.x, orbits->middle.y, quadratic->c.x),
                                            quadratic->c.y),
                       .trap = float4_make(orbits->trap.center, 0),
                       .done = batch->done,
                       .steps = steps,
                       .julia = quadratic->julia,
                       .critical = orbits->critical};
    stage.trap.z = (float)(orbits->trap.radius * orbits->trap.radius);
    int queue = batch->stages++ % 2, waiting = batch->counts.undecided;
    Pass pass = {orbits->perturbed ? &orbit_programs[PROGRAM_ORBIT_PERTURBED]
                                   : &orbit_programs[PROGRAM_ORBIT],
                 PASS_PARAMETERS(stage),
                 .textures = {orbits->perturbed ? &orbits->reference : NULL},
                 .storage = {&orbits->centers, &orbits->jittered, &orbits->queues[queue],
                             &orbits->queues[!queue], &orbits->counts}};
    buffer_fill(gpu, &orbits->counts, sizeof(OrbitCounts), 0);
    slicer_begin(&orbits->slicer);
    for (; stage.first < waiting; stage.first += stage.count) {
        /* Many orbits end early in a short stage, so only a long one tells the device's speed. */
        double affordable = double_max(orbits->slicer.amount / steps, MIN_SLICE);
        stage.count = (int)double_min(affordable, waiting - stage.first);
        pass_dispatch(gpu, &pass, int_ceil_divide(stage.count, ORBIT_GROUP), 1);
        if (stage.count > affordable / 2 && batch->done > 0)
            slicer_pace(&orbits->slicer, gpu, (double)stage.count * steps);
    }
    batch->counts = (OrbitCounts){0};
    buffer_read(gpu, &orbits->counts, &batch->counts, sizeof(OrbitCounts));
    batch->done += steps;
}

static OrbitBatch batch_start(OrbitSolver *orbits, const SampleGrid *grid) {
    Gpu *gpu = orbits->gpu;
    size_t count = (size_t)grid->count;
    buffer_reserve(gpu, &orbits->centers, GL_NONE,
                   sizeof(Float4) * (size_t)grid->window.z * (size_t)grid->window.w);
    buffer_reserve(gpu, &orbits->jittered, GL_NONE, sizeof(Float4) * count);
    buffer_reserve(gpu, &orbits->counts, GL_NONE, sizeof(OrbitCounts));
    for (int i = 0; i < 2; i++)
        buffer_reserve(gpu, &orbits->queues[i], GL_NONE, sizeof(OrbitState) * count);
    return (OrbitBatch){*grid, {.undecided = grid->count}};
}

int orbits_follow(OrbitSolver *orbits, const SampleGrid *grid) {
    OrbitBatch batch = batch_start(orbits, grid);
    while (batch.counts.undecided > 0 && batch.done < orbits->limit)
        batch_advance(&batch, orbits, orbits->limit);
    return batch.counts.undecided;
}

/* A grid of `across` by `up` samples over the whole picture. */
static SampleGrid grid_make(const View *view, const Affine *to_plane, int across, int up) {
    Vec3 right = affine_apply_linear(to_plane, vec(view->width / view->scale / across, 0, 0));
    Vec3 above = affine_apply_linear(to_plane, vec(0, view->height / view->scale / up, 0));
    return (SampleGrid){.window = {0, 0, across, up},
                        .axes = float4_make(vec(right.x, right.y, above.x), above.y),
                        .middle = float4_make(vec(across / 2.0, up / 2.0, 0), 0)};
}

typedef struct {
    int limit;
    bool none_decided; /* no orbit was decided */
    bool truncated;    /* the reference orbit ended first */
} LimitEstimate;

/* Follows a coarse grid for as long as its orbits keep escaping, up to `most` steps. */
static LimitEstimate limit_probe(OrbitSolver *orbits, SampleGrid probe, const LimitPolicy *policy,
                                 int max_steps) {
    probe.count = grid_sample_count(&probe);
    reference_make(orbits, max_steps);
    OrbitBatch batch = batch_start(orbits, &probe);
    const OrbitCounts *counts = &batch.counts;
    LimitEstimate estimate = {policy->min_steps, .none_decided = true};
    while (counts->undecided &&
           batch.done < (estimate.none_decided ? policy->wait : estimate.limit)) {
        if ((estimate.truncated = batch.done == max_steps))
            break;
        batch_advance(&batch, orbits, max_steps);
        estimate.none_decided &= counts->undecided == probe.count;
        if (counts->escaped > (counts->undecided > probe.count / 2 ? 0 : policy->stragglers))
            estimate.limit = int_max(estimate.limit, policy->margin * batch.done);
    }
    return estimate;
}

static LimitEstimate limit_estimate(OrbitSolver *orbits, const View *view, const Affine *to_plane,
                                    const LimitPolicy *policy) {
    SampleGrid probe = grid_make(view, to_plane, policy->side, policy->side);
    /* A long reference orbit takes the host a while, so shorter ones are tried first. */
    for (int max_steps = orbits->perturbed ? policy->max_steps / 64 : policy->max_steps;;
         max_steps *= 8) {
        LimitEstimate estimate = limit_probe(orbits, probe, policy, max_steps);
        if (!estimate.truncated || max_steps >= policy->max_steps)
            return estimate;
    }
}

static int limit_find(OrbitSolver *orbits, const View *view, const Affine *to_plane, bool draft) {
    const Settings *settings = &orbits->scene->settings;
    if (settings_has(settings, SETTING_STEPS))
        return settings->steps;
    const LimitPolicy *policy = draft ? &DRAFT_POLICY : &FULL_POLICY;
    LimitEstimate estimate = limit_estimate(orbits, view, to_plane, policy);
    if (estimate.none_decided && !draft)
        estimate = limit_estimate(orbits, view, to_plane, &FALLBACK_POLICY);
    return int_min(estimate.limit, policy->max_steps);
}

void orbits_set_view(OrbitSolver *orbits, const View *view, bool draft) {
    const Settings *settings = &orbits->scene->settings;
    const Affine *frame = &view->camera.frame;
    Affine to_plane = {0};
    affine_invert(frame, 2, &to_plane);
    /* Inverting the frame may cost the last bit, which shows in the deepest views. */
    bool centered =
        vec_length(vec_add(affine_apply_linear(frame, settings->center), frame->shift)) == 0;
    orbits->middle = centered ? settings->center : to_plane.shift;
    orbits->pitch = vec_length(affine_apply_linear(&to_plane, vec(1 / view->scale, 0, 0)));
    orbits->perturbed = orbits->pitch < MIN_UNPERTURBED_PITCH && vec_length(orbits->middle) < 100;
    orbits->limit = limit_find(orbits, view, &to_plane, draft);
    reference_make(orbits, orbits->limit);
    const Box *window = &view->window;
    orbits->grid = grid_make(view, &to_plane, view->width, view->height);
    orbits->grid.window = (Int4){window->x, window->y, window->width, window->height};
    orbits->grid.middle.x -= (float)window->x;
    orbits->grid.middle.y -= (float)window->y;
}

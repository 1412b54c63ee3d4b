#include "kinds/complex/orbits.h"

#include "gpu/pass.h"
#include "kinds/complex/kind.h"
#include "render/floats.h"

#include <limits.h>
#include <string.h>

#define ORBIT_FILES "complex_layouts.h complex_grid.glsl complex_orbit.comp"
enum {
    PROGRAM_ORBIT,
    PROGRAM_ORBIT_PERTURBED,
    PROGRAM_INDIRECT,
    PROGRAM_INDIRECT_PERTURBED,
    PROGRAM_LIMIT
};
const Program orbit_programs[] = {
    [PROGRAM_ORBIT] = {"orbit", ORBIT_FILES},
    [PROGRAM_ORBIT_PERTURBED] = {"orbit-perturbed", ORBIT_FILES, "PERTURBED"},
    [PROGRAM_INDIRECT] = {"orbit-indirect", ORBIT_FILES, "INDIRECT"},
    [PROGRAM_INDIRECT_PERTURBED] = {"orbit-indirect-perturbed", ORBIT_FILES, "INDIRECT PERTURBED"},
    [PROGRAM_LIMIT] = {"orbit-limit", "complex_layouts.h complex_limit.comp"},
    {0}};

enum {
    MIN_STAGE_STEPS = 64,
    MAX_STAGE_STEPS = 8192, /* llvmpipe ends an invocation's loops after 65535 turns */
    MIN_SLICE = 1024,
    MAX_STAGES = QUADRATIC_MAX_STEPS / MAX_STAGE_STEPS + 8,
    /* Bounds on an indirect draft's limit: before any has been read back, and the lowest. */
    FIRST_DRAFT_BOUND = 1 << 15,
    MIN_DRAFT_BOUND = 1 << 12,
    MAX_SERIES_STEPS = 1 << 16,
    MAX_DRAFT_SERIES_STEPS = 1 << 13,
    LIVE_REFERENCE_STEPS = 1 << 16, /* that one call adds to a resting view's reference orbit */
};

/* Without perturbation, floats place a sample to within a hundredth of a pixel of this width. */
static const double MIN_UNPERTURBED_PITCH = 1e-5;

/* How the iteration limit is chosen; see LimitEstimate. The probe has `side` by `side` orbits. */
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
                             &orbits->queues[1], &orbits->counts,   &orbits->reference,
                             &orbits->estimate};
    for (int i = 0; i < COUNT_OF(resources); i++)
        resource_free(resources[i]);
    readback_free(&orbits->readback);
    ARRAY_FREE(orbits->middle_orbit.points);
    ARRAY_FREE(orbits->critical_orbit.points);
}

/* From the middle to the farthest sample of the picture. */
static double view_reach(const View *view, const Affine *to_plane) {
    Vec3 corner = vec_scale(vec(view->width + 2, view->height + 2, 0), 0.5 / view->scale);
    return double_max(vec_length(affine_apply_linear(to_plane, corner)),
                      vec_length(affine_apply_linear(to_plane, vec(-corner.x, corner.y, 0))));
}

/* The orbit of the picture's middle. In the Mandelbrot set that is an orbit of 0; a Julia set needs
 * the orbit of 0 besides. False if they need more than `most` further steps of the host's. */
static bool reference_make(OrbitSolver *orbits, int steps, int most) {
    orbits->series = (OrbitSeries){.radius = 1, .multiplier = 1};
    if (!orbits->perturbed)
        return true;
    const Quadratic *quadratic = model_quadratic(orbits->scene->model);
    ReferenceOrbit *middle = &orbits->middle_orbit, *critical = &orbits->critical_orbit;
    reference_select(middle, quadratic->c, orbits->middle);
    reference_select(critical, quadratic->julia ? quadratic->c : orbits->middle, vec(0, 0, 0));
    if ((quadratic->julia && !reference_extend(middle, steps, most)) ||
        !reference_extend(critical, steps + 1, most))
        return false;
    orbits->critical = int_min(middle->points.count, steps + 1);
    size_t first = (size_t)orbits->critical,
           count = (size_t)int_min(critical->points.count, steps + 2);
    ReferencePoint *points = NEW(ReferencePoint, first + count);
    if (quadratic->julia)
        memcpy(points, middle->points.items, sizeof *points * first);
    memcpy(points + first, critical->points.items, sizeof *points * count);
    buffer_upload(orbits->gpu, &orbits->reference, GL_RG32F, points,
                  sizeof *points * (first + count));
    int own = quadratic->julia ? orbits->critical : (int)count - 1;
    orbits->series = series_make(
        points + !quadratic->julia,
        int_min(int_min(own, steps), orbits->draft ? MAX_DRAFT_SERIES_STEPS : MAX_SERIES_STEPS),
        view_reach(&orbits->view, &orbits->to_plane), quadratic->julia);
    free(points);
    return true;
}

/* A batch of orbits in progress: `counts.undecided` of them have taken `done` steps. */
typedef struct {
    SampleGrid grid;
    OrbitCounts counts; /* of the last stage */
    int done, stages;
} OrbitBatch;

/* Runs a stage in timed slices, and reads its counts back. */
static void stage_run_sliced(OrbitBatch *batch, OrbitSolver *orbits, const Pass *pass,
                             OrbitPass *stage) {
    Gpu *gpu = orbits->gpu;
    int waiting = batch->counts.undecided;
    buffer_fill(gpu, &orbits->counts, sizeof(OrbitCounts), 0);
    slicer_begin(&orbits->slicer);
    for (; stage->first < waiting; stage->first += stage->count) {
        /* Many orbits end early in a short stage, so only a long one tells the device's speed. */
        double affordable = double_max(orbits->slicer.amount / stage->steps, MIN_SLICE);
        stage->count = (int)double_min(affordable, waiting - stage->first);
        pass_dispatch(gpu, pass, int_ceil_divide(stage->count, ORBIT_GROUP), 1);
        if (stage->count > affordable / 2 && batch->done > 0)
            slicer_pace(&orbits->slicer, gpu, (double)stage->count * stage->steps);
    }
    batch->counts = (OrbitCounts){0};
    buffer_read(gpu, &orbits->counts, &batch->counts, sizeof(OrbitCounts));
}

/* Queues a stage, and leaves the batch's counts as they were. */
static void stage_queue(const OrbitBatch *batch, OrbitSolver *orbits, const Pass *pass,
                        OrbitPass *stage) {
    stage->record = batch->stages;
    stage->count = batch->grid.count;
    if (batch->stages > 0) {
        pass_dispatch_indirect(orbits->gpu, pass, &orbits->counts,
                               sizeof(OrbitCounts) * (size_t)(batch->stages - 1));
        return;
    }
    buffer_fill(orbits->gpu, &orbits->counts, sizeof(OrbitCounts[MAX_STAGES]), 0);
    pass_dispatch(orbits->gpu, pass, int_ceil_divide(stage->count, ORBIT_GROUP), 1);
}

/* Stages double in length up to the longest. They end at the same steps wherever the series does,
 * so that it has no effect on the limit. */
static int stage_end(int done) {
    int length = (int)clamp(1 << ilogb(int_max(done, 1)), MIN_STAGE_STEPS, MAX_STAGE_STEPS);
    return (done / length + 1) * length;
}

static void batch_advance(OrbitBatch *batch, OrbitSolver *orbits, int limit) {
    const Quadratic *quadratic = model_quadratic(orbits->scene->model);
    const OrbitSeries *series = &orbits->series;
    int steps = int_min(stage_end(batch->done), limit) - batch->done;
    OrbitPass stage = {.grid = batch->grid,
                       .plane = float4_make(vec(orbits->middle.x, orbits->middle.y, quadratic->c.x),
                                            quadratic->c.y),
                       .trap = float4_make(orbits->trap.center, 0),
                       .series_scale = (float)(1 / series->radius),
                       .series_multiplier = (float)series->multiplier,
                       .done = batch->done,
                       .steps = steps,
                       .fresh = batch->stages == 0,
                       .julia = quadratic->julia,
                       .critical = orbits->critical};
    stage.trap.z = (float)(orbits->trap.radius * orbits->trap.radius);
    for (int i = 0; i < 2 * SERIES_TERMS; i++)
        stage.terms[i / 4].raw[i % 4] = (float)series->terms[i / 2].at[i % 2];
    int queue = batch->stages % 2;
    Pass pass = {
        &orbit_programs[(orbits->indirect ? PROGRAM_INDIRECT : PROGRAM_ORBIT) + orbits->perturbed],
        PASS_PARAMETERS(stage), .textures = {orbits->perturbed ? &orbits->reference : NULL},
        .storage = {&orbits->centers, &orbits->jittered, &orbits->queues[queue],
                    &orbits->queues[!queue], &orbits->counts,
                    orbits->indirect ? &orbits->estimate : NULL}};
    if (orbits->indirect)
        stage_queue(batch, orbits, &pass, &stage);
    else
        stage_run_sliced(batch, orbits, &pass, &stage);
    batch->stages++;
    batch->done += steps;
}

static OrbitBatch batch_start(OrbitSolver *orbits, const SampleGrid *grid) {
    Gpu *gpu = orbits->gpu;
    size_t count = (size_t)grid->count;
    buffer_reserve(gpu, &orbits->centers, GL_NONE,
                   sizeof(Float4) * (size_t)grid->window.z * (size_t)grid->window.w);
    buffer_reserve(gpu, &orbits->jittered, GL_NONE, sizeof(Float4) * count);
    buffer_reserve(gpu, &orbits->counts, GL_NONE, sizeof(OrbitCounts[MAX_STAGES]));
    for (int i = 0; i < 2; i++)
        buffer_reserve(gpu, &orbits->queues[i], GL_NONE, sizeof(OrbitState) * count);
    return (OrbitBatch){*grid, {.undecided = grid->count}, orbits->series.steps};
}

int orbits_follow(OrbitSolver *orbits, const SampleGrid *grid) {
    OrbitBatch batch = batch_start(orbits, grid);
    while (batch.counts.undecided > 0 && batch.done < orbits->limit)
        batch_advance(&batch, orbits, orbits->limit);
    return orbits->indirect ? 0 : batch.counts.undecided;
}

/* A grid of `across` by `up` samples over the whole picture. */
static SampleGrid grid_make(const View *view, const Affine *to_plane, int across, int up) {
    Vec3 right = affine_apply_linear(to_plane, vec(view->width / view->scale / across, 0, 0));
    Vec3 above = affine_apply_linear(to_plane, vec(0, view->height / view->scale / up, 0));
    return (SampleGrid){.window = {0, 0, across, up},
                        .axes = float4_make(vec(right.x, right.y, above.x), above.y),
                        .middle = float4_make(vec(across / 2.0, up / 2.0, 0), 0)};
}

/* Follows a coarse grid for as long as its orbits keep escaping, up to `max_steps`. If the stages
 * are indirect, the estimate is left on the device, and what is returned is only its first value.
 */
static LimitEstimate limit_probe(OrbitSolver *orbits, const LimitPolicy *policy, int max_steps) {
    Gpu *gpu = orbits->gpu;
    SampleGrid probe = grid_make(&orbits->view, &orbits->to_plane, policy->side, policy->side);
    probe.count = grid_sample_count(&probe);
    OrbitBatch batch = batch_start(orbits, &probe);
    LimitEstimate estimate = {probe.count, policy->stragglers, policy->margin, policy->wait,
                              policy->min_steps};
    if (orbits->indirect)
        buffer_upload(gpu, &orbits->estimate, GL_NONE, &estimate, sizeof estimate);
    while (!estimate.finished && batch.done < max_steps) {
        batch_advance(&batch, orbits, max_steps);
        LimitPass update = {batch.stages - 1, batch.done};
        if (orbits->indirect)
            pass_dispatch(gpu,
                          &(Pass){&orbit_programs[PROGRAM_LIMIT], PASS_PARAMETERS(update),
                                  .storage = {&orbits->counts, &orbits->estimate}},
                          1, 1);
        else
            estimate = limit_estimate_update(estimate, batch.counts, batch.done);
    }
    return estimate;
}

/* A long reference orbit, or a long run of indirect stages, takes the host a while. So shorter
 * probes are tried first. */
static int probe_first_steps(const OrbitSolver *orbits, const LimitPolicy *policy) {
    return orbits->perturbed || orbits->indirect ? policy->max_steps / 64 : policy->max_steps;
}

/* The device finds this frame's limit. The host only bounds it, by twice what an earlier frame
 * needed. */
static void draft_limit_queue(OrbitSolver *orbits) {
    LimitEstimate recent;
    if (readback_take(orbits->gpu, &orbits->readback, &recent))
        orbits->recent_steps = int_max(recent.limit, recent.done);
    orbits->limit = orbits->recent_steps ? (int)clamp(2.0 * orbits->recent_steps, MIN_DRAFT_BOUND,
                                                      DRAFT_POLICY.max_steps)
                                         : FIRST_DRAFT_BOUND;
    reference_make(orbits, orbits->limit, INT_MAX);
    limit_probe(orbits, &DRAFT_POLICY, orbits->limit);
    if (!readback_is_pending(&orbits->readback))
        readback_start(orbits->gpu, &orbits->readback, &orbits->estimate, sizeof recent);
}

static void draft_limit_find(OrbitSolver *orbits) {
    LimitEstimate estimate = {0};
    for (int steps = probe_first_steps(orbits, &DRAFT_POLICY);
         !estimate.finished && steps <= DRAFT_POLICY.max_steps; steps *= 8) {
        reference_make(orbits, steps, INT_MAX);
        estimate = limit_probe(orbits, &DRAFT_POLICY, steps);
    }
    orbits->limit = int_min(estimate.limit, DRAFT_POLICY.max_steps);
}

static void search_start(OrbitSolver *orbits, SearchStage search, const LimitPolicy *policy) {
    orbits->search = search;
    orbits->probe_steps = probe_first_steps(orbits, policy);
}

/* Runs the search's next probe and acts on it. False if its result is not there yet. */
static bool search_advance(OrbitSolver *orbits, int reference_steps) {
    const LimitPolicy *policy = orbits->search == SEARCH_FULL ? &FULL_POLICY : &FALLBACK_POLICY;
    LimitEstimate estimate = {0};
    if (!readback_is_pending(&orbits->readback)) {
        if (!reference_make(orbits, orbits->probe_steps, reference_steps))
            return false;
        estimate = limit_probe(orbits, policy, orbits->probe_steps);
        if (orbits->indirect)
            readback_start(orbits->gpu, &orbits->readback, &orbits->estimate, sizeof estimate);
    }
    if (orbits->indirect && !readback_take(orbits->gpu, &orbits->readback, &estimate))
        return false;
    if (!estimate.finished && orbits->probe_steps < policy->max_steps) {
        orbits->probe_steps *= 8;
    } else if (!estimate.any_decided && orbits->search == SEARCH_FULL) {
        search_start(orbits, SEARCH_FALLBACK, &FALLBACK_POLICY);
    } else {
        orbits->limit = (int)clamp(estimate.limit, policy->min_steps, policy->max_steps);
        orbits->search = SEARCH_DONE;
    }
    return true;
}

bool orbits_prepare(OrbitSolver *orbits) {
    int reference_steps = orbits->indirect && !orbits->draft ? LIVE_REFERENCE_STEPS : INT_MAX;
    while (orbits->search != SEARCH_DONE)
        if (!search_advance(orbits, reference_steps))
            return false;
    orbits->ready = orbits->ready || reference_make(orbits, orbits->limit, reference_steps);
    return orbits->ready;
}

static void limit_begin(OrbitSolver *orbits) {
    const Settings *settings = &orbits->scene->settings;
    /* A draft's estimate and a search's must not be taken for each other. */
    if (!orbits->draft || !orbits->indirect || orbits->search != SEARCH_DONE)
        readback_cancel(&orbits->readback);
    orbits->search = SEARCH_DONE;
    orbits->ready = false;
    if (settings_has(settings, SETTING_STEPS)) {
        orbits->limit = settings->steps;
        buffer_upload(orbits->gpu, &orbits->estimate, GL_NONE, &(LimitEstimate){0},
                      sizeof(LimitEstimate));
    } else if (!orbits->draft) {
        search_start(orbits, SEARCH_FULL, &FULL_POLICY);
    } else if (orbits->indirect) {
        draft_limit_queue(orbits);
        orbits->ready = true;
    } else {
        draft_limit_find(orbits);
    }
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
    orbits->indirect = gpu_is_live(orbits->gpu) && !orbits->gpu->software;
    orbits->draft = draft;
    orbits->view = *view;
    orbits->to_plane = to_plane;
    limit_begin(orbits);
    const Box *window = &view->window;
    orbits->grid = grid_make(view, &to_plane, view->width, view->height);
    orbits->grid.window = (Int4){window->x, window->y, window->width, window->height};
    orbits->grid.middle.x -= (float)window->x;
    orbits->grid.middle.y -= (float)window->y;
}

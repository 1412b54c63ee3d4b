#include "kinds/complex/orbits.h"

#include "gpu/pass.h"
#include "kinds/complex/kind.h"
#include "render/floats.h"

#define ORBIT_FILES "complex_layouts.h complex_lattice.glsl complex_orbit.comp"
enum { PROGRAM_ORBIT, PROGRAM_ORBIT_PERTURBED };
const Program orbit_programs[] = {
    [PROGRAM_ORBIT] = {"orbit", ORBIT_FILES},
    [PROGRAM_ORBIT_PERTURBED] = {"orbit-perturbed", ORBIT_FILES, "PERTURBED"},
    {0}};

enum {
    FIRST_STAGE = 64,
    LONGEST_STAGE = 8192, /* llvmpipe ends an invocation's loops after 65535 turns */
    LEAST_SLICE = 1024,
};

/* Plain floats place a sample to a hundredth of a pixel this wide. */
static const double FINEST_PLAIN_PITCH = 1e-5;

/* The limit is `margin` times the step by which all but `stragglers` of a probe's escapes came. */
typedef struct {
    int side, stragglers, margin;
    int least, most; /* of the limit */
    int wait;        /* for the first orbit to be decided */
} Patience;

static const Patience DRAFT_PATIENCE = {24, 2, 2, 256, 1 << 17, 1 << 15};
static const Patience FULL_PATIENCE = {64, 1, 4, 8192, QUADRATIC_MOST_STEPS, 1 << 15};
static const Patience LAST_PATIENCE = {8, 0, 4, 8192, QUADRATIC_MOST_STEPS, QUADRATIC_MOST_STEPS};

void orbits_init(Orbits *orbits, Gpu *gpu, const Scene *scene) {
    const Quadratic *quadratic = model_quadratic(scene->model);
    *orbits = (Orbits){gpu, scene, .slicer = {.amount = 1 << 24}};
    if (quadratic->julia)
        orbits->trap = julia_trap(quadratic->c);
}

void orbits_free(Orbits *orbits) {
    Resource *resources[] = {&orbits->centers,   &orbits->jittered, &orbits->queues[0],
                             &orbits->queues[1], &orbits->tally,    &orbits->reference};
    for (int i = 0; i < COUNT_OF(resources); i++)
        resource_free(resources[i]);
}

/* The orbit of the picture's middle. In the Mandelbrot set that is an orbit of 0; a Julia set needs
 * the orbit of 0 besides. */
static void reference_make(Orbits *orbits, int steps) {
    if (!orbits->perturbed)
        return;
    const Quadratic *quadratic = model_quadratic(orbits->scene->model);
    Landmarks orbit = {0};
    if (quadratic->julia)
        reference_append(&orbit, quadratic->c, orbits->middle, steps);
    orbits->critical = orbit.count;
    reference_append(&orbit, quadratic->julia ? quadratic->c : orbits->middle, vec(0, 0, 0),
                     steps + 1);
    buffer_upload(orbits->gpu, &orbits->reference, GL_RG32F, orbit.items,
                  sizeof(Landmark) * (size_t)orbit.count);
    ARRAY_FREE(orbit);
}

/* Orbits on their way: `tally.undecided` of them have taken `done` steps. */
typedef struct {
    Lattice lattice;
    OrbitTally tally; /* of the last stage */
    int done, stages;
} Convoy;

static void convoy_advance(Convoy *convoy, Orbits *orbits, int limit) {
    Gpu *gpu = orbits->gpu;
    const Quadratic *quadratic = model_quadratic(orbits->scene->model);
    int steps =
        (int)double_min(clamp(convoy->done, FIRST_STAGE, LONGEST_STAGE), limit - convoy->done);
    OrbitPass stage = {.lattice = convoy->lattice,
                       .plane = float4_make(vec(orbits->middle.x, orbits->middle.y, quadratic->c.x),
                                            quadratic->c.y),
                       .trap = float4_make(orbits->trap.center, 0),
                       .done = convoy->done,
                       .steps = steps,
                       .julia = quadratic->julia,
                       .critical = orbits->critical};
    stage.trap.z = (float)(orbits->trap.radius * orbits->trap.radius);
    int turn = convoy->stages++ % 2, waiting = convoy->tally.undecided;
    Pass pass = {orbits->perturbed ? &orbit_programs[PROGRAM_ORBIT_PERTURBED]
                                   : &orbit_programs[PROGRAM_ORBIT],
                 PASS_PARAMETERS(stage),
                 .textures = {orbits->perturbed ? &orbits->reference : NULL},
                 .storage = {&orbits->centers, &orbits->jittered, &orbits->queues[turn],
                             &orbits->queues[!turn], &orbits->tally}};
    buffer_fill(gpu, &orbits->tally, sizeof(OrbitTally), 0);
    slicer_begin(&orbits->slicer);
    for (; stage.first < waiting; stage.first += stage.count) {
        /* Many orbits end early in a short stage, so only a long one tells the device's speed. */
        double affordable = double_max(orbits->slicer.amount / steps, LEAST_SLICE);
        stage.count = (int)double_min(affordable, waiting - stage.first);
        pass_dispatch(gpu, &pass, int_ceil_divide(stage.count, ORBIT_GROUP), 1);
        if (stage.count > affordable / 2 && convoy->done > 0)
            slicer_pace(&orbits->slicer, gpu, (double)stage.count * steps);
    }
    convoy->tally = (OrbitTally){0};
    buffer_read(gpu, &orbits->tally, &convoy->tally, sizeof(OrbitTally));
    convoy->done += steps;
}

static Convoy convoy_start(Orbits *orbits, const Lattice *lattice) {
    Gpu *gpu = orbits->gpu;
    size_t count = (size_t)lattice->count;
    buffer_reserve(gpu, &orbits->centers, GL_NONE,
                   sizeof(Float4) * (size_t)lattice->window.z * (size_t)lattice->window.w);
    buffer_reserve(gpu, &orbits->jittered, GL_NONE, sizeof(Float4) * count);
    buffer_reserve(gpu, &orbits->tally, GL_NONE, sizeof(OrbitTally));
    for (int i = 0; i < 2; i++)
        buffer_reserve(gpu, &orbits->queues[i], GL_NONE, sizeof(Orbit) * count);
    return (Convoy){*lattice, {.undecided = lattice->count}};
}

int orbits_follow(Orbits *orbits, const Lattice *lattice) {
    Convoy convoy = convoy_start(orbits, lattice);
    while (convoy.tally.undecided > 0 && convoy.done < orbits->limit)
        convoy_advance(&convoy, orbits, orbits->limit);
    return convoy.tally.undecided;
}

/* A grid of `across` by `up` samples over the whole picture. */
static Lattice lattice_make(const View *view, const Affine *back, int across, int up) {
    Vec3 right = affine_apply_linear(back, vec(view->width / view->scale / across, 0, 0));
    Vec3 above = affine_apply_linear(back, vec(0, view->height / view->scale / up, 0));
    return (Lattice){.window = {0, 0, across, up},
                     .axes = float4_make(vec(right.x, right.y, above.x), above.y),
                     .middle = float4_make(vec(across / 2.0, up / 2.0, 0), 0)};
}

typedef struct {
    int limit;
    bool barren;    /* no orbit was decided */
    bool cut_short; /* the reference orbit ended first */
} Verdict;

/* Follows a coarse grid for as long as its orbits keep escaping, up to `most` steps. */
static Verdict limit_probe(Orbits *orbits, Lattice probe, const Patience *patience, int most) {
    probe.count = lattice_numbers(&probe);
    reference_make(orbits, most);
    Convoy convoy = convoy_start(orbits, &probe);
    const OrbitTally *tally = &convoy.tally;
    Verdict verdict = {patience->least, .barren = true};
    while (tally->undecided && convoy.done < (verdict.barren ? patience->wait : verdict.limit)) {
        if ((verdict.cut_short = convoy.done == most))
            break;
        convoy_advance(&convoy, orbits, most);
        verdict.barren &= tally->undecided == probe.count;
        if (tally->escaped > (tally->undecided > probe.count / 2 ? 0 : patience->stragglers))
            verdict.limit = int_max(verdict.limit, patience->margin * convoy.done);
    }
    return verdict;
}

static Verdict limit_judge(Orbits *orbits, const View *view, const Affine *back,
                           const Patience *patience) {
    Lattice probe = lattice_make(view, back, patience->side, patience->side);
    /* A long reference orbit takes the host a while, so shorter ones are tried first. */
    for (int most = orbits->perturbed ? patience->most / 64 : patience->most;; most *= 8) {
        Verdict verdict = limit_probe(orbits, probe, patience, most);
        if (!verdict.cut_short || most >= patience->most)
            return verdict;
    }
}

static int limit_find(Orbits *orbits, const View *view, const Affine *back, bool draft) {
    const Settings *settings = &orbits->scene->settings;
    if (settings_has(settings, SETTING_STEPS))
        return settings->steps;
    const Patience *patience = draft ? &DRAFT_PATIENCE : &FULL_PATIENCE;
    Verdict verdict = limit_judge(orbits, view, back, patience);
    if (verdict.barren && !draft)
        verdict = limit_judge(orbits, view, back, &LAST_PATIENCE);
    return int_min(verdict.limit, patience->most);
}

void orbits_aim(Orbits *orbits, const View *view, bool draft) {
    const Settings *settings = &orbits->scene->settings;
    const Affine *frame = &view->camera.frame;
    Affine back = {0};
    affine_invert(frame, 2, &back);
    /* Inverting the frame may cost the last bit, which shows in the deepest views. */
    bool centered =
        vec_length(vec_add(affine_apply_linear(frame, settings->center), frame->shift)) == 0;
    orbits->middle = centered ? settings->center : back.shift;
    orbits->pitch = vec_length(affine_apply_linear(&back, vec(1 / view->scale, 0, 0)));
    orbits->perturbed = orbits->pitch < FINEST_PLAIN_PITCH && vec_length(orbits->middle) < 100;
    orbits->limit = limit_find(orbits, view, &back, draft);
    reference_make(orbits, orbits->limit);
    const Box *window = &view->window;
    orbits->lattice = lattice_make(view, &back, view->width, view->height);
    orbits->lattice.window = (Int4){window->x, window->y, window->width, window->height};
    orbits->lattice.middle.x -= (float)window->x;
    orbits->lattice.middle.y -= (float)window->y;
}

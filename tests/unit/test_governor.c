/* The governor against devices and hosts that a formula simulates. Nothing is timed. */
#include "base/random.h"
#include "base/vector.h"
#include "render/live/governor.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

enum { LATENCY = 2, MIN_SPP = 8, MAX_SPP = 400 };
static const double PIXELS = 1e6;

typedef struct {
    bool software;
    double pace;             /* 1 is as slow as a software renderer */
    double host, host_pixel; /* the host's seconds for a frame, and for each pixel that is drawn */
    bool blind;              /* its timers give 0 */
    bool noisy;              /* its frames gain little from upsampling */
    double host_slack;
} Machine;

typedef struct {
    Governor governor;
    FramePlan plan;
    double cost; /* seconds of the last frame */
    int frames;
    FrameWork work[LATENCY + 1];
    double times[LATENCY + 1][WORK_KINDS];
} Simulation;

/* A GPU tells its times LATENCY frames late. */
static void frame_simulate(Simulation *run, const Machine *machine, double seconds) {
    FramePlan plan = run->plan = governor_plan(
        &run->governor, &(FrameBudget){seconds, PIXELS, MIN_SPP, MAX_SPP, machine->noisy ? 1.33 : 4,
                                       machine->host_slack});
    double drawn = PIXELS * plan.scale * plan.scale,
           host = machine->host + machine->host_pixel * drawn;
    int slot = run->frames++ % (LATENCY + 1),
        told = machine->software ? slot : run->frames % (LATENCY + 1);
    run->work[slot] =
        (FrameWork){{plan.samples, drawn, PIXELS * plan.display_scale * plan.display_scale}, host};
    static const double costs[] = {2e-9, 8e-9, 2e-9};
    double device = 0;
    for (WorkKind kind = 0; kind < WORK_KINDS; kind++) {
        double time = costs[kind] * run->work[slot].amounts[kind] * machine->pace;
        run->times[slot][kind] = machine->blind ? 0 : time;
        device += time;
    }
    run->cost = machine->software ? host + device : double_max(host, device);
    governor_learn_host(&run->governor, host);
    if (machine->software || run->frames > LATENCY)
        governor_learn_device(&run->governor, &run->work[told], run->times[told], device > seconds);
}

static Simulation settled(Machine machine, double seconds) {
    Simulation run = {governor_make(machine.software)};
    while (run.frames < 100)
        frame_simulate(&run, &machine, seconds);
    return run;
}

static const Machine SOFTWARE = {true, 1, 0.003};

static void samples_are_given_up_before_resolution(void **state) {
    (void)state;
    Simulation easy = settled(SOFTWARE, 0.2), tight = settled(SOFTWARE, 0.05),
               hard = settled(SOFTWARE, 0.012);
    assert_true(easy.plan.scale == 1 && tight.plan.scale == 1 &&
                tight.plan.samples < easy.plan.samples / 3);
    assert_true(tight.cost > 0.04 && tight.cost <= 0.05);
    assert_true(hard.plan.scale < 0.7 && hard.plan.display_scale == 1 && hard.cost <= 0.012);
    assert_true(hard.plan.samples >= MIN_SPP * PIXELS * hard.plan.scale * hard.plan.scale);
    Simulation hardest = settled((Machine){true, 6, 0.003}, 0.012);
    assert_true(hardest.plan.display_scale < 0.7 && hardest.cost <= 0.012);
}

static void time_is_not_spent_on_upsampling_that_adds_nothing(void **state) {
    (void)state;
    Simulation clean = settled(SOFTWARE, 0.009),
               noisy = settled((Machine){true, 1, 0.003, .noisy = true}, 0.009);
    assert_true(noisy.plan.scale > clean.plan.scale && noisy.cost <= 0.009);
    double upsampling = noisy.plan.display_scale / noisy.plan.scale;
    assert_true(upsampling > 1.15 && upsampling < 1.55);
}

static void an_unsteady_device_is_left_room(void **state) {
    (void)state;
    enum { FRAMES = 2000 };
    Simulation run = {governor_make(true)};
    Random random = {1};
    double total = 0;
    int late = 0;
    while (run.frames < FRAMES) {
        frame_simulate(&run, &(Machine){true, 0.65 + 0.7 * random_unit(&random), 0.003}, 0.05);
        late += run.cost > 0.05;
        total += run.cost;
    }
    assert_true(late <= 0.03 * FRAMES);
    assert_true(total / FRAMES >= 0.033);
}

static void a_gpu_has_the_whole_frame_while_the_host_works(void **state) {
    (void)state;
    Simulation run = settled((Machine){false, 0.05, 0.012}, 0.016);
    assert_true(run.plan.scale == 1 && run.plan.samples > 100 * PIXELS);
    assert_true(run.cost > 0.0135 && run.cost <= 0.016);
    assert_true(settled((Machine){false, 1e-3, 0.002}, 0.016).plan.samples == MAX_SPP * PIXELS);
}

static void another_method_starts_from_the_speed_of_the_device(void **state) {
    (void)state;
    const FrameBudget large = {0.004, 8e6, MIN_SPP, MAX_SPP, 4},
                      small = {0.016, PIXELS, MIN_SPP, MAX_SPP, 4};
    Simulation fast = settled((Machine){false, 0.01, 0.002}, 0.016),
               slow = settled((Machine){false, 2, 0.002}, 0.016);
    Governor fresh = governor_make(false), next = governor_for_other_method(&fast.governor);
    assert_true(governor_plan(&fresh, &large).scale < 1 && governor_plan(&next, &large).scale == 1);
    fresh = governor_make(false);
    next = governor_for_other_method(&slow.governor);
    assert_true(governor_plan(&fresh, &small).scale == 1 && governor_plan(&next, &small).scale < 1);
}

static void a_slow_host_costs_resolution_only_if_that_helps(void **state) {
    (void)state;
    Simulation by_pixel = settled((Machine){false, 0.01, 0.002, 4e-8}, 0.016);
    assert_true(by_pixel.plan.scale < 0.6 && by_pixel.plan.scale > 0.35 && by_pixel.cost <= 0.016);
    assert_true(by_pixel.plan.display_scale == 1);
    assert_true(settled((Machine){false, 0.01, 0.02}, 0.016).plan.scale == 1);
}

static void a_few_slow_frames_of_the_host_cost_no_resolution(void **state) {
    (void)state;
    Simulation run = settled((Machine){false, 0.01, 0.009}, 0.016);
    for (int frame = 0; frame < 40; frame++) {
        frame_simulate(&run, &(Machine){false, 0.01, frame % 10 < 4 ? 0.03 : 0.009}, 0.016);
        assert_true(run.plan.scale == 1);
    }
}

static void the_host_may_use_what_another_picture_leaves(void **state) {
    (void)state;
    Machine machine = {false, 0.01, 0.001, 6e-9};
    assert_true(settled(machine, 0.004).plan.scale < 0.8);
    machine.host_slack = 0.006;
    assert_true(settled(machine, 0.004).plan.scale == 1);
}

static void a_gpu_without_timers_is_judged_by_its_backlog(void **state) {
    (void)state;
    static const double paces[] = {0.03, 0.3, 2};
    for (int i = 0; i < COUNT_OF(paces); i++) {
        Machine machine = {false, paces[i], 0.002, .blind = true};
        Simulation run = settled(machine, 0.016);
        double total = 0;
        for (int frame = 0; frame < 200; frame++) {
            frame_simulate(&run, &machine, 0.016);
            total += run.cost;
        }
        assert_true(total / 200 > 0.012 && total / 200 < 0.0167);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(samples_are_given_up_before_resolution),
        cmocka_unit_test(time_is_not_spent_on_upsampling_that_adds_nothing),
        cmocka_unit_test(an_unsteady_device_is_left_room),
        cmocka_unit_test(a_gpu_has_the_whole_frame_while_the_host_works),
        cmocka_unit_test(another_method_starts_from_the_speed_of_the_device),
        cmocka_unit_test(a_slow_host_costs_resolution_only_if_that_helps),
        cmocka_unit_test(a_few_slow_frames_of_the_host_cost_no_resolution),
        cmocka_unit_test(the_host_may_use_what_another_picture_leaves),
        cmocka_unit_test(a_gpu_without_timers_is_judged_by_its_backlog),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

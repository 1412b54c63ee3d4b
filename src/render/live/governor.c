#include "render/live/governor.h"

#include "base/vector.h"

/* The history hides a change in what is drawn, so that goes by small steps. What is shown goes by
 * several at once. */
enum { COARSEST_STEP = 36, DISPLAY_STEPS = 3, SETTLING_FRAMES = 4 };
static const double STEP_SCALE = 0.955;
/* A finer step must be this easily afforded. */
static const double HYSTERESIS = 1.05, WIDE_HYSTERESIS = 1.25;
/* The part of a frame's time that is planned. The rest is for what the estimates miss, and grows
 * until only one frame in LATE_STEP / EARLY_STEP is late. */
static const double MIN_FILL = 0.7, FIRST_FILL = 0.85, MAX_FILL = 0.9;
static const double LATE_STEP = 0.05, EARLY_STEP = 0.001;
/* Of the device's time: the most that upsampling may take, and what it may take to no purpose. */
static const double MAX_DISPLAY_SHARE = 0.5, CHEAP_DISPLAY_SHARE = 0.1;
/* Of a frame's time: the most that the host may take, beside a GPU and before a software renderer.
 */
static const double MAX_OVERLAPPED_HOST = 0.95, MAX_SERIAL_HOST = 0.6;
/* A coarser step is kept if it cuts the host's time to this part. */
static const double TRIAL_GAIN = 0.8;
enum { TRIAL_STEPS = 9, TRIAL_FRAMES = 6, FRAMES_AFTER_FAILED_TRIAL = 300 };
/* What a frame without times does to the estimates, and how low that may take them. */
static const double BLIND_RISE = 1.15, BLIND_FALL = 0.9, MIN_COST = 1e-13;

Governor governor_make(bool software) {
    double slowness = software ? 50 : 1;
    return (Governor){.overlapped = !software,
                      .host = 0.002,
                      .costs = {1e-10 * slowness, 5e-10 * slowness, 3e-10 * slowness},
                      .fill = FIRST_FILL,
                      .step_before_trial = -1};
}

/* Of all the costs, that of upsampling depends least on the method. */
Governor governor_for_other_method(const Governor *last) {
    Governor governor = governor_make(!last->overlapped);
    double slowness = last->costs[WORK_DISPLAY] / governor.costs[WORK_DISPLAY];
    for (WorkKind kind = 0; kind < WORK_KINDS; kind++)
        governor.costs[kind] *= slowness;
    return governor;
}

static double device_seconds(const Governor *governor, double seconds) {
    /* A host that is too slow by itself must not starve the picture. */
    return governor->fill * seconds -
           (governor->overlapped ? 0 : double_min(governor->host, MAX_SERIAL_HOST * seconds));
}

static double affordable_samples(const Governor *governor, double seconds, double drawn,
                                 double shown) {
    const double *costs = governor->costs;
    return (device_seconds(governor, seconds) - costs[WORK_PIXELS] * drawn -
            costs[WORK_DISPLAY] * shown) /
           costs[WORK_SAMPLES];
}

static double step_pixels(int step, double pixels) {
    return pixels * pow(STEP_SCALE, 2 * step);
}

/* A new size blurs the history, so this changes more reluctantly than what is drawn. */
static int display_step_choose(const Governor *governor, const FrameBudget *budget) {
    double seconds = device_seconds(governor, budget->seconds);
    double finest_useful = governor->mean_step + log(budget->max_upsampling) / log(STEP_SCALE);
    int step = 0;
    for (; step < COARSEST_STEP; step += DISPLAY_STEPS) {
        int reluctance = step < governor->display_step    ? 1
                         : step == governor->display_step ? -1
                                                          : 0;
        double cost = governor->costs[WORK_DISPLAY] * step_pixels(step, budget->pixels) *
                      pow(WIDE_HYSTERESIS, reluctance);
        bool useful = step + DISPLAY_STEPS / 2.0 > finest_useful + reluctance;
        if (cost <= (useful ? MAX_DISPLAY_SHARE : CHEAP_DISPLAY_SHARE) * seconds)
            break;
    }
    return step;
}

FramePlan governor_plan(Governor *governor, const FrameBudget *budget) {
    governor->display_step = display_step_choose(governor, budget);
    double shown = step_pixels(governor->display_step, budget->pixels);
    int step = int_max(governor->display_step, governor->host_step);
    for (; step < COARSEST_STEP; step++) {
        double drawn = step_pixels(step, budget->pixels);
        double wanted = budget->min_spp * drawn * (step < governor->step ? HYSTERESIS : 1);
        if (affordable_samples(governor, budget->seconds, drawn, shown) >= wanted)
            break;
    }
    governor->step = step;
    governor->mean_step +=
        (governor->frames < SETTLING_FRAMES ? 1 : 0.1) * (step - governor->mean_step);
    governor->allowed = budget->seconds;
    governor->host_slack = budget->host_slack;
    double drawn = step_pixels(step, budget->pixels);
    return (FramePlan){pow(STEP_SCALE, step), pow(STEP_SCALE, governor->display_step),
                       clamp(affordable_samples(governor, budget->seconds, drawn, shown),
                             budget->min_spp * drawn, budget->max_spp * drawn)};
}

double governor_resting_samples(const Governor *governor, double seconds, double pixels) {
    /* However costly showing the picture is, as long again goes into improving it. */
    double showing = (governor->costs[WORK_PIXELS] + governor->costs[WORK_DISPLAY]) * pixels;
    return double_max(affordable_samples(governor, seconds, pixels, pixels),
                      double_max(showing, 0.3 * seconds) / governor->costs[WORK_SAMPLES]);
}

/* The estimate follows rising costs faster than falling ones, but one stray frame counts for
 * little. */
static void estimate_update(double *estimate, double measured, bool settled) {
    measured = clamp(measured, MIN_COST, (settled ? 2 : 20) * *estimate);
    *estimate += (!settled ? 0.8 : measured > *estimate ? 0.5 : 0.25) * (measured - *estimate);
}

static void host_step_set(Governor *governor, int step, int before_trial, int frames) {
    governor->host_step = int_min(step, COARSEST_STEP);
    governor->step_before_trial = before_trial;
    governor->host_before_trial = governor->host;
    governor->host_frames = frames;
}

/* Some of the host's work follows the pixels, as a cut does, and some does not. A few slow frames
 * start no trial, since their end would pass for its success. */
static void host_step_judge(Governor *governor, double latest) {
    double limit = governor->overlapped
                       ? MAX_OVERLAPPED_HOST * (governor->allowed + governor->host_slack)
                       : MAX_SERIAL_HOST * governor->allowed;
    governor->slow_frames = latest > limit ? governor->slow_frames + 1 : 0;
    if (++governor->host_frames < TRIAL_FRAMES)
        return;
    if (governor->step_before_trial >= 0) {
        governor->host = double_min(governor->host, latest);
        if (governor->host < TRIAL_GAIN * governor->host_before_trial)
            host_step_set(governor, governor->host_step, -1, 0);
        else
            host_step_set(governor, governor->step_before_trial, -1, -FRAMES_AFTER_FAILED_TRIAL);
    } else if (governor->slow_frames >= TRIAL_FRAMES && governor->step < COARSEST_STEP) {
        host_step_set(governor, governor->step + TRIAL_STEPS, governor->host_step, 0);
    } else if (governor->host_step > 0 &&
               governor->host * WIDE_HYSTERESIS < limit * step_pixels(1, 1)) {
        host_step_set(governor, governor->host_step - 1, -1, 0);
    }
}

void governor_learn_host(Governor *governor, double seconds) {
    estimate_update(&governor->host, double_max(seconds, 1e-4),
                    governor->frames >= SETTLING_FRAMES);
    host_step_judge(governor, seconds);
}

void governor_learn_device(Governor *governor, const FrameWork *work,
                           const double seconds[WORK_KINDS], bool behind) {
    bool settled = governor->frames++ >= SETTLING_FRAMES;
    double total = 0;
    for (WorkKind kind = 0; kind < WORK_KINDS; kind++)
        total += seconds[kind];
    for (WorkKind kind = 0; kind < WORK_KINDS; kind++) {
        double *cost = &governor->costs[kind];
        if (total == 0)
            *cost = clamp(*cost * (behind ? BLIND_RISE : BLIND_FALL), MIN_COST, 1e-5);
        else if (work->amounts[kind] > 0)
            estimate_update(cost, seconds[kind] / work->amounts[kind], settled);
    }
    bool late = total + (governor->overlapped ? 0 : work->host_seconds) > governor->allowed;
    if (settled)
        governor->fill =
            clamp(governor->fill + (late ? -LATE_STEP : EARLY_STEP), MIN_FILL, MAX_FILL);
}

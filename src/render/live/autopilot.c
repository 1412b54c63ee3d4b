#include "render/live/autopilot.h"

#include "render/live/survey.h"
#include "render/live/tour.h"

/* Seconds. */
static const double MAX_TICK = 0.1, SURVEY_PERIOD = 1, MAX_SURVEY_SECONDS = 0.4, THROTTLE_LAG = 1.2,
                    AIM_LAG = 0.6, CENTER_LAG = 2, TURN_LAG = 0.5, VELOCITY_LAG = 0.6,
                    SWAY_PERIOD = 37;
/* A second: the logarithm of the zoom, clearances, and degrees. */
static const double ZOOM_SPEED = 0.3, FLY_SPEED = 0.5, ROLL_SPEED = 2.5, MAX_TURN = 14;
static const double START_SECONDS = 6, RISE_THROTTLE = -2;
/* How far an aim may move, in heights of the picture. */
static const double FIRST_FREEDOM = 0.4, FLAT_FREEDOM = 0.12, PERSPECTIVE_FREEDOM = 0.25;
/* The base's radius in camera space at which a rise ends, and the part of its limit that a dive
 * uses. */
static const double TOP_RADIUS = 1.2, DIVE_LIMIT_FRACTION = 0.03;
static const double GROUND_CLEARANCE = 0.4; /* in clearances */
enum { MAX_ORIGIN_DEPTH = 2000 };

/* Points and directions are in camera space, and are carried along with the scene. */
struct Autopilot {
    Rig *rig;
    Course course;
    Tour tour;
    const AutopilotGuide *guide;
    void *search;   /* the guide's; NULL unless the course began as a dive */
    Survey *survey; /* under way, or NULL */
    Random random;
    double aspect;
    Affine since; /* the motion since the survey began */
    double time, next_survey, sway_phase;
    bool aimed;        /* since the start, or the last rise */
    bool lost;         /* the last survey found nothing, so it backs away */
    bool rising;       /* zooming out from the limit of precision to the whole set */
    double throttle;   /* 1 at full speed ahead */
    Vec3 aim;          /* jumps at each survey */
    Vec3 smoothed_aim; /* follows the aim */
    Vec3 focus;        /* follows the smoothed aim, and so has no jump in its speed */
    Vec3 velocity;     /* the eye's velocity, in clearances a second */
    double turn[2];    /* right and up, in degrees a second */
};

Autopilot *autopilot_new(Rig *rig, double aspect, uint64_t seed) {
    Autopilot *pilot = NEW(Autopilot, 1);
    const AutopilotGuide *guide = scene_guide(rig->scene);
    Course course = guide->course ? guide->course(rig) : COURSE_TOUR;
    Vec3 ahead = vec(0, 0, rig->camera.perspective ? 1 : 0);
    *pilot = (Autopilot){.rig = rig,
                         .course = course,
                         .tour = {.random = {seed}},
                         .guide = guide,
                         .search = course == COURSE_DIVE ? guide->create(rig) : NULL,
                         .random = {seed},
                         .aspect = aspect,
                         .sway_phase = 2 * PI * hash_to_unit(hash_combine(seed, 1)),
                         .aim = ahead,
                         .smoothed_aim = ahead,
                         .focus = ahead};
    return pilot;
}

void autopilot_free(Autopilot *pilot) {
    if (!pilot)
        return;
    if (pilot->search)
        pilot->guide->destroy(pilot->search);
    free(pilot->survey);
    free(pilot);
}

/* The part of a gap that closes in this time, if it decays as exp(-t / lag). */
static double smoothing_factor(double seconds, double lag) {
    return 1 - exp(-seconds / lag);
}

static bool rig_at_top(const Rig *rig) {
    return !scene_is_deep(rig->scene) && scene_base_radius(rig->scene, &rig->camera) < TOP_RADIUS;
}

static void pilot_survey(Autopilot *pilot) {
    const Rig *rig = pilot->rig;
    const Scene *scene = rig->scene;
    double radius = scene_base_radius(scene, &rig->camera);
    pilot->since = affine_identity();
    pilot->next_survey = pilot->time + SURVEY_PERIOD;
    if (radius > DIVE_LIMIT_FRACTION * scene->largest_base ||
        scene->origin_depth > MAX_ORIGIN_DEPTH)
        pilot->rising = true;
    if (pilot->rising && !rig_at_top(rig))
        return;
    double freedom = !pilot->aimed || pilot->rising ? FIRST_FREEDOM
                     : rig->camera.perspective      ? PERSPECTIVE_FREEDOM
                                                    : FLAT_FREEDOM;
    pilot->survey = survey_new(rig, pilot->aspect, pilot->aim, freedom);
    pilot->guide->begin(pilot->search, pilot->survey);
}

static void pilot_aim(Autopilot *pilot) {
    const Rig *rig = pilot->rig;
    const Scene *scene = rig->scene;
    const SurveyCell *chosen = survey_choose(pilot->survey, &pilot->random);
    bool top = rig_at_top(rig), found = chosen;
    if (pilot->guide->learn)
        pilot->guide->learn(pilot->search, chosen);
    if (found)
        pilot->aim = affine_apply(&pilot->since, chosen->point);
    else if (!pilot->aimed && top && !rig->camera.perspective)
        pilot->course = COURSE_TOUR; /* the whole set is plain */
    else if (!pilot->aimed && pilot->guide->nearest)
        pilot->aim = pilot->guide->nearest(rig);
    else if (top)
        pilot->aim =
            affine_apply(&rig->camera.frame, vec_mix(scene->subject.low, scene->subject.high, 0.5));
    pilot->aimed |= found;
    pilot->lost = !found && !top;
    pilot->rising = false;
    free(pilot->survey);
    pilot->survey = NULL;
}

/* Wanders between -1 and 1. */
static double pilot_sway(const Autopilot *pilot) {
    return sin(pilot->sway_phase + 2 * PI * pilot->time / SWAY_PERIOD);
}

static void pilot_dive(Autopilot *pilot, double seconds) {
    Rig *rig = pilot->rig;
    Vec3 focus = pilot->focus;
    double share = smoothing_factor(seconds, CENTER_LAG);
    rig_zoom(rig, exp(ZOOM_SPEED * pilot->throttle * seconds), focus.x, focus.y);
    rig_pan(rig, share * focus.x, share * focus.y);
    rig_roll(rig, ROLL_SPEED * pilot->throttle * pilot_sway(pilot) * seconds);
}

/* Turns toward the focus, about the upward axis and then away from the horizon. */
static void pilot_turn(Autopilot *pilot, double seconds) {
    Rig *rig = pilot->rig;
    Vec3 toward = vec_unit(pilot->focus), level = vec(0, -rig->up.z, rig->up.y);
    double off[2] = {atan2(toward.x, vec_dot(toward, level)),
                     asin(clamp(vec_dot(toward, rig->up), -1, 1)) - asin(rig->up.z)};
    for (int i = 0; i < 2; i++) {
        double wanted = MAX_TURN * tanh(off[i] / radians(MAX_TURN));
        pilot->turn[i] += (wanted - pilot->turn[i]) * smoothing_factor(seconds, TURN_LAG);
    }
    rig_look(rig, pilot->turn[0] * seconds, pilot->turn[1] * seconds);
}

/* Heads for the focus, circling it a little for the sake of parallax. Whatever is much nearer than
 * the focus pushes the eye aside, which keeps it to the middle of a passage. */
static void pilot_fly(Autopilot *pilot, double seconds) {
    Rig *rig = pilot->rig;
    Vec3 toward = vec_unit(pilot->focus), nearest = pilot->guide->nearest(rig);
    Vec3 away = vec_scale(vec_unit(nearest), -1);
    Vec3 aside = vec_add_scaled(away, toward, -vec_dot(away, toward));
    double push = clamp(0.3 * (vec_length(pilot->focus) / rig->clearance - 1.5), 0, 1.2);
    Vec3 wanted =
        vec_add_scaled(vec_scale(toward, pilot->throttle), aside, push * fabs(pilot->throttle));
    if (rig->scene->lighting.on) { /* it levels off above the ground */
        Surroundings surroundings = surroundings_find(rig->scene, &rig->camera);
        double fall = -vec_dot(wanted, surroundings.axes[1]);
        wanted = vec_add_scaled(
            wanted, surroundings.axes[1],
            double_max(fall, 0) *
                clamp(2 - surroundings.eye_height / (GROUND_CLEARANCE * rig->clearance), 0, 1.5) *
                (surroundings.eye_height > 0));
    }
    wanted.x += 0.25 * pilot->throttle * pilot_sway(pilot);
    pilot->velocity = vec_mix(pilot->velocity, vec_scale(wanted, FLY_SPEED),
                              smoothing_factor(seconds, VELOCITY_LAG));
    rig_fly(rig, vec_scale(pilot->velocity, seconds));
    pilot_turn(pilot, seconds);
}

static void pilot_tick(Autopilot *pilot, double seconds) {
    Rig *rig = pilot->rig;
    if (pilot->time >= pilot->next_survey && !pilot->survey)
        pilot_survey(pilot);
    if (pilot->survey &&
        pilot->guide->advance(pilot->search, pilot->survey, seconds / MAX_SURVEY_SECONDS))
        pilot_aim(pilot);
    if (pilot->course != COURSE_DIVE)
        return;
    pilot->time += seconds;
    double throttle = pilot->rising ? RISE_THROTTLE : pilot->lost ? -1 : 1;
    throttle *= double_min(pilot->time / START_SECONDS, 1);
    pilot->throttle += (throttle - pilot->throttle) * smoothing_factor(seconds, THROTTLE_LAG);
    pilot->smoothed_aim =
        vec_mix(pilot->smoothed_aim, pilot->aim, smoothing_factor(seconds, AIM_LAG));
    pilot->focus = vec_mix(pilot->focus, pilot->smoothed_aim, smoothing_factor(seconds, AIM_LAG));

    Affine earlier = rig->motion;
    rig->motion = affine_identity();
    if (rig->camera.perspective)
        pilot_fly(pilot, seconds);
    else
        pilot_dive(pilot, seconds);
    pilot->aim = affine_apply(&rig->motion, pilot->aim);
    pilot->smoothed_aim = affine_apply(&rig->motion, pilot->smoothed_aim);
    pilot->focus = affine_apply(&rig->motion, pilot->focus);
    pilot->velocity = vec_scale(vec_unit(affine_apply_linear(&rig->motion, pilot->velocity)),
                                vec_length(pilot->velocity));
    pilot->since = affine_compose(&rig->motion, &pilot->since);
    rig->motion = affine_compose(&rig->motion, &earlier);
}

void autopilot_step(Autopilot *pilot, double seconds) {
    if (pilot->course == COURSE_STILL || !(seconds > 0) || isinf(seconds))
        return;
    int ticks = (int)ceil(double_min(seconds / MAX_TICK, 1e9));
    for (int i = 0; i < ticks; i++) {
        if (pilot->course == COURSE_TOUR) {
            tour_step(&pilot->tour, pilot->rig, seconds / ticks);
            continue;
        }
        if (i > 0)
            scene_follow(pilot->rig->scene, &pilot->rig->camera);
        pilot_tick(pilot, seconds / ticks);
    }
}

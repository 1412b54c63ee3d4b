#include "render/live/autopilot.h"

#include "render/live/survey.h"
#include "render/live/tour.h"

/* Seconds. */
static const double LONGEST_TICK = 0.1, SURVEY_PERIOD = 1, LONGEST_SURVEY = 0.4, PACE_LAG = 1.2,
                    AIM_LAG = 0.6, CENTER_LAG = 2, TURN_LAG = 0.5, DRIFT_LAG = 0.6,
                    WEAVE_PERIOD = 37;
/* A second: the logarithm of the zoom, clearances, and degrees. */
static const double ZOOM_SPEED = 0.3, FLY_SPEED = 0.5, ROLL_SPEED = 2.5, MOST_TURN = 14;
static const double START_SECONDS = 6, RISE_PACE = -2;
/* How far an aim may move, in heights of the picture. */
static const double FIRST_FREEDOM = 0.4, FLAT_FREEDOM = 0.12, DEEP_FREEDOM = 0.25;
/* The base's radius in camera space at which a rise ends, and the part of its limit that a dive
 * uses. */
static const double TOP_RADIUS = 1.2, FLOOR_SHARE = 0.03;
enum { DEEPEST_ORIGIN = 2000 };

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
    double time, next_survey, weave_phase;
    bool aimed;     /* since the start, or the last rise */
    bool lost;      /* the last survey found nothing, so it backs away */
    bool rising;    /* from as deep as the numbers allow, to the top */
    double pace;    /* 1 at full speed ahead */
    Vec3 aim;       /* jumps at each survey */
    Vec3 lead;      /* follows the aim */
    Vec3 focus;     /* follows the lead, and so has no jump in its speed */
    Vec3 drift;     /* the eye's velocity, in clearances a second */
    double turn[2]; /* right and up, in degrees a second */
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
                         .weave_phase = 2 * PI * hash_to_unit(hash_combine(seed, 1)),
                         .aim = ahead,
                         .lead = ahead,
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
static double lag_share(double seconds, double lag) {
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
    if (radius > FLOOR_SHARE * scene->largest_base || scene->origin_depth > DEEPEST_ORIGIN)
        pilot->rising = true;
    if (pilot->rising && !rig_at_top(rig))
        return;
    double freedom = !pilot->aimed || pilot->rising ? FIRST_FREEDOM
                     : rig->camera.perspective      ? DEEP_FREEDOM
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
static double pilot_weave(const Autopilot *pilot) {
    return sin(pilot->weave_phase + 2 * PI * pilot->time / WEAVE_PERIOD);
}

static void pilot_dive(Autopilot *pilot, double seconds) {
    Rig *rig = pilot->rig;
    Vec3 focus = pilot->focus;
    double share = lag_share(seconds, CENTER_LAG);
    rig_zoom(rig, exp(ZOOM_SPEED * pilot->pace * seconds), focus.x, focus.y);
    rig_pan(rig, share * focus.x, share * focus.y);
    rig_roll(rig, ROLL_SPEED * pilot->pace * pilot_weave(pilot) * seconds);
}

/* Turns toward the focus, about the upward axis and then away from the horizon. */
static void pilot_turn(Autopilot *pilot, double seconds) {
    Rig *rig = pilot->rig;
    Vec3 toward = vec_unit(pilot->focus), level = vec(0, -rig->up.z, rig->up.y);
    double off[2] = {atan2(toward.x, vec_dot(toward, level)),
                     asin(clamp(vec_dot(toward, rig->up), -1, 1)) - asin(rig->up.z)};
    for (int i = 0; i < 2; i++) {
        double wanted = MOST_TURN * tanh(off[i] / radians(MOST_TURN));
        pilot->turn[i] += (wanted - pilot->turn[i]) * lag_share(seconds, TURN_LAG);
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
    Vec3 wanted = vec_add_scaled(vec_scale(toward, pilot->pace), aside, push * fabs(pilot->pace));
    wanted.x += 0.25 * pilot->pace * pilot_weave(pilot);
    pilot->drift =
        vec_mix(pilot->drift, vec_scale(wanted, FLY_SPEED), lag_share(seconds, DRIFT_LAG));
    rig_fly(rig, vec_scale(pilot->drift, seconds));
    pilot_turn(pilot, seconds);
}

static void pilot_tick(Autopilot *pilot, double seconds) {
    Rig *rig = pilot->rig;
    if (pilot->time >= pilot->next_survey && !pilot->survey)
        pilot_survey(pilot);
    if (pilot->survey &&
        pilot->guide->advance(pilot->search, pilot->survey, seconds / LONGEST_SURVEY))
        pilot_aim(pilot);
    if (pilot->course != COURSE_DIVE)
        return;
    pilot->time += seconds;
    double pace = pilot->rising ? RISE_PACE : pilot->lost ? -1 : 1;
    pace *= double_min(pilot->time / START_SECONDS, 1);
    pilot->pace += (pace - pilot->pace) * lag_share(seconds, PACE_LAG);
    pilot->lead = vec_mix(pilot->lead, pilot->aim, lag_share(seconds, AIM_LAG));
    pilot->focus = vec_mix(pilot->focus, pilot->lead, lag_share(seconds, AIM_LAG));

    Affine earlier = rig->motion;
    rig->motion = affine_identity();
    if (rig->camera.perspective)
        pilot_fly(pilot, seconds);
    else
        pilot_dive(pilot, seconds);
    pilot->aim = affine_apply(&rig->motion, pilot->aim);
    pilot->lead = affine_apply(&rig->motion, pilot->lead);
    pilot->focus = affine_apply(&rig->motion, pilot->focus);
    pilot->drift = vec_scale(vec_unit(affine_apply_linear(&rig->motion, pilot->drift)),
                             vec_length(pilot->drift));
    pilot->since = affine_compose(&rig->motion, &pilot->since);
    rig->motion = affine_compose(&rig->motion, &earlier);
}

void autopilot_step(Autopilot *pilot, double seconds) {
    if (pilot->course == COURSE_STILL || !(seconds > 0) || isinf(seconds))
        return;
    int ticks = (int)ceil(double_min(seconds / LONGEST_TICK, 1e9));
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

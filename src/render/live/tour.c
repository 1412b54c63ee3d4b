#include "render/live/tour.h"

#include "render/live/guide.h"

static const double BREATH_SECONDS = 24, START_SECONDS = 2;
static const double FLAT_SWELL = 0.3, PLAIN_SWELL = 0.05, DEEP_SWELL = 0.07;
/* Degrees, and degrees a second. */
static const double FLAT_ROLL = 4, DEEP_TIP = 10, DEEP_GLANCE = 5, ORBIT_SPEED = 8;
/* A subject that reaches farther than this from the target might be hit by an orbit. */
static const double SAFE_REACH = 0.9;

/* How far the subject's box reaches from the target. */
static double subject_reach(const Rig *rig) {
    const Subject *subject = &rig->scene->subject;
    Vec3 middle = affine_apply(&rig->camera.frame, vec_mix(subject->low, subject->high, 0.5));
    return vec_distance(middle, vec(0, 0, 1)) + scene_base_radius(rig->scene, &rig->camera);
}

static void tour_breathe(Tour *tour, const Rig *rig) {
    const Subject *subject = &rig->scene->subject;
    const AutopilotGuide *guide = scene_guide(rig->scene);
    if (tour->breaths++ == 0)
        tour->side = random_below(&tour->random, 2) ? 1 : -1;
    if (rig->camera.perspective) {
        tour->anchor = vec(0, 0, 1);
        tour->swell = clamp(log(0.99 * SAFE_REACH / subject_reach(rig)), 0, DEEP_SWELL);
        return;
    }
    Vec3 point = vec_mix(subject->low, subject->high, 0.5);
    if (subject->point_count > 0)
        point = subject->points[random_below(&tour->random, subject->point_count)];
    else if (guide->sample)
        point = guide->sample(rig->scene, &tour->random);
    point = affine_apply(&rig->camera.frame, point);
    point.z = 0;
    tour->anchor = vec_scale(point, vec_length(point) < 0.7 ? 0.6 : 0);
    tour->swell = guide->is_plain && guide->is_plain(rig->scene) ? PLAIN_SWELL : FLAT_SWELL;
}

/* These rise from 0 at rest, and come back to it at the end of each breath. */
static double breath_height(double time) {
    return (1 - cos(2 * PI * time / BREATH_SECONDS)) / 2;
}

static double breath_sway(double time) {
    return 1.5 * breath_height(time) * sin(2 * PI * time / BREATH_SECONDS);
}

void tour_step(Tour *tour, Rig *rig, double seconds) {
    if (tour->time >= tour->breaths * BREATH_SECONDS)
        tour_breathe(tour, rig);
    double before = tour->time, now = tour->time += seconds;
    double height = breath_height(now) - breath_height(before);
    double sway = tour->side * (breath_sway(now) - breath_sway(before));
    rig_enlarge(rig, exp(tour->swell * height), tour->anchor);
    if (!rig->camera.perspective) {
        rig_pan(rig, tour->anchor.x, tour->anchor.y);
        rig_roll(rig, FLAT_ROLL * sway);
        rig_pan(rig, -tour->anchor.x, -tour->anchor.y);
    } else if (subject_reach(rig) < SAFE_REACH) {
        double speed = ORBIT_SPEED * tanh(now / START_SECONDS);
        rig_orbit(rig, tour->side * speed * seconds, DEEP_TIP * sway);
    } else {
        rig_look(rig, DEEP_GLANCE * sway, 0);
    }
}

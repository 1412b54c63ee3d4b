#include "render/live/tour.h"

#include "render/live/guide.h"

static const double CYCLE_SECONDS = 24, START_SECONDS = 2;
static const double FLAT_LOG_ZOOM = 0.3, PLAIN_LOG_ZOOM = 0.05, PERSPECTIVE_LOG_ZOOM = 0.07;
/* Degrees, and degrees a second. */
static const double FLAT_ROLL = 4, PERSPECTIVE_PITCH = 10, PERSPECTIVE_YAW = 5, ORBIT_SPEED = 8;
/* A subject that reaches farther than this from the target might be hit by an orbit. */
static const double SAFE_REACH = 0.9;

/* How far the subject's box reaches from the target. */
static double subject_reach(const Rig *rig) {
    const Subject *subject = &rig->scene->subject;
    Vec3 middle = affine_apply(&rig->camera.frame, vec_mix(subject->low, subject->high, 0.5));
    return vec_distance(middle, vec(0, 0, 1)) + scene_base_radius(rig->scene, &rig->camera);
}

static void tour_begin_cycle(Tour *tour, const Rig *rig) {
    const Subject *subject = &rig->scene->subject;
    const AutopilotGuide *guide = scene_guide(rig->scene);
    if (tour->cycles++ == 0)
        tour->side = random_below(&tour->random, 2) ? 1 : -1;
    if (rig->camera.perspective) {
        tour->anchor = vec(0, 0, 1);
        tour->peak_log_zoom =
            clamp(log(0.99 * SAFE_REACH / subject_reach(rig)), 0, PERSPECTIVE_LOG_ZOOM);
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
    tour->peak_log_zoom =
        guide->is_plain && guide->is_plain(rig->scene) ? PLAIN_LOG_ZOOM : FLAT_LOG_ZOOM;
}

/* These rise from 0 at rest, and come back to it at the end of each cycle. */
static double cycle_zoom(double time) {
    return (1 - cos(2 * PI * time / CYCLE_SECONDS)) / 2;
}

static double cycle_sway(double time) {
    return 1.5 * cycle_zoom(time) * sin(2 * PI * time / CYCLE_SECONDS);
}

void tour_step(Tour *tour, Rig *rig, double seconds) {
    if (tour->time >= tour->cycles * CYCLE_SECONDS)
        tour_begin_cycle(tour, rig);
    double before = tour->time, now = tour->time += seconds;
    double zoom = cycle_zoom(now) - cycle_zoom(before);
    double sway = tour->side * (cycle_sway(now) - cycle_sway(before));
    rig_scale_about(rig, exp(tour->peak_log_zoom * zoom), tour->anchor);
    if (!rig->camera.perspective) {
        rig_pan(rig, tour->anchor.x, tour->anchor.y);
        rig_roll(rig, FLAT_ROLL * sway);
        rig_pan(rig, -tour->anchor.x, -tour->anchor.y);
    } else if (subject_reach(rig) < SAFE_REACH) {
        double speed = ORBIT_SPEED * tanh(now / START_SECONDS);
        rig_orbit(rig, tour->side * speed * seconds, PERSPECTIVE_PITCH * sway);
    } else {
        rig_look(rig, PERSPECTIVE_YAW * sway, 0);
    }
}

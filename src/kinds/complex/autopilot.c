/* How the autopilot follows the edge of a Julia or Mandelbrot set. */
#include "kinds/complex/kind.h"
#include "render/live/survey.h"

enum { MIN_STEPS = 300, MAX_STEPS = 20000 };

typedef struct {
    int orbit_steps; /* that the orbit of the last target took to escape */
    int rows;        /* of the survey that are done */
} EdgeSearch;

/* Inverse iteration cannot dive, because few of its samples land in a close view. */
static Course complex_course(const Rig *rig) {
    return rig->scene->settings.method == METHOD_ESCAPE ? COURSE_DIVE : COURSE_TOUR;
}

/* Orbits lengthen by about a hundred steps for each e-fold of zoom. */
static void *search_create(const Rig *rig) {
    double depth = log(double_max(scene_base_radius(rig->scene, &rig->camera), 1));
    EdgeSearch *search = NEW(EdgeSearch, 1);
    search->orbit_steps = (int)(100 * double_min(depth, 40));
    return search;
}

static void search_begin(void *instance, const Survey *survey) {
    EdgeSearch *search = instance;
    (void)survey;
    search->rows = 0;
}

/* An orbit that has reached a large z, with derivative z' by its start, began about
 * |z| log|z| / |z'| from the set (Milnor). Returns 0 if it does not escape. */
static double orbit_distance(const Quadratic *quadratic, Vec3 start, int limit, int *steps) {
    Vec3 c = quadratic->julia ? quadratic->c : start, z = start, derivative = vec(1, 0, 0);
    double dc = quadratic->julia ? 0 : 1;
    for (*steps = 0; *steps < limit; ++*steps) {
        if (z.x * z.x + z.y * z.y > 1e6)
            return vec_length(z) * log(vec_length(z)) / vec_length(derivative);
        derivative = vec(2 * (z.x * derivative.x - z.y * derivative.y) + dc,
                         2 * (z.x * derivative.y + z.y * derivative.x), 0);
        z = vec(z.x * z.x - z.y * z.y + c.x, 2 * z.x * z.y + c.y, 0);
    }
    return 0;
}

/* Only the edge counts as filled. Long orbits are slow to draw, and look like noise where they are
 * dense. */
static bool search_advance(void *instance, Survey *survey, double share) {
    EdgeSearch *search = instance;
    Affine to_plane;
    if (!affine_invert(&survey->view.camera.frame, 2, &to_plane))
        return true;
    double pitch = 1 / survey->view.scale, width = pitch * affine_mean_ratio(&to_plane, 2, 0);
    int limit = int_min(MIN_STEPS + 2 * search->orbit_steps, MAX_STEPS);
    int first = search->rows;
    search->rows = int_min(first + (int)ceil(share * SURVEY_SIDE), SURVEY_SIDE);
    for (int y = first; y < search->rows; y++) {
        for (int x = 0; x < SURVEY_SIDE; x++) {
            SurveyCell *cell = &survey->cells[y][x];
            cell->point =
                vec_scale(vec(x + 0.5 - SURVEY_SIDE / 2.0, y + 0.5 - SURVEY_SIDE / 2.0, 0), pitch);
            double distance =
                orbit_distance(model_quadratic(survey->rig.scene->model),
                               affine_apply(&to_plane, cell->point), limit, &cell->steps);
            cell->filled = cell->eligible = distance > 0 && distance < 0.25 * width;
            cell->merit = -0.5 * log(cell->steps + 20);
        }
    }
    return search->rows == SURVEY_SIDE;
}

static void search_learn(void *instance, const SurveyCell *chosen) {
    EdgeSearch *search = instance;
    search->orbit_steps =
        chosen ? chosen->steps : int_min(2 * search->orbit_steps + MIN_STEPS, MAX_STEPS);
}

const AutopilotGuide complex_guide = {
    .course = complex_course,
    .create = search_create,
    .destroy = free,
    .begin = search_begin,
    .advance = search_advance,
    .learn = search_learn,
};

#include "render/live/survey.h"

enum { NEIGHBOURHOOD_RADIUS = 5 };
/* A neighbourhood that is this full scores as well as one that is completely full. */
static const double ENOUGH_COVERAGE = 0.9, ENOUGH_COVERAGE_UNDER_SKY = 0.8;
/* In clearances: a flight looks this far ahead. */
static const double BEST_DEPTH = 5;
/* The sine of the best line of sight's elevation, and the cosine of its angle to the sun. */
static const double BEST_TILT = -0.12, BEST_SUN_COSINE = -0.2;

Vec3 survey_project(const Survey *survey, Vec3 point) {
    double scale = survey->view.scale / (survey->view.camera.perspective ? point.z : 1);
    return vec(point.x * scale + SURVEY_SIDE / 2.0, point.y * scale + SURVEY_SIDE / 2.0, 0);
}

static Box survey_around(int x, int y, int reach) {
    int left = int_max(x - reach, 0), bottom = int_max(y - reach, 0);
    return (Box){left, bottom, int_min(x + reach + 1, SURVEY_SIDE) - left,
                 int_min(y + reach + 1, SURVEY_SIDE) - bottom};
}

/* Counts the corners of the filled region near a cell: blocks of four with an odd or a diagonal
 * filling. Empty space, a solid and a level line all have none. A dot, or the straight side of
 * a solid, are too plain to head for. */
static double flat_interest(const Survey *survey, int column, int row) {
    Box box = survey_around(column, row, NEIGHBOURHOOD_RADIUS);
    double corners = 0, edges = 0, near_edges = 0, solid = 0;
    for (int y = box.y; y + 1 < box.y + box.height; y++) {
        for (int x = box.x; x + 1 < box.x + box.width; x++) {
            const SurveyCell *low = &survey->cells[y][x], *high = &survey->cells[y + 1][x];
            int sum = low[0].filled + low[1].filled + high[0].filled + high[1].filled;
            corners += sum % 2 == 1 || (sum == 2 && low[0].filled == high[1].filled);
            edges += sum % 4 != 0;
            solid += sum == 4;
            near_edges += sum % 4 != 0 && abs(2 * (x - column) + 1) + abs(2 * (y - row) + 1) <= 4;
        }
    }
    bool plain = corners <= 4 || (solid >= 6 && edges <= 4 * NEIGHBOURHOOD_RADIUS);
    return near_edges > 0 && !plain ? 2.5 * log(corners + 1) : -INFINITY;
}

/* Favours a level view, which has the horizon in it, with the sun to one side. With the sun ahead
 * all is in shade, and with it behind no shadow shows. */
static double daylight_interest(const Survey *survey, Vec3 point) {
    Vec3 sight = vec_unit(point);
    double tilt = vec_dot(sight, survey->up) - BEST_TILT,
           into_sun = vec_dot(sight, survey->sun) - BEST_SUN_COSINE;
    return -12 * tilt * tilt - 3 * into_sun * into_sun;
}

/* Favours a well-covered part of the picture, with relief, at the far end of an opening some cells
 * wide, and neither straight above nor below. */
static double perspective_interest(const Survey *survey, const Rig *rig, int column, int row) {
    Vec3 point = survey->cells[row][column].point;
    Box box = survey_around(column, row, NEIGHBOURHOOD_RADIUS + 2);
    double filled = 0, relief = 0, open = point.z;
    for (int y = box.y; y < box.y + box.height; y++) {
        for (int x = box.x; x < box.x + box.width; x++) {
            const SurveyCell *cell = &survey->cells[y][x];
            if (!cell->filled)
                continue;
            filled += cell->eligible ? 1 : 0.4;
            relief += double_min(fabs(cell->point.z - point.z) / point.z, 0.3);
            if (abs(x - column) <= 1 && abs(y - row) <= 1)
                open = double_min(cell->point.z, open);
        }
    }
    double steepness = double_max(fabs(vec_dot(vec_unit(point), rig->up)) - 0.6, 0);
    double coverage = filled / (box.width * box.height);
    bool open_air = rig->scene->lighting.on;
    return (open_air ? daylight_interest(survey, point) : 0) +
           4 * log(double_min(coverage, open_air ? ENOUGH_COVERAGE_UNDER_SKY : ENOUGH_COVERAGE)) +
           1.5 * log(0.03 + relief / filled) - 2 * fabs(log(open / (BEST_DEPTH * rig->clearance))) -
           2 * log(point.z / open) - 20 * steepness * steepness;
}

/* It sees the largest square in the middle of the picture. */
Survey *survey_new(const Rig *rig, double aspect, Vec3 aim, double freedom) {
    Survey *survey = NEW(Survey, 1);
    survey->rig = *rig;
    survey->aim = aim;
    survey->freedom = freedom;
    View *view = &survey->view;
    *view = view_make(&rig->camera, SURVEY_SIDE, SURVEY_SIDE);
    view->scale *= double_max(rig->camera.perspective ? 1 / aspect : aspect, 1);
    view->near = 0.2 * rig->clearance;
    view->far = 4 * BEST_DEPTH * rig->clearance;
    if (rig->scene->lighting.on) {
        Surroundings surroundings = surroundings_find(rig->scene, &rig->camera);
        survey->up = surroundings.axes[1];
        survey->sun = surroundings.sun;
    }
    return survey;
}

const SurveyCell *survey_choose(const Survey *survey, Random *random) {
    const Rig *rig = &survey->rig;
    double freedom = survey->freedom;
    Vec3 middle = vec(SURVEY_SIDE / 2.0, SURVEY_SIDE / 2.0, 0);
    Vec3 last = !rig->camera.perspective || survey->aim.z > 0 ? survey_project(survey, survey->aim)
                                                              : middle;
    const SurveyCell *best = NULL;
    double best_score = -INFINITY;
    for (int y = 0; y < SURVEY_SIDE; y++) {
        for (int x = 0; x < SURVEY_SIDE; x++) {
            const SurveyCell *cell = &survey->cells[y][x];
            if (!cell->eligible)
                continue;
            double offset = vec_distance(vec(x + 0.5, y + 0.5, 0), last) / (SURVEY_SIDE * freedom);
            double score = cell->merit - offset * offset + freedom * random_unit(random) * 4 +
                           (rig->camera.perspective ? perspective_interest(survey, rig, x, y)
                                                    : flat_interest(survey, x, y));
            if (score > best_score) {
                best_score = score;
                best = cell;
            }
        }
    }
    return best;
}

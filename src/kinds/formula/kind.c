#include "kinds/formula/kind.h"

#include "analysis/pilot_run.h"
#include "base/log.h"
#include "io/report.h"
#include "render/live/guide.h"

enum { FIT_POINTS = 4000 };

static const double MAX_BASE = 1e3;    /* the device holds points in floats */
static const double POINT_SIZE = 1e-9; /* beside the distance from the origin */
static const double ROW_SPP = 16384;   /* a picture one row high has few pixels to count by */

static bool settings_check(const Settings *settings, int space, Error *error) {
    if (settings->method == METHOD_ESCAPE)
        return error_set(error, "escape time needs affine maps, which it can invert, and this "
                                "model has formula maps; use --method chaos");
    if (settings->method == METHOD_HUTCHINSON)
        return error_set(error, "Hutchinson iterates need affine maps, which keep edges straight, "
                                "and this model has formula maps; use --method chaos");
    if (settings->channel == CHANNEL_DEPTH ||
        (space == 3 && settings_has(settings, SETTING_STYLE) && settings->style != STYLE_GLOW))
        return error_set(error, "a solid surface and its depth need affine maps, and this model "
                                "has formula maps, which are drawn as a glow");
    if (space == 1 && settings_has(settings, SETTING_EYE))
        return error_set(error, "a 1D model is a histogram: use --center and --width, not --eye");
    return true;
}

static bool formula_prepare(Scene *scene, Error *error) {
    const FormulaSystem *system = model_formulas(scene->model);
    Settings *settings = &scene->settings;
    PilotRun *pilot_run = ARENA_NEW(&scene->arena, PilotRun, 1);
    if (!settings_check(settings, system->space, error) ||
        !pilot_run_make(pilot_run, system, system->has_variations, &scene->arena, error))
        return false;
    Vec3 *points = ARENA_NEW(&scene->arena, Vec3, FIT_POINTS);
    for (int i = 0; i < FIT_POINTS; i++) {
        Vec3 point = pilot_run->points[(int64_t)i * pilot_run->point_count / FIT_POINTS];
        points[i] = vec_min(vec_max(point, pilot_run->core_low), pilot_run->core_high);
    }
    scene->data = pilot_run;
    scene->sampled = true;
    scene->subject = (Subject){scene->model->space, pilot_run->core_low, pilot_run->core_high,
                               points, FIT_POINTS};
    scene->largest_base = MAX_BASE;
    if (system->space == 1 && settings->size[1] == 1 && !settings_has(settings, SETTING_SPP) &&
        !settings_has(settings, SETTING_TIME)) {
        settings->spp = ROW_SPP;
        settings_mark(settings, SETTING_SPP);
    }
    return true;
}

/* Formulas that were written for radians, and are read in degrees, often contract to a point. */
static void point_warn(const Model *model, const PilotRun *pilot_run) {
    const FormulaSystem *system = model_formulas(model);
    Vec3 point = pilot_run->low;
    if (vec_distance(point, pilot_run->high) > POINT_SIZE * double_max(vec_length(point), 1e-3))
        return;
    Text place = {0};
    for (int axis = 0; axis < system->space; axis++)
        text_printf(&place, "%s%.4g", axis ? ", " : "",
                    fabs(point.at[axis]) < 1e-12 ? 0 : point.at[axis]);
    log_warning("%s: the attractor is a single point, at (%s)%s", model->source.name, place.bytes,
                system->uses_degrees ? "; angles are in degrees, so if these formulas were written "
                                       "for radians, put the line 'angles radians' above them"
                                     : "");
    text_free(&place);
}

static void formula_warn(const Scene *scene, const View *view) {
    (void)view;
    point_warn(scene->model, scene_pilot_run(scene));
}

static bool formula_describe(const Model *model, const DescribeRequest *request, cJSON *report,
                             Error *error) {
    (void)request;
    const FormulaSystem *system = model_formulas(model);
    Arena arena = {0};
    PilotRun pilot_run;
    if (!pilot_run_make(&pilot_run, system, false, &arena, error)) {
        arena_free(&arena);
        return false;
    }
    point_warn(model, &pilot_run);
    int states = 0;
    for (int k = 0; k < system->graph.state_count; k++)
        states += !system->graph.states[k].primitive;
    cJSON_AddStringToObject(report, "kind", "ifs");
    cJSON_AddNumberToObject(report, "space", system->space);
    cJSON_AddNumberToObject(report, "maps", system->graph.named_count);
    cJSON_AddNumberToObject(report, "states", states);
    cJSON_AddNullToObject(report, "dimension");
    cJSON_AddNumberToObject(report, "lyapunov", round(pilot_run.lyapunov * 1e4) / 1e4);
    cJSON_AddNumberToObject(report, "restart_rate", pilot_run.losses);
    report_add_bounds(report, pilot_run.low, pilot_run.high, system->space);
    arena_free(&arena);
    return true;
}

static const Method *formula_choose_method(const Scene *scene) {
    return model_formulas(scene->model)->space == 1 ? &histogram_method
           : scene->look.flame_tone                 ? &flame_method
                                                    : &formula_method;
}

static Course formula_course(const Rig *rig) {
    return model_formulas(rig->scene->model)->space == 1 ? COURSE_STILL : COURSE_TOUR;
}

static const AutopilotGuide guide = {.course = formula_course};

const ModelKind formula_kind = {
    .name = "formula",
    .describe = formula_describe,
    .prepare = formula_prepare,
    .choose_method = formula_choose_method,
    .methods = {&formula_method, &flame_method, &histogram_method},
    .warn = formula_warn,
    .guide = &guide,
};

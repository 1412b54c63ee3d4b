#include "kinds/lsystem/scene.h"

#include "base/random.h"
#include "kinds/lsystem/model.h"
#include "kinds/lsystem/pen.h"

enum { SURVEY_STROKES = 3000, SURVEY_PAUSES = 64 };

static const double MOST_LOOPS = 0.12;     /* in a plant, for each edge */
static const double LEAST_CLEARANCE = 0.1; /* the marks are known only by a sample */
static const double LARGEST_SOLID = 1e4;   /* tubes are met by rays in floats */

/* The first strokes, as a graph. */
typedef struct {
    double grain; /* ends this close are one */
    uint64_t corners[2 * SURVEY_STROKES], edges[SURVEY_STROKES];
    int count, pauses;
} Survey;

static uint64_t corner_hash(const Survey *survey, Vec3 point) {
    uint64_t hash = 0;
    for (int i = 0; i < 3; i++)
        hash = hash_combine(
            hash, (uint64_t)(int64_t)clamp(floor(point.at[i] / survey->grain + 0.37), -1e18, 1e18));
    return hash;
}

static void survey_stroke(void *context, const Stroke *stroke) {
    Survey *survey = context;
    if (survey->count == SURVEY_STROKES)
        return;
    uint64_t *ends = &survey->corners[2 * (size_t)survey->count];
    ends[0] = corner_hash(survey, stroke->from);
    ends[1] = corner_hash(survey, stroke->to);
    survey->edges[survey->count++] = ends[0] + ends[1];
}

static bool survey_stop(void *context) {
    Survey *survey = context;
    return survey->count == SURVEY_STROKES || ++survey->pauses > SURVEY_PAUSES;
}

static int hash_compare(const void *a, const void *b) {
    uint64_t first = *(const uint64_t *)a, second = *(const uint64_t *)b;
    return (first > second) - (first < second);
}

static int hashes_count_distinct(uint64_t *hashes, int count) {
    qsort(hashes, (size_t)count, sizeof *hashes, hash_compare);
    int distinct = 0;
    for (int i = 0; i < count; i++)
        distinct += i == 0 || hashes[i] != hashes[i - 1];
    return distinct;
}

/* Tilings use brackets too. A connected graph has edges - corners + 1 loops, and a tree none. */
static bool drawing_is_plant(const Drawing *drawing) {
    if (!drawing->branched || drawing->segments == 0)
        return false;
    Survey *survey = NEW(Survey, 1);
    survey->grain = 1e-4 * drawing->mean_step;
    drawing_walk_all(drawing,
                     &(Sink){.context = survey, .stroke = survey_stroke, .stop = survey_stop});
    int edges = hashes_count_distinct(survey->edges, survey->count);
    int loops = edges - hashes_count_distinct(survey->corners, 2 * survey->count) + 1;
    free(survey);
    return loops <= MOST_LOOPS * edges && loops > -0.5 * edges;
}

bool lsystem_prepare(Scene *scene, Error *error) {
    Settings *settings = &scene->settings;
    if (settings->method != METHOD_CHAOS)
        return error_set(error, "an L-system is drawn as lines, so it takes no --method; "
                                "--steps picks the generation");
    LsystemScene *figure = ARENA_NEW(&scene->arena, LsystemScene, 1);
    Drawing *drawing = &figure->drawing;
    if (!drawing_open(drawing, model_lsystem(scene->model),
                      settings_has(settings, SETTING_STEPS) ? settings->steps : STEPS_DEFAULT,
                      settings->seed, error))
        return false;
    figure->plant = drawing_is_plant(drawing);
    scene->data = figure;
    scene->stepping = STEPPING_GENERATIONS;
    scene->steps = drawing->steps;
    settings->steps = drawing->steps;
    settings_mark(settings, SETTING_STEPS);
    scene->solid = camera_wants_perspective(settings, drawing->space);
    if (scene->solid)
        scene->largest_base = LARGEST_SOLID;
    double rim = drawing->widest / 2;
    Vec3 margin = vec(rim, rim, drawing->space == 3 ? rim : 0);
    scene->subject =
        (Subject){drawing->space, vec_sub(drawing->low, margin), vec_add(drawing->high, margin),
                  drawing->points, drawing->point_count};
    return true;
}

void lsystem_release(Scene *scene) {
    LsystemScene *figure = scene->data;
    drawing_close(&figure->drawing);
}

bool lsystem_finish_scene(Scene *scene, Error *error) {
    if (!lsystem_scene(scene)->plant || scene->settings.palette)
        return true;
    return palette_load(&scene->look.palette,
                        scene->look.background_kind == BACKGROUND_LIGHT && !scene->solid
                            ? "#38200c #3c3814 #18502c #106838 #388420 #789c10"
                            : "#a06c44 #94843c #28a058 #30c850 #90e440 #f0f47c",
                        error);
}

double lsystem_clearance(const Scene *scene, const Camera *camera) {
    const Subject *subject = &scene->subject;
    double nearest = vec_length(camera->frame.shift);
    for (int i = 0; i < subject->point_count; i++)
        nearest = double_min(vec_length(affine_apply(&camera->frame, subject->points[i])), nearest);
    return double_max(nearest, LEAST_CLEARANCE);
}

void lsystem_bound_depths(const Scene *scene, View *view) {
    const Subject *subject = &scene->subject;
    const Affine *frame = &view->camera.frame;
    double middle = affine_apply(frame, vec_mix(subject->low, subject->high, 0.5)).z;
    /* Tubes stand out of the box by their radii. */
    double reach =
        (1 + scene->look.stroke) * scene_base_radius(scene, &view->camera) +
        vec_length(frame->row[2]) * double_max(lsystem_scene(scene)->drawing.mean_step, 1);
    view->near = double_max(middle - reach, 0.02 * view->clearance);
    view->far = double_max(middle + reach, 2 * view->near);
}

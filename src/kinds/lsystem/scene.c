#include "kinds/lsystem/scene.h"

#include "base/log.h"
#include "base/random.h"
#include "kinds/lsystem/line_style.h"
#include "kinds/lsystem/model.h"
#include "model/reading/silent_symbols.h"

enum { MAX_GRAPH_STROKES = 3000, MAX_POLLS = 64 };

static const double MAX_CYCLES = 0.12;    /* per edge, in a plant */
static const double MIN_CLEARANCE = 0.1;  /* the marks are known only by a sample */
static const double MAX_SOLID_BASE = 1e4; /* rays are intersected with tubes in floats */

/* The first strokes of a drawing, as a graph with hashed vertices and edges. */
typedef struct {
    double cell_size; /* ends in one cell of this size are one vertex */
    uint64_t vertices[2 * MAX_GRAPH_STROKES], edges[MAX_GRAPH_STROKES];
    int count, polls;
} StrokeGraph;

static uint64_t vertex_hash(const StrokeGraph *graph, Vec3 point) {
    uint64_t hash = 0;
    for (int i = 0; i < 3; i++)
        hash = hash_combine(hash, (uint64_t)(int64_t)clamp(
                                      floor(point.at[i] / graph->cell_size + 0.37), -1e18, 1e18));
    return hash;
}

static void graph_add_stroke(void *context, const Stroke *stroke) {
    StrokeGraph *graph = context;
    if (graph->count == MAX_GRAPH_STROKES)
        return;
    uint64_t *ends = &graph->vertices[2 * (size_t)graph->count];
    ends[0] = vertex_hash(graph, stroke->from);
    ends[1] = vertex_hash(graph, stroke->to);
    graph->edges[graph->count++] = ends[0] + ends[1];
}

static bool graph_is_full(void *context) {
    StrokeGraph *graph = context;
    return graph->count == MAX_GRAPH_STROKES || ++graph->polls > MAX_POLLS;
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

/* Tilings use brackets too. A connected graph has edges - vertices + 1 independent cycles, and a
 * tree none. */
static bool drawing_is_plant(const Drawing *drawing) {
    if (!drawing->branched || drawing->segments == 0)
        return false;
    StrokeGraph *graph = NEW(StrokeGraph, 1);
    graph->cell_size = 1e-4 * drawing->mean_step;
    drawing_walk_all(drawing,
                     &(Sink){.context = graph, .stroke = graph_add_stroke, .stop = graph_is_full});
    int edges = hashes_count_distinct(graph->edges, graph->count);
    int cycles = edges - hashes_count_distinct(graph->vertices, 2 * graph->count) + 1;
    free(graph);
    return cycles <= MAX_CYCLES * edges && cycles > -0.5 * edges;
}

bool lsystem_check_marks(const Model *model, Error *error) {
    return lsystem_check_drawn(model_lsystem(model),
                               model->statements.text ? &model->statements : &model->source, error);
}

/* A perspective camera is fitted to points, which here get a margin of this radius. */
static void subject_widen(Subject *subject, double radius, Arena *arena) {
    static const Affine axes = {.row = {{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}}};
    Vec3 *points = ARENA_NEW(arena, Vec3, subject->point_count);
    for (int i = 0; i < subject->point_count; i++)
        points[i] = vec_add_scaled(subject->points[i], axes.row[i % 3], i % 2 ? radius : -radius);
    subject->points = points;
}

bool lsystem_prepare(Scene *scene, Error *error) {
    Settings *settings = &scene->settings;
    if (settings->method != METHOD_CHAOS)
        return error_set(error, "an L-system is drawn as lines, so it takes no --method; "
                                "--steps picks the generation");
    LsystemScene *data = ARENA_NEW(&scene->arena, LsystemScene, 1);
    Drawing *drawing = &data->drawing;
    if (!lsystem_check_marks(scene->model, error) ||
        !drawing_open(drawing, model_lsystem(scene->model),
                      settings_has(settings, SETTING_STEPS) ? settings->steps : STEPS_DEFAULT,
                      settings->seed, error))
        return false;
    data->plant = drawing_is_plant(drawing);
    data->marks = ARENA_NEW(&scene->arena, DrawingMarks, 1);
    data->occluders = ARENA_NEW(&scene->arena, OccluderTree, 1);
    scene->data = data;
    scene->stepping = STEPPING_GENERATIONS;
    scene->steps = drawing->steps;
    settings->steps = drawing->steps;
    settings_mark(settings, SETTING_STEPS);
    scene->solid = camera_wants_perspective(settings, drawing->space);
    if (scene->solid)
        scene->largest_base = MAX_SOLID_BASE;
    bool too_wide = drawing_suggest_stroke(drawing) < 1;
    double rim = drawing->widest / 2 * (too_wide ? settings->stroke : 1);
    scene->subject_margin = rim;
    Vec3 margin = vec(rim, rim, drawing->space == 3 ? rim : 0);
    scene->subject =
        (Subject){drawing->space, vec_sub(drawing->low, margin), vec_add(drawing->high, margin),
                  drawing->points, drawing->point_count};
    if (too_wide)
        subject_widen(&scene->subject, rim, &scene->arena);
    return true;
}

void lsystem_warn(const Scene *scene, const View *view) {
    const Drawing *drawing = &lsystem_scene(scene)->drawing;
    const char *name = scene->model->source.name;
    double stroke = drawing_suggest_stroke(drawing);
    (void)view;
    if (drawing->marks == 0)
        log_warning("%s: nothing is drawn at step %d; try another --steps", name, drawing->steps);
    if (stroke < 1 && scene->settings.stroke >= 1)
        log_warning("%s: the widest line is %.3g steps wide, but the drawing only %.3g across, so "
                    "its widths may be in other units; to scale them, add --stroke %g, or the "
                    "line 'stroke %g' outside the block",
                    name, drawing->widest, vec_distance(drawing->low, drawing->high), stroke,
                    stroke);
}

void lsystem_release(Scene *scene) {
    LsystemScene *data = scene->data;
    drawing_close(&data->drawing);
    ARRAY_FREE(data->marks->strokes);
    ARRAY_FREE(data->marks->facets);
    occluders_free(data->occluders);
}

bool lsystem_finish_scene(Scene *scene, Error *error) {
    if (!lsystem_scene(scene)->plant || scene->settings.palette)
        return true;
    bool loaded = palette_load(&scene->look.palette,
                               scene->look.background_kind == BACKGROUND_LIGHT && !scene->solid
                                   ? "#38200c #3c3814 #18502c #106838 #388420 #789c10"
                                   : "#a06c44 #94843c #28a058 #30c850 #90e440 #f0f47c",
                               error);
    scene->look.given_palette = scene->look.palette;
    return loaded;
}

double lsystem_clearance(const Scene *scene, const Camera *camera) {
    const Subject *subject = &scene->subject;
    double nearest = vec_length(camera->frame.shift);
    for (int i = 0; i < subject->point_count; i++)
        nearest = double_min(vec_length(affine_apply(&camera->frame, subject->points[i])), nearest);
    return double_max(nearest, MIN_CLEARANCE);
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

#include "lsystem/drawing.h"

#include "lsystem/frustum.h"
#include "lsystem/growth/growth.h"
#include "lsystem/parts/parts.h"
#include "lsystem/stream.h"

enum { PICTURE_PIXELS = 1024, GRID_SIDE = 32, MAX_DEFAULT_STEPS = 48 };
enum { FEW_SEGMENTS = 3000 }; /* too few to fill a picture, though they may retrace one another */

static const double MAX_STREAMED = 1 << 28; /* modules */
static const double MAX_RENDERED = 2e9;     /* strokes in a picture of the whole */

/* Limits on the default step: the most marks, the most modules, the least length of a stroke in
 * pixels, and the most pixels of line for each pixel of the grid cells that the drawing touches. */
static const double DEFAULT_MARKS = 3e5, DEFAULT_MODULES = 1e7, DEFAULT_STEP_PIXELS = 1.5,
                    DEFAULT_COVERAGE = 0.25;

/* The widest stroke over the drawing's diagonal. A few segments may be meant to be as wide. */
static const double TOO_WIDE = 0.5, GOOD_WIDTH = 0.035, MIN_SWALLOWED = 8;

typedef struct DrawingData {
    PartGraph parts;
    Stream stream;
    WordExtent extent;
    Arena arena;
} DrawingData;

static bool parts_can_be_rendered(const PartGraph *parts) {
    const WordPart *root = parts_root(parts);
    DoubleCache cache = {0};
    double cost = part_cost(root, 2 * root->radius / PICTURE_PIXELS, &cache);
    cache_free(&cache);
    return cost <= MAX_RENDERED;
}

static bool parts_fit(const Lsystem *system, DeriveRequest request, bool for_rendering) {
    PartGraph parts;
    bool fit = parts_build(&parts, system, request) == PARTS_BUILT &&
               (!for_rendering || parts_can_be_rendered(&parts));
    parts_free(&parts);
    return fit;
}

typedef struct {
    const char *reason; /* why a step cannot fit, or NULL if it can */
    bool counted;
    int streamable; /* the largest step that could be streamed, if that has been counted */
} StepRefusal;

/* Fails with a message that names the largest step that fits. That step is found by an exponential
 * search upward from the largest that can be streamed, and then by bisection. */
static bool drawing_refuse(const Lsystem *system, DeriveRequest request, bool for_rendering,
                           StepRefusal refusal, Error *error) {
    int asked = request.steps, bad = asked;
    int streamable =
        refusal.counted ? refusal.streamable : growth_largest_step(system, request, MAX_STREAMED);
    int good = int_min(streamable, asked - 1);
    for (int stride = 1; good + 1 < bad; stride = int_min(2 * stride, DERIVE_MAX_STEPS)) {
        request.steps = int_min(good + stride, good + (bad - good) / 2);
        *(parts_fit(system, request, for_rendering) ? &good : &bad) = request.steps;
    }
    return error_set(error, "step %d %s; the largest step that fits is %d", asked, refusal.reason,
                     good);
}

static const char *integer_format(const mpz_t integer, Arena *arena) {
    return mpz_get_str(ARENA_NEW(arena, char, mpz_sizeinbase(integer, 10) + 2), 10, integer);
}

static void drawing_set_counts(Drawing *drawing) {
    DrawingData *data = drawing->data;
    mpz_t symbols, strokes;
    if (drawing->streamed) {
        mpz_init_set_d(symbols, (double)data->stream.symbol_count);
        mpz_init_set_d(strokes, (double)data->stream.stroke_count);
    } else {
        mpz_init_set(symbols, parts_root(&data->parts)->symbol_count);
        mpz_init_set(strokes, parts_root(&data->parts)->stroke_count);
    }
    const char *stroke_digits = integer_format(strokes, &data->arena);
    drawing->length_digits = integer_format(symbols, &data->arena);
    drawing->segment_digits = drawing->system->dots ? "0" : stroke_digits;
    mpz_clears(symbols, strokes, NULL);
    /* strtod rounds to the nearest double, where mpz_get_d would round towards zero. */
    drawing->length = strtod(drawing->length_digits, NULL);
    drawing->segments = strtod(drawing->segment_digits, NULL);
    drawing->dots = drawing->system->dots ? strtod(stroke_digits, NULL) : 0;
}

static void drawing_describe(Drawing *drawing, const WordStats *stats) {
    DrawingData *data = drawing->data;
    drawing_set_counts(drawing);
    drawing->marks = stats->marks;
    drawing->polygons = stats->polygons;
    drawing->mean_step = drawing->segments > 0 ? stats->stroke_length / drawing->segments : 0;
    drawing->widest = stats->widest;
    drawing->branched = stats->branched;
    drawing->low = data->extent.low;
    drawing->high = data->extent.high;
    drawing->points = data->extent.points.items;
    drawing->point_count = data->extent.points.count;
    Turtle turtle;
    turtle_open(&turtle, drawing->system);
    drawing->colored = turtle.pose.color != COLOR_NONE;
    turtle_close(&turtle);
}

static StepRefusal representation_choose(Drawing *drawing, DeriveRequest request,
                                         bool for_rendering) {
    PartGraph *parts = &drawing->data->parts;
    if (request.steps > DERIVE_MAX_STEPS)
        return (StepRefusal){"is past the limit of 100000 steps"};
    PartsOutcome outcome = parts_build(parts, drawing->system, request);
    if (outcome == PARTS_BUILT && for_rendering && !parts_can_be_rendered(parts))
        return (StepRefusal){
            "draws over itself so often that it is past the limit of 2e9 strokes a picture"};
    if (outcome == PARTS_BUILT)
        return (StepRefusal){0};
    parts_free(parts);
    drawing->streamed = true;
    if (outcome == PARTS_TOO_LARGE)
        return (StepRefusal){"is past the limit of 1e100 symbols, or steps of the turtle"};
    int streamable = drawing->system->contextual
                         ? request.steps
                         : growth_largest_step(drawing->system, request, MAX_STREAMED);
    if (streamable == request.steps)
        return (StepRefusal){0};
    return (StepRefusal){
        "makes a word too long to follow symbol by symbol (the limit is 268435456)", true,
        streamable};
}

/* Counting a word with contexts costs as much as building it, and building it meets a lower limit
 * than streaming does. So only `interpret` rules, or too many steps, call for a count. */
static bool word_check(const Lsystem *system, DeriveRequest request, Error *error) {
    bool interpreted = system->interpretation.first[system->symbol_count] > 0;
    return (!interpreted && request.steps <= DERIVE_MAX_STEPS) ||
           growth_check(system, request, MAX_STREAMED, error);
}

static bool drawing_make(Drawing *drawing, const Lsystem *system, DeriveRequest request,
                         bool for_rendering, Error *error) {
    *drawing = (Drawing){0};
    if (system->contextual && !word_check(system, request, error))
        return false;
    DrawingData *data = NEW(DrawingData, 1);
    *drawing = (Drawing){system, request.steps, request.seed, system->space, .data = data};
    StepRefusal refusal = representation_choose(drawing, request, for_rendering);
    if (refusal.reason ||
        (drawing->streamed && !stream_open(&data->stream, system, request, &data->extent, error))) {
        parts_free(&data->parts);
        free(data);
        *drawing = (Drawing){0};
        return refusal.reason && drawing_refuse(system, request, for_rendering, refusal, error);
    }
    const WordStats *stats =
        drawing->streamed ? &data->stream.stats : &parts_root(&data->parts)->stats;
    if (!drawing->streamed && stats->marks > 0)
        data->extent = parts_extent(&data->parts, system->space);
    drawing_describe(drawing, stats);
    return true;
}

static double drawing_marks(const Drawing *drawing) {
    return drawing->segments + drawing->dots + drawing->polygons;
}

static bool drawing_is_too_fine(const Drawing *drawing) {
    Vec3 sides = vec_sub(drawing->high, drawing->low);
    double size = double_max(double_max(sides.x, sides.y), sides.z);
    if (drawing_marks(drawing) > DEFAULT_MARKS)
        return true;
    if (drawing->segments <= FEW_SEGMENTS || !(size > 0))
        return false;
    bool touched[GRID_SIDE + 1][GRID_SIDE + 1] = {0};
    double cells = 0, cell_pixels = (double)PICTURE_PIXELS / GRID_SIDE;
    for (int i = 0; i < drawing->point_count; i++) {
        Vec3 at = vec_scale(vec_sub(drawing->points[i], drawing->low), GRID_SIDE / size);
        cells += !touched[(int)at.x][(int)at.y];
        touched[(int)at.x][(int)at.y] = true;
    }
    /* A stroke that is longer than a cell touches cells that its ends do not. */
    double step = drawing->mean_step * PICTURE_PIXELS / size;
    double area = double_min(cells * cell_pixels * double_max(step, cell_pixels),
                             PICTURE_PIXELS * PICTURE_PIXELS);
    return drawing->segments * step > DEFAULT_COVERAGE * area || step < DEFAULT_STEP_PIXELS;
}

/* Chooses the last step before the picture gets too fine, or the first that draws anything if that
 * is too fine already. */
static int steps_choose(const Lsystem *system, DeriveRequest request) {
    int chosen = 0;
    double chosen_marks = 0;
    request.steps = MAX_DEFAULT_STEPS;
    int most = growth_largest_step(system, request, DEFAULT_MODULES);
    for (request.steps = 0; request.steps <= most; request.steps++) {
        Drawing trial;
        Error unused = {0};
        if (!drawing_make(&trial, system, request, false, &unused))
            break;
        bool fine = drawing_is_too_fine(&trial);
        double marks = drawing_marks(&trial);
        drawing_close(&trial);
        if (fine && chosen > 0)
            break;
        if (marks > 0 && marks >= chosen_marks) {
            chosen = request.steps;
            chosen_marks = marks;
        }
    }
    return chosen;
}

static DeriveRequest request_make(const Lsystem *system, int steps, uint64_t seed) {
    DeriveRequest request = {steps, seed, .interpret = true};
    if (steps == STEPS_DEFAULT)
        request.steps = steps_choose(system, request);
    return request;
}

bool drawing_open(Drawing *drawing, const Lsystem *system, int steps, uint64_t seed, Error *error) {
    return drawing_make(drawing, system, request_make(system, steps, seed), true, error);
}

bool drawing_measure(Drawing *drawing, const Lsystem *system, int steps, uint64_t seed,
                     Error *error) {
    return drawing_make(drawing, system, request_make(system, steps, seed), false, error);
}

void drawing_close(Drawing *drawing) {
    DrawingData *data = drawing->data;
    if (!data)
        return;
    if (drawing->streamed)
        stream_close(&data->stream);
    parts_free(&data->parts);
    ARRAY_FREE(data->extent.points);
    arena_free(&data->arena);
    free(data);
    *drawing = (Drawing){0};
}

double drawing_suggest_stroke(const Drawing *drawing) {
    double size = vec_distance(drawing->low, drawing->high);
    if (drawing->segments < MIN_SWALLOWED || !(drawing->widest > TOO_WIDE * size) || size < 1e-100)
        return 1;
    double factor = GOOD_WIDTH * size / drawing->widest, unit = pow(10, ceil(-log10(factor)));
    return round(factor * unit) / unit;
}

bool drawing_walk(const Drawing *drawing, const Frustum *frustum, const Sink *sink) {
    return drawing->streamed ? stream_walk(&drawing->data->stream, frustum, sink)
                             : parts_walk(&drawing->data->parts, frustum, sink);
}

bool drawing_walk_all(const Drawing *drawing, const Sink *sink) {
    Frustum frustum = frustum_unbounded();
    return drawing_walk(drawing, &frustum, sink); /* with no pixel size, nothing is instanced */
}

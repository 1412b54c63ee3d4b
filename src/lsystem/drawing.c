#include "lsystem/drawing.h"

#include "lsystem/frustum.h"
#include "lsystem/growth/growth.h"
#include "lsystem/parts/parts.h"
#include "lsystem/stream.h"

enum { PICTURE_PIXELS = 1024, GRID_SIDE = 32, MOST_DEFAULT_STEPS = 48 };
enum { FEW_SEGMENTS = 3000 }; /* too few to fill a picture, though they may retrace one another */

static const double MOST_STREAMED = 1 << 28; /* modules */
static const double MOST_PAINTED = 2e9;      /* strokes in a picture of the whole */

/* A default step has at most so many marks and modules, strokes at least so many pixels long, and
 * at most so many pixels of line to a pixel of the cells that it touches. */
static const double DEFAULT_MARKS = 3e5, DEFAULT_MODULES = 1e7, DEFAULT_STEP_PIXELS = 1.5,
                    DEFAULT_CROWDING = 0.25;

typedef struct DrawingPlan {
    Parts parts;
    Stream stream;
    Extent extent;
    Arena arena;
} Plan;

static bool parts_can_be_painted(const Parts *parts) {
    const Part *root = parts_root(parts);
    Memo memo = {0};
    double cost = part_cost(root, 2 * root->radius / PICTURE_PIXELS, &memo);
    memo_free(&memo);
    return cost <= MOST_PAINTED;
}

static bool parts_fit(const Lsystem *system, DeriveRequest request, bool painted) {
    Parts parts;
    bool fit = parts_build(&parts, system, request) == PARTS_BUILT &&
               (!painted || parts_can_be_painted(&parts));
    parts_free(&parts);
    return fit;
}

typedef struct {
    const char *reason; /* why a step cannot fit, or NULL if it can */
    bool counted;
    int streamable; /* the largest step that could be streamed, if that has been counted */
} Refusal;

/* Doubles the step from what can be streamed, then halves the gap. */
static bool drawing_refuse(const Lsystem *system, DeriveRequest request, bool painted,
                           Refusal refusal, Error *error) {
    int asked = request.steps, bad = asked;
    int streamable =
        refusal.counted ? refusal.streamable : growth_largest_step(system, request, MOST_STREAMED);
    int good = int_min(streamable, asked - 1);
    for (int stride = 1; good + 1 < bad; stride = int_min(2 * stride, DERIVE_MAX_STEPS)) {
        request.steps = int_min(good + stride, good + (bad - good) / 2);
        *(parts_fit(system, request, painted) ? &good : &bad) = request.steps;
    }
    return error_set(error, "step %d %s; the largest step that fits is %d", asked, refusal.reason,
                     good);
}

static const char *integer_format(const mpz_t integer, Arena *arena) {
    return mpz_get_str(ARENA_NEW(arena, char, mpz_sizeinbase(integer, 10) + 2), 10, integer);
}

static void drawing_set_counts(Drawing *drawing) {
    Plan *plan = drawing->plan;
    mpz_t symbols, strokes;
    if (drawing->streamed) {
        mpz_init_set_d(symbols, (double)plan->stream.symbol_count);
        mpz_init_set_d(strokes, (double)plan->stream.stroke_count);
    } else {
        mpz_init_set(symbols, parts_root(&plan->parts)->symbol_count);
        mpz_init_set(strokes, parts_root(&plan->parts)->stroke_count);
    }
    const char *stroke_digits = integer_format(strokes, &plan->arena);
    drawing->length_digits = integer_format(symbols, &plan->arena);
    drawing->segment_digits = drawing->system->dots ? "0" : stroke_digits;
    mpz_clears(symbols, strokes, NULL);
    /* strtod rounds to the nearest double, where mpz_get_d would round towards zero. */
    drawing->length = strtod(drawing->length_digits, NULL);
    drawing->segments = strtod(drawing->segment_digits, NULL);
    drawing->dots = drawing->system->dots ? strtod(stroke_digits, NULL) : 0;
}

static void drawing_describe(Drawing *drawing, const Survey *survey) {
    Plan *plan = drawing->plan;
    drawing_set_counts(drawing);
    drawing->polygons = survey->polygons;
    drawing->mean_step = drawing->segments > 0 ? survey->ink / drawing->segments : 0;
    drawing->widest = survey->widest;
    drawing->branched = survey->branched;
    drawing->low = plan->extent.low;
    drawing->high = plan->extent.high;
    drawing->points = plan->extent.points.items;
    drawing->point_count = plan->extent.points.count;
    Turtle turtle;
    turtle_open(&turtle, drawing->system);
    drawing->colored = turtle.pose.color != COLOR_NONE;
    turtle_close(&turtle);
}

static Refusal plan_choose(Drawing *drawing, DeriveRequest request, bool painted) {
    Parts *parts = &drawing->plan->parts;
    if (request.steps > DERIVE_MAX_STEPS)
        return (Refusal){"is past the limit of 100000 steps"};
    PartsOutcome outcome = parts_build(parts, drawing->system, request);
    if (outcome == PARTS_BUILT && painted && !parts_can_be_painted(parts))
        return (Refusal){
            "draws over itself so often that it is past the limit of 2e9 strokes a picture"};
    if (outcome == PARTS_BUILT)
        return (Refusal){0};
    parts_free(parts);
    drawing->streamed = true;
    if (outcome == PARTS_TOO_LARGE)
        return (Refusal){"is past the limit of 1e100 symbols, or steps of the turtle"};
    int streamable = drawing->system->contextual
                         ? request.steps
                         : growth_largest_step(drawing->system, request, MOST_STREAMED);
    if (streamable == request.steps)
        return (Refusal){0};
    return (Refusal){"makes a word too long to follow symbol by symbol (the limit is 268435456)",
                     true, streamable};
}

/* Counting a word with contexts costs as much as building it, and building it meets a lower limit
 * than streaming does. So only `interpret` rules, or too many steps, call for a count. */
static bool word_check(const Lsystem *system, DeriveRequest request, Error *error) {
    bool interpreted = system->interpretation.first[system->symbol_count] > 0;
    return (!interpreted && request.steps <= DERIVE_MAX_STEPS) ||
           growth_check(system, request, MOST_STREAMED, error);
}

static bool drawing_make(Drawing *drawing, const Lsystem *system, DeriveRequest request,
                         bool painted, Error *error) {
    *drawing = (Drawing){0};
    if (system->contextual && !word_check(system, request, error))
        return false;
    Plan *plan = NEW(Plan, 1);
    *drawing = (Drawing){system, request.steps, request.seed, system->space, .plan = plan};
    Refusal refusal = plan_choose(drawing, request, painted);
    if (refusal.reason ||
        (drawing->streamed && !stream_open(&plan->stream, system, request, &plan->extent, error))) {
        parts_free(&plan->parts);
        free(plan);
        *drawing = (Drawing){0};
        return refusal.reason && drawing_refuse(system, request, painted, refusal, error);
    }
    const Survey *survey =
        drawing->streamed ? &plan->stream.survey : &parts_root(&plan->parts)->survey;
    if (!drawing->streamed && survey->marks > 0)
        plan->extent = parts_extent(&plan->parts, system->space);
    drawing_describe(drawing, survey);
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
    return drawing->segments * step > DEFAULT_CROWDING * area || step < DEFAULT_STEP_PIXELS;
}

/* The last step before the picture gets too fine; but the first that draws anything will do. */
static int steps_choose(const Lsystem *system, DeriveRequest request) {
    int chosen = 0;
    double chosen_marks = 0;
    request.steps = MOST_DEFAULT_STEPS;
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
    Plan *plan = drawing->plan;
    if (!plan)
        return;
    if (drawing->streamed)
        stream_close(&plan->stream);
    parts_free(&plan->parts);
    ARRAY_FREE(plan->extent.points);
    arena_free(&plan->arena);
    free(plan);
    *drawing = (Drawing){0};
}

bool drawing_walk(const Drawing *drawing, const Frustum *sight, const Sink *sink) {
    return drawing->streamed ? stream_walk(&drawing->plan->stream, sight, sink)
                             : parts_walk(&drawing->plan->parts, sight, sink);
}

bool drawing_walk_all(const Drawing *drawing, const Sink *sink) {
    Frustum sight = frustum_of_all();
    return drawing_walk(drawing, &sight, sink); /* nothing is small enough to be a stamp */
}

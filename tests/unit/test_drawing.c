#include "kinds/lsystem/model.h"
#include "lsystem/drawing.h"
#include "support/parsing.h"
#include "support/tracing.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

#define KOCH "lsystem {\naxiom F\nangle 60\nheading 0\nF -> F+F--F+F\n}"

typedef struct {
    Model model;
    Drawing drawing;
} TestDrawing;

static void subject_open(TestDrawing *subject, const char *text, int steps) {
    Error error = {0};
    subject->model = model_from(text, &(ModelRequest){.quiet = true});
    if (!drawing_open(&subject->drawing, model_lsystem(&subject->model), steps, 0, &error))
        fail_msg("%s\n%s", error.message, text);
}

static void subject_close(TestDrawing *subject) {
    drawing_close(&subject->drawing);
    model_free(&subject->model);
}

/* All that a walk emits, with its instances expanded. */
typedef struct {
    ARRAY(Stroke) strokes;
    ARRAY(Prototype) prototypes;
    Arena arena;
    int instances;
    double area;
} Recording;

static void recording_stroke(void *recording, const Stroke *stroke) {
    ARRAY_PUSH(((Recording *)recording)->strokes, *stroke);
}

static void recording_facet(void *recording, const Facet *facet) {
    const Vec3 *p = facet->corners;
    ((Recording *)recording)->area +=
        vec_length(vec_cross(vec_sub(p[1], p[0]), vec_sub(p[2], p[0]))) / 2;
}

static void recording_prototype(void *context, const Prototype *prototype) {
    Recording *recording = context;
    Prototype kept = *prototype;
    assert_int_equal(prototype->id, recording->prototypes.count);
    kept.strokes = arena_copy(&recording->arena, prototype->strokes,
                              (size_t)prototype->stroke_count, sizeof(Stroke));
    ARRAY_PUSH(recording->prototypes, kept);
}

static void recording_instance(void *context, const Instance *instance) {
    Recording *recording = context;
    const Prototype *prototype = &recording->prototypes.items[instance->prototype];
    recording->instances++;
    for (int i = 0; i < prototype->stroke_count; i++)
        ARRAY_PUSH(recording->strokes, instance_stroke(instance, prototype->strokes[i]));
}

/* With a NULL frustum, nothing is culled. */
static Recording drawing_record(const Drawing *drawing, const Frustum *frustum) {
    Recording recording = {0};
    Sink sink = {&recording, recording_stroke, recording_facet, recording_prototype,
                 recording_instance};
    assert_true(frustum ? drawing_walk(drawing, frustum, &sink) : drawing_walk_all(drawing, &sink));
    return recording;
}

static void recording_free(Recording *recording) {
    ARRAY_FREE(recording->strokes);
    ARRAY_FREE(recording->prototypes);
    arena_free(&recording->arena);
}

static Frustum frustum_around(Vec3 center, double width, int pixels) {
    Frustum frustum = {affine_scaling(vec(1 / width, 1 / width, 1 / width)),
                       false,
                       {-0.5, -0.5},
                       {0.5, 0.5},
                       1.0 / pixels};
    frustum.frame.shift = vec_scale(center, -1 / width);
    return frustum;
}

static void assert_same_lines(const Drawing *drawing, const Tracing *tracing, bool styled) {
    Recording recording = drawing_record(drawing, NULL);
    int count = tracing->lines.count;
    assert_true(drawing->length == (double)tracing->length);
    assert_true(drawing->segments == count);
    assert_int_equal(recording.strokes.count, count);
    Vec3 low = count ? tracing->lines.items[0].from : vec(0, 0, 0), high = low;
    for (int i = 0; i < count; i++) {
        const Line *line = &tracing->lines.items[i];
        const Stroke *stroke = &recording.strokes.items[i];
        assert_true(vec_distance(line->from, stroke->from) + vec_distance(line->to, stroke->to) <
                    1e-7);
        assert_true(stroke->load[0] == line->load && stroke->progress[0] == (double)i / count);
        assert_true(!drawing->colored || stroke->color == line->color);
        assert_true(!styled || stroke->width == line->width);
        low = vec_min(low, vec_min(line->from, line->to));
        high = vec_max(high, vec_max(line->from, line->to));
    }
    assert_true(vec_distance(low, drawing->low) + vec_distance(high, drawing->high) < 1e-6);
    recording_free(&recording);
}

/* Each line in the window must be within a pixel or two of the stroke that stands for it. Returns
 * the number of instances. */
static int assert_covers(const Drawing *drawing, const Tracing *tracing, const Frustum *frustum) {
    Recording recording = drawing_record(drawing, frustum);
    int count = tracing->lines.count, at = 0;
    for (int i = 0; i < count; i++) {
        Vec3 end = affine_apply(&frustum->frame, tracing->lines.items[i].to);
        double depth = frustum->perspective ? end.z : 1, progress = (i + 0.5) / count;
        if (depth < frustum->near || double_max(fabs(end.x), fabs(end.y)) > 0.5 * depth)
            continue;
        while (at < recording.strokes.count && recording.strokes.items[at].progress[1] < progress)
            at++;
        assert_true(at < recording.strokes.count);
        const Stroke *stroke = &recording.strokes.items[at];
        assert_true(stroke->progress[0] < progress);
        assert_true(vec_distance(stroke->to, end) < 2.1 * frustum->pixel * depth);
        assert_true(stroke->marks > 1 || stroke->load[0] == tracing->lines.items[i].load);
    }
    int instances = recording.instances;
    recording_free(&recording);
    return instances;
}

static void test_random_systems_match_the_reference(void **state) {
    (void)state;
    Random random = {5};
    int instances = 0, streams = 0, segments = 0;
    for (int trial = 0; trial < 480; trial++) {
        Dialect dialect = trial % 4 == 3 ? DIALECT_ABOP : (Dialect)(trial % 4);
        Grammar grammar = grammar_random(&random, dialect, trial % 4 == 3);
        int steps = random_below(&random, 8);
        Tracing tracing = grammar_trace(&grammar, steps);
        for (int streamed = 0; streamed < 2; streamed++) {
            Text text = {0};
            grammar_format(&grammar, streamed, &text);
            TestDrawing subject;
            subject_open(&subject, text.bytes, steps);
            const Drawing *drawing = &subject.drawing;
            assert_same_lines(drawing, &tracing, dialect != DIALECT_FRACTINT);
            for (int view = 0; view < 3 && tracing.lines.count; view++) {
                double width = vec_distance(drawing->low, drawing->high) / (view ? 3 : 0.5);
                Frustum frustum =
                    frustum_around(tracing.lines.items[tracing.lines.count / 2].to, width, 64);
                frustum.perspective = view == 2;
                frustum.frame.shift.z += frustum.perspective;
                frustum.near = 0.1;
                frustum.far = INFINITY;
                instances += assert_covers(drawing, &tracing, &frustum);
            }
            streams += drawing->streamed;
            segments += tracing.lines.count;
            subject_close(&subject);
            text_free(&text);
        }
        ARRAY_FREE(tracing.lines);
    }
    assert_true(instances > 1000 && streams >= 300 && segments > 100000);
}

static void test_koch_is_measured_at_any_depth(void **state) {
    (void)state;
    TestDrawing subject;
    subject_open(&subject, KOCH, 40);
    const Drawing *drawing = &subject.drawing;
    assert_string_equal(drawing->segment_digits, "1208925819614629174706176");
    assert_string_equal(drawing->length_digits, "2820826912434134740981076"); /* (7 4^n - 4) / 3 */
    assert_point(vec_scale(drawing->low, pow(3, -40)), 0, 0, 0);
    assert_point(vec_scale(drawing->high, pow(3, -40)), 1, sqrt(3) / 6, 0);
    subject_close(&subject);
}

static void test_deep_koch_is_cheap_and_unbroken(void **state) {
    (void)state;
    TestDrawing subject;
    subject_open(&subject, KOCH, 20);
    double size = pow(3, 20);
    for (int zoom = 0; zoom <= 18; zoom += 3) {
        /* About the summit, the curve is the same at every scale. */
        Frustum frustum =
            frustum_around(vec(size / 2, size * sqrt(3) / 6, 0), size / pow(3, zoom), 1024);
        Recording recording = drawing_record(&subject.drawing, &frustum);
        assert_in_range(recording.strokes.count, 8, 100000);
        assert_true(zoom > 12 || (recording.instances > 0 && recording.instances < 500));
        double nearest = INFINITY;
        for (int i = 1; i < recording.strokes.count; i++) {
            Vec3 end = recording.strokes.items[i - 1].to;
            nearest = double_min(nearest, vec_length(end));
            if (double_max(fabs(end.x), fabs(end.y)) < 0.5)
                assert_true(vec_distance(end, recording.strokes.items[i].from) < 1e-6);
        }
        assert_true(nearest < 1e-6);
        recording_free(&recording);
    }
    subject_close(&subject);
}

static void test_hilbert_visits_every_cell_exactly(void **state) {
    (void)state;
    TestDrawing subject;
    subject_open(&subject,
                 "lsystem {\naxiom A\nangle 90\nheading 0\nA -> +BF-AFA-FB+\nB -> -AF+BFB+FA-\n}",
                 4);
    Recording recording = drawing_record(&subject.drawing, NULL);
    bool seen[16][16] = {{true}};
    assert_int_equal(recording.strokes.count, 255);
    for (int i = 0; i < recording.strokes.count; i++) {
        Vec3 end = recording.strokes.items[i].to;
        int x = (int)clamp(end.x, 0, 15), y = (int)clamp(end.y, 0, 15);
        assert_true(end.x == x && end.y == y && !seen[x][y]);
        seen[x][y] = true;
    }
    recording_free(&recording);
    subject_close(&subject);
}

static void test_commands(void **state) {
    (void)state;
    static const struct {
        const char *lines;
        int steps, strokes;
        double area, end[3];
    } cases[] = {
        {"axiom F(2)+(90)F(3)F(0)", 0, 2, 0, {-3, 2, 0}},
        {"axiom &F", 0, 1, 0, {0, 0, -1}},
        {"axiom ^/(37)$+F", 0, 1, 0, {1, 0, 0}},
        {"axiom F[+F%F[F]F]F", 0, 3, 0, {0, 2, 0}},
        {"axiom \"(0)A\nA -> FFFA", 5, 0, 0, {0}},
        {"axiom {FF+F+F-F+F+FF}", 0, 8, 3, {0, 0, 0}},
        {"axiom {.A.+A.}F\nA -> fA", 4, 1, 8, {-5, 4, 0}},
        {"axiom {F+F+F}\nF -> FF", 3, 24, 64, {-8, 0, 0}},
        {"axiom A(1)\nA(x) -> F(x)A(x / 2)", 3, 3, 0, {0, 1.75, 0}},
        {"axiom BAA\nB < A -> B\nB -> F", 2, 2, 0, {0, 2, 0}},
        {"axiom F+F\ninterpret + -> +(90) \"(0.5)", 1, 2, 0, {-0.5, 1, 0}},
        {"axiom A\nvector A = (1, 2)\nvector B = (1, 0) hidden\nA -> ABA", 2, 4, 0, {7, 8, 0}},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Text text = {0};
        text_printf(&text, "lsystem {\nangle 90\n%s\n}", cases[i].lines);
        TestDrawing subject;
        subject_open(&subject, text.bytes, cases[i].steps);
        Recording recording = drawing_record(&subject.drawing, NULL);
        assert_int_equal(recording.strokes.count, cases[i].strokes);
        assert_true(subject.drawing.segments == cases[i].strokes);
        assert_near(recording.area, cases[i].area);
        if (recording.strokes.count)
            assert_point(recording.strokes.items[recording.strokes.count - 1].to, cases[i].end[0],
                         cases[i].end[1], cases[i].end[2]);
        recording_free(&recording);
        subject_close(&subject);
        text_free(&text);
    }
}

static void test_filled_island_keeps_its_area(void **state) {
    (void)state;
    TestDrawing subject;
    subject_open(&subject, "lsystem {\nangle 90\naxiom {F-F-F-F}\nF -> F-F+F+FF-F-F+F\n}", 4);
    Recording recording = drawing_record(&subject.drawing, NULL);
    assert_near(recording.area, 256 * 256);
    recording_free(&recording);
    subject_close(&subject);
}

static void test_jitter_is_even_and_repeats(void **state) {
    (void)state;
    TestDrawing subject;
    subject_open(&subject, "lsystem {\naxiom F\njitter step 0.5\nF -> FF\n}", 13);
    Recording recording = drawing_record(&subject.drawing, NULL),
              again = drawing_record(&subject.drawing, NULL);
    double bins[8] = {0}, chi_squared = 0;
    for (int i = 0; i < recording.strokes.count; i++) {
        const Stroke *stroke = &recording.strokes.items[i];
        double length = vec_distance(stroke->from, stroke->to);
        assert_true(length >= 0.5 && length < 1.5 && stroke->to.y == again.strokes.items[i].to.y);
        bins[(int)(8 * (length - 0.5))]++;
    }
    for (int i = 0; i < 8; i++)
        chi_squared += pow(bins[i] - 1024, 2) / 1024;
    assert_true(chi_squared < 24.3); /* one in a thousand, for seven degrees of freedom */
    recording_free(&recording);
    recording_free(&again);
    subject_close(&subject);
}

static void test_refusal_names_the_last_step_that_fits(void **state) {
    (void)state;
    static const char *const texts[] = {KOCH, "lsystem {\naxiom F\nF -> F|F|F\n}"};
    for (int i = 0; i < COUNT_OF(texts); i++) {
        Model model = model_from(texts[i], NULL);
        Drawing drawing;
        Error error = {0};
        assert_false(drawing_open(&drawing, model_lsystem(&model), 5000, 0, &error));
        int largest = (int)strtol(strrchr(error.message, ' '), NULL, 10);
        assert_false(drawing_open(&drawing, model_lsystem(&model), largest + 1, 0, &error));
        assert_true(drawing_open(&drawing, model_lsystem(&model), largest, 0, &error));
        drawing_close(&drawing);
        model_free(&model);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_random_systems_match_the_reference),
        cmocka_unit_test(test_koch_is_measured_at_any_depth),
        cmocka_unit_test(test_deep_koch_is_cheap_and_unbroken),
        cmocka_unit_test(test_hilbert_visits_every_cell_exactly),
        cmocka_unit_test(test_commands),
        cmocka_unit_test(test_filled_island_keeps_its_area),
        cmocka_unit_test(test_jitter_is_even_and_repeats),
        cmocka_unit_test(test_refusal_names_the_last_step_that_fits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

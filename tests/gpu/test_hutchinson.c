/* Hutchinson iterates, against closed forms, the chaos game and a plain enumeration. */
#include "gpu/render.h"
#include "kinds/affine/scene.h"

#define ITERATE "--method hutchinson "
#define UNIT_WINDOW "--center 0.5,0.5 --width 1.25 "
#define GASKET "map a = s(1/2)\nmap b = s(1/2) t(1/2, 0)\nmap c = s(1/2) t(0, 1/2)\n"
#define CORNERS                                                                                    \
    "map a = s(1/3)\nmap b = s(1/3) t(2/3, 0)\nmap c = s(1/3) t(0, 2/3)\n"                         \
    "map d = s(1/3) t(2/3, 2/3)\n"
/* The gasket again, but c never follows itself. */
#define NO_REPEATS GASKET "language ((a|b) c?)*\n"

static void assert_area(const char *model, const char *options, int steps, double area) {
    TestImage image = render_values(
        model, ITERATE UNIT_WINDOW "--size 300x300 --spp 64 --steps %d %s", steps, options);
    assert_at_most(fabs(test_image_sum(&image) / (240 * 240) / area - 1), 3e-3, options);
    test_image_free(&image);
}

static void areas_are_exact(void **unused) {
    (void)unused;
    for (int n = 0; n <= 5; n++) {
        assert_area(GASKET, "--shape square", n, pow(0.75, n));
        assert_area(GASKET, "--shape disc --roll 10", n, PI / 4 * pow(0.75, n));
    }
    assert_area(CORNERS, "--shape cube", 3, pow(4.0 / 9, 3));
}

/* Each step adds two triangles of a ninth the area for each one of the step before. */
static void primitives_stay_whole(void **unused) {
    (void)unused;
    const char *model = "map a = s(1/3)\nmap b = s(1/3) t(2/3, 2/3)\n"
                        "set S = polygon(0.5, 0, 1, 0, 1, 0.5) | S a | S b\n";
    for (int n = 1; n <= 3; n++) {
        double copies = pow(2.0 / 9, n);
        assert_area(model, "", n, copies + 0.125 * (1 - copies) / (1 - 2.0 / 9));
    }
}

static double directed_hausdorff(const TestImage *from, const TestImage *to) {
    ARRAY(Vec3) lit = {0};
    for (int y = 0; y < to->height; y++)
        for (int x = 0; x < to->width; x++)
            if (to->values[y * to->width + x] > 0)
                ARRAY_PUSH(lit, vec(x, y, 0));
    double worst = 0;
    for (int y = 0, hint = 0; y < from->height; y++) {
        for (int x = 0; x < from->width; x++) {
            int at = y * from->width + x;
            double best = from->values[at] > 0 && to->values[at] == 0 ? INFINITY : 0;
            for (int i = 0, first = hint; i < lit.count && best > worst; i++) {
                hint = (first + i) % lit.count;
                best = double_min(vec_distance(lit.items[hint], vec(x, y, 0)), best);
            }
            worst = double_max(best, worst);
        }
    }
    ARRAY_FREE(lit);
    return worst;
}

static void distance_falls_by_the_ratio(void **unused) {
    (void)unused;
    static const struct {
        const char *model, *shape;
        double ratio;
        int first, last;
    } cases[] = {{GASKET, "square", 0.5, 0, 4},     {GASKET, "disc", 0.5, 2, 4},
                 {GASKET, "point", 0.5, 0, 4},      {CORNERS, "square", 1.0 / 3, 0, 2},
                 {CORNERS, "point", 1.0 / 3, 0, 3}, {NO_REPEATS, "point", 0.5, 1, 4}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        TestImage set = render_values(cases[i].model, UNIT_WINDOW "--size 600x600 --spp 8");
        double before = 0;
        for (int n = cases[i].first; n <= cases[i].last; n++) {
            TestImage iterate = render_values(
                cases[i].model, ITERATE UNIT_WINDOW "--size 600x600 --steps %d --shape %s", n,
                cases[i].shape);
            double distance =
                double_max(directed_hausdorff(&iterate, &set), directed_hausdorff(&set, &iterate));
            print_message("case %d, step %d: %.1f pixels\n", i, n, distance);
            assert_at_most(5, distance, "a distance that pixels can measure");
            if (n > cases[i].first)
                assert_at_most(fabs(distance - cases[i].ratio * before), 1.5, cases[i].shape);
            before = distance;
            test_image_free(&iterate);
        }
        test_image_free(&set);
    }
}

typedef struct {
    Affine map;
    int state, steps;
} PendingWord;

/* Plots a fine grid over each state's box through every word. */
static void enumerate(const Attractor *attractor, int steps, TestImage *image) {
    enum { GRID = 150 };
    const Graph *graph = attractor->graph;
    ARRAY(PendingWord) words = {0};
    ARRAY_PUSH(words, (PendingWord){affine_identity(), 0, steps});
    while (words.count > 0) {
        PendingWord word = words.items[--words.count];
        const Bound *box = &attractor->bounds[word.state];
        for (int y = 0; y <= GRID && !word.steps; y++) {
            for (int x = 0; x <= GRID; x++) {
                Vec3 offset =
                    vec(box->half.x * (2.0 * x / GRID - 1), box->half.y * (2.0 * y / GRID - 1), 0);
                test_image_plot(image, affine_apply(&word.map, vec_add(box->center, offset)), 1);
            }
        }
        for (int e = 0; e < graph->states[word.state].edge_count && word.steps; e++) {
            const Edge *edge = &graph_edges(graph, word.state)[e];
            ARRAY_PUSH(words, (PendingWord){affine_compose(&word.map, graph_transform(graph, edge)),
                                            edge->source, word.steps - (edge->map != MAP_NONE)});
        }
    }
    ARRAY_FREE(words);
}

/* Among these are singular maps, automata, turns, and a state whose box is a segment. */
static void iterates_match_an_enumeration(void **unused) {
    (void)unused;
    static const char automaton[] = NO_REPEATS;
    static const char *const models[] = {"fern", "tree", "dragon", "koch", automaton};
    for (int i = 0; i < COUNT_OF(models); i++) {
        TestScene plain;
        test_scene_open(&plain, models[i], "");
        for (int n = 1; n <= 5; n += 2) {
            TestImage iterate = render_values(models[i], ITERATE "--size 160x160 --steps %d", n);
            TestImage reference = test_image_blank(&iterate);
            enumerate(&affine_scene(&plain.scene)->attractor, n, &reference);
            assert_same_support(&iterate, &reference, 1.5, models[i]);
            test_image_free(&iterate);
            test_image_free(&reference);
        }
        test_scene_close(&plain);
    }
}

static void late_iterates_are_the_attractor(void **unused) {
    (void)unused;
    static const char *const cases[][2] = {
        {"fern", "--center 0,5 --width 11"},
        {"tree", "--center 0,1 --width 2.5"},
        {GASKET, "--center 0.25,0.75 --width 1e-9"},
        {GASKET, "--center 0.5,0.5 --width 1.3 --address \"a b c a b c c b a a b c a b c c b a\""}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        TestImage set = render_values(cases[i][0], "%s --spp 256", cases[i][1]);
        TestImage iterate = render_values(cases[i][0], ITERATE "--steps 1e9 %s", cases[i][1]);
        assert_same_support(&iterate, &set, 2, cases[i][1]);
        test_image_free(&set);
        test_image_free(&iterate);
    }
}

static void zooms_keep_their_step(void **unused) {
    (void)unused;
    /* Three steps below an address of 60 maps, with no neighbour in view. */
    Text address = {0};
    text_printf(&address, "--address \"");
    for (int i = 0; i < 20; i++)
        text_printf(&address, "a d b ");
    text_printf(&address, "\"");
    assert_area(CORNERS, address.bytes, 63, pow(4.0 / 9, 3));
    text_free(&address);
    /* Below the last step: this piece is the corner of a square that fills the rest of the view. */
    assert_area(CORNERS, "--address \"a a a a a a\"", 2, 1.125 * 1.125);
    TestImage edge =
        render_values(GASKET, ITERATE "--steps 0 --shape disc --center 0.8,0.9 --width 1e-3");
    TestImage close = render_values(CORNERS, ITERATE "--steps 1 --address \"%s\" " UNIT_WINDOW,
                                    "a a a a a a a a a a a a a a a a a a a a");
    assert_at_most(fabs(test_image_sum(&edge) / (128 * 128) - 0.5), 3e-3, "a disc's edge");
    assert_at_most(fabs(test_image_sum(&close) / (128 * 128) - 0.81), 3e-3, "a corner at 3e9");
    test_image_free(&edge);
    test_image_free(&close);
}

/* Whether the point is in the sponge's iterate: no two of its ternary digits are 1 at one place. */
static bool sponge_contains(Vec3 point, int steps) {
    for (int axis = 0; axis < 3; axis++)
        if (point.at[axis] < 0 || point.at[axis] >= 1)
            return false;
    for (int n = 1, scale = 3; n <= steps; n++, scale *= 3)
        if (((int)(point.x * scale) % 3 == 1) + ((int)(point.y * scale) % 3 == 1) +
                ((int)(point.z * scale) % 3 == 1) >
            1)
            return false;
    return true;
}

static void depths_match_a_march(void **unused) {
    (void)unused;
    Vec3 eye = vec(1.7, 1.3, 2.1);
    for (int n = 0; n <= 3; n++) {
        TestImage image = render_values("menger",
                                        ITERATE "--steps %d --channel depth --size 96x96 "
                                                "--eye 1.7,1.3,2.1 --target 0.5,0.5,0.5",
                                        n);
        Affine back;
        assert_true(affine_invert(&image.view.camera.frame, 3, &back));
        int wrong = 0;
        for (int y = 0; y < 96; y++) {
            for (int x = 0; x < 96; x++) {
                Vec3 ray =
                    vec_unit(affine_apply_linear(&back, vec(x - 47.5, y - 47.5, image.view.scale)));
                double along = 1;
                while (along < 3.2 && !sponge_contains(vec_add_scaled(eye, ray, along), n))
                    along += 5e-4;
                wrong += fabs(image.values[y * 96 + x] - (along < 3.2 ? along : 0)) > 1e-3;
            }
        }
        assert_at_most(wrong, 0.02 * test_image_lit(&image),
                       "rays that the march steps past a corner");
        assert_true(test_image_lit(&image) > 3000);
        test_image_free(&image);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(areas_are_exact),
                                       cmocka_unit_test(primitives_stay_whole),
                                       cmocka_unit_test(distance_falls_by_the_ratio),
                                       cmocka_unit_test(iterates_match_an_enumeration),
                                       cmocka_unit_test(late_iterates_are_the_attractor),
                                       cmocka_unit_test(zooms_keep_their_step),
                                       cmocka_unit_test(depths_match_a_march)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

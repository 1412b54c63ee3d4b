/* L-systems as lines and tubes, against closed forms and a plain rasteriser. */
#include "gpu/render.h"
#include "kinds/lsystem/line_style.h"
#include "kinds/lsystem/resident.h"
#include "kinds/lsystem/scene.h"
#include "render/renderer.h"

#define SYSTEM(lines) "lsystem {\n" lines "\n}\n"
#define FLAT(lines) SYSTEM("heading 0\n" lines)
#define KOCH FLAT("axiom F\nangle 60\nF -> F+F--F+F")
#define RANDOM_PLANT SYSTEM("axiom F\nangle 25\nF -> F[+F]F[-F]F || F[+F]F || F[-F]F")

static void assert_near(double value, double wanted, double share, const char *label) {
    assert_at_most(fabs(value / wanted - 1), share, label);
}

static double test_image_gap(const TestImage *a, const TestImage *b) {
    double gap = 0;
    for (int i = 0; i < a->width * a->height; i++)
        gap = double_max(fabs((double)a->values[i] - b->values[i]), gap);
    return gap;
}

/* In square units of the model, in a view 16 wide. */
static double covered_area(const char *model, double roll) {
    TestImage image = render_values(model, "--steps 0 --center 2,1 --width 16 --roll %g", roll);
    double area = test_image_sum(&image) / 64;
    test_image_free(&image);
    return area;
}

static void areas_have_closed_forms(void **state) {
    (void)state;
    for (int roll = 0; roll < 90; roll += 17) {
        assert_near(covered_area(FLAT("axiom !(0.2)F(5)"), roll), 1 + PI * 0.01, 0.02, "thin");
        assert_near(covered_area(FLAT("axiom !(6)F(3)"), roll), 18 + 9 * PI, 0.002, "wide");
        /* Two arms share a square inside the bend, and have a quarter disc outside it. */
        assert_near(covered_area(FLAT("axiom !(2)F(4)+(90)F(4)"), roll), 16 - 1 + 1.25 * PI, 0.003,
                    "joint");
        assert_near(
            covered_area(FLAT("axiom {.f(5).+(90)f(2).+(90)f(3).-(90)f(2).+(90)f(2).}"), roll), 14,
            0.003, "concave polygon");
    }
}

static void a_wide_line_keeps_its_edge_at_any_zoom(void **state) {
    (void)state;
    for (int digits = 1; digits < 12; digits += 2) {
        TestImage image = render_values(
            FLAT("axiom !(0.5)F"), "--steps 0 --center 0.3,0.25 --width 1e-%d --roll 20", digits);
        assert_near(test_image_sum(&image), 128 * 64, 0.005, "half the picture");
        test_image_free(&image);
    }
}

static void a_curve_grows_by_its_word_and_a_plant_from_its_root(void **state) {
    (void)state;
    /* Of four strokes, one and a half. */
    assert_near(covered_area(FLAT("axiom !(1)F(2)F(2)F(2)F(2)") "grown 0.375", 0), 3 + PI / 4,
                0.003, "curve");
    /* The tips are 5 from the root, so the front is 2.5 from it. The word has the far one first. */
    TestImage image = render_values(FLAT("axiom !(0.4)F[F(4)]+(90)F") "grown 0.4",
                                    "--steps 0 --center 0,0 --width 16");
    int last = 0, highest = 0;
    for (int i = 0; i < image.width * image.height; i++) {
        last = image.values[i] > 0 ? int_max(i % image.width, last) : last;
        highest = image.values[i] > 0 ? i / image.width : highest;
    }
    assert_in_range(last, 64 + 8 * 2.5 - 1, 64 + 8 * 2.5);
    assert_in_range(highest, 64 + 8 - 1, 64 + 8);
    test_image_free(&image);
}

static void retracing_adds_nothing(void **state) {
    (void)state;
    const char *options = "--steps 0 --center 2,1 --width 9 --roll 10";
    TestImage once = render_values(FLAT("axiom !(0.3)F(4)"), "%s", options);
    TestImage often = render_values(FLAT("axiom !(0.3)FFFF|F(4)|F(2.5)"), "%s", options);
    assert_true(test_image_lit(&once) > 200);
    assert_at_most(test_image_gap(&once, &often), 1.0 / LINE_SAMPLES, "retraced");
    test_image_free(&once);
    test_image_free(&often);
}

static void fills_have_no_cracks(void **state) {
    (void)state;
    TestImage image = render_values(FLAT("axiom {.f.+f.+f.+f.+f.}\nangle 60"),
                                    "--steps 0 --center 0.5,0.866 --width 0.3 --roll 7");
    assert_true(test_image_sum(&image) == 128 * 128);
    test_image_free(&image);
}

enum { FINE = 8 };

typedef struct {
    const TestImage *image;
    uint64_t *masks; /* FINE by FINE samples a pixel */
} Plain;

static void plain_stroke(void *context, const Stroke *stroke) {
    const Plain *plain = context;
    const TestImage *image = plain->image;
    Vec3 a = test_image_place(image, stroke->from), b = test_image_place(image, stroke->to);
    Vec3 axis = vec_sub(b, a), low = vec_min(a, b), high = vec_max(a, b);
    double radius =
        stroke->width / 2 * image->view.scale * vec_length(image->view.camera.frame.row[0]);
    int right = (int)double_min((high.x + radius) * FINE + 1, image->width * FINE);
    int top = (int)double_min((high.y + radius) * FINE + 1, image->height * FINE);
    for (int y = (int)double_max((low.y - radius) * FINE, 0); y < top; y++) {
        for (int x = (int)double_max((low.x - radius) * FINE, 0); x < right; x++) {
            Vec3 offset = vec_sub(vec((x + 0.5) / FINE, (y + 0.5) / FINE, 1), a);
            double along = clamp(vec_dot(offset, axis) / vec_dot(axis, axis), 0, 1);
            if (vec_length(vec_add_scaled(offset, axis, -along)) <= radius)
                plain->masks[y / FINE * image->width + x / FINE] |= UINT64_C(1)
                                                                    << (y % FINE * FINE + x % FINE);
        }
    }
}

static void assert_plainly_drawn(const char *model, const char *options) {
    TestImage drawn = render_values(model, "%s", options), wanted = test_image_blank(&drawn);
    Plain plain = {&drawn, NEW(uint64_t, drawn.width * drawn.height)};
    TestScene setup;
    test_scene_open(&setup, model, options);
    drawing_walk_all(&lsystem_scene(&setup.scene)->drawing,
                     &(Sink){.context = &plain, .stroke = plain_stroke});
    for (int i = 0; i < drawn.width * drawn.height; i++)
        wanted.values[i] = (float)__builtin_popcountll(plain.masks[i]) / (FINE * FINE);
    assert_at_most(test_image_gap(&drawn, &wanted), 0.2, options);
    assert_near(test_image_sum(&drawn), test_image_sum(&wanted), 0.01, options);
    test_scene_close(&setup);
    free(plain.masks);
    test_image_free(&drawn);
    test_image_free(&wanted);
}

static void a_plain_rasteriser_agrees(void **state) {
    (void)state;
    const char *bush = SYSTEM("axiom !(0.6)F\nangle 23\nF -> FF-[-F+F+F]+[+F-F-F]");
    assert_plainly_drawn(bush, "--steps 2");
    assert_plainly_drawn(bush, "--steps 4 --size 200x160");
    assert_plainly_drawn(bush, "--steps 4 --center 1,20 --width 3 --roll 30");
    assert_plainly_drawn(FLAT("axiom !(0.9)F\nangle 60\nF -> F+F--F+F"),
                         "--steps 5 --size 400x150");
}

/* A choice between two equal successors changes nothing, but cannot be instanced. */
static void instanced_equals_streamed(void **state) {
    (void)state;
    const char *options = "--steps 7 --size 600x600";
    TestImage copied =
        render_picture(SYSTEM("axiom X\nangle 26\nF -> FF\nX -> F[+X][-X]FX"), "%s", options);
    TestImage streamed = render_picture(
        SYSTEM("axiom X\nangle 26\nF -> FF\nX -> F[+X][-X]FX || F[+X][-X]FX"), "%s", options);
    double apart = 0, ink = 0;
    for (int i = 0; i < 4 * 600 * 600; i++) {
        apart += abs(copied.pixels[i] - streamed.pixels[i]);
        ink += abs(copied.pixels[i] - copied.pixels[i % 4]);
    }
    assert_at_most(apart / ink, 0.02, "instanced against streamed");
    test_image_free(&copied);
    test_image_free(&streamed);
}

static void deep_koch_is_the_attractor(void **state) {
    (void)state;
    const char *maps = "map a = s(1/3)\nmap b = a r(60) t(1/3, 0)\n"
                       "map c = a r(-60) t(1/2, sqrt(3)/6)\nmap d = a t(2/3, 0)\n";
    const double views[][3] = {{0.5, 0.1, 1.1}, {0.25, 0, 1e-3}, {0.5, sqrt(3) / 6, 1e-6}};
    double side = pow(3, 20);
    for (int i = 0; i < COUNT_OF(views); i++) {
        const double *view = views[i];
        TestImage chaos =
            render_values(maps, "--center %.17g,%.17g --width %.17g", view[0], view[1], view[2]);
        TestImage lines = render_values(KOCH, "--steps 20 --center %.17g,%.17g --width %.17g",
                                        view[0] * side, view[1] * side, view[2] * side);
        assert_true(test_image_lit(&chaos) > 400);
        assert_at_most(test_image_stray(&chaos, &lines), 1.5, "the attractor from the lines");
        /* A line has width, so the rim also shows what lies just outside. */
        for (int j = 0; j < 128 * 128; j++)
            if (j % 128 % 127 == 0 || j / 128 % 127 == 0)
                lines.values[j] = 0;
        assert_at_most(test_image_stray(&lines, &chaos), 1.5, "the lines from the attractor");
        test_image_free(&chaos);
        test_image_free(&lines);
    }
}

/* The tube has radius 1 about the y axis. A ray from (0, e, 6) along d meets it where
 * (t d.x)^2 + (6 + t d.z)^2 = 1. */
static void a_tube_has_its_depth(void **state) {
    (void)state;
    TestImage image = render_values(SYSTEM("axiom !(2)F(40)"),
                                    "--steps 0 --channel depth --eye 0,16,6 --target 0,20,0");
    Affine back;
    assert_true(affine_invert(&image.view.camera.frame, 3, &back));
    for (int i = 0; i < 128 * 128; i++) {
        int row = i / 128;
        Vec3 d =
            vec_unit(affine_apply_linear(&back, vec(i % 128 - 63.5, row - 63.5, image.view.scale)));
        double a = d.x * d.x + d.z * d.z, quarter = 36 * d.z * d.z - 35 * a;
        if (quarter > 0.01)
            assert_near(image.values[i], (-6 * d.z - sqrt(quarter)) / a, 1e-4, "depth");
        else if (quarter < -0.01)
            assert_true(image.values[i] == 0);
    }
    assert_true(test_image_lit(&image) > 4000);
    test_image_free(&image);
}

static void a_leaf_hides_a_tube_from_one_side(void **state) {
    (void)state;
    const char *model = SYSTEM("axiom [&(90)f^(90)!(0.5)F(4)]+(90)f|{.f(2).+(90)f(4).+(90)f(2).}");
    double middles[2];
    for (int side = 0; side < 2; side++) {
        TestImage image = render_values(
            model, "--steps 0 --size 65x65 --channel depth --eye 0,2,%d --target 0,2,0",
            side ? 9 : -9);
        middles[side] = image.values[32 * 65 + 32];
        test_image_free(&image);
    }
    assert_near(double_max(middles[0], middles[1]), 9, 1e-5, "the leaf");
    assert_near(double_min(middles[0], middles[1]), 7.75, 1e-5, "the tube");
}

static void a_random_plant_stays_as_the_camera_moves(void **state) {
    (void)state;
    const char *options = "--steps 5 --seed %d --width 64 --center %d,40";
    TestImage here = render_values(RANDOM_PLANT, options, 1, 0);
    TestImage there = render_values(RANDOM_PLANT, options, 1, 30);
    TestImage other = render_values(RANDOM_PLANT, options, 2, 0);
    assert_true(test_image_lit(&there) > 100 && test_image_gap(&here, &other) > 0.9);
    for (int i = 0; i < 128 * 128; i++)
        if (i % 128 >= 60)
            assert_at_most(fabsf(here.values[i] - there.values[i - 60]), 1.0 / LINE_SAMPLES,
                           "moved");
    test_image_free(&here);
    test_image_free(&there);
    test_image_free(&other);
}

static void assert_seamless(const char *model, const char *options) {
    TestImage whole = render_values(model, "%s", options), tiled = test_image_blank(&whole);
    TestScene setup;
    test_scene_open(&setup, model, options);
    Renderer renderer;
    renderer_open(&renderer, test_gpu(), &setup.scene);
    float values[32 * 32];
    for (int tile = 0; tile < 16; tile++) {
        RenderRequest request = {whole.view, PURPOSE_VALUES};
        Box box = request.view.window = (Box){tile % 4 * 32, tile / 4 * 32, 32, 32};
        renderer_begin(&renderer, &request);
        renderer_add(&renderer, 1);
        renderer_read_values(&renderer, values);
        for (int i = 0; i < 32 * 32; i++)
            tiled.values[(box.y + i / 32) * 128 + box.x + i % 32] = values[i];
    }
    assert_true(test_image_lit(&whole) > 100);
    assert_at_most(test_image_gap(&whole, &tiled), 1.0 / LINE_SAMPLES, options);
    renderer_close(&renderer);
    test_scene_close(&setup);
    test_image_free(&whole);
    test_image_free(&tiled);
}

static void tiles_have_no_seams(void **state) {
    (void)state;
    assert_seamless(KOCH, "--steps 12");
    assert_seamless(RANDOM_PLANT, "--steps 5 --stroke 8");
    assert_seamless("maple", "--channel depth --steps 6");
}

enum { DRAFT_SIDE = 128, DRAFT_FLOATS = 4 * DRAFT_SIDE * DRAFT_SIDE };

/* The colours and opacities after some sample passes, for free(). */
static float *passes_draw(Renderer *renderer, const View *view, bool draft, int passes) {
    bool software = test_gpu()->software;
    test_gpu()->software = false; /* or a draft's lighting would have fewer taps than a still's */
    renderer_draw(renderer,
                  &(RenderRequest){*view, .samples = passes * view_pixels(view), .draft = draft});
    float *picture = NEW(float, DRAFT_FLOATS);
    image_read(test_gpu(), renderer_resolve(renderer), GL_RGBA, GL_FLOAT, picture);
    test_gpu()->software = software;
    return picture;
}

/* The sum of the differences over the sum of the second picture, in `count` channels from `first`.
 */
static double pictures_apart(const float *a, const float *b, int first, int count) {
    double apart = 0, sum = 0;
    for (int i = 0; i < DRAFT_FLOATS; i++) {
        if (i % 4 >= first && i % 4 < first + count) {
            apart += fabsf(a[i] - b[i]);
            sum += b[i];
        }
    }
    assert_true(sum > 10);
    return apart / sum;
}

/* A draft comes from the resident drawing if that suits the view, and a still from the walk. One
 * renderer draws the model half grown and then whole. */
static void assert_draft_is_the_still(const char *model, const char *options, bool resident,
                                      int passes) {
    TestImage image = render_values(model, "%s", options);
    TestScene setup;
    test_scene_open(&setup, model, options);
    Renderer renderer;
    renderer_open(&renderer, test_gpu(), &setup.scene);
    View view = image.view;
    view.aperture = 0;
    assert_int_equal(resident_suits(&renderer.context, &view, setup.scene.solid), resident);
    for (int half = 1; half <= 2; half++) {
        setup.scene.settings.grown = half / 2.0;
        float *draft = passes_draw(&renderer, &view, true, passes);
        assert_true(renderer.samples == passes * view_pixels(&view));
        float *still = passes_draw(&renderer, &view, false, passes);
        assert_at_most(pictures_apart(draft, still, 3, 1), 0.01, options);
        assert_at_most(pictures_apart(draft, still, 0, 3), 0.02, options);
        free(draft);
        free(still);
    }
    renderer_close(&renderer);
    test_scene_close(&setup);
    test_image_free(&image);
}

static void flat_drafts_agree_with_the_walk(void **state) {
    (void)state;
    assert_draft_is_the_still(KOCH, "--steps 3", true, 1);
    assert_draft_is_the_still(RANDOM_PLANT, "--steps 4 --stroke 6", true, 1);
    /* The walk halves a wide stroke into parts that overlap, which shifts its colours along it. */
    assert_draft_is_the_still(FLAT("axiom !(2)F(4)+(70)F(9)"),
                              "--steps 0 --center 2,1 --width 9 --roll 20 --palette \"#fa4 #fa4\"",
                              true, 1);
    assert_draft_is_the_still(FLAT("axiom {.f(5).+(90)f(2).+(90)f(3).-(90)f(2).+(90)f(2).}"),
                              "--steps 0 --roll 9", true, 1);
    assert_draft_is_the_still(FLAT("axiom !(0.5)F"), "--steps 0 --center 0.3,0.25 --width 1e-7",
                              false, 1);
}

static void solid_drafts_agree_with_the_walk(void **state) {
    (void)state;
    assert_draft_is_the_still("maple", "--steps 5", true, 1);
    assert_draft_is_the_still("maple", "--steps 4", true, 4);
    /* A tube and a leaf that both reach behind the eye. */
    assert_draft_is_the_still(SYSTEM("axiom !(0.6)F(40)"), "--steps 0 --eye 1,6,1 --target 0,12,0",
                              true, 1);
    assert_draft_is_the_still(SYSTEM("axiom {.f(40).+(90)f(9).+(90)f(40).}"),
                              "--steps 0 --eye -2,6,1 --target -3,12,0", true, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(areas_have_closed_forms),
        cmocka_unit_test(a_wide_line_keeps_its_edge_at_any_zoom),
        cmocka_unit_test(a_curve_grows_by_its_word_and_a_plant_from_its_root),
        cmocka_unit_test(retracing_adds_nothing),
        cmocka_unit_test(fills_have_no_cracks),
        cmocka_unit_test(a_plain_rasteriser_agrees),
        cmocka_unit_test(instanced_equals_streamed),
        cmocka_unit_test(deep_koch_is_the_attractor),
        cmocka_unit_test(a_tube_has_its_depth),
        cmocka_unit_test(a_leaf_hides_a_tube_from_one_side),
        cmocka_unit_test(a_random_plant_stays_as_the_camera_moves),
        cmocka_unit_test(tiles_have_no_seams),
        cmocka_unit_test(flat_drafts_agree_with_the_walk),
        cmocka_unit_test(solid_drafts_agree_with_the_walk),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The world's light against geometry, closed forms and a plain path tracer. */
#include "base/color.h"
#include "gpu/render.h"
#include "support/path_tracer.h"

#define WHITE_GROUND "material ground color \"#fff\"\nground 0\n"
#define FROM_ABOVE "--eye 0,4,0 --target 0,0,0 --up 0,0,-1 --size 96x96 "

static const char *const STYLES[] = {"solid", "traced"};

/* What a white surface that faces it gets from the sun of a uniform sky. */
static const double SUNLIGHT = 2;

/* Each model is a square slab from x = 5.5 to 6.5, at a height of 6. The sun at 45 degrees puts its
 * shadow under the camera, which looks straight down from below that height. */
static void test_a_slab_out_of_view_casts_its_shadow(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"show box(5.5, 6, -0.5, 6.5, 6.001, 0.5)\n" WHITE_GROUND, ""},
        {"show box(5.5, 6, -0.5, 6.5, 6.001, 0.5)\n" WHITE_GROUND, "--method escape"},
        {"show polygon(5.5,6,-0.5; 6.5,6,-0.5; 6.5,6,0.5; 5.5,6,0.5)\n" WHITE_GROUND,
         "--method hutchinson"},
        {"map a = s(0.5) t(2.75, 3, -0.25)\nmap b = a t(0.5, 0, 0)\nmap c = a t(0, 0, 0.5)\nmap d "
         "= b t(0, 0, 0.5)\n" WHITE_GROUND,
         ""},
        {"lsystem {\naxiom "
         "f(6)-(90)f(5.5)&(90)f(0.5){.^(90)f(1).^(90)f(1).^(90)f(1).}\n}\n" WHITE_GROUND,
         ""}};
    for (int i = 0; i < 2 * COUNT_OF(cases); i++) {
        TestImage image =
            render_light(cases[i / 2][0],
                         FROM_ABOVE "--style %s --sun 1,1,0 --sun-size 0 --sky none --bounces 0 %s",
                         STYLES[i % 2], cases[i / 2][1]);
        for (int k = 0; k < 4; k++) {
            Vec3 outward = vec(cos_degrees(90 * k), 0, sin_degrees(90 * k));
            assert_within(test_image_around(&image, vec_scale(outward, 0.4), 0), 0, 1e-3,
                          cases[i / 2][0]);
            assert_within(test_image_around(&image, vec_scale(outward, 0.6), 0),
                          SUNLIGHT * sqrt(0.5), 0.02, cases[i / 2][0]);
        }
        test_image_free(&image);
    }
}

/* Under a straight edge, the light is that of the segment of the sun's disc that shows. */
static void test_a_penumbra_follows_the_suns_disc(void **state) {
    (void)state;
    TestImage image = render_light("show box(-50, 6, -50, 0, 6.001, 50)\n" WHITE_GROUND,
                                   FROM_ABOVE "--sun 0,1,0 --sun-size 20 --sky none --bounces 0");
    for (int i = -3; i <= 3; i++) {
        double x = 0.3 * i, part = x / (6 * tan(radians(10)));
        double shown = 0.5 + (asin(part) + part * sqrt(1 - part * part)) / PI;
        assert_within(test_image_around(&image, vec(x, 0, 0), 3), SUNLIGHT * shown, 0.05 * SUNLIGHT,
                      "penumbra");
    }
    test_image_free(&image);
}

static void test_sky_light_beside_a_wall(void **state) {
    (void)state;
    static const double HEIGHT = 0.8, WALL = -1.2;
    for (int i = 0; i < COUNT_OF(STYLES); i++) {
        TestImage image =
            render_light("show box(-1.3, 0, -200, -1.2, 0.8, 200)\n" WHITE_GROUND,
                         FROM_ABOVE "--style %s --sun none --sky #fff --bounces 0", STYLES[i]);
        for (int column = 14; column < image.width; column += 9) {
            double x = (column + 0.5 - image.width / 2.0) / image.view.scale * 4 - WALL, mean = 0;
            for (int row = 0; row < image.height; row++)
                mean += image.values[row * image.width + column] / (double)image.height;
            double expected = (1 + x / hypot(x, HEIGHT)) / 2;
            assert_within(mean, expected, 0.03 * expected, STYLES[i]);
        }
        test_image_free(&image);
    }
}

/* No light is lost or made, whatever the surfaces are like. */
static void test_white_vanishes_under_a_white_sky(void **state) {
    (void)state;
    static const char *const cases[][2] = {{"menger", ""},
                                           {"menger", "--metal 1 --roughness 0.4"},
                                           {"iterates-balls", "--roughness 0.3"},
                                           {"l-bush", "--eye 0,0,200 --translucency 0.4"}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        TestImage image = render_light(cases[i][0],
                                       "--size 48x48 --style traced --bounces 500 --sun none --sky "
                                       "#fff --ground none --palette \"#fff #fff\" %s",
                                       cases[i][1]);
        for (int p = 0; p < image.width * image.height; p++)
            assert_within(image.values[p], 1, 0.03, cases[i][0]);
        test_image_free(&image);
    }
    TestImage direct = render_light("menger", "--size 48x48 --style traced --bounces 0 --sun none "
                                              "--sky #fff --ground none --palette \"#fff #fff\"");
    assert_at_most(test_image_sum(&direct) / (48 * 48), 0.99, "without bounces it shows");
    test_image_free(&direct);
}

static double grey(const char *text) {
    Vec3 color;
    assert_true(color_parse(text, 4, &color));
    return color.y;
}

/* A wall, a roof on it, and a lamp beneath. */
static void test_a_small_scene_agrees_with_a_path_tracer(void **state) {
    (void)state;
    enum { BLOCK = 8, SAMPLES = 100 };
    static const char *const model =
        "set Wall = box(-1, 0, -1, -0.8, 1, 1)\nset Roof = box(-1, 1, -1, 0.3, 1.1, 1)\nset Lamp = "
        "box(-0.3, 0, -0.6, 0.1, 0.4, -0.2)\n"
        "material Wall color \"#eee\"\nmaterial Roof color \"#aaa\"\nmaterial Lamp color \"#888\" "
        "emission 6\nmaterial ground color \"#ccc\"\nground 0\n";
    const MatteBox boxes[] = {
        {vec(-1, 0, -1), vec(-0.8, 1, 1), grey("#eee")},
        {vec(-1, 1, -1), vec(0.3, 1.1, 1), grey("#aaa")},
        {vec(-0.3, 0, -0.6), vec(0.1, 0.4, -0.2), grey("#888"), 6 * grey("#888")},
        {vec(-1e6, -1, -1e6), vec(1e6, 0, 1e6), grey("#ccc")}};
    for (int bounces = 0; bounces <= 4; bounces += 2) {
        MatteWorld world = {boxes,    COUNT_OF(boxes), grey("#999"), vec_unit(vec(0.5, 1, 0.3)),
                            SUNLIGHT, bounces};
        TestImage image = render_light(
            model,
            "--eye 2,0.7,2.2 --target -0.3,0.4,0 --size 96x64 --method hutchinson --spp 64 --style "
            "traced --denoise off --sky #999 --sun 0.5,1,0.3 --sun-size 0 --bounces %d",
            bounces);
        Affine to_model;
        affine_invert(&image.view.camera.frame, 3, &to_model);
        Random random = {0};
        double misfit = 0, total = 0, bias = 0;
        int across = image.width / BLOCK;
        for (int block = 0; block < across * image.height / BLOCK; block++) {
            double drawn = 0, traced = 0;
            for (int i = 0; i < BLOCK * BLOCK * SAMPLES; i++) {
                int x = block % across * BLOCK + i % BLOCK,
                    y = block / across * BLOCK + i / BLOCK % BLOCK;
                Vec3 ray = vec(x + random_unit(&random) - image.width / 2.0,
                               y + random_unit(&random) - image.height / 2.0, image.view.scale);
                drawn += image.values[y * image.width + x];
                traced += path_trace(&world, to_model.shift,
                                     vec_unit(affine_apply_linear(&to_model, ray)), &random);
            }
            misfit += fabs(drawn - traced);
            bias += drawn - traced;
            total += traced;
        }
        assert_at_most(misfit / total, 0.03, "the blocks' mean error");
        assert_at_most(fabs(bias) / total, 0.015, "the whole picture's");
        test_image_free(&image);
    }
}

/* With no other light, a surface has its emission times its colour, which is white. */
static void test_materials_go_to_what_they_name(void **state) {
    (void)state;
#define TWO_BOXES                                                                                  \
    "map left = t(-1, 0, 0)\nmap right = t(1, 0, 0)\nset Box = box(-0.5, -0.5, -0.1, 0.5, 0.5, "   \
    "0)\n"
#define GLOWS " color \"#fff\" emission 3\n"
    static const char *const models[] = {
        TWO_BOXES "show Box (left|right)\nmaterial right" GLOWS,
        TWO_BOXES "set Lamp = Box right\nshow Box left | Lamp\nmaterial Lamp" GLOWS,
        "map a = s(0.5) t(-0.25, -0.25, 0)\nmap b = a t(0.5, 0, 0)\nmap c = a t(0, 0.5, 0)\nmap d "
        "= b t(0, 0.5, 0)\nmap left = t(-1, 0, 0)\nmap right = t(1, 0, 0)\n"
        "automaton {\ninitial wall lamp\nfinal room\nwall -> wall : a b c d\nlamp -> lamp : a b c "
        "d\nwall -> room : left\nlamp -> room : right\n}\nmaterial lamp" GLOWS,
        ("lsystem {\naxiom !(0.6)[+(90)f(0.5)'(1)F]-(90)f(0.5)'(2)F\n}\nmaterial 2" GLOWS)};
    for (int i = 0; i < COUNT_OF(models); i++) {
        TestImage image = render_light(
            models[i], "--eye 0,0,6 --target 0,0,0 --size 64x64 --sky none --sun none --bounces 0");
        assert_within(test_image_around(&image, vec(1, 0, 0), 1), 3, 0.03, models[i]);
        assert_within(test_image_around(&image, vec(-1, 0, 0), 1), 0, 1e-3, models[i]);
        test_image_free(&image);
    }
}

/* Lamps of every size lie all over a hall's walls, but cover next to nothing of them. */
static void test_tiny_lamps_leave_the_walls_alone(void **state) {
    (void)state;
    TestImage image =
        render_light("lantern-halls", "--size 128x96 --spp 80 --sky none --sun none --bounces 0");
    int glowing = 0;
    for (int i = 0; i < image.width * image.height; i++)
        glowing += image.values[i] > 3;
    assert_in_range(glowing, image.width * image.height / 200, image.width * image.height / 20);
    test_image_free(&image);
}

static void test_thin_surfaces_pass_light_on(void **state) {
    (void)state;
    static const char *const leaf =
        "lsystem {\naxiom '(1){.f(1).-(90)f(1).-(90)f(1).}\n}\nmaterial 1 color \"#fff\"\n";
    for (int side = -1; side <= 1; side += 2) {
        TestImage image = render_light(
            leaf, "--eye 0.5,0.5,3 --size 48x48 --sky none --sun 0,0,%d --translucency 0.3", side);
        assert_within(test_image_around(&image, vec(0.5, 0.5, 0), 4),
                      SUNLIGHT * (side > 0 ? 0.7 : 0.3), 0.03, "a leaf");
        test_image_free(&image);
    }
}

static void test_polished_metal_mirrors(void **state) {
    (void)state;
    static const char *const model =
        "set Lamp = box(-0.3, 0.4, -0.1, 0.3, 1, 0)\nmaterial Lamp color \"#fff\" emission "
        "2\nmaterial ground color \"#fff\" metal 1 roughness 0\nground 0\n";
    for (int i = 0; i < COUNT_OF(STYLES); i++) {
        TestImage image = render_light(
            model, "--eye 0,1,4 --target 0,0,0 --size 96x96 --sky none --sun none --style %s",
            STYLES[i]);
        assert_within(test_image_around(&image, vec(0, -0.7, 0), 2), 2, 0.06, "the mirror image");
        assert_within(test_image_around(&image, vec(0.6, -0.7, 0), 2), 0, 0.01, "beside it");
        test_image_free(&image);
    }
}

static void test_the_denoiser_brings_the_true_picture_nearer(void **state) {
    (void)state;
    static const char *const format =
        "--eye 0.5,0.5,1.2 --target 0.4,0.45,0.5 --fov 60 --size 64x48 --method hutchinson --steps "
        "2 --style traced --spp %d --denoise %s";
    TestImage truth = render_picture("menger", format, 640, "off"),
              raw = render_picture("menger", format, 16, "off"),
              smooth = render_picture("menger", format, 16, "on");
    assert_at_most(test_image_rms(&smooth, &truth), 0.6 * test_image_rms(&raw, &truth),
                   "the error");
    test_image_free(&truth);
    test_image_free(&raw);
    test_image_free(&smooth);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_slab_out_of_view_casts_its_shadow),
        cmocka_unit_test(test_a_penumbra_follows_the_suns_disc),
        cmocka_unit_test(test_sky_light_beside_a_wall),
        cmocka_unit_test(test_white_vanishes_under_a_white_sky),
        cmocka_unit_test(test_a_small_scene_agrees_with_a_path_tracer),
        cmocka_unit_test(test_materials_go_to_what_they_name),
        cmocka_unit_test(test_tiny_lamps_leave_the_walls_alone),
        cmocka_unit_test(test_thin_surfaces_pass_light_on),
        cmocka_unit_test(test_polished_metal_mirrors),
        cmocka_unit_test(test_the_denoiser_brings_the_true_picture_nearer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Julia and Mandelbrot sets, against closed forms and plain iteration in long doubles. */
#include "gpu/render.h"
#include "kinds/complex/kind.h"
#include "kinds/complex/series.h"

#include <complex.h>

static const double SEAHORSE[2] = {-0.743643887037151, 0.131825904205330};

typedef struct {
    const char *model;
    double x, y, width;
} PlaneView;

static TestImage view_values(const PlaneView *view, const char *options) {
    return render_values(view->model, "--center %.17g,%.17g --width %.17g %s", view->x, view->y,
                         view->width, options);
}

static double plain_time(const Quadratic *quadratic, long double x, long double y) {
    long double a = quadratic->julia ? quadratic->c.x : x;
    long double b = quadratic->julia ? quadratic->c.y : y;
    for (int n = !quadratic->julia; n < 30000; n++) {
        if (x * x + y * y > 1e20L)
            return double_max(n + 1 - log2(log2((double)hypotl(x, y))), 0);
        long double next = x * x - y * y + a;
        y = 2 * x * y + b;
        x = next;
    }
    return -1;
}

static Vec3 pixel_offset(const TestImage *image, int index, double width) {
    int column = index % image->width, row = index / image->width;
    return vec_scale(vec(column + 0.5 - image->width / 2.0, row + 0.5 - image->height / 2.0, 0),
                     width / image->width);
}

static void test_mandelbrot_area(void **state) {
    (void)state;
    TestImage image = view_values(&(PlaneView){"mandelbrot", -0.75, 0, 2.6}, "--size 512x512");
    int inside = 0;
    for (int i = 0; i < 512 * 512; i++)
        inside += image.values[i] == -1;
    assert_at_most(fabs(inside * pow(2.6 / 512, 2) - 1.5066), 0.005, "the error of the area");
    test_image_free(&image);
}

/* For c = 0 the potential is log |z|, and the estimate of the distance is |z| log |z|. */
static void test_unit_disc(void **state) {
    (void)state;
    PlaneView view = {"julia(0, 0)", 0, 0, 3};
    TestImage times = view_values(&view, "--size 131x101");
    TestImage distances = view_values(&view, "--size 131x101 --channel distance");
    for (int i = 0; i < 131 * 101; i++) {
        double radius = vec_length(pixel_offset(&times, i, 3));
        assert_at_most(fabs(times.values[i] - (radius < 1 ? -1 : 1 - log2(log2(radius)))), 0.01,
                       "the error of the time");
        assert_at_most(fabs(distances.values[i] - double_max(radius * log(radius), 0)), 1e-4,
                       "the error of the distance");
    }
    test_image_free(&times);
    test_image_free(&distances);
}

/* Within a hundredth of a pixel of the set, any rounding changes the time, so those are passed
 * over. */
static void test_times_match_plain_iteration(void **state) {
    (void)state;
    const PlaneView views[] = {{"mandelbrot", -0.75, 0, 3},
                               {"mandelbrot", SEAHORSE[0], SEAHORSE[1], 3e-6},
                               {"mandelbrot", SEAHORSE[0], SEAHORSE[1], 3e-12},
                               {"mandelbrot", SEAHORSE[0], SEAHORSE[1], 1e-10},
                               {"mandelbrot", 0, 1, 1e-13},
                               {"mandelbrot", -1.7864402555636389, 0, 0.0005},
                               {"julia(-0.8, 0.156)", 0, 0, 3},
                               {"julia(-0.122561, 0.744862)", -0.2763, 0.4797, 0.0005},
                               {"julia(0, 1)", 0, 0, 3e-6},
                               {"julia(0, 1)", 0, -1, 3e-12}};
    for (int k = 0; k < COUNT_OF(views); k++) {
        const PlaneView *view = &views[k];
        TestScene setup;
        test_scene_open(&setup, view->model, "");
        TestImage times = view_values(view, "--size 64x48");
        TestImage distances = view_values(view, "--size 64x48 --channel distance");
        int compared = 0, misjudged = 0;
        double worst = 0;
        for (int i = 0; i < 64 * 48; i++) {
            Vec3 offset = pixel_offset(&times, i, view->width);
            double time = plain_time(model_quadratic(&setup.model), (long double)view->x + offset.x,
                                     (long double)view->y + offset.y);
            misjudged += (time < 0) != (times.values[i] < 0);
            if (distances.values[i] > 0.01 * view->width / 64) {
                worst = double_max(fabs(time - times.values[i]), worst);
                compared++;
            }
        }
        assert_true(compared > 500);
        assert_at_most(worst, 0.1, "the error of the time");
        assert_at_most(misjudged, 6, "pixels on the wrong side");
        test_image_free(&times);
        test_image_free(&distances);
        test_scene_close(&setup);
    }
}

/* The least time in this view is 1074. */
static void test_series_takes_most_steps(void **state) {
    (void)state;
    Vec3 c = vec(SEAHORSE[0], SEAHORSE[1], 0);
    ReferenceOrbit orbit = {0};
    reference_select(&orbit, c, c);
    reference_extend(&orbit, 2000, 2001);
    OrbitSeries series = series_make(orbit.points.items, orbit.points.count, 7e-11, false);
    assert_in_range(series.steps, 900, 1070);
    for (int angle = 0; angle < 360; angle += 15) {
        long double complex u = cexpl(I * radians(angle)), z = 0, offset = 0, sum = 0;
        for (int n = 0; n <= series.steps; n++) {
            offset = (2 * z + offset) * offset + 7e-11 * u;
            z = orbit.points.items[n].x + I * orbit.points.items[n].y;
        }
        for (int k = SERIES_TERMS - 1; k >= 0; k--)
            sum = (sum + series.terms[k].x + I * series.terms[k].y) * u;
        assert_at_most((double)cabsl(sum / offset - 1), 1e-6, "the error of the offset");
    }
    ARRAY_FREE(orbit.points);
}

/* Just past the cusp, at 1/4 + e, an orbit takes pi / sqrt(e) steps: more than one dispatch can. */
static void test_long_orbits_resume(void **state) {
    (void)state;
    TestImage image = view_values(&(PlaneView){"mandelbrot", 0.25 + 1e-9, 0, 1e-16}, "--size 3x3");
    assert_at_most(fabs(image.values[4] - PI / sqrt(1e-9)), 10, "the error of the time");
    test_image_free(&image);
}

/* For c = 0, four steps take z past the escape radius of 2^10 if |z| > 2^(10 / 16). */
static void test_steps_fix_the_limit(void **state) {
    (void)state;
    TestImage row = view_values(&(PlaneView){"julia(0, 0)", 0, 0, 4}, "--size 200x1 --steps 4");
    for (int i = 0; i < 200; i++)
        assert_int_equal(row.values[i] >= 0, fabs(pixel_offset(&row, i, 4).x) > exp2(10.0 / 16));
    test_image_free(&row);
}

static void test_time_is_continuous(void **state) {
    (void)state;
    TestImage row = view_values(&(PlaneView){"mandelbrot", 1.2, 0, 1.7}, "--size 2000x1");
    assert_true(row.values[0] - row.values[1999] > 5);
    for (int i = 1; i < 2000; i++) {
        assert_true(row.values[i] < row.values[i - 1]);
        assert_at_most(row.values[i - 1] - row.values[i], 0.06, "a step of the time");
    }
    test_image_free(&row);
}

/* Both ways: the walkers stay on the edge, and they find its inner folds. */
static void test_inverse_iteration_covers_the_edge(void **state) {
    (void)state;
    const char *const models[] = {"julia-rabbit", "julia-spirals", "julia-dendrite", "julia-lace",
                                  "julia(-1, 0)"};
    for (int k = 0; k < COUNT_OF(models); k++) {
        PlaneView view = {models[k], 0, 0, 3.4};
        TestImage walked = view_values(&view, "--size 256x256 --method chaos --spp 32");
        TestImage edge = view_values(&view, "--size 256x256 --method escape --channel distance");
        for (int i = 0; i < 256 * 256; i++)
            edge.values[i] = (float)(edge.values[i] > 0 && edge.values[i] < 3.4 / 256);
        assert_same_support(&walked, &edge, 3, models[k]);
        test_image_free(&walked);
        test_image_free(&edge);
    }
}

/* Points outside the box escape, and some within a thousandth of each side barely do. */
static void test_bounds_are_tight(void **state) {
    (void)state;
    const char *const models[] = {"mandelbrot", "julia-rabbit", "julia-spirals", "julia(1, 1)"};
    for (int k = 0; k < COUNT_OF(models); k++) {
        TestScene setup;
        test_scene_open(&setup, models[k], "");
        const Subject *box = &setup.scene.subject;
        double diagonal = vec_distance(box->low, box->high);
        for (int side = 0; side < 4; side++) {
            double gaps[2];
            for (int out = 0; out < 2; out++) {
                Vec3 line = vec_mix(box->low, box->high, 0.5);
                line.at[side / 2] = (side % 2 ? box->high : box->low).at[side / 2] +
                                    (side % 2 ? out : -out) * 5e-4 * diagonal;
                TestImage row = render_values(
                    models[k], "--center %.17g,%.17g --width %g --roll %d --size 16000x1 %s",
                    line.x, line.y, diagonal, side < 2 ? 90 : 0, "--channel distance");
                gaps[out] = INFINITY;
                for (int i = 0; i < row.width; i++)
                    gaps[out] = double_min(row.values[i] / diagonal, gaps[out]);
                test_image_free(&row);
            }
            assert_at_most(gaps[0], 2e-4, models[k]);
            assert_at_most(2e-4, gaps[1], models[k]);
        }
        test_scene_close(&setup);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_mandelbrot_area),
        cmocka_unit_test(test_unit_disc),
        cmocka_unit_test(test_times_match_plain_iteration),
        cmocka_unit_test(test_series_takes_most_steps),
        cmocka_unit_test(test_long_orbits_resume),
        cmocka_unit_test(test_steps_fix_the_limit),
        cmocka_unit_test(test_time_is_continuous),
        cmocka_unit_test(test_inverse_iteration_covers_the_edge),
        cmocka_unit_test(test_bounds_are_tight),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

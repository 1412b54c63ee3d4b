#include "gpu/depths.h"
#include "render/renderer.h"

static void assert_sponge_depths(const SpongeCamera *camera, int rays, double limit) {
    TestImage drawn = sponge_render(camera, "--spp 200"), cast = sponge_reference(camera, rays);
    assert_true(test_image_lit(&cast) > camera->width * camera->height / 5);
    print_message("%.2f%% of the pixels differ\n", 100 * depths_mismatch(&drawn, &cast));
    assert_at_most(depths_mismatch(&drawn, &cast), limit, "pixels with the wrong depth");
    test_image_free(&drawn);
    test_image_free(&cast);
}

static void depth_in_a_tunnel_is_the_ray_casters(void **state) {
    (void)state;
    assert_sponge_depths(&(SpongeCamera){vec(0.45, 0.46, 0.9), vec(0.55, 0.52, 0.5), 70, 160, 120},
                         3, 0.05);
    assert_sponge_depths(&(SpongeCamera){vec(0.5, 0.5, 0.85), vec(0.5, 0.5, 0), 60, 128, 128}, 3,
                         0.05);
}

/* The walls pass through the near plane, a few thousandths from the eye. */
static void depth_is_right_beside_a_wall(void **state) {
    (void)state;
    assert_sponge_depths(&(SpongeCamera){vec(0.336, 0.36, 0.95), vec(0.35, 0.4, 0), 80, 160, 120},
                         3, 0.05);
}

static void depth_from_outside_is_zero_around_the_sponge(void **state) {
    (void)state;
    assert_sponge_depths(&(SpongeCamera){vec(2, 1.6, 2.6), vec(0.5, 0.5, 0.5), 36, 128, 128}, 3,
                         0.02);
}

static void depth_of_a_box_is_exact(void **state) {
    (void)state;
    TestImage image =
        render_values("show box(-9, -9, -1, 9, 9, 0)",
                      "--channel depth --eye 0,0,3 --target 0,0,2 --fov 90 --size 64x64");
    for (int y = 0; y < 64; y++)
        for (int x = 0; x < 64; x++)
            assert_at_most(
                fabs(image.values[64 * y + x] / vec_length(vec(x - 31.5, y - 31.5, 32)) * 32 / 3 -
                     1),
                0.01, "relative error");
    test_image_free(&image);
}

/* The depths of the last of some drafts, each with few samples. */
static double draft_mismatch(const TestScene *setup, const TestImage *still, int drafts) {
    Renderer renderer;
    renderer_open(&renderer, test_gpu(), &setup->scene);
    for (int i = 0; i < drafts; i++)
        renderer_draw(&renderer, &(RenderRequest){setup->view, PURPOSE_VALUES, (uint64_t)i,
                                                  5 * view_pixels(&setup->view), .draft = true});
    TestImage draft = test_image_blank(still);
    renderer_read_values(&renderer, draft.values);
    assert_true(gpu_check(test_gpu(), &(Error){0}));
    int wrong = 0;
    for (int i = 0; i < still->width * still->height; i++)
        wrong += fabsf(draft.values[i] - still->values[i]) > 0.005f * still->values[i];
    test_image_free(&draft);
    renderer_close(&renderer);
    return (double)wrong / test_image_lit(still);
}

/* A first draft has only walkers, and twice as many as a later one has points of surfaces. */
static void visible_surfaces_bring_a_sparse_draft_nearer_to_the_still(void **state) {
    (void)state;
    static const char options[] =
        "--channel depth --size 320x240 --eye 0.45,0.46,0.9 --target 0.55,0.52,0.5 --fov 50";
    TestImage still = render_values("menger", "%s --spp 200", options);
    TestScene setup;
    test_scene_open(&setup, "menger", options);
    double first = draft_mismatch(&setup, &still, 1), later = draft_mismatch(&setup, &still, 30);
    print_message("%.1f%% of the depths differ at first, and %.1f%% later\n", 100 * first,
                  100 * later);
    assert_at_most(later, 0.8 * first, "pixels with the wrong depth");
    test_scene_close(&setup);
    test_image_free(&still);
}

static double brightness_at(const TestImage *image, Vec3 point) {
    Vec3 position = test_image_place(image, point);
    const uint8_t *pixel = image->pixels + 4 * ((int)position.y * image->width + (int)position.x);
    return (pixel[0] + pixel[1] + pixel[2]) / 3.0;
}

/* The lamp is up and to the left, behind the eye. */
static void a_block_casts_a_shadow_and_darkens_its_corner(void **state) {
    (void)state;
    TestImage image = render_picture(
        "show box(-9, -9, -0.1, 9, 9, 0) | box(-0.3, -0.3, 0, 0.3, 0.3, 0.25)",
        "--eye 0,0,4 --target 0,0,0 --fov 30 --palette mono --bloom 0 --spp 160 --light lamp");
    double open = brightness_at(&image, vec(-0.8, 0.8, 0));
    assert_at_most(brightness_at(&image, vec(0.4, -0.4, 0)), 0.8 * open, "in the shadow");
    assert_at_most(brightness_at(&image, vec(-0.35, 0, 0)), 0.97 * open, "in the lit corner");
    test_image_free(&image);
}

static void fog_dims_the_farther_of_two_walls(void **state) {
    (void)state;
    static const char walls[] =
        "show box(-1, -1, -1.01, -0.1, 1, -1) | box(0.4, -4, -4.04, 4, 4, -4)";
    for (int glow = 0; glow < 2; glow++) {
        double ratios[2];
        for (int fog = 0; fog < 2; fog++) {
            TestImage image = render_picture(walls,
                                             "--eye 0,0,0 --target 0,0,-1 --palette mono --size "
                                             "64x64 --spp 80 --fog %d --style %s --light lamp",
                                             2 * fog, glow ? "glow" : "solid");
            ratios[fog] =
                brightness_at(&image, vec(1, 0, -4)) / brightness_at(&image, vec(-0.25, 0, -1));
            test_image_free(&image);
        }
        assert_at_most(ratios[1], 0.75 * ratios[0], "far over near");
    }
}

/* Pixels of the middle row that are neither clear nor opaque. */
static int edge_width(const TestImage *image) {
    int count = 0;
    for (int x = 0; x < image->width; x++) {
        int alpha = image->pixels[4 * (image->height / 2 * image->width + x) + 3];
        count += alpha > 12 && alpha < 243;
    }
    return count;
}

/* A lens of radius a, focused at 1, blurs depth z over 2 a |1 / z - 1| of the focal length. */
static void the_lens_blurs_what_is_off_the_target(void **state) {
    (void)state;
    for (int depth = 1; depth <= 2; depth++) {
        TestImage image = render_picture("show polygon(-9, -9, 0; 0, -9, 0; 0, 9, 0; -9, 9, 0)",
                                         "--eye 0,0,%d --target 0,0,%d --fov 28.07 --aperture 0.1 "
                                         "--fog 0 --size 64x64 --background transparent",
                                         depth, depth - 1);
        assert_in_range(edge_width(&image), depth == 1 ? 0 : 8, depth == 1 ? 2 : 14);
        test_image_free(&image);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(depth_in_a_tunnel_is_the_ray_casters),
        cmocka_unit_test(depth_is_right_beside_a_wall),
        cmocka_unit_test(depth_from_outside_is_zero_around_the_sponge),
        cmocka_unit_test(depth_of_a_box_is_exact),
        cmocka_unit_test(visible_surfaces_bring_a_sparse_draft_nearer_to_the_still),
        cmocka_unit_test(a_block_casts_a_shadow_and_darkens_its_corner),
        cmocka_unit_test(fog_dims_the_farther_of_two_walls),
        cmocka_unit_test(the_lens_blurs_what_is_off_the_target),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

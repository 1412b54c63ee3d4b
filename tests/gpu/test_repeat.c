/* One seed on one device gives the same bytes. */
#include "gpu/render.h"

static void test_the_seed_decides_the_values(void **state) {
    (void)state;
    TestImage first = render_values("fern", "--seed 7"), again = render_values("fern", "--seed 7");
    TestImage other = render_values("fern", "--seed 8");
    size_t bytes = sizeof(float) * (size_t)(first.width * first.height);
    assert_memory_equal(first.values, again.values, bytes);
    assert_memory_not_equal(first.values, other.values, bytes);
    assert_at_most(test_image_difference(&first, &other, 4), 0.01, "two seeds");
    test_image_free(&first);
    test_image_free(&again);
    test_image_free(&other);
}

static void test_the_seed_decides_the_picture(void **state) {
    (void)state;
    TestImage first = render_picture("tree", "--seed 7"),
              again = render_picture("tree", "--seed 7");
    TestImage other = render_picture("tree", "--seed 8");
    size_t bytes = 4 * (size_t)(first.width * first.height);
    assert_memory_equal(first.pixels, again.pixels, bytes);
    assert_memory_not_equal(first.pixels, other.pixels, bytes);
    test_image_free(&first);
    test_image_free(&again);
    test_image_free(&other);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_the_seed_decides_the_values),
        cmocka_unit_test(test_the_seed_decides_the_picture),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* One seed on one device gives the same bytes. */
#include "gpu/canvas.h"

static void test_the_seed_decides_the_values(void **state) {
    (void)state;
    Canvas first = canvas_values("fern", "--seed 7"), again = canvas_values("fern", "--seed 7");
    Canvas other = canvas_values("fern", "--seed 8");
    size_t bytes = sizeof(float) * (size_t)(first.width * first.height);
    assert_memory_equal(first.values, again.values, bytes);
    assert_memory_not_equal(first.values, other.values, bytes);
    assert_at_most(canvas_difference(&first, &other, 4), 0.01, "two seeds");
    canvas_free(&first);
    canvas_free(&again);
    canvas_free(&other);
}

static void test_the_seed_decides_the_picture(void **state) {
    (void)state;
    Canvas first = canvas_picture("tree", "--seed 7"), again = canvas_picture("tree", "--seed 7");
    Canvas other = canvas_picture("tree", "--seed 8");
    size_t bytes = 4 * (size_t)(first.width * first.height);
    assert_memory_equal(first.pixels, again.pixels, bytes);
    assert_memory_not_equal(first.pixels, other.pixels, bytes);
    canvas_free(&first);
    canvas_free(&again);
    canvas_free(&other);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_the_seed_decides_the_values),
        cmocka_unit_test(test_the_seed_decides_the_picture),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Running out of memory is a failure like any other. The linker sends the library's calloc and
 * realloc through this file, which refuses one of them. */
#include "checks.h"

static long countdown; /* the allocation that takes this from 1 to 0 fails */

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker and the sanitizer choose these names */
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);

void *__wrap_calloc(size_t count, size_t size) {
    return --countdown == 0 ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *block, size_t size) {
    return --countdown == 0 ? NULL : __real_realloc(block, size);
}

/* What a call had allocated when it failed is lost. */
__attribute__((visibility("default"))) int __lsan_is_turned_off(void) {
    return 1;
}
/* NOLINTEND(bugprone-reserved-identifier) */

static void each_failed_allocation_fails_only_its_call(void **state) {
    (void)state;
    Frond *frond = handle_with("tree");
    assert_done(frond, frond_set(frond, "spp", "2"));
    Pixels before = pixels_of(frond), pixels;
    int failures = 0;
    for (long nth = 1;; nth += 1 + nth / 4, failures++) {
        countdown = nth;
        bool done = frond_load(frond, "tree") && frond_set(frond, "spp", "2") &&
                    frond_render(frond, WIDTH, HEIGHT, pixels.rgba);
        bool refused = countdown <= 0;
        countdown = 0;
        if (!refused) {
            assert_done(frond, done);
            break;
        }
        assert_fails(frond, done, "out of memory");
        assert_true(pixels_equal(before, pixels_of(frond)));
    }
    assert_true(failures > 15);
    frond_destroy(frond);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_failed_allocation_fails_only_its_call)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

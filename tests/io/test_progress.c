#include "app/progress.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

static void test_time_left(void **state) {
    (void)state;
    NumberText quarter = progress_time_left(1230, 0.25), whole = progress_time_left(5, 1);
    assert_string_equal(quarter.text, "1:01:30 left");
    assert_string_equal(whole.text, "0:00:00 left");
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_time_left)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

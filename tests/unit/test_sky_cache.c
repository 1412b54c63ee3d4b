#include "model/sky/sky_cache.h"
#include "platform/file.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>

#include <cmocka.h>

static const char PATH[] = "cached-sky.hdr";

/* A row of grey pixels of radiance 1. */
static void panorama_write(int width) {
    FILE *file = fopen(PATH, "wb");
    assert_non_null(file);
    fprintf(file, "#?RADIANCE\n\n-Y 1 +X %d\n", width);
    for (int i = 0; i < width; i++)
        fputs("\x80\x80\x80\x81", file);
    assert_int_equal(fclose(file), 0);
}

static Sky acquired(bool finds_sun) {
    Sky sky;
    Error error;
    if (!sky_acquire(&sky, PATH, finds_sun, &error))
        fail_msg("%s", error.message);
    return sky;
}

static void test_open_skies_are_shared(void **state) {
    (void)state;
    panorama_write(2);
    Sky first = acquired(true), second = acquired(true), sunless = acquired(false);
    uint64_t serial = first.serial;
    assert_ptr_equal(first.panorama.pixels, second.panorama.pixels);
    assert_ptr_not_equal(first.light_map, sunless.light_map);
    Sky kept = sky_retain(&first);
    sky_release(&first);
    sky_release(&second);
    sky_release(&sunless);
    first = acquired(true);
    assert_int_equal(first.serial, serial);
    assert_float_equal(first.panorama.pixels[1][2], 1, 0.01);
    sky_release(&first);
    sky_release(&kept);
    first = acquired(true);
    assert_int_not_equal(first.serial, serial);
    sky_release(&first);
    file_remove(PATH);
}

static void test_changed_file_is_read_again(void **state) {
    (void)state;
    panorama_write(2);
    Sky old = acquired(true);
    panorama_write(4);
    Sky fresh = acquired(true);
    assert_int_equal(old.panorama.width, 2);
    assert_int_equal(fresh.panorama.width, 4);
    file_remove(PATH);
    assert_false(sky_acquire(&(Sky){0}, PATH, true, &(Error){0}));
    sky_release(&old);
    sky_release(&fresh);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_open_skies_are_shared),
        cmocka_unit_test(test_changed_file_is_read_again),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

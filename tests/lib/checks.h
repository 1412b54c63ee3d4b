/* What the tests of the library share. They see it only through its public header. */
#pragma once

#include <frond.h>

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

enum { WIDTH = 96, HEIGHT = 64, BYTES = 4 * WIDTH * HEIGHT };

typedef struct {
    unsigned char rgba[BYTES];
} Pixels;

static inline void assert_done(const Frond *frond, bool done) {
    if (!done)
        fail_msg("%s", frond_error(frond));
    assert_string_equal(frond_error(frond), "");
}

static inline void assert_fails(const Frond *frond, bool done, const char *part) {
    assert_false(done);
    if (!strstr(frond_error(frond), part))
        fail_msg("\"%s\" does not say \"%s\"", frond_error(frond), part);
}

static inline Frond *handle_with(const char *model) {
    Frond *frond = frond_create();
    assert_done(frond, frond_load(frond, model));
    return frond;
}

static inline Pixels pixels_of(Frond *frond) {
    Pixels pixels;
    assert_done(frond, frond_render(frond, WIDTH, HEIGHT, pixels.rgba));
    return pixels;
}

static inline bool pixels_equal(Pixels one, Pixels other) {
    return memcmp(one.rgba, other.rgba, BYTES) == 0;
}

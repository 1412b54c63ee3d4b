/* Y4M frames against the formulas of BT.601 and BT.709, in long doubles. */
#include "base/memory.h"
#include "base/random.h"
#include "base/vector.h"
#include "io/y4m.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

/* The level of a plane over a square of pixels, which repeat past the picture's edges. */
static long double level_expected(const Y4mFormat *format, const uint8_t *rgba, int plane, int left,
                                  int top) {
    int side = plane ? 2 : 1;
    long double color[3] = {0};
    for (int i = 0; i < side * side; i++) {
        int x = int_min(left + i % side, format->width - 1),
            y = int_min(top + i / side, format->height - 1);
        const uint8_t *pixel = &rgba[4 * (size_t)((format->height - 1 - y) * format->width + x)];
        for (int channel = 0; channel < 3; channel++)
            color[channel] += pixel[channel] * pixel[3] / (255.0L * 255 * side * side);
    }
    bool large = y4m_is_bt709(format);
    long double red = large ? 0.2126L : 0.299L, blue = large ? 0.0722L : 0.114L;
    long double luma = red * color[0] + (1 - red - blue) * color[1] + blue * color[2];
    return plane == 0   ? 16 + 219 * luma
           : plane == 1 ? 128 + 112 * (color[2] - luma) / (1 - blue)
                        : 128 + 112 * (color[0] - luma) / (1 - red);
}

static void each_level_is_the_nearest(void **state) {
    (void)state;
    static const int sizes[][2] = {{1, 1}, {33, 21}, {96, 50}, {1280, 720}, {1301, 723}};
    Random random = {1};
    for (int i = 0; i < COUNT_OF(sizes); i++) {
        Y4mFormat format = {.width = sizes[i][0], .height = sizes[i][1]};
        int bytes = 4 * format.width * format.height;
        uint8_t *rgba = NEW(uint8_t, bytes);
        for (int at = 0; at < bytes; at++)
            rgba[at] = at % 4 == 3 && at < bytes / 2 ? 255 : (uint8_t)random_bits(&random);
        FILE *file = tmpfile();
        y4m_write_frame(file, &format, rgba);
        assert_int_equal(fseek(file, sizeof "FRAME", SEEK_SET), 0);
        for (int plane = 0; plane < 3; plane++)
            for (int y = 0; y < format.height; y += plane ? 2 : 1)
                for (int x = 0; x < format.width; x += plane ? 2 : 1)
                    assert_true(fabsl(fgetc(file) - level_expected(&format, rgba, plane, x, y)) <=
                                0.5L + 1e-9L);
        assert_int_equal(fgetc(file), EOF);
        fclose(file);
        free(rgba);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_level_is_the_nearest),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

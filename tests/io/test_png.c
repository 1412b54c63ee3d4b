#include "base/random.h"
#include "base/source.h"
#include "io/png_read.h"
#include "io/png_write.h"
#include "platform/file.h"

#include <png.h>
#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

enum { WIDTH = 7, HEIGHT = 5, SAMPLES = WIDTH * HEIGHT * 4 };

#define MODEL "title \"Fougère\"\nmap a = s(0.5)\n"
#define OPTIONS "--seed 7"

static const uint16_t BLACK[SAMPLES];

static Text encode(PngFormat format, const void *rgba) {
    format.width = WIDTH;
    format.height = HEIGHT;
    Text png = {0};
    Error error;
    FILE *file = open_memstream(&png.bytes, &png.length);
    PngWriter *writer = png_writer_start(file, &format, &error);
    assert_non_null(writer);
    assert_true(png_writer_rows(writer, rgba, 2, &error));
    assert_true(png_writer_rows(writer, (const char *)rgba + WIDTH * format.bits, 3, &error));
    assert_true(png_writer_finish(writer, &error));
    png_writer_free(writer);
    fclose(file);
    return png;
}

static void assert_pixels_survive(int bits, bool alpha) {
    uint8_t narrow[SAMPLES];
    uint16_t wide[SAMPLES];
    Random random = {1};
    for (int i = 0; i < SAMPLES; i++)
        narrow[i] = (uint8_t)(wide[i] = (uint16_t)random_bits(&random));
    Text bytes = encode((PngFormat){.bits = bits, .alpha = alpha},
                        bits == 8 ? (void *)narrow : (void *)wide);
    FILE *file = fmemopen(bytes.bytes, bytes.length, "rb");
    png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png_create_info_struct(png);
    png_init_io(png, file);
    png_read_png(png, info, PNG_TRANSFORM_IDENTITY, NULL);
    int channels = alpha ? 4 : 3;
    assert_int_equal(png_get_channels(png, info), channels);
    assert_int_equal(png_get_bit_depth(png, info), bits);
    assert_true(png_get_valid(png, info, PNG_INFO_sRGB));
    assert_false(png_get_valid(png, info, PNG_INFO_tIME));
    for (int y = 0; y < HEIGHT; y++) {
        const uint8_t *row = png_get_rows(png, info)[y];
        for (int i = 0; i < WIDTH * channels; i++) {
            int from = (y * WIDTH + i / channels) * 4 + i % channels;
            assert_int_equal(bits == 8 ? row[i] : row[2 * i] * 256 + row[2 * i + 1],
                             bits == 8 ? narrow[from] : wide[from]);
        }
    }
    png_destroy_read_struct(&png, &info, NULL);
    fclose(file);
    text_free(&bytes);
}

static void test_pixels_survive(void **state) {
    (void)state;
    for (int i = 0; i < 4; i++)
        assert_pixels_survive(i & 1 ? 16 : 8, i & 2);
}

static void test_writer_errors(void **state) {
    (void)state;
    Error error;
    FILE *file = tmpfile();
    assert_null(png_writer_start(file, &(PngFormat){0, 1, 8}, &error));
    PngWriter *writer = png_writer_start(file, &(PngFormat){1, 2, 8}, &error);
    assert_true(png_writer_rows(writer, BLACK, 1, &error));
    assert_false(png_writer_finish(writer, &error));
    assert_non_null(strstr(error.message, "fewer rows"));
    png_writer_free(writer);
    writer = png_writer_start(file, &(PngFormat){1, 2, 8}, &error);
    assert_false(png_writer_rows(writer, BLACK, 3, &error));
    assert_false(png_writer_finish(writer, &error));
    assert_non_null(strstr(error.message, "more rows"));
    png_writer_free(writer);
    fclose(file);

    char small[16];
    file = fmemopen(small, sizeof small, "wb");
    setvbuf(file, NULL, _IONBF, 0);
    assert_null(png_writer_start(file, &(PngFormat){1, 2, 8}, &error));
    assert_non_null(strstr(error.message, "cannot write"));
    fclose(file);
}

/* Frees the picture. With no expected options, `expected` is a part of the error. */
static void assert_stored(Text png, const char *expected, const char *expected_options) {
    Text model = {0}, options = {0};
    Error error;
    bool ok = png_read_stored_options(png.bytes, png.length, &model, &options, &error);
    assert_int_equal(ok, expected_options != NULL);
    if (ok) {
        assert_string_equal(text_string(&model), expected);
        assert_string_equal(text_string(&options), expected_options);
    } else {
        assert_non_null(strstr(error.message, expected));
    }
    text_free(&model);
    text_free(&options);
    text_free(&png);
}

static void test_stored_texts(void **state) {
    (void)state;
    assert_stored(encode((PngFormat){.bits = 8, .model = MODEL, .options = OPTIONS}, BLACK), MODEL,
                  OPTIONS);
    assert_stored(encode((PngFormat){.bits = 8, .model = MODEL}, BLACK), MODEL, "");
    assert_stored(encode((PngFormat){.bits = 8}, BLACK), "no model", NULL);
    char *large = NEW(char, SOURCE_MAX_BYTES + 2);
    memset(large, 'x', SOURCE_MAX_BYTES);
    assert_stored(encode((PngFormat){.bits = 8, .model = large}, BLACK), large, "");
    large[SOURCE_MAX_BYTES] = 'x';
    assert_stored(encode((PngFormat){.bits = 8, .model = large}, BLACK), "limit of 16 MiB", NULL);
    free(large);
}

/* stored_options.png is frozen as Frond 0.1 wrote it. The other has tEXt chunks, after the
 * pixels. */
static void test_stored_pictures(void **state) {
    (void)state;
    const char *const paths[] = {TESTS_DIR "/io/stored_options.png",
                                 TESTS_DIR "/io/stored_options_trailing.png"};
    for (int i = 0; i < COUNT_OF(paths); i++) {
        Text png = {0};
        Error error;
        assert_true(file_read(paths[i], 1 << 20, &png, &error));
        assert_stored(png, MODEL, OPTIONS);
    }
}

static void test_damage_never_gives_a_wrong_model(void **state) {
    (void)state;
    Text png = encode((PngFormat){.bits = 8, .model = MODEL, .options = OPTIONS}, BLACK);
    assert_false(png_is(png.bytes, 7));
    size_t refused = 0;
    for (size_t i = 0; i < 2 * png.length; i++) {
        bool cut = i < png.length;
        size_t length = cut ? i : png.length;
        char *copy = NEW(char, length);
        memcpy(copy, png.bytes, length);
        if (!cut)
            copy[i - length] ^= 0x55;
        Text model = {0}, options = {0};
        Error error;
        if (png_read_stored_options(copy, length, &model, &options, &error))
            assert_string_equal(text_string(&model), MODEL);
        else
            refused++;
        text_free(&model);
        text_free(&options);
        free(copy);
    }
    assert_in_range(refused, 2 * strlen(MODEL), 2 * png.length - 1);
    text_free(&png);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_pixels_survive),
        cmocka_unit_test(test_writer_errors),
        cmocka_unit_test(test_stored_texts),
        cmocka_unit_test(test_stored_pictures),
        cmocka_unit_test(test_damage_never_gives_a_wrong_model),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

#include "base/random.h"
#include "base/source.h"
#include "platform/file.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include <cmocka.h>

#define BYTES(literal) literal, sizeof(literal) - 1

static void assert_decodes(const char *bytes, size_t length, const char *expected) {
    Arena arena = {0};
    Source source;
    Error error;
    assert_true(source_decode(&source, &arena, "f", bytes, length, &error));
    assert_string_equal(source.text, expected);
    assert_int_equal(source.length, strlen(expected));
    assert_true(source_decode(&source, &arena, "f", expected, strlen(expected), &error));
    assert_string_equal(source.text, expected);
    arena_free(&arena);
}

static void assert_refused(const char *bytes, size_t length, const char *cause) {
    Arena arena = {0};
    Source source;
    Error error;
    assert_false(source_decode(&source, &arena, "f", bytes, length, &error));
    assert_non_null(strstr(error.message, cause));
    arena_free(&arena);
}

static void test_encodings(void **state) {
    (void)state;
    assert_decodes(NULL, 0, "");
    assert_decodes(BYTES("\xef\xbb\xbfx é"), "x é");
    assert_decodes(BYTES("\xff\xfex\0\x12\x22\r\0\n\0"), "x-\n");
    assert_decodes(BYTES("\xfe\xff\0x\xd8\x3c\xdf\x3f"), "x\U0001f33f");
    assert_decodes(BYTES("x\0\xe9\0y\0"), "xéy");
    assert_decodes(BYTES("\0x\0\xe9\0y"), "xéy");
    assert_decodes(BYTES("\xff\xfe\0\0x\0\0\0"), "x");
    assert_decodes(BYTES("J\xfcrgens 20\xb0 \x96"), "Jürgens 20° -");
    assert_decodes(BYTES("J\x81rgens \xc4\xc4\xc4"), "Jürgens ───");
    assert_decodes(BYTES("; Jos\xe9\n−1"), "; José\n-1");
}

static void test_line_ends(void **state) {
    (void)state;
    assert_decodes(BYTES("a\r\nb\rc\n\n\td\r\r\ne"), "a\nb\nc\n\n\td\ne");
    assert_decodes(BYTES("a\r\n\x1aleft over"), "a\n");
    assert_decodes(BYTES("a\x1a\0\0\0\0\0"), "a");
}

static void test_pasted_text(void **state) {
    (void)state;
    assert_decodes(BYTES("t(−1,\u00a0–2\u200b) 2×3 a∗"), "t(-1, -2) 2*3 a*");
    assert_decodes(BYTES("A : x ≤ 1 ≥ ≠ → F’ ﬁnal ∪"), "A : x <= 1 >= != -> F' final ∪");
}

static void test_prose_is_kept(void **state) {
    (void)state;
    assert_decodes(BYTES("title \"Koch’s “3×3” – a\" −1"), "title \"Koch’s “3×3” – a\" -1");
    assert_decodes(BYTES("title “a – b” −1"), "title \"a – b\" -1");
    assert_decodes(BYTES("; a – b\n−1 # c – d\n−2"), "; a – b\n-1 # c – d\n-2");
    assert_decodes(BYTES("color #123 −1 ; −2"), "color #123 -1 ; -2");
}

static void test_turtle_quotes_open_no_string(void **state) {
    (void)state;
    assert_decodes(BYTES("x \"F−F\ny \"F−F"), "x \"F-F\ny \"F-F");
    assert_decodes(BYTES("A → \"(2) F−F \"(3)"), "A -> \"(2) F-F \"(3)");
    assert_decodes(BYTES("  axiom \"(2)F−F\"(3)"), "  axiom \"(2)F-F\"(3)");
}

static void test_binary_and_size(void **state) {
    (void)state;
    assert_refused(BYTES("\x89PNG\r\n\x1a\n\0\0\0\rIHDR"), "binary");
    assert_refused(BYTES("\0\0\0\0"), "binary");
    assert_refused(BYTES("ab\1\2\3\4\5\6"), "binary");
    assert_refused(BYTES("\xff\xfe\x3c\xd8x\0y\0"), "damaged UTF-16");
    char *large = NEW(char, SOURCE_MAX_BYTES + 1);
    assert_refused(large, SOURCE_MAX_BYTES + 1, "limit of 16 MiB");
    free(large);
}

static void test_decoding_twice_changes_nothing(void **state) {
    (void)state;
    static const char *const pieces[] = {"\"", "“",  "”",     " ",      "\u00a0", "\u200b", "−",
                                         ">",  "→",  "#",     ";",      "\n",     "\r",     "a",
                                         "é",  "\t", "axiom", "\u2028", "\ufeff", "\xe9",   "\x81"};
    Random random = {1};
    for (int i = 0; i < 20000; i++) {
        Text text = {0};
        for (int j = 0; j < 16; j++)
            text_printf(&text, "%s", pieces[random_below(&random, COUNT_OF(pieces))]);
        Arena arena = {0};
        Source source;
        Error error;
        assert_true(source_decode(&source, &arena, "f", text.bytes, text.length, &error));
        assert_decodes(text.bytes, text.length, source.text);
        arena_free(&arena);
        text_free(&text);
    }
}

static void assert_report(const char *text, size_t offset, const char *expected) {
    Error error;
    source_format_error(&(Source){"f", text, strlen(text)}, offset, &error, "no %s", "\033good");
    assert_true(error.placed);
    assert_string_equal(error.message, expected);
}

static void test_reports(void **state) {
    (void)state;
    assert_report("a\n\té x\033y\nb", 6, "f:2:4: no ?good\n  \té x?y\n  \t  ^");
    assert_report("ab", 99, "f:1:3: no ?good\n  ab\n    ^");
    Text line = {0}, expected = {0};
    text_printf(&line, "%5000s%5000s", "X", "");
    text_printf(&expected, "f:1:5000: no ?good\n  ...%81s%42s\n%86s", "X", "...", "^");
    assert_report(line.bytes, 4999, expected.bytes);
    text_free(&line);
    text_free(&expected);
}

static void test_files(void **state) {
    (void)state;
    char path[] = "source é XXXXXX";
    int descriptor = mkstemp(path);
    assert_int_equal(write(descriptor, "a\r\nb", 4), 4);
    close(descriptor);
    Arena arena = {0};
    Source source;
    Text bytes = {0};
    Error error;
    assert_true(file_read_source(&source, &arena, path, &error));
    assert_string_equal(source.text, "a\nb");
    assert_true(file_read(path, 4, &bytes, &error));
    assert_string_equal(bytes.bytes, "a\r\nb");
    assert_false(file_read(path, 3, &bytes, &error));
    assert_non_null(strstr(error.message, "limit of 3 bytes"));
    unlink(path);
    assert_false(file_read_source(&source, &arena, path, &error));
    assert_non_null(strstr(error.message, "No such file"));
    assert_false(file_read_source(&source, &arena, ".", &error));
    assert_non_null(strstr(error.message, "directory"));
    text_free(&bytes);
    arena_free(&arena);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_encodings),
        cmocka_unit_test(test_line_ends),
        cmocka_unit_test(test_pasted_text),
        cmocka_unit_test(test_prose_is_kept),
        cmocka_unit_test(test_turtle_quotes_open_no_string),
        cmocka_unit_test(test_binary_and_size),
        cmocka_unit_test(test_decoding_twice_changes_nothing),
        cmocka_unit_test(test_reports),
        cmocka_unit_test(test_files),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

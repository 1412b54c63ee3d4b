#include "base/source.h"
#include "io/pfm.h"
#include "platform/file.h"
#include "platform/output.h"

#include <fcntl.h>
#include <setjmp.h>
#include <signal.h>
#include <stdarg.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cmocka.h>

static char folder[32];

static int enter_folder(void **state) {
    (void)state;
    snprintf(folder, sizeof folder, "output XXXXXX");
    return !mkdtemp(folder) || chdir(folder);
}

/* Fails if a test has left anything but its outputs behind. */
static int leave_folder(void **state) {
    (void)state;
    unlink("out");
    unlink("link");
    return chdir("..") || rmdir(folder);
}

static void write_file(const char *path, const char *text) {
    Output output;
    Error error;
    assert_true(output_open(&output, path, &error));
    fputs(text, output.file);
    assert_true(output_commit(&output, &error));
    output_discard(&output);
}

static void assert_holds(const char *path, const char *expected) {
    Text text = {0};
    Error error;
    assert_true(file_read(path, 1000, &text, &error));
    assert_string_equal(text_string(&text), expected);
    text_free(&text);
}

static void test_replaces_only_on_commit(void **state) {
    (void)state;
    write_file("out", "old");
    assert_int_equal(chmod("out", 0640), 0);
    Output output;
    Error error;
    assert_true(output_open(&output, "out", &error));
    fputs("dropped", output.file);
    fflush(output.file);
    assert_holds("out", "old");
    output_discard(&output);
    assert_holds("out", "old");
    write_file("out", "new");
    assert_holds("out", "new");
    struct stat status;
    assert_int_equal(stat("out", &status), 0);
    assert_int_equal(status.st_mode & 0777, 0640);
}

static void test_bad_places_fail_at_open(void **state) {
    (void)state;
    write_file("out", "");
    assert_int_equal(symlink("link", "link"), 0);
    const char *const cases[][2] = {{".", "Is a directory"},      {"absent/x", "No such file"},
                                    {"absent/", "No such file"},  {"", "No such file"},
                                    {"out/x", "Not a directory"}, {"link", "link"}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Output output;
        Error error;
        assert_false(output_open(&output, cases[i][0], &error));
        assert_non_null(strstr(error.message, cases[i][1]));
        output_discard(&output);
    }
}

static void test_failed_write_spares_the_old_file(void **state) {
    (void)state;
    write_file("out", "old");
    Output output;
    Error error;
    assert_true(output_open(&output, "out", &error));
    struct rlimit usual;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &usual), 0);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){100, usual.rlim_max});
    static const char zeros[1 << 16];
    fwrite(zeros, 1, sizeof zeros, output.file);
    bool committed = output_commit(&output, &error);
    setrlimit(RLIMIT_FSIZE, &usual);
    assert_false(committed);
    assert_string_equal(error.message, "cannot write 'out': File too large");
    assert_holds("out", "old");
}

static void test_links_are_kept(void **state) {
    (void)state;
    assert_int_equal(symlink("out", "link"), 0);
    write_file("link", "first");
    assert_holds("out", "first");
    write_file("./link", "second");
    assert_holds("out", "second");
}

static void test_pipes_are_written_in_place(void **state) {
    (void)state;
    assert_int_equal(mkfifo("out", 0600), 0);
    int reader = open("out", O_RDONLY | O_NONBLOCK);
    write_file("out", "piped");
    char text[8] = "";
    assert_int_equal(read(reader, text, sizeof text), 5);
    assert_string_equal(text, "piped");
    close(reader);
}

static void test_standard_output_stays_open(void **state) {
    (void)state;
    fflush(stdout);
    int usual = dup(STDOUT_FILENO), file = creat("out", 0600);
    dup2(file, STDOUT_FILENO);
    write_file("-", "one ");
    write_file("out", "two");
    dup2(usual, STDOUT_FILENO);
    close(usual);
    close(file);
    assert_holds("out", "one two");
}

static void test_pfm_bytes(void **state) {
    (void)state;
    Output output;
    Error error;
    assert_true(output_open(&output, "out", &error));
    pfm_write_header(output.file, 1, 3);
    pfm_write_rows(output.file, (float[]){1, -2}, 1, 2);
    pfm_write_rows(output.file, (float[]){0.5f}, 1, 1);
    assert_true(output_commit(&output, &error));
    const char expected[] = "Pf\n1 3\n-1.0\n\0\0\x80\x3f\0\0\0\xc0\0\0\0\x3f";
    Text bytes = {0};
    assert_true(file_read("out", 1000, &bytes, &error));
    assert_int_equal(bytes.length, sizeof expected - 1);
    assert_memory_equal(bytes.bytes, expected, bytes.length);
    text_free(&bytes);
}

#define IN_FOLDER(test) cmocka_unit_test_setup_teardown(test, enter_folder, leave_folder)

int main(void) {
    const struct CMUnitTest tests[] = {
        IN_FOLDER(test_replaces_only_on_commit),
        IN_FOLDER(test_bad_places_fail_at_open),
        IN_FOLDER(test_failed_write_spares_the_old_file),
        IN_FOLDER(test_links_are_kept),
        IN_FOLDER(test_pipes_are_written_in_place),
        IN_FOLDER(test_standard_output_stays_open),
        IN_FOLDER(test_pfm_bytes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Runs each reader on the inputs in faults/READER/. One whose name begins with "bad" must be
 * refused, and any other accepted. */
#include "fuzz/readers.h"
#include "platform/file.h"

#include <glob.h>
#include <setjmp.h>
#include <stdarg.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cmocka.h>

enum { MAX_KILOBYTES = 1 << 20 };

static void file_replay(const FuzzReader *reader, const char *path) {
    Text bytes = {0};
    Error error;
    assert_true(file_read(path, SOURCE_MAX_BYTES, &bytes, &error));
    bool bad = strncmp(strrchr(path, '/') + 1, "bad", 3) == 0;
    if (reader_run(reader, (FuzzInput){bytes.bytes, bytes.length, .thorough = true}, &error) == bad)
        fail_msg("%s: %s", path, bad ? "accepted" : error.message);
    text_free(&bytes);
    struct rusage usage;
    assert_int_equal(getrusage(RUSAGE_SELF, &usage), 0);
    if (usage.ru_maxrss > MAX_KILOBYTES)
        fail_msg("%s took %ld kB", path, usage.ru_maxrss);
}

static void test_faults_stay_fixed(void **state) {
    (void)state;
    glob_t found;
    assert_int_equal(chdir(TESTS_DIR "/fuzz/faults"), 0);
    assert_int_equal(glob("*/*", 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        const char *path = found.gl_pathv[i];
        char *name = strndup(path, strcspn(path, "/"));
        assert_non_null(reader_find(name));
        file_replay(reader_find(name), path);
        free(name);
    }
    globfree(&found);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_faults_stay_fixed)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

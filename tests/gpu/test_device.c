/* The checks that stand in for a real GPU do fail: on a driver's error, a wrong pass, memory that
 * was never written, and a limit. */
#include "gpu/pass.h"
#include "gpu/render.h"
#include "kinds/affine/chaos/pools.h"
#include "layouts.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

static const char *own_path;

/* The flag is cleared, so only the debug context can tell. */
static void draw_after_an_error(void **state) {
    (void)state;
    test_gpu();
    glEnable(GL_RGBA8);
    assert_int_equal(glGetError(), GL_INVALID_ENUM);
    TestImage image = render_values("fern", "--size 8x8");
    test_image_free(&image);
}

static void test_an_error_of_the_driver_fails_a_test(void **state) {
    (void)state;
    char command[4096], report[4096] = "";
    snprintf(command, sizeof command, "'%s' failing 2>&1", own_path);
    FILE *child = popen(command, "r");
    assert_non_null(child);
    assert_true(fread(report, 1, sizeof report - 1, child) > 0);
    int status = pclose(child);
    assert_true(WIFEXITED(status) && WEXITSTATUS(status) != 0);
    assert_non_null(strstr(report, "OpenGL reports"));
}

/* This also clears the failure. */
static void assert_failed_with(const char *words) {
    Gpu *gpu = test_gpu();
    Error error;
    assert_false(gpu_check(gpu, &error));
    gpu->failed = false;
    if (!strstr(error.message, words))
        fail_msg("'%s' lacks '%s'", error.message, words);
}

static void test_a_wrong_pass_is_refused(void **state) {
    (void)state;
    Gpu *gpu = test_gpu();
    Resource ranges = {0}, sources = {0}, walkers = {0};
    buffer_upload(gpu, &ranges, GL_RGBA32UI, &(PoolRange){0}, sizeof(PoolRange));
    buffer_reserve(gpu, &sources, GL_RGBA32F, sizeof(Float4));
    buffer_reserve(gpu, &walkers, GL_RGBA32F, sizeof(Float4));
    PoolPass step = {0, 1};
    const Pass right = {pool_programs, PASS_PARAMETERS(step), {&ranges, &sources}, {&walkers}};
    assert_true(pass_bind(gpu, &right));

    Pass wrong[] = {right, right, right, right, right};
    wrong[0].textures[1] = NULL;
    wrong[1].textures[1] = &ranges;
    wrong[2].textures[1] = &walkers;
    wrong[3].storage[0] = NULL;
    wrong[4].parameter_bytes /= 2;
    const char *faults[] = {"'sources' is missing", "'sources' is of another kind",
                            "both fetched and written", "'Walkers' is missing", "another size"};
    for (int i = 0; i < COUNT_OF(wrong); i++) {
        assert_false(pass_bind(gpu, &wrong[i]));
        assert_failed_with(faults[i]);
    }

    /* It fits as a texture, but not as storage. */
    GpuLimits limits = gpu->limits;
    gpu->limits.storage_bytes = sizeof(Float4) - 1;
    bool bound = pass_bind(gpu, &right);
    gpu->limits = limits;
    assert_false(bound);
    assert_failed_with("past the limit of 15");
    resource_free(&ranges);
    resource_free(&sources);
    resource_free(&walkers);
}

static void test_the_limit_of_texels_counts_their_size(void **state) {
    (void)state;
    Gpu *gpu = test_gpu();
    GpuLimits limits = gpu->limits;
    const GLenum formats[] = {GL_R32UI, GL_RG32F, GL_RGBA32F};
    for (int i = 0; i < COUNT_OF(formats); i++) {
        Resource buffer = {0};
        size_t texel = (size_t)4 << i;
        gpu->limits.buffer_texels = 100;
        buffer_reserve(gpu, &buffer, formats[i], 100 * texel);
        bool fitted = !gpu->failed;
        buffer_reserve(gpu, &buffer, formats[i], 101 * texel);
        gpu->limits = limits;
        resource_free(&buffer);
        assert_true(fitted);
        assert_failed_with("past the limit");
    }
}

static void test_new_memory_holds_junk(void **state) {
    (void)state;
    Gpu *gpu = test_gpu();
    Resource resource = {0};
    float values[4] = {0};
    buffer_reserve(gpu, &resource, GL_NONE, sizeof values);
    buffer_read(gpu, &resource, values, sizeof values);
    assert_true(isnan(values[3]));
    const GLenum formats[] = {GL_R32F, GL_RGBA16F, GL_RGBA32F};
    for (int i = 0; i < COUNT_OF(formats); i++) {
        values[3] = 0;
        resource_free(&resource);
        image_reserve(gpu, &resource, formats[i], 2, 2);
        image_read(gpu, &resource, GL_RED, GL_FLOAT, values);
        assert_true(isnan(values[3]));
    }
    resource_free(&resource);
}

static void test_a_long_buffer_is_read_whole(void **state) {
    (void)state;
    enum { WORDS = 2500001 };
    uint32_t *sent = NEW(uint32_t, WORDS), *read = NEW(uint32_t, WORDS);
    for (uint32_t i = 0; i < WORDS; i++)
        sent[i] = i + 1;
    Resource buffer = {0};
    buffer_upload(test_gpu(), &buffer, GL_NONE, sent, sizeof(uint32_t[WORDS]));
    buffer_read(test_gpu(), &buffer, read, sizeof(uint32_t[WORDS]));
    assert_true(memcmp(sent, read, sizeof(uint32_t[WORDS])) == 0);
    resource_free(&buffer);
    free(sent);
    free(read);
}

/* The query is ARB_robustness's, which both test drivers have. */
static void test_the_context_reports_resets(void **state) {
    (void)state;
    enum { RESET_NOTIFICATION_STRATEGY = 0x8256, LOSE_CONTEXT_ON_RESET = 0x8252 };
    test_gpu();
    GLint strategy = 0;
    glGetIntegerv(RESET_NOTIFICATION_STRATEGY, &strategy);
    assert_int_equal(strategy, LOSE_CONTEXT_ON_RESET);
}

int main(int count, char **arguments) {
    own_path = arguments[0];
    if (!gpu_wants_debug())
        return fputs("the tests need FROND_GL_DEBUG=1, which ctest sets\n", stderr), 1;
    const struct CMUnitTest failing[] = {cmocka_unit_test(draw_after_an_error)};
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_an_error_of_the_driver_fails_a_test),
        cmocka_unit_test(test_a_wrong_pass_is_refused),
        cmocka_unit_test(test_the_limit_of_texels_counts_their_size),
        cmocka_unit_test(test_new_memory_holds_junk),
        cmocka_unit_test(test_a_long_buffer_is_read_whole),
        cmocka_unit_test(test_the_context_reports_resets),
    };
    if (count == 1)
        return cmocka_run_group_tests(tests, NULL, NULL);
    /* A failed test leaves its memory behind, so this ends before any check for leaks. */
    int failures = cmocka_run_group_tests(failing, NULL, NULL);
    fflush(NULL);
    _Exit(failures);
}

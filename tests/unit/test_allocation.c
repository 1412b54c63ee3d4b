/* Jobs that share a machine take the GPUs that they were given. */
#include "base/memory.h"
#include "gpu/allocation.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

/* The devices are not in the order of their ranks, and the board has a GPU of its own. */
static const UsableGpu NODE[] = {{0, 130, "AMD", "MI210"},
                                 {1, 128, "Intel", "UHD"},
                                 {2, 129, "AMD", "MI210"},
                                 {3, 131, "AMD", "MI210"}};
static const UsableGpu CUDA_NODE[] = {{0, 2, "NVIDIA Corporation", "A40"},
                                      {1, 0, "NVIDIA Corporation", "A40"},
                                      {2, 1, "NVIDIA Corporation", "A40"}};

static Error warning;

static int chosen(const UsableGpu *gpus, int count, const char *name, const char *value) {
    setenv(name, value, 1);
    assert_true(allocation_is_requested());
    warning = (Error){0};
    int device = allocation_choose(gpus, count, &warning);
    unsetenv(name);
    return device;
}

static void a_scheduler_counts_by_vendor_and_rank(void **state) {
    (void)state;
    assert_false(allocation_is_requested());
    assert_int_equal(chosen(NODE, 4, "ROCR_VISIBLE_DEVICES", "0"), 2);
    assert_int_equal(chosen(NODE, 4, "GPU_DEVICE_ORDINAL", "1"), 0);
    assert_int_equal(chosen(NODE, 4, "ROCR_VISIBLE_DEVICES", "2,1"), 3);
    assert_int_equal(chosen(NODE, 4, "ZE_AFFINITY_MASK", "0"), 1);
    assert_int_equal(chosen(NODE, 4, "CUDA_VISIBLE_DEVICES", "3"), 3);
    assert_int_equal(chosen(CUDA_NODE, 3, "CUDA_VISIBLE_DEVICES", "1"), 2);
    assert_string_equal(warning.message, "");
}

static void a_job_that_sees_only_its_own_gpu_takes_that(void **state) {
    (void)state;
    assert_int_equal(chosen(&NODE[3], 1, "ROCR_VISIBLE_DEVICES", "2"), 3);
    static const UsableGpu one_numbered[] = {{0, -1, "NVIDIA", "A40"}, {1, 0, "NVIDIA", "A40"}};
    assert_int_equal(chosen(one_numbered, 2, "CUDA_VISIBLE_DEVICES", "GPU-8932f937"), 1);
}

static void a_list_that_names_no_gpu_gives_a_warning(void **state) {
    (void)state;
    static const char *const lists[] = {"7", "-1", "GPU-8932f937", ","};
    for (int i = 0; i < COUNT_OF(lists); i++) {
        assert_int_equal(chosen(CUDA_NODE, 3, "CUDA_VISIBLE_DEVICES", lists[i]), -1);
        assert_string_not_equal(warning.message, "");
    }
}

static void slots_take_turns_over_gpus_of_one_model(void **state) {
    (void)state;
    static const char *const slots[] = {"0", "1", "2", "3"};
    static const int devices[] = {0, 2, 3, 0};
    for (int i = 0; i < COUNT_OF(slots); i++)
        assert_int_equal(chosen(NODE, 4, "FROND_JOB_SLOT", slots[i]), devices[i]);
    assert_int_equal(chosen(NODE, 0, "FROND_JOB_SLOT", "1"), -1);
    setenv("FROND_JOB_SLOT", "1", 1);
    assert_int_equal(chosen(CUDA_NODE, 3, "CUDA_VISIBLE_DEVICES", "0,2"), 0);
    unsetenv("FROND_JOB_SLOT");
}

int main(void) {
    static const char *const inherited[] = {"CUDA_VISIBLE_DEVICES", "ROCR_VISIBLE_DEVICES",
                                            "GPU_DEVICE_ORDINAL", "ZE_AFFINITY_MASK",
                                            "FROND_JOB_SLOT"};
    for (int i = 0; i < COUNT_OF(inherited); i++)
        unsetenv(inherited[i]);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_scheduler_counts_by_vendor_and_rank),
        cmocka_unit_test(a_job_that_sees_only_its_own_gpu_takes_that),
        cmocka_unit_test(a_list_that_names_no_gpu_gives_a_warning),
        cmocka_unit_test(slots_take_turns_over_gpus_of_one_model),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

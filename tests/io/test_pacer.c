/* The pacer against a simulated monitor and swap chain. Nothing is timed. */
#include "app/viewer/pacer.h"
#include "base/vector.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

enum { FRAMES = 600, RATE = 60 };
static const double PERIOD = 1.0 / RATE, STEERING = 3e-4, QUEUEING = 3e-3, PRESENTING = 2e-4;

/* The call that waits until the monitor has taken a frame. */
typedef enum { BLOCKS_AT_SWAP, BLOCKS_AT_BACK_BUFFER, BLOCKS_NEVER } Blocking;

typedef struct {
    double allowance; /* of the last frame */
    double rate;      /* of frames */
} Outcome;

/* The device takes nine tenths of the allowance, as the governor would plan, while the host queues
 * the work and goes on. */
static Outcome frames_simulate(SwapMode mode, Blocking blocking, double refresh) {
    Pacer pacer = {mode};
    double now = 1, shown = 0, device_free = 0;
    for (int frame = 0; frame < FRAMES; frame++) {
        pacer_begin(&pacer, now, RATE);
        now += STEERING;
        device_free = double_max(device_free, now) + 0.9 * pacer_allowance(&pacer);
        double drawn = now += QUEUEING;
        if (blocking == BLOCKS_AT_BACK_BUFFER)
            now = double_max(now, shown);
        now += PRESENTING;
        shown =
            refresh * ceil(double_max(double_max(now, device_free), shown + refresh / 2) / refresh);
        if (blocking == BLOCKS_AT_SWAP)
            now = shown;
        pacer_learn(&pacer, STEERING, now - drawn);
        now = double_max(now, pacer.due + 1e-4); /* a sleep ends late */
    }
    return (Outcome){pacer_allowance(&pacer), FRAMES / (now - 1)};
}

static void the_wait_for_the_monitor_is_no_overhead(void **state) {
    (void)state;
    for (Blocking blocking = BLOCKS_AT_SWAP; blocking <= BLOCKS_AT_BACK_BUFFER; blocking++) {
        for (int slower = 0; slower < 2; slower++) {
            double rate = slower ? 59.94 : RATE;
            Outcome outcome = frames_simulate(SWAP_VSYNC, blocking, 1 / rate);
            assert_true(outcome.allowance > 0.92 * PERIOD && outcome.allowance < PERIOD);
            assert_true(fabs(outcome.rate - rate) < 0.4);
        }
    }
}

/* This shows that the simulation does wait, and what a pacer loses if it counts the wait. */
static void the_time_of_a_copy_is_overhead(void **state) {
    (void)state;
    assert_true(frames_simulate(SWAP_COPY, BLOCKS_AT_SWAP, PERIOD).allowance < 0.5 * PERIOD);
    assert_true(frames_simulate(SWAP_COPY, BLOCKS_AT_BACK_BUFFER, 1.02 * PERIOD).allowance <
                0.5 * PERIOD);
}

static void without_vsync_late_sleeps_do_not_lower_the_rate(void **state) {
    (void)state;
    Outcome outcome = frames_simulate(SWAP_MAILBOX, BLOCKS_NEVER, PERIOD);
    assert_true(outcome.allowance > 0.92 * PERIOD);
    assert_true(fabs(outcome.rate - RATE) < 0.05);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_wait_for_the_monitor_is_no_overhead),
        cmocka_unit_test(the_time_of_a_copy_is_overhead),
        cmocka_unit_test(without_vsync_late_sleeps_do_not_lower_the_rate),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

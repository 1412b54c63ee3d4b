/* Prints the seconds that the tests' plain recursive escape time takes on two threads.
 *   bench_escape MODEL "OPTIONS" */
#include "gpu/escapes.h"
#include "platform/clock.h"

#include <stdio.h>

int main(int count, char **arguments) {
    if (count != 3)
        return fputs("usage: bench_escape MODEL \"OPTIONS\"\n", stderr), 2;
    TestScene setup;
    test_scene_open(&setup, arguments[1], arguments[2]);
    double started = clock_seconds();
    free(escapes_compute(&setup, 2));
    printf("%.3f\n", clock_seconds() - started);
    test_scene_close(&setup);
    return 0;
}

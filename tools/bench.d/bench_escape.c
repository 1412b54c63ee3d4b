/* Prints the seconds that the tests' plain recursive escape time takes on two threads.
 *   bench_escape MODEL "OPTIONS" */
#include "gpu/escapes.h"
#include "platform/clock.h"

#include <stdio.h>

int main(int count, char **arguments) {
    if (count != 3)
        return fputs("usage: bench_escape MODEL \"OPTIONS\"\n", stderr), 2;
    Easel easel;
    easel_open(&easel, arguments[1], arguments[2]);
    double started = clock_seconds();
    free(escapes_compute(&easel, 2));
    printf("%.3f\n", clock_seconds() - started);
    easel_close(&easel);
    return 0;
}

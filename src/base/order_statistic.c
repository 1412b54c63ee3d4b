#include "base/order_statistic.h"

#include "base/random.h"

/* Hoare's selection. Random pivots keep it fast on sorted values, and stopping at values that equal
 * the pivot keeps it fast on repeated ones. */
double order_statistic(double *values, int count, int index) {
    Random random = {0};
    for (int first = 0, last = count - 1; first < last;) {
        double pivot = values[first + random_below(&random, last - first + 1)];
        int up = first, down = last;
        while (up <= down) {
            while (values[up] < pivot)
                up++;
            while (values[down] > pivot)
                down--;
            if (up <= down) {
                double held = values[up];
                values[up++] = values[down];
                values[down--] = held;
            }
        }
        if (down < index)
            first = up;
        if (index < up)
            last = down;
    }
    return values[index];
}

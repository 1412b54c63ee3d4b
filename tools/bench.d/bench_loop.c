/* The plain chaos game on two threads, each with a histogram of its own: about the most that a
 * processor can do with independent samples. Reads a table of tools/bench.d/models.sh, and prints
 * millions of on-screen samples a second. */
#include "base/random.h"
#include "platform/clock.h"

#include <pthread.h>
#include <stdio.h>

enum { SIDE = 1024, THREADS = 2, STEPS = 1 << 27, MAX_MAPS = 16, CHOICES = 256 };

typedef struct {
    float a, b, c, d, e, f;
} FloatMap;

typedef struct {
    uint64_t seed;
    uint32_t histogram[SIDE * SIDE];
} Worker;

static FloatMap choices[CHOICES]; /* each map as often as its weight asks */
static float left, bottom, scale;
static Worker workers[THREADS];

static void *worker_run(void *argument) {
    Worker *worker = argument;
    Random random = {worker->seed};
    float x = 0, y = 0;
    for (int step = 0; step < STEPS; step += 8) {
        uint64_t bits = random_bits(&random);
        for (int i = 0; i < 8; i++, bits /= CHOICES) {
            const FloatMap *map = &choices[bits % CHOICES];
            float next = map->a * x + map->b * y + map->e;
            y = map->c * x + map->d * y + map->f;
            x = next;
            unsigned column = (unsigned)(int)((x - left) * scale);
            unsigned row = (unsigned)(int)((y - bottom) * scale);
            if (column < SIDE && row < SIDE)
                worker->histogram[row * SIDE + column]++;
        }
    }
    return NULL;
}

int main(void) {
    float x, y, width, reached[MAX_MAPS], total = 0, weight;
    FloatMap maps[MAX_MAPS], map;
    int count = 0;
    if (scanf("%f %f %f", &x, &y, &width) != 3)
        return 1;
    while (count < MAX_MAPS && scanf("%f %f %f %f %f %f %f", &map.a, &map.b, &map.c, &map.d, &map.e,
                                     &map.f, &weight) == 7) {
        maps[count] = map;
        reached[count++] = total += weight;
    }
    if (!count)
        return 1;
    for (int i = 0, m = 0; i < CHOICES; i++) {
        while (m + 1 < count && ((float)i + 0.5f) * total / CHOICES > reached[m])
            m++;
        choices[i] = maps[m];
    }
    left = x - width / 2;
    bottom = y - width / 2;
    scale = SIDE / width;

    double started = clock_seconds(), landed = 0;
    pthread_t threads[THREADS];
    for (int t = 0; t < THREADS; t++) {
        workers[t].seed = hash_mix((uint64_t)t + 1);
        if (pthread_create(&threads[t], NULL, worker_run, &workers[t]) != 0)
            return 1;
    }
    for (int t = 0; t < THREADS; t++) {
        pthread_join(threads[t], NULL);
        for (int i = 0; i < SIDE * SIDE; i++)
            landed += workers[t].histogram[i];
    }
    printf("%.1f\n", landed / (clock_seconds() - started) / 1e6);
    return 0;
}

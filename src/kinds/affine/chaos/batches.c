#include "kinds/affine/chaos/batches.h"

#include "gpu/pass.h"

const Program batch_programs[] = {{"gather", "gather.comp"}, {0}};

enum {
    MAX_WALKERS = 1 << 21,
    MIN_WALKERS = 1 << 15,
    SAMPLES_PER_WALKER = 128,
    /* Small batches come in several copies, or their pattern would repeat in every piece. */
    MAX_COPIES = 16,
    COPIED_WALKERS = 1 << 15,
};

void batches_init(Batches *batches, Gpu *gpu, const Attractor *attractor,
                  const ColorBlend *blends) {
    *batches = (Batches){0};
    pools_init(&batches->pools, gpu, attractor, blends);
}

void batches_free(Batches *batches) {
    pools_free(&batches->pools);
    table_free(&batches->offsets);
    ARRAY_FREE(batches->gathers);
    ARRAY_FREE(batches->gathered);
    resource_free(&batches->table);
    resource_free(&batches->walkers);
}

int batches_round(const Batches *batches, double count) {
    int lanes = batches->pools.gpu->lanes;
    double per_lane = clamp(count, lanes, batches_limit(batches)) / lanes;
    int step = 1 << int_max(ilogb(per_lane) - 1, 0);
    return lanes * step * (int)(per_lane / step + 0.5);
}

int batches_limit(const Batches *batches) {
    return MAX_WALKERS / batches->pools.attractor->graph->state_count;
}

int batches_request(Batches *batches, int state, int size, Random *random) {
    int states = batches->pools.attractor->graph->state_count, lanes = batches->pools.gpu->lanes;
    int copy = random_below(random, int_min(COPIED_WALKERS / size / states, MAX_COPIES));
    int *first = table_at(&batches->offsets,
                          hash_mix((uint64_t)size << 32 | (uint64_t)(state * MAX_COPIES + copy)));
    if (*first)
        return *first - 1;
    *first = batches->walker_count + 1;
    /* The pool's size is not known yet, so `pool`, `start` and `stride` are in whole pools. */
    for (int done = 0; done < size; done += BATCH_CHUNK)
        ARRAY_PUSH(batches->gathers,
                   (Gather){batches->walker_count + done, int_min(size - done, BATCH_CHUNK) / lanes,
                            state, (uint32_t)random_bits(random), (float)done / (float)size,
                            1 / (float)size});
    batches->walker_count += size;
    batches->largest = int_max(size, batches->largest);
    return *first - 1;
}

static void gathers_run(Batches *batches, const Gathers *gathers) {
    Pools *pools = &batches->pools;
    Gpu *gpu = pools->gpu;
    int count = gathers->count;
    buffer_upload(gpu, &batches->table, GL_RGBA32UI, gathers->items,
                  sizeof(Gather) * (size_t)count);
    for (int first = 0; first < count; first += PASS_MAX_GROUPS) {
        GatherPass pass = {first, pools->size};
        pass_dispatch(gpu,
                      &(Pass){batch_programs, PASS_PARAMETERS(pass),
                              .textures = {&batches->table, &pools->walkers},
                              .storage = {&batches->walkers}},
                      int_min(count - first, PASS_MAX_GROUPS), 1);
    }
}

void batches_gather(Batches *batches, double samples, bool draft, Random *random) {
    Pools *pools = &batches->pools;
    Gpu *gpu = pools->gpu;
    int count = batches->gathers.count;
    if (!count)
        return;
    double wanted = double_max(samples / SAMPLES_PER_WALKER,
                               3.0 * batches->largest * pools->attractor->graph->state_count);
    pools_fill(pools, (int)clamp(wanted, MIN_WALKERS, MAX_WALKERS), random_bits(random), draft);
    for (int i = 0; i < count; i++) {
        Gather *gather = &batches->gathers.items[i];
        gather->pool *= pools->size;
        gather->start *= (float)pools->size;
        gather->stride *= (float)pools->size;
    }
    buffer_reserve(gpu, &batches->walkers, GL_RGBA32F,
                   sizeof(Float4) * (size_t)batches->walker_count);
    gathers_run(batches, &batches->gathers);
    Gathers spare = batches->gathered;
    batches->gathered = batches->gathers;
    batches->gathers = spare;
    table_free(&batches->offsets);
    batches->gathers.count = batches->walker_count = batches->largest = 0;
}

/* The batches are also rotated through their pools. A job blurs its n-th sample by the same offset
 * each time, and that offset then moves a point in another part of the piece. */
void batches_regather(Batches *batches, Random *random) {
    Gathers rotated = {0};
    float shift = (float)random_below(random, batches->pools.size);
    for (int i = 0; i < batches->gathered.count; i++) {
        Gather gather = batches->gathered.items[i];
        gather.seed = (uint32_t)random_bits(random);
        gather.start -= shift;
        ARRAY_PUSH(rotated, gather);
    }
    if (rotated.count > 0)
        gathers_run(batches, &rotated);
    ARRAY_FREE(rotated);
}

#include "render/chaos/hands.h"

#include "gpu/pass.h"

enum {
    MOST_WALKERS = 1 << 21,
    FEWEST_WALKERS = 1 << 15,
    SAMPLES_A_WALKER = 128,
    /* Small hands come in several copies, or their pattern would repeat from piece to piece. */
    MOST_COPIES = 16,
    COPIED_WALKERS = 1 << 15,
};

void hands_init(Hands *hands, Gpu *gpu, const Attractor *attractor) {
    *hands = (Hands){0};
    pools_init(&hands->pools, gpu, attractor);
}

void hands_free(Hands *hands) {
    pools_free(&hands->pools);
    table_free(&hands->firsts);
    ARRAY_FREE(hands->deals);
    resource_free(&hands->table);
    resource_free(&hands->walkers);
}

int hands_round(const Hands *hands, double count) {
    int lanes = hands->pools.gpu->lanes;
    double each = clamp(count, lanes, hands_limit(hands)) / lanes;
    int step = 1 << int_max(ilogb(each) - 1, 0);
    return lanes * step * (int)(each / step + 0.5);
}

int hands_limit(const Hands *hands) {
    return MOST_WALKERS / hands->pools.attractor->graph->state_count;
}

int hands_ask(Hands *hands, int state, int size, Random *random) {
    int states = hands->pools.attractor->graph->state_count, lanes = hands->pools.gpu->lanes;
    int copy = random_below(random, int_min(COPIED_WALKERS / size / states, MOST_COPIES));
    int *first = table_at(&hands->firsts,
                          hash_mix((uint64_t)size << 32 | (uint64_t)(state * MOST_COPIES + copy)));
    if (*first)
        return *first - 1;
    *first = hands->walker_count + 1;
    /* The pool's size is not known yet, so `pool`, `start` and `stride` are in whole pools. */
    for (int done = 0; done < size; done += HAND_CHUNK)
        ARRAY_PUSH(hands->deals,
                   (Deal){hands->walker_count + done, int_min(size - done, HAND_CHUNK) / lanes,
                          state, (uint32_t)random_bits(random), (float)done / (float)size,
                          1 / (float)size});
    hands->walker_count += size;
    hands->largest = int_max(size, hands->largest);
    return *first - 1;
}

void hands_deal(Hands *hands, double samples, Random *random) {
    Pools *pools = &hands->pools;
    Gpu *gpu = pools->gpu;
    int count = hands->deals.count;
    if (!count)
        return;
    double wanted = greater(samples / SAMPLES_A_WALKER,
                            3.0 * hands->largest * pools->attractor->graph->state_count);
    pools_fill(pools, (int)clamp(wanted, FEWEST_WALKERS, MOST_WALKERS), random_bits(random));
    for (int i = 0; i < count; i++) {
        Deal *deal = &hands->deals.items[i];
        deal->pool *= pools->size;
        deal->start *= (float)pools->size;
        deal->stride *= (float)pools->size;
    }
    buffer_upload(gpu, &hands->table, GL_RGBA32UI, hands->deals.items,
                  sizeof(Deal) * (size_t)count);
    buffer_reserve(gpu, &hands->walkers, GL_RGBA32F, sizeof(Float4) * (size_t)hands->walker_count);
    for (int first = 0; first < count; first += PASS_MAX_GROUPS) {
        DealPass pass = {first, pools->size};
        pass_dispatch(gpu,
                      &(Pass){PROGRAM_DEAL, PASS_PARAMETERS(pass),
                              .textures = {&hands->table, &pools->walkers},
                              .storage = {&hands->walkers}},
                      int_min(count - first, PASS_MAX_GROUPS), 1);
    }
    table_free(&hands->firsts);
    hands->deals.count = hands->walker_count = hands->largest = 0;
}

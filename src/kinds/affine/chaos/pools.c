#include "kinds/affine/chaos/pools.h"

#include "gpu/pass.h"
#include "render/floats.h"

const Program pool_programs[] = {{"pool", "pool.comp"}, {0}};

enum {
    WORDS_A_STATE = 1024,
    WORDS_IN_ALL = 16384,
    LONGEST_WORD = 100,
    NURSERY_SHRINK = 16, /* the pools converge at a fraction of their size, and grow last */
    SMALLEST_POOL = 64,
    LARGEST_SHARE = 1 << 15, /* keeps an invocation's loop short */
    MOST_STEPS = 300,
};

/* Adds the words below `word` whose probability first falls under `most`, as in Tunstall's code. */
static void words_grow(Pools *pools, Word word, double most, int length) {
    const Attractor *attractor = pools->attractor;
    if (length > 0 && (word.probability <= most || length == LONGEST_WORD)) {
        word.log_ratio = log(double_max(affine_ratio(&word.map), 1e-9));
        ARRAY_PUSH(pools->words, word);
        return;
    }
    const State *state = &attractor->graph->states[word.source];
    for (int e = state->first_edge; e < state->first_edge + state->edge_count; e++) {
        Word next = {.map = affine_compose(&word.map, &attractor->centered[e]),
                     .probability = word.probability * attractor->measure.edges[e].probability,
                     .source = attractor->graph->edges[e].source};
        words_grow(pools, next, most, length + 1);
    }
}

/* Follows the mean logarithm of the contraction since the start, for each state, until the start's
 * error is below the precision that a piece needs. */
static int steps_needed(const Pools *pools) {
    int count = pools->attractor->graph->state_count, steps = 0;
    double *block = NEW(double, 2 * count), *now = block, *next = block + count;
    for (double worst = 0; worst > log(1e-6) && steps < MOST_STEPS; steps++) {
        worst = -INFINITY;
        for (int k = 0; k < count; k++) {
            next[k] = 0;
            for (int w = pools->first_word[k]; w < pools->first_word[k + 1]; w++) {
                const Word *word = &pools->words.items[w];
                next[k] += word->probability * (word->log_ratio + now[word->source]);
            }
            worst = double_max(next[k], worst);
        }
        double *swap = now;
        now = next;
        next = swap;
    }
    free(block);
    return steps + 1;
}

void pools_init(Pools *pools, Gpu *gpu, const Attractor *attractor) {
    const Graph *graph = attractor->graph;
    *pools = (Pools){gpu, attractor, .first_word = NEW(int, graph->state_count + 1)};
    /* The last split multiplies the words by the number of edges. */
    double branching = double_max((double)graph->edge_count / graph->state_count, 4) / 4;
    double wanted =
        double_min(WORDS_A_STATE, (double)WORDS_IN_ALL / graph->state_count) / 2 / branching;
    for (int k = 0; k < graph->state_count; k++) {
        words_grow(pools, (Word){affine_identity(), 1, 0, k}, 1 / double_max(wanted, 1), 0);
        pools->first_word[k + 1] = pools->words.count;
    }
    pools->steps = steps_needed(pools);
}

void pools_free(Pools *pools) {
    ARRAY_FREE(pools->words);
    free(pools->first_word);
    resource_free(&pools->walkers);
    resource_free(&pools->nursery[0]);
    resource_free(&pools->nursery[1]);
    resource_free(&pools->shares);
}

/* Walker i belongs to the word whose stretch of the cumulative probability holds (i + offset) /
 * size. With a random offset each word's expected share is exact. */
static void pools_step(Pools *pools, Resource *source, int source_size, Resource *target, int size,
                       Random *random) {
    ARRAY(Share) shares = {0};
    for (int k = 0; k < pools->attractor->graph->state_count; k++) {
        double reached = random_unit(random);
        for (int w = pools->first_word[k], first = 0; w < pools->first_word[k + 1]; w++) {
            const Word *word = &pools->words.items[w];
            reached += word->probability * size;
            int end = w + 1 == pools->first_word[k + 1] ? size : int_min((int)reached, size);
            Share share = {.source = word->source * source_size};
            rows_store(share.rows, &word->map);
            for (; first < end; first += share.count) {
                share.first = k * size + first;
                share.count = int_min(end - first, LARGEST_SHARE);
                share.seed = (uint32_t)random_bits(random);
                ARRAY_PUSH(shares, share);
            }
        }
    }
    Gpu *gpu = pools->gpu;
    buffer_upload(gpu, &pools->shares, GL_RGBA32UI, shares.items,
                  sizeof(Share) * (size_t)shares.count);
    buffer_reserve(gpu, target, GL_RGBA32F,
                   sizeof(Float4) * (size_t)size * (size_t)pools->attractor->graph->state_count);
    for (int first = 0; first < shares.count; first += PASS_MAX_GROUPS) {
        PoolPass step = {first, source_size};
        pass_dispatch(gpu,
                      &(Pass){pool_programs, PASS_PARAMETERS(step),
                              .textures = {&pools->shares, source}, .storage = {target}},
                      int_min(shares.count - first, PASS_MAX_GROUPS), 1);
    }
    ARRAY_FREE(shares);
}

void pools_fill(Pools *pools, int total, uint64_t seed) {
    const Attractor *attractor = pools->attractor;
    int states = attractor->graph->state_count;
    pools->size = int_max(int_min(total, pools->gpu->limits.buffer_texels) / states, SMALLEST_POOL);

    /* Each pool starts as one point of its set, so no walker is ever off it. */
    Float4 *starts = NEW(Float4, states);
    for (int k = 0; k < states; k++)
        starts[k] =
            float4_make(vec_sub(attractor->bounds[k].point, attractor->bounds[k].center), 1);
    buffer_upload(pools->gpu, &pools->nursery[0], GL_RGBA32F, starts,
                  sizeof *starts * (size_t)states);
    free(starts);

    Random random = {seed};
    int size = 1, young = int_max(pools->size / NURSERY_SHRINK, SMALLEST_POOL), step = 0;
    for (; step < pools->steps - 1; step++, size = young)
        pools_step(pools, &pools->nursery[step % 2], size, &pools->nursery[(step + 1) % 2], young,
                   &random);
    pools_step(pools, &pools->nursery[step % 2], size, &pools->walkers, pools->size, &random);
}

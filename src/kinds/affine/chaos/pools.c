#include "kinds/affine/chaos/pools.h"

#include "gpu/pass.h"
#include "render/floats.h"

const Program pool_programs[] = {{"pool", "pool.comp"}, {0}};

enum {
    WORDS_PER_STATE = 1024,
    TOTAL_WORDS = 16384,
    MAX_WORD_LENGTH = 100,
    BURN_IN_DIVISOR = 16, /* the pools converge at 1/16 of their size, and grow in the last step */
    MIN_POOL = 64,
    MAX_RANGE = 1 << 15, /* keeps an invocation's loop short */
    MAX_STEPS = 300,
};

/* A colour coordinate needs a third of the digits that a point does. One that hardly converges, by
 * the logarithm of a word's ratio, is not waited for. */
static const double COLOR_PRECISION = 3, MIN_COLOR_RATE = -0.5;

/* Of a state's image under a map, beside the set of the state `root`; at most 1. */
static double piece_relative_size(const Attractor *attractor, const Affine *map, int state,
                                  int root) {
    return double_min(
        affine_ratio(map) * attractor->bounds[state].radius / attractor->bounds[root].radius, 1);
}

/* Extends `word` until the probability first falls to `limit`, as in Tunstall's code, and adds the
 * resulting words. */
static void words_grow(Pools *pools, int root, Word word, double limit, int length) {
    const Attractor *attractor = pools->attractor;
    if (length > 0 && (word.probability <= limit || length == MAX_WORD_LENGTH)) {
        word.log_ratio = log(double_max(affine_ratio(&word.map), 1e-9));
        if (pools->blends)
            word.log_ratio = clamp(COLOR_PRECISION * log(fabs(word.color.scale) + 1e-9),
                                   word.log_ratio, double_max(word.log_ratio, MIN_COLOR_RATE));
        ARRAY_PUSH(pools->words, word);
        return;
    }
    const State *state = &attractor->graph->states[word.source];
    for (int e = state->first_edge; e < state->first_edge + state->edge_count; e++) {
        Word next = {.map = affine_compose(&word.map, &attractor->centered[e]),
                     .probability = word.probability * attractor->measure.edges[e].probability,
                     .source = attractor->graph->edges[e].source,
                     .material = word.material,
                     .color = word.color};
        int map = attractor->graph->edges[e].map;
        if (pools->blends && map != MAP_NONE) {
            next.color.offset +=
                word.color.scale * pools->blends[map].speed * pools->blends[map].position;
            next.color.scale *= 1 - pools->blends[map].speed;
        }
        int material = attractor->graph->edges[e].material;
        if (material)
            next.material = material * POOL_MATERIAL_STEPS +
                            (int)((POOL_MATERIAL_STEPS - 1) *
                                  piece_relative_size(attractor, &next.map, next.source, root));
        words_grow(pools, root, next, limit, length + 1);
    }
}

/* Tracks the mean logarithm of the total contraction for each state, until the error of the
 * starting points is below the precision that a piece needs. */
static int steps_needed(const Pools *pools) {
    int count = pools->attractor->graph->state_count, steps = 0;
    double *block = NEW(double, 2 * count), *now = block, *next = block + count;
    for (double worst = 0; worst > log(1e-6) && steps < MAX_STEPS; steps++) {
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

void pools_init(Pools *pools, Gpu *gpu, const Attractor *attractor, const ColorBlend *blends) {
    const Graph *graph = attractor->graph;
    *pools = (Pools){gpu, attractor, blends, .first_word = NEW(int, graph->state_count + 1)};
    /* The last split multiplies the words by the number of edges. */
    double branching = double_max((double)graph->edge_count / graph->state_count, 4) / 4;
    double wanted =
        double_min(WORDS_PER_STATE, (double)TOTAL_WORDS / graph->state_count) / 2 / branching;
    for (int k = 0; k < graph->state_count; k++) {
        words_grow(pools, k, (Word){affine_identity(), 1, 0, k, .color = {0, 1}},
                   1 / double_max(wanted, 1), 0);
        pools->first_word[k + 1] = pools->words.count;
    }
    pools->steps = steps_needed(pools);
}

void pools_free(Pools *pools) {
    ARRAY_FREE(pools->words);
    free(pools->first_word);
    resource_free(&pools->walkers);
    resource_free(&pools->burn_in[0]);
    resource_free(&pools->burn_in[1]);
    resource_free(&pools->ranges);
}

/* Walker i belongs to the word whose interval of the cumulative probability holds (i + offset) /
 * size. With a random offset, each word's expected number of walkers is exact. */
static void pools_step(Pools *pools, Resource *source, int source_size, Resource *target, int size,
                       Random *random) {
    ARRAY(PoolRange) ranges = {0};
    for (int k = 0; k < pools->attractor->graph->state_count; k++) {
        double cumulative = random_unit(random);
        for (int w = pools->first_word[k], first = 0; w < pools->first_word[k + 1]; w++) {
            const Word *word = &pools->words.items[w];
            cumulative += word->probability * size;
            int end = w + 1 == pools->first_word[k + 1] ? size : int_min((int)cumulative, size);
            PoolRange range = {.source = word->source * source_size,
                               .blend =
                                   float4_make(vec(word->color.offset, word->color.scale, 0), 0)};
            rows_store(range.rows, &word->map);
            for (; first < end; first = int_min(first + MAX_RANGE, end)) {
                range.first = k * size + first;
                range.count_and_material = int_min(end - first, MAX_RANGE) | word->material << 16;
                range.seed = (uint32_t)random_bits(random);
                ARRAY_PUSH(ranges, range);
            }
        }
    }
    Gpu *gpu = pools->gpu;
    buffer_upload(gpu, &pools->ranges, GL_RGBA32UI, ranges.items,
                  sizeof(PoolRange) * (size_t)ranges.count);
    buffer_reserve(gpu, target, GL_RGBA32F,
                   sizeof(Float4) * (size_t)size * (size_t)pools->attractor->graph->state_count);
    for (int first = 0; first < ranges.count; first += PASS_MAX_GROUPS) {
        PoolPass step = {first, source_size, pools->blends != NULL};
        pass_dispatch(gpu,
                      &(Pass){pool_programs, PASS_PARAMETERS(step),
                              .textures = {&pools->ranges, source}, .storage = {target}},
                      int_min(ranges.count - first, PASS_MAX_GROUPS), 1);
    }
    ARRAY_FREE(ranges);
}

/* Each pool starts as one point of its set, so no walker is ever off it. */
static void starts_upload(Pools *pools) {
    const Attractor *attractor = pools->attractor;
    int states = attractor->graph->state_count;
    Float4 *starts = NEW(Float4, states);
    for (int k = 0; k < states; k++)
        starts[k] = float4_make(vec_sub(attractor->bounds[k].point, attractor->bounds[k].center),
                                pools->blends ? 0.5 : 0);
    buffer_upload(pools->gpu, &pools->burn_in[0], GL_RGBA32F, starts,
                  sizeof *starts * (size_t)states);
    free(starts);
}

void pools_fill(Pools *pools, int total, uint64_t seed, bool draft) {
    int states = pools->attractor->graph->state_count;
    pools->size = int_max(int_min(total, pools->gpu->limits.buffer_texels) / states, MIN_POOL);
    bool goes_on = draft && pools->converged_size > 0;
    if (!goes_on)
        starts_upload(pools);
    Random random = {seed};
    int size = goes_on ? pools->converged_size : 1;
    int burn_in_size = int_max(pools->size / BURN_IN_DIVISOR, MIN_POOL);
    for (int step = goes_on ? 1 : pools->steps - 1; step > 0; step--, size = burn_in_size) {
        Resource older = pools->burn_in[0];
        pools_step(pools, &older, size, &pools->burn_in[1], burn_in_size, &random);
        pools->burn_in[0] = pools->burn_in[1];
        pools->burn_in[1] = older;
    }
    pools->converged_size = size;
    pools_step(pools, &pools->burn_in[0], size, &pools->walkers, pools->size, &random);
}

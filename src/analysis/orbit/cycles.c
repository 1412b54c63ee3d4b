#include "analysis/orbit/cycles.h"

#include "base/table.h"

enum { MAX_RELATIONS = 200000, MAX_WORK = 100000000 };

/* For each state, a bit for each state to which a word can lead from it. */
typedef struct {
    uint64_t rows[CYCLES_MAX_STATES];
} Relation;

static Relation relation_identity(int states) {
    Relation relation = {{0}};
    for (int k = 0; k < states; k++)
        relation.rows[k] = UINT64_C(1) << k;
    return relation;
}

/* Returns whether anything is related. */
static bool relation_compose(const Relation *first, const Relation *then, int states,
                             Relation *both) {
    uint64_t any = 0;
    for (int k = 0; k < states; k++) {
        uint64_t row = 0;
        for (uint64_t left = first->rows[k]; left; left &= left - 1)
            row |= then->rows[__builtin_ctzll(left)];
        any |= both->rows[k] = row;
    }
    return any;
}

/* Strips states with no successor until none is left, or each that is left has one. */
static bool relation_has_cycle(const Relation *relation, int states) {
    uint64_t alive = ~UINT64_C(0), before = 0;
    while (alive != before) {
        before = alive;
        alive = 0;
        for (int k = 0; k < states; k++)
            alive |= (uint64_t)((relation->rows[k] & before) != 0) << k;
    }
    return alive;
}

/* A relation for each named map, for free(). */
static Relation *letters_relate(const Graph *graph, int period, Error *error) {
    if (period > CYCLES_MAX_PERIOD || graph->state_count > CYCLES_MAX_STATES) {
        error_format(error, "cycles are found up to a period of %d, in models of up to %d states",
                     CYCLES_MAX_PERIOD, CYCLES_MAX_STATES);
        return NULL;
    }
    Relation *letters = NEW(Relation, graph->named_count);
    for (int m = 0; m < graph->named_count; m++) {
        for (int k = 0; k < graph->state_count; k++) {
            bool states[CYCLES_MAX_STATES] = {0};
            states[k] = true;
            states_step(graph, states, m);
            for (int j = 0; j < graph->state_count; j++)
                letters[m].rows[k] |= (uint64_t)states[j] << j;
        }
    }
    return letters;
}

/* All words of one length that have the same relation. */
typedef struct {
    Relation relation;
    uint64_t words;
} WordClass;

typedef ARRAY(WordClass) WordClasses;

/* Fails if a count overflows or there are too many classes. */
static bool classes_extend(WordClasses *classes, const Graph *graph, const Relation *letters,
                           double *work) {
    WordClasses longer = {0};
    Table known = {0};
    *work += (double)classes->count * graph->named_count * graph->state_count;
    bool fits = *work < MAX_WORK;
    for (int i = 0; i < classes->count && fits; i++) {
        for (int m = 0; m < graph->named_count && fits; m++) {
            WordClass next = {0};
            if (!relation_compose(&classes->items[i].relation, &letters[m], graph->state_count,
                                  &next.relation))
                continue;
            uint64_t key = 0;
            for (int k = 0; k < graph->state_count; k++)
                key = hash_combine(key, next.relation.rows[k]);
            int *slot = table_at(&known, key);
            if (!*slot || !longer.items) {
                ARRAY_PUSH(longer, next);
                *slot = longer.count;
            }
            uint64_t *words = &longer.items[*slot - 1].words;
            fits = !__builtin_add_overflow(*words, classes->items[i].words, words) &&
                   longer.count < MAX_RELATIONS;
        }
    }
    table_free(&known);
    ARRAY_FREE(*classes);
    *classes = longer;
    return fits;
}

/* A periodic word of length n is one of the d rotations of a cycle whose minimal period d divides
 * n. */
bool cycles_count(const Graph *graph, int period, uint64_t *counts, Error *error) {
    Relation *letters = letters_relate(graph, period, error);
    WordClasses classes = {0};
    ARRAY_PUSH(classes,
               (WordClass){relation_identity(int_min(graph->state_count, CYCLES_MAX_STATES)), 1});
    bool fits = letters;
    double work = 0;
    for (int n = 1; n <= period && fits; n++) {
        uint64_t words = 0;
        fits = classes_extend(&classes, graph, letters, &work);
        for (int i = 0; i < classes.count && fits; i++)
            if (relation_has_cycle(&classes.items[i].relation, graph->state_count))
                fits = !__builtin_add_overflow(words, classes.items[i].words, &words);
        for (int d = 1; d < n; d++)
            words -= n % d ? 0 : (uint64_t)d * counts[d];
        counts[n] = words / (uint64_t)n;
        if (!fits)
            error_format(
                error,
                "the words of period %d are too many to count; the limit for this model is %d", n,
                n - 1);
    }
    ARRAY_FREE(classes);
    free(letters);
    return fits;
}

typedef struct {
    const Graph *graph;
    const Relation *letters;
    int period;
    bool (*visit)(void *context, const Letters *word);
    void *context;
    Letters word;
} LyndonSearch;

/* Fredricksen, Kessler and Maiorana's recursion for Lyndon words, which come before all their
 * rotations. `repeat` is the length of the longest prefix that is a Lyndon word. */
static bool lyndon_extend(LyndonSearch *search, const Relation *so_far, int repeat) {
    Letters *word = &search->word;
    int states = search->graph->state_count, length = word->count;
    if (length == search->period)
        return repeat != length || !relation_has_cycle(so_far, states) ||
               search->visit(search->context, word);
    int least = length ? word->items[length - repeat] : 0;
    bool proceed = true;
    for (int m = least; m < search->graph->named_count && proceed; m++) {
        Relation next;
        if (!relation_compose(so_far, &search->letters[m], states, &next))
            continue;
        ARRAY_PUSH(*word, m);
        proceed = lyndon_extend(search, &next, length && m == least ? repeat : length + 1);
        word->count--;
    }
    return proceed;
}

bool cycles_visit(const Graph *graph, int period, bool (*visit)(void *context, const Letters *word),
                  void *context, Error *error) {
    Relation *letters = letters_relate(graph, period, error);
    if (!letters)
        return false;
    LyndonSearch search = {graph, letters, period, visit, context};
    Relation start = relation_identity(graph->state_count);
    lyndon_extend(&search, &start, 1);
    ARRAY_FREE(search.word);
    free(letters);
    return true;
}

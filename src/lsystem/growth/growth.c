#include "lsystem/growth/growth.h"

#include "lsystem/built_word.h"
#include "lsystem/growth/growth_matrix.h"
#include "lsystem/population.h"
#include "lsystem/rules.h"

enum { MOST_EFFORT = 10000000, MOST_COHORTS = 200000, SAMPLED_STEPS = 512, SAMPLED_WORK = 3000000 };

/* Follows a derivation's counts, a step at a time. */
typedef struct {
    const Lsystem *system;
    unsigned *deciding;
    Population population;
    BuiltWord word;        /* instead, if the system has contexts */
    ARRAY(double) lengths; /* of each step so far, uninterpreted */
    int step;
    int64_t effort;
    double work;
} Follower;

/* Also adds each symbol's count to `symbols`, unless that is NULL. */
static Count population_count(const Population *population, Count *symbols) {
    Count length = COUNT_ZERO;
    for (int i = 0; i < population->cohorts.count; i++) {
        const Cohort *cohort = &population->cohorts.items[i];
        count_add(&length, cohort->count);
        if (symbols)
            count_add(&symbols[cohort->symbol], cohort->count);
    }
    return length;
}

static Count word_count(const BuiltWord *word, bool interpret, Count *symbols) {
    const Lsystem *system = word->system;
    int64_t length = 0, *counts = NEW(int64_t, system->symbol_count + 1);
    for (int i = 0; i < word->cells.count; i++) {
        int symbol = word->cells.items[i].symbol;
        const Production *rule = NULL;
        if (interpret && system->symbols[symbol].interpreted) {
            Module module;
            built_word_module(word, i, &module);
            rule =
                rule_choose(&system->interpretation, symbol,
                            rewriting_hash(module.hash, STEPS_INTERPRETED), module_fits, &module);
        }
        counts[symbol] += !rule;
        for (int k = 0; rule && k < rule->successor.count; k++)
            counts[rule->successor.items[k].symbol]++;
    }
    for (int s = 0; s < system->symbol_count; s++) {
        length += counts[s];
        if (symbols)
            symbols[s] = (Count){(double)counts[s], (Whole)counts[s], true};
    }
    free(counts);
    return (Count){(double)length, (Whole)length, true};
}

static Population follower_rewrite(Follower *follower, const RuleTable *rules, double *work) {
    Population next = {follower->system, follower->deciding};
    for (int i = 0; i < follower->population.cohorts.count && next.cohorts.count <= MOST_COHORTS &&
                    next.effort <= MOST_EFFORT;
         i++)
        *work += population_add_successors(&next, &follower->population.cohorts.items[i], rules, 0);
    follower->effort += next.effort + 10; /* a step costs something even if little is in it */
    return next;
}

static bool population_is_complete(const Population *population) {
    return population->cohorts.count <= MOST_COHORTS && population->effort <= MOST_EFFORT;
}

/* Clears `complete` if interpreting was too much work, and is left out. */
static Count follower_count(Follower *follower, bool interpret, Count *symbols, bool *complete) {
    const Lsystem *system = follower->system;
    if (system->contextual)
        return word_count(&follower->word, interpret, symbols);
    if (!interpret || system->interpretation.first[system->symbol_count] == 0)
        return population_count(&follower->population, symbols);
    double work = 0;
    Population drawn = follower_rewrite(follower, &system->interpretation, &work);
    *complete &= population_is_complete(&drawn);
    Count length =
        population_count(population_is_complete(&drawn) ? &drawn : &follower->population, symbols);
    population_clear(&drawn);
    return length;
}

static double follower_note_length(Follower *follower) {
    double length = follower->system->contextual
                        ? follower->word.cells.count
                        : population_count(&follower->population, NULL).value;
    ARRAY_PUSH(follower->lengths, length);
    return length;
}

static Follower follower_open(const Lsystem *system, uint64_t seed) {
    Follower follower = {system, arguments_find_deciding(system)};
    follower.population = (Population){system, follower.deciding};
    if (system->contextual)
        built_word_open(&follower.word, system, seed);
    else
        population_add_axioms(&follower.population);
    follower.work = follower_note_length(&follower);
    return follower;
}

static void follower_close(Follower *follower) {
    population_clear(&follower->population);
    built_word_close(&follower->word);
    ARRAY_FREE(follower->lengths);
    free(follower->deciding);
}

/* Fails where going on is too much work. Only a contextual system then fills the error. */
static bool follower_advance(Follower *follower, Error *error) {
    const Lsystem *system = follower->system;
    if (system->contextual) {
        if (follower->step == DERIVE_MAX_STEPS || !built_word_rewrite(&follower->word, error))
            return false;
        follower->work = follower->word.cells.count;
    } else {
        if (follower->effort > MOST_EFFORT)
            return false;
        Population next = follower_rewrite(
            follower, &system->tables[follower->step % system->table_count], &follower->work);
        bool complete = population_is_complete(&next);
        population_clear(complete ? &follower->population : &next);
        if (!complete)
            return false;
        follower->population = next;
    }
    follower->step++;
    follower_note_length(follower);
    return true;
}

/* The length seems to go as step^degree * rate^step, with one of the two factors constant. */
typedef struct {
    double rate, degree;
} Trend;

/* From step n/4 to n/2 to n, the logarithm of a power rises by equal amounts, and that of an
 * exponential by twice as much the second time. */
static Trend follower_trend(const Follower *follower) {
    const double *lengths = follower->lengths.items;
    int last = follower->step;
    while (last > 0 && lengths[last] > 1e290)
        last--;
    if (lengths[last] == 0 || last == 0)
        return (Trend){lengths[last] > 0};
    int half = last / 2;
    double late = log(lengths[last] / lengths[half]),
           early = log(lengths[half] / lengths[half / 2]);
    if (late > 1 && (late > 1.5 * early || last < 16))
        return (Trend){exp(late / (last - half))};
    return (Trend){1, double_max(late, 0) / log(2)};
}

static double trend_factor(Trend trend, int from, int to) {
    return pow(trend.rate, to - from) * pow((to + 1.0) / (from + 1.0), trend.degree);
}

static Count count_estimate(Count count, double factor) {
    return (Count){count.value > 0 && factor > 0 ? round(count.value * factor) : 0};
}

void word_counts_find(WordCounts *counts, const Lsystem *system, DeriveRequest request) {
    Follower follower = follower_open(system, request.seed);
    Error ignored;
    while (follower.step < request.steps && follower.lengths.items[follower.step] > 0 &&
           follower_advance(&follower, &ignored))
        ;
    bool complete = follower.step == request.steps || follower.lengths.items[follower.step] == 0;
    *counts = (WordCounts){.symbols = NEW(Count, system->symbol_count + 1)};
    for (int s = 0; s < system->symbol_count; s++)
        counts->symbols[s] = COUNT_ZERO;
    counts->length = follower_count(&follower, request.interpret, counts->symbols, &complete);
    counts->work = double_max(follower.work, counts->length.value);
    bool random = system->stochastic || system->axiom_count > 1 ||
                  (system->interpretation_varies && !counts->length.is_whole);
    if (!complete) {
        double factor = trend_factor(follower_trend(&follower), follower.step, request.steps);
        counts->certainty = CERTAINTY_ESTIMATED;
        counts->length = count_estimate(counts->length, factor);
        counts->work *= double_max(factor, 1);
        for (int s = 0; s < system->symbol_count; s++)
            counts->symbols[s] = count_estimate(counts->symbols[s], factor);
    } else if (random && !system->contextual) {
        counts->certainty = CERTAINTY_EXPECTED;
    }
    follower_close(&follower);
}

void word_counts_free(WordCounts *counts) {
    free(counts->symbols);
    *counts = (WordCounts){0};
}

void count_format(Count count, Text *text) {
    if (!count.is_whole) {
        text_printf(text, "%.15g", count.value);
        return;
    }
    char digits[40];
    size_t start = sizeof digits;
    do
        digits[--start] = (char)('0' + (int)(count.whole % 10));
    while ((count.whole /= 10) > 0);
    text_add(text, digits + start, sizeof digits - start);
}

Growth growth_find(const Lsystem *system) {
    Growth growth;
    if (growth_matrix_rate(system, &growth))
        return growth;
    Follower follower = follower_open(system, 0);
    Error ignored;
    while (follower.step < SAMPLED_STEPS &&
           follower.word.work + follower.word.cells.count < SAMPLED_WORK &&
           follower_advance(&follower, &ignored))
        ;
    double rate = follower_trend(&follower).rate;
    follower_close(&follower);
    return (Growth){rate == 0  ? GROWTH_TERMINATING
                    : rate > 1 ? GROWTH_EXPLOSIVE
                               : GROWTH_LIMITED,
                    rate, CERTAINTY_ESTIMATED};
}

const char *growth_class_name(GrowthClass kind) {
    static const char *const names[] = {"terminating", "limited", "explosive"};
    return names[kind];
}

/* Fills the error if the answer is less than was asked for. */
static int largest_step_find(const Lsystem *system, DeriveRequest request, double most,
                             Error *error) {
    int last = int_min(request.steps, DERIVE_MAX_STEPS), step = 0, from = 0;
    Follower follower = follower_open(system, request.seed);
    bool complete = true, following = true, buildable = true;
    double length = 0, known = 0;
    Trend trend = {0};
    for (; step <= last; step++) {
        if (following && step > 0 && !follower_advance(&follower, error)) {
            following = false;
            buildable = !system->contextual;
            trend = follower_trend(&follower);
        }
        if (following) {
            known = follower_count(&follower, request.interpret, NULL, &complete).value;
            from = step;
        }
        length = known * trend_factor(trend, from, step);
        if (length > most || !buildable)
            break;
    }
    follower_close(&follower);
    int largest = int_max(step - 1, 0);
    if (buildable && step <= last)
        error_format(error,
                     "step %d would have about %.3g symbols, past the limit of %.0f; the largest "
                     "step that fits is %d",
                     step, length, most, largest);
    else if (buildable && last < request.steps)
        error_format(error, "%d steps are past the limit; the largest step that fits is %d",
                     request.steps, largest);
    return largest;
}

int growth_largest_step(const Lsystem *system, DeriveRequest request, double most_modules) {
    Error ignored;
    return largest_step_find(system, request, most_modules, &ignored);
}

bool growth_check(const Lsystem *system, DeriveRequest request, double most_modules, Error *error) {
    return largest_step_find(system, request, most_modules, error) == request.steps;
}

#include "lsystem/growth/growth.h"

#include "lsystem/built_word.h"
#include "lsystem/growth/growth_matrix.h"
#include "lsystem/population.h"
#include "lsystem/rules.h"

#include <string.h>

enum { MAX_EFFORT = 10000000, MAX_KINDS = 200000, SAMPLED_STEPS = 512, SAMPLED_WORK = 3000000 };

/* Counts the modules of a derivation, one step at a time. */
typedef struct {
    const Lsystem *system;
    unsigned *deciding;
    Population population;
    BuiltWord word;        /* replaces the population if the system has contexts */
    ARRAY(double) lengths; /* of each step so far, uninterpreted */
    int step;
    int64_t effort;
    double work;
} StepCounter;

/* Also adds each symbol's count to `symbols`, unless that is NULL. */
static Count population_count(const Population *population, Count *symbols) {
    Count length = COUNT_ZERO;
    for (int i = 0; i < population->kinds.count; i++) {
        const KindCount *kind = &population->kinds.items[i];
        count_add(&length, kind->count);
        if (symbols)
            count_add(&symbols[kind->symbol], kind->count);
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

static Population counter_rewrite(StepCounter *counter, const Population *population,
                                  const RuleTable *rules, double *work) {
    Population next = {counter->system, counter->deciding};
    for (int i = 0;
         i < population->kinds.count && next.kinds.count <= MAX_KINDS && next.effort <= MAX_EFFORT;
         i++)
        *work += population_add_successors(&next, &population->kinds.items[i], rules, 0);
    counter->effort += next.effort + 10; /* a step costs something even if little is in it */
    return next;
}

static bool population_is_complete(const Population *population) {
    return population->kinds.count <= MAX_KINDS && population->effort <= MAX_EFFORT;
}

static Population word_population(const StepCounter *counter) {
    Population population = {counter->system, counter->deciding};
    for (int i = 0; i < counter->word.cells.count && population.kinds.count <= MAX_KINDS; i++) {
        Module module;
        built_word_module(&counter->word, i, &module);
        KindCount kind = {module.symbol, module.argument_count, .count = COUNT_ONE};
        memcpy(kind.arguments, module.arguments, sizeof(double) * (size_t)module.argument_count);
        population_add(&population, kind);
    }
    population.effort = 0;
    return population;
}

static int longest_successor(const Lsystem *system, const RuleTable *rules) {
    int longest = 1;
    for (int i = 0; i < rules->first[system->symbol_count]; i++)
        longest = int_max(rules->rules[i].successor.count, longest);
    return longest;
}

/* Clears `complete` if it is too much work. The last level of rules is then left out, and any
 * others count as their longest successor. */
static Count interpreted_count(StepCounter *counter, const Population *word, Count *symbols,
                               bool *complete) {
    const Lsystem *system = counter->system;
    Population drawn = {0};
    int left = system->interpretation_depth;
    for (int64_t effort = 0; left > 0 && effort <= MAX_EFFORT; left--, word = &drawn) {
        double work = 0;
        Population next = counter_rewrite(counter, word, &system->interpretation, &work);
        effort += next.effort;
        bool counted = population_is_complete(&next);
        population_clear(counted ? &drawn : &next);
        if (!counted)
            break;
        drawn = next;
    }
    Count length = population_count(word, symbols);
    population_clear(&drawn);
    *complete &= left == 0;
    double factor =
        left > 1 ? pow(longest_successor(system, &system->interpretation), left - 1) : 1;
    return factor > 1 ? (Count){length.value * factor} : length;
}

static Count counter_count(StepCounter *counter, bool interpret, Count *symbols, bool *complete) {
    const Lsystem *system = counter->system;
    interpret &= system->interpretation.first[system->symbol_count] > 0;
    if (!system->contextual)
        return interpret ? interpreted_count(counter, &counter->population, symbols, complete)
                         : population_count(&counter->population, symbols);
    if (!interpret || system->interpretation_depth == 1)
        return word_count(&counter->word, interpret, symbols);
    Population word = word_population(counter);
    Count length = interpreted_count(counter, &word, symbols, complete);
    population_clear(&word);
    return length;
}

static double counter_record_length(StepCounter *counter) {
    double length = counter->system->contextual
                        ? counter->word.cells.count
                        : population_count(&counter->population, NULL).value;
    ARRAY_PUSH(counter->lengths, length);
    return length;
}

static StepCounter counter_open(const Lsystem *system, uint64_t seed) {
    StepCounter counter = {system, arguments_find_deciding(system)};
    counter.population = (Population){system, counter.deciding};
    if (system->contextual)
        built_word_open(&counter.word, system, seed);
    else
        population_add_axioms(&counter.population);
    counter.work = counter_record_length(&counter);
    return counter;
}

static void counter_close(StepCounter *counter) {
    population_clear(&counter->population);
    built_word_close(&counter->word);
    ARRAY_FREE(counter->lengths);
    free(counter->deciding);
}

/* Fails if another step is too much work. Only a contextual system then fills in the error. */
static bool counter_advance(StepCounter *counter, Error *error) {
    const Lsystem *system = counter->system;
    if (system->contextual) {
        if (counter->step == DERIVE_MAX_STEPS || !built_word_rewrite(&counter->word, error))
            return false;
        counter->work = counter->word.cells.count;
    } else {
        if (counter->effort > MAX_EFFORT)
            return false;
        Population next =
            counter_rewrite(counter, &counter->population,
                            &system->tables[counter->step % system->table_count], &counter->work);
        bool complete = population_is_complete(&next);
        population_clear(complete ? &counter->population : &next);
        if (!complete)
            return false;
        counter->population = next;
    }
    counter->step++;
    counter_record_length(counter);
    return true;
}

/* A fit of the length to step^degree * rate^step, in which the degree is 0 or the rate is 1. */
typedef struct {
    double rate, degree;
} GrowthTrend;

/* From step n/4 to n/2 to n, the logarithm of a power rises by equal amounts, and that of an
 * exponential by twice as much the second time. */
static GrowthTrend counter_trend(const StepCounter *counter) {
    const double *lengths = counter->lengths.items;
    int last = counter->step;
    while (last > 0 && lengths[last] > 1e290)
        last--;
    if (lengths[last] == 0 || last == 0)
        return (GrowthTrend){lengths[last] > 0};
    int half = last / 2;
    double late = log(lengths[last] / lengths[half]),
           early = log(lengths[half] / lengths[half / 2]);
    if (late > 1 && (late > 1.5 * early || last < 16))
        return (GrowthTrend){exp(late / (last - half))};
    return (GrowthTrend){1, double_max(late, 0) / log(2)};
}

static double trend_factor(GrowthTrend trend, int from, int to) {
    return pow(trend.rate, to - from) * pow((to + 1.0) / (from + 1.0), trend.degree);
}

static Count count_estimate(Count count, double factor) {
    return (Count){count.value > 0 && factor > 0 ? round(count.value * factor) : 0};
}

void word_counts_find(WordCounts *counts, const Lsystem *system, DeriveRequest request) {
    StepCounter counter = counter_open(system, request.seed);
    Error ignored;
    while (counter.step < request.steps && counter.lengths.items[counter.step] > 0 &&
           counter_advance(&counter, &ignored))
        ;
    bool complete = counter.step == request.steps || counter.lengths.items[counter.step] == 0;
    *counts = (WordCounts){.symbols = NEW(Count, system->symbol_count + 1)};
    for (int s = 0; s < system->symbol_count; s++)
        counts->symbols[s] = COUNT_ZERO;
    counts->length = counter_count(&counter, request.interpret, counts->symbols, &complete);
    counts->work = double_max(counter.work, counts->length.value);
    bool random = system->stochastic || system->axiom_count > 1 ||
                  (system->interpretation_varies && !counts->length.is_whole);
    if (!complete) {
        double factor = trend_factor(counter_trend(&counter), counter.step, request.steps);
        counts->certainty = CERTAINTY_ESTIMATED;
        counts->length = count_estimate(counts->length, factor);
        counts->work *= double_max(factor, 1);
        for (int s = 0; s < system->symbol_count; s++)
            counts->symbols[s] = count_estimate(counts->symbols[s], factor);
    } else if (random && !system->contextual) {
        counts->certainty = CERTAINTY_EXPECTED;
    }
    counter_close(&counter);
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
    StepCounter counter = counter_open(system, 0);
    Error ignored;
    while (counter.step < SAMPLED_STEPS &&
           counter.word.work + counter.word.cells.count < SAMPLED_WORK &&
           counter_advance(&counter, &ignored))
        ;
    double rate = counter_trend(&counter).rate;
    counter_close(&counter);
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
    StepCounter counter = counter_open(system, request.seed);
    bool complete = true, counting = true, buildable = true;
    double length = 0, known = 0;
    GrowthTrend trend = {0};
    for (; step <= last; step++) {
        if (counting && step > 0 && !counter_advance(&counter, error)) {
            counting = false;
            buildable = !system->contextual;
            trend = counter_trend(&counter);
        }
        if (counting) {
            known = counter_count(&counter, request.interpret, NULL, &complete).value;
            from = step;
        }
        length = known * trend_factor(trend, from, step);
        if (length > most || !buildable)
            break;
    }
    counter_close(&counter);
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

int growth_largest_step(const Lsystem *system, DeriveRequest request, double max_modules) {
    Error ignored;
    return largest_step_find(system, request, max_modules, &ignored);
}

bool growth_check(const Lsystem *system, DeriveRequest request, double max_modules, Error *error) {
    return largest_step_find(system, request, max_modules, error) == request.steps;
}

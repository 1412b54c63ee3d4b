#include "lsystem/growth/growth_scheme.h"

#include "lsystem/population.h"
#include "lsystem/rules.h"

#include <float.h>
#include <string.h>

enum { MAX_EFFORT = 2000000, MAX_WEIGHT_LIMBS = 64 };

double fraction_value(const mpq_t fraction) {
    size_t numerator = mpz_sizeinbase(mpq_numref(fraction), 2),
           denominator = mpz_sizeinbase(mpq_denref(fraction), 2);
    if (numerator <= DBL_MANT_DIG && denominator <= DBL_MANT_DIG) /* GMP would round towards zero */
        return mpz_get_d(mpq_numref(fraction)) / mpz_get_d(mpq_denref(fraction));
    return numerator >= denominator + DBL_MAX_EXP - 1 ? copysign(INFINITY, mpq_sgn(fraction))
                                                      : mpq_get_d(fraction);
}

/* Recovers the fraction that a double stands for: the first convergent of its continued fraction
 * that is within rounding error of it. So 0.1 becomes 1/10, and 0.333... becomes 1/3. */
static void fraction_recover(mpq_t fraction, double number) {
    double numerator[2] = {0, 1}, denominator[2] = {1, 0};
    for (long double rest = number; denominator[1] < 1e15;) {
        double whole = (double)floorl(rest), p = whole * numerator[1] + numerator[0],
               q = whole * denominator[1] + denominator[0];
        if (q < 1e15 && fabs(p / q - number) <= 4 * DBL_EPSILON * number) {
            mpz_set_d(mpq_numref(fraction), p);
            mpz_set_d(mpq_denref(fraction), q);
            return;
        }
        numerator[0] = numerator[1], numerator[1] = p;
        denominator[0] = denominator[1], denominator[1] = q;
        rest = 1 / (rest - whole);
    }
    mpq_set_d(fraction, number);
}

typedef struct {
    Scheme *scheme;
    Population population;
    SchemeRow row;                  /* that is being filled */
    mpq_t total;                    /* of its words' weights */
    int entry_of[SCHEME_MAX_KINDS]; /* an index in the row, plus one */
} SchemeBuilder;

static bool word_add(SchemeBuilder *builder, const int *kinds, int count, double weight) {
    SchemeRow *row = &builder->row;
    ARRAY_PUSH(row->words, (SchemeWord){weight, kinds, count});
    mpq_t share;
    mpq_init(share);
    fraction_recover(share, weight);
    mpq_add(builder->total, builder->total, share);
    for (int i = 0; i < count; i++) {
        int *number = &builder->entry_of[kinds[i]];
        if (!*number) {
            ARRAY_PUSH(row->entries, (SchemeEntry){kinds[i]});
            *number = row->entries.count;
            mpq_init(row->entries.items[*number - 1].mean);
        }
        mpq_ptr mean = row->entries.items[*number - 1].mean;
        mpq_add(mean, mean, share);
        builder->population.effort += (int64_t)mpz_size(mpq_denref(mean));
    }
    mpq_clear(share);
    return builder->population.effort <= MAX_EFFORT &&
           mpz_size(mpq_denref(builder->total)) <= MAX_WEIGHT_LIMBS;
}

static bool phrase_add(SchemeBuilder *builder, Phrase phrase, const double *variables, int table,
                       double weight) {
    int *kinds = ARENA_NEW(&builder->scheme->arena, int, phrase.count + 1);
    for (int i = 0; i < phrase.count; i++) {
        KindCount kind = {phrase.items[i].symbol, phrase.items[i].argument_count, table};
        item_evaluate(&phrase.items[i], variables, kind.arguments);
        kinds[i] = population_add(&builder->population, kind);
        if (kinds[i] >= SCHEME_MAX_KINDS)
            return false;
    }
    return word_add(builder, kinds, phrase.count, weight);
}

static bool successors_add(SchemeBuilder *builder, KindCount kind) {
    const Lsystem *system = builder->population.system;
    const RuleTable *table = &system->tables[kind.table];
    kind.table = (kind.table + 1) % system->table_count;
    for (int r = table->first[kind.symbol]; r < table->first[kind.symbol + 1]; r++) {
        const Production *rule = &table->rules[r];
        bool certain = rule->probability == 0;
        if ((certain && builder->row.words.count > 0) ||
            !rule_fits(rule, kind.argument_count, kind.arguments))
            continue;
        if (!phrase_add(builder, rule->successor, kind.arguments, kind.table,
                        certain ? 1 : rule->probability))
            return false;
        if (certain)
            break;
    }
    if (builder->row.words.count > 0)
        return true;
    int *same = ARENA_NEW(&builder->scheme->arena, int, 1);
    *same = population_add(&builder->population, kind);
    return *same < SCHEME_MAX_KINDS && word_add(builder, same, 1, 1);
}

/* Returns the row that was being filled, with its weights normalized to probabilities, and starts a
 * new one. */
static SchemeRow row_finish(SchemeBuilder *builder, const char *name) {
    SchemeRow row = builder->row;
    row.name = name;
    for (int i = 0; i < row.entries.count; i++)
        mpq_div(row.entries.items[i].mean, row.entries.items[i].mean, builder->total);
    for (int i = 0; i < row.words.count; i++)
        row.words.items[i].probability /= fraction_value(builder->total);
    builder->row = (SchemeRow){0};
    mpq_set_ui(builder->total, 0, 1);
    memset(builder->entry_of, 0, sizeof builder->entry_of);
    return row;
}

static const char *kind_name(SchemeBuilder *builder, const KindCount *kind) {
    const Lsystem *system = builder->population.system;
    const Symbol *symbol = &system->symbols[kind->symbol];
    Text text = {0};
    text_printf(&text, "%s", symbol->spelling);
    for (int i = 0; !symbol->attached && i < kind->argument_count; i++) {
        text_printf(&text, i ? "," : "(");
        if (builder->population.deciding[kind->symbol] >> i & 1)
            text_add_number(&text, kind->arguments[i]);
        else
            text_printf(&text, "_");
        text_printf(&text, "%s", i + 1 == kind->argument_count ? ")" : "");
    }
    if (system->table_count > 1)
        text_printf(&text, "@%d", kind->table + 1);
    const char *name = arena_text(&builder->scheme->arena, text.bytes, text.length);
    text_free(&text);
    return name;
}

bool scheme_build(Scheme *scheme, const Lsystem *system, Error *error) {
    *scheme = (Scheme){0};
    if (system->contextual)
        return error_set(error, "a system with contexts has no growth matrix");
    unsigned *deciding = arguments_find_deciding(system);
    SchemeBuilder builder = {scheme, {system, deciding}};
    mpq_init(builder.total);
    bool good = true;
    for (int i = 0; good && i < system->axiom_count; i++)
        good = phrase_add(&builder, system->axioms[i].word, NULL, 0, system->axioms[i].probability);
    scheme->axiom = row_finish(&builder, "axiom");
    for (int k = 0; good && k < builder.population.kinds.count; k++) {
        KindCount kind = builder.population.kinds.items[k];
        good = successors_add(&builder, kind);
        ARRAY_PUSH(scheme->rows, row_finish(&builder, kind_name(&builder, &kind)));
    }
    if (builder.population.kinds.count > SCHEME_MAX_KINDS)
        error_format(error, "the growth matrix is past the limit of %d rows", SCHEME_MAX_KINDS);
    else if (!good)
        error_format(error, "the growth matrix is past the limit of work for exact fractions");
    if (!good)
        scheme_free(scheme);
    mpq_clear(builder.total);
    population_clear(&builder.population);
    free(deciding);
    return good;
}

static void row_free(SchemeRow *row) {
    for (int i = 0; i < row->entries.count; i++)
        mpq_clear(row->entries.items[i].mean);
    ARRAY_FREE(row->entries);
    ARRAY_FREE(row->words);
}

void scheme_free(Scheme *scheme) {
    for (int k = 0; k < scheme->rows.count; k++)
        row_free(&scheme->rows.items[k]);
    row_free(&scheme->axiom);
    ARRAY_FREE(scheme->rows);
    arena_free(&scheme->arena);
}

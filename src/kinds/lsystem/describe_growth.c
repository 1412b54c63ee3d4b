#include "kinds/lsystem/describe_growth.h"

#include "lsystem/growth/growth_function.h"

#include <string.h>

enum { MAX_ROWS_SHOWN = 24 };

/* Frees the text. */
static cJSON *string_take(Text *text) {
    cJSON *string = cJSON_CreateString(text_string(text));
    text_free(text);
    return string;
}

static void recurrence_add(cJSON *growth, const GrowthFunction *function, bool json) {
    Text formula = {0};
    text_printf(&formula, "f(n) =");
    bool begun = false;
    for (int i = 0; i < function->order; i++) {
        double coefficient = function->coefficients[i];
        if (coefficient == 0)
            continue;
        text_printf(&formula, " %s", coefficient < 0 ? "- " : begun ? "+ " : "");
        if (fabs(coefficient) != 1)
            text_printf(&formula, "%.15g ", fabs(coefficient));
        text_printf(&formula, "f(n-%d)", i + 1);
        begun = true;
    }
    text_printf(&formula, "%s for n >= %d", begun ? "" : " 0", function->order);
    if (json)
        cJSON_AddItemToObject(growth, "recurrence",
                              cJSON_CreateDoubleArray(function->coefficients, function->order));
    cJSON_AddItemToObject(growth, json ? "formula" : "recurrence", string_take(&formula));
}

/* A scheme in which each kind is replaced by the representative of its class. */
typedef struct {
    const Scheme *scheme;
    int representatives[SCHEME_MAX_KINDS];
    int columns[SCHEME_MAX_KINDS], column_count; /* one for each representative */
} MergedScheme;

/* If `representatives` is NULL, each kind represents itself. */
static MergedScheme merged_scheme_make(const Scheme *scheme, const int *representatives) {
    MergedScheme merged = {scheme};
    for (int k = 0; k < scheme->rows.count; k++) {
        int representative = merged.representatives[k] = representatives ? representatives[k] : k;
        merged.columns[k] =
            representative == k ? merged.column_count++ : merged.columns[representative];
    }
    return merged;
}

static cJSON *row_report(const MergedScheme *merged, const SchemeRow *row) {
    double means[SCHEME_MAX_KINDS] = {0};
    for (int i = 0; i < row->entries.count; i++)
        means[merged->columns[row->entries.items[i].kind]] +=
            fraction_value(row->entries.items[i].mean);
    return cJSON_CreateDoubleArray(means, merged->column_count);
}

static void matrix_add(cJSON *report, const MergedScheme *merged, bool json) {
    const Scheme *scheme = merged->scheme;
    cJSON *symbols = cJSON_AddArrayToObject(report, "symbols");
    cJSON_AddItemToObject(report, "initial", row_report(merged, &scheme->axiom));
    cJSON *matrix =
        json ? cJSON_AddArrayToObject(report, "matrix") : cJSON_AddObjectToObject(report, "matrix");
    for (int k = 0; k < scheme->rows.count; k++) {
        const SchemeRow *row = &scheme->rows.items[k];
        if (merged->representatives[k] != k)
            continue;
        cJSON_AddItemToArray(symbols, cJSON_CreateString(row->name));
        if (json)
            cJSON_AddItemToArray(matrix, row_report(merged, row));
        else
            cJSON_AddItemToObject(matrix, row->name, row_report(merged, row));
    }
}

/* Adds a line for each word of the row, with its probability. Names longer than a byte get spaces
 * around them. */
static void words_add(cJSON *lines, const MergedScheme *merged, const SchemeRow *row,
                      const char *arrow) {
    for (int w = 0; w < row->words.count; w++) {
        const SchemeWord *word = &row->words.items[w];
        Text line = {0};
        text_printf(&line, "%s%s", row->name, arrow);
        bool apart = true;
        for (int i = 0; i < word->count; i++) {
            const char *name =
                merged->scheme->rows.items[merged->representatives[word->kinds[i]]].name;
            bool is_long = strlen(name) > 1;
            text_printf(&line, "%s%s", apart || is_long ? " " : "", name);
            apart = is_long;
        }
        if (row->words.count > 1)
            text_printf(&line, " : %.15g", word->probability);
        cJSON_AddItemToArray(lines, string_take(&line));
    }
}

static void reduction_add(cJSON *growth, const Scheme *scheme, const int *representatives,
                          bool json) {
    MergedScheme merged = merged_scheme_make(scheme, representatives);
    int count = scheme->rows.count;
    if (!json && merged.column_count == count) {
        cJSON_AddStringToObject(growth, "reduced", "already: no two symbols grow alike");
        return;
    }
    cJSON *classes = cJSON_AddArrayToObject(growth, json ? "equal_growth" : "equal growth");
    cJSON *reduced = cJSON_AddObjectToObject(growth, "reduced"), *rules = cJSON_CreateArray();
    words_add(rules, &merged, &scheme->axiom, "");
    for (int k = 0; k < count; k++) {
        if (representatives[k] == k) {
            cJSON_AddItemToArray(classes, cJSON_CreateArray());
            words_add(rules, &merged, &scheme->rows.items[k], " ->");
        }
        cJSON_AddItemToArray(cJSON_GetArrayItem(classes, merged.columns[k]),
                             cJSON_CreateString(scheme->rows.items[k].name));
    }
    if (json) {
        matrix_add(reduced, &merged, json);
        cJSON_AddItemToObject(reduced, "rules", rules);
        return;
    }
    for (const cJSON *rule = rules->child; rule; rule = rule->next) /* a line each, unlabelled */
        cJSON_AddItemToArray(reduced, cJSON_CreateString(rule->valuestring));
    cJSON_Delete(rules);
}

static void scheme_add(cJSON *growth, const Scheme *scheme, const GrowthFunction *function,
                       bool json) {
    if (function->coefficients)
        recurrence_add(growth, function, json);
    else
        cJSON_AddStringToObject(growth, "note",
                                "the recurrence is past the limit of work for exact fractions");
    if (!json && scheme->rows.count > MAX_ROWS_SHOWN) {
        Text size = {0};
        text_printf(&size, "%d rows, which --json prints", scheme->rows.count);
        cJSON_AddItemToObject(growth, "matrix", string_take(&size));
        return;
    }
    MergedScheme whole = merged_scheme_make(scheme, NULL);
    matrix_add(growth, &whole, json);
    if (function->representatives)
        reduction_add(growth, scheme, function->representatives, json);
}

void report_add_growth(cJSON *growth, const Lsystem *system, bool json) {
    Scheme scheme;
    GrowthFunction function;
    Error reason = {0};
    bool built = scheme_build(&scheme, system, &reason);
    if (built)
        growth_function_find(&function, &scheme);
    else
        growth_function_count(&function, system);
    cJSON_AddItemToObject(growth, "lengths",
                          cJSON_CreateDoubleArray(function.lengths, function.length_count));
    if (built) {
        scheme_add(growth, &scheme, &function, json);
        scheme_free(&scheme);
    } else {
        cJSON_AddStringToObject(growth, "note", reason.message);
    }
    growth_function_free(&function);
}

void report_add_growth_comparison(cJSON *report, const Lsystem *first, const Lsystem *second) {
    static const char *const verdicts[] = {[GROWTHS_EQUAL] = "equivalent",
                                           [GROWTHS_DIFFERENT] = "different",
                                           [GROWTHS_UNDECIDED] = "undecided"};
    GrowthComparison comparison;
    growth_compare(&comparison, first, second);
    cJSON_AddStringToObject(report, "growth", verdicts[comparison.verdict]);
    if (comparison.verdict == GROWTHS_DIFFERENT) {
        cJSON_AddNumberToObject(report, "first_difference", comparison.steps);
        cJSON_AddItemToObject(report, "lengths", cJSON_CreateDoubleArray(comparison.lengths, 2));
    } else {
        cJSON_AddNumberToObject(report, "steps_compared", comparison.steps);
    }
    if (comparison.verdict == GROWTHS_UNDECIDED)
        cJSON_AddStringToObject(report, "reason", comparison.reason.message);
}

#include "edit/factors.h"

#include "model/reading/statements.h"

#include <string.h>

static const double SAME = 1e-9;

/* After so many, further changes go into a matrix, which takes in all that follow. */
enum { MAX_PLAIN_FACTORS = 5 };

/* `tokens` begin with a parenthesis. Returns the token after its partner. */
static const Token *arguments_split(Tokens tokens, WrittenFactor *factor) {
    const Token *close = tokens_find(tokens, ")");
    for (const Token *at = tokens.first + 1;
         at < close && factor->argument_count < FACTOR_MAX_ARGUMENTS;) {
        Tokens argument = {at, tokens_find((Tokens){at, close}, ",")};
        if (tokens_count(argument))
            factor->arguments[factor->argument_count++] = argument;
        at = argument.end + 1;
    }
    return close + (close < tokens.end);
}

WrittenFactors statement_factors(const OutlineStatement *statement) {
    WrittenFactors factors = {0};
    const Token *at = statement->tokens.first + (statement_is(statement, "final") ? 1 : 2);
    const Token *end = statement_attributes(statement);
    if (at >= end || !token_is(at++, "="))
        return factors;
    while (at < end) {
        WrittenFactor factor = {.summed = token_is(at, "+")};
        at += factor.summed;
        if (at == end || at->kind != TOKEN_NAME)
            break;
        factor.tokens.first = at++;
        if (at < end && token_is(at, "("))
            at = arguments_split((Tokens){at, end}, &factor);
        factor.tokens.end = at;
        ARRAY_PUSH(factors, factor);
    }
    return factors;
}

bool factor_is_variation(const TextOutline *outline, const WrittenFactor *factor) {
    const char *name = factor->tokens.first->text;
    return !(affine_factor_exists(name) && factor->argument_count) &&
           !outline_find(outline, "map", name);
}

static bool factor_is(const WrittenFactor *factor, const char *name) {
    return token_is(factor->tokens.first, name) && factor->argument_count > 0;
}

static const char *const TURNS[] = {"rx", "ry", "rz"};

static int factor_turn_axis(const WrittenFactor *factor) {
    for (int axis = 0; axis < 3; axis++)
        if (factor_is(factor, TURNS[axis]))
            return axis;
    return factor_is(factor, "r") ? 2 : -1;
}

/* False unless it is affine, and its numbers can be evaluated. */
static bool factor_evaluate(const Edit *edit, const OutlineStatement *statement,
                            const WrittenFactor *factor, Affine *map) {
    double x[FACTOR_MAX_ARGUMENTS] = {0};
    int count = factor->argument_count, axis = factor_turn_axis(factor);
    for (int i = 0; i < count; i++)
        x[i] = edit_evaluate(edit, statement, factor->arguments[i]);
    if (axis >= 0)
        *map = affine_rotation(affine_identity().row[axis], x[0]);
    else if (factor_is(factor, "s"))
        *map = affine_scaling(count == 1 ? vec(x[0], x[0], x[0])
                                         : vec(x[0], x[1], count == 3 ? x[2] : 1));
    else if (factor_is(factor, "t"))
        *map = affine_translation(vec(x[0], x[1], x[2]));
    else if (factor_is(factor, "m") && (count == 6 || count == 12))
        *map = coefficients_to_affine(x, count == 6 ? 2 : 3);
    else
        return false;
    map->row[2].z = factor_is(factor, "m") && count == 6 ? 1 : map->row[2].z;
    return affine_finite(map);
}

Affine edit_final_map(const Edit *edit) {
    Affine product = affine_identity(), map;
    FOR_EACH_STATEMENT (statement, edit->outline) {
        WrittenFactors factors =
            statement_is(statement, "final") ? statement_factors(statement) : (WrittenFactors){0};
        for (int i = 0; i < factors.count; i++)
            if (factor_evaluate(edit, statement, &factors.items[i], &map))
                product = affine_compose(&map, &product);
        ARRAY_FREE(factors);
    }
    return product;
}

/* A statement, and those of its factors that the linear part of a change comes after. */
typedef struct {
    Edit *edit;
    const OutlineStatement *statement;
    const WrittenFactor *factors;
    int count, space;
} FactorRun;

static bool linear_parts_match(const Affine *a, const Affine *b, int space) {
    double gap = 0;
    for (int i = 0; i < space * space; i++)
        gap += fabs(a->row[i / space].at[i % space] - b->row[i / space].at[i % space]);
    return gap < SAME;
}

static void factor_append(const FactorRun *run, const char *name, const double *numbers,
                          int count) {
    Text factor = {0};
    for (int i = 0; i < count; i++)
        text_printf(&factor, "%s%s", i ? ", " : "", edit_format(run->edit, numbers[i]).text);
    if (run->count)
        splices_insert(&run->edit->splices, token_end(run->factors[run->count - 1].tokens.end - 1),
                       " %s(%s)", name, factor.bytes);
    else
        splices_insert(&run->edit->splices, run->factors->tokens.first->offset, "%s(%s) ", name,
                       factor.bytes);
    text_free(&factor);
}

static bool factor_is_uniform(const WrittenFactor *factor) {
    return factor_is(factor, "s") && factor->argument_count == 1;
}

/* A uniform scaling commutes with every linear factor. */
static void run_scale(const FactorRun *run, double ratio) {
    for (int i = run->count; i-- > 0 && (factor_is(&run->factors[i], "s") ||
                                         factor_turn_axis(&run->factors[i]) >= 0);) {
        if (factor_is_uniform(&run->factors[i])) {
            edit_multiply(run->edit, run->statement, run->factors[i].arguments[0], ratio);
            return;
        }
    }
    factor_append(run, "s", &ratio, 1);
}

static void run_stretch(const FactorRun *run, Vec3 ratios) {
    const WrittenFactor *last = run->count ? &run->factors[run->count - 1] : NULL;
    if (!last || !factor_is(last, "s") || last->argument_count != run->space) {
        factor_append(run, "s", ratios.at, run->space);
        return;
    }
    for (int i = 0; i < run->space; i++)
        edit_multiply(run->edit, run->statement, last->arguments[i], ratios.at[i]);
}

static void run_turn(const FactorRun *run, int axis, double degrees) {
    int i = run->count - 1;
    while (i > 0 && factor_is_uniform(&run->factors[i]))
        i--;
    if (i >= 0 && factor_turn_axis(&run->factors[i]) == axis)
        edit_add(run->edit, run->statement, run->factors[i].arguments[0], degrees);
    else
        factor_append(run, run->space == 2 ? "r" : TURNS[axis], &degrees, 1);
}

static void coefficients_list(const Affine *map, int space, double *numbers) {
    for (int i = 0; i < space * (space + 1); i++)
        numbers[i] = i < space * space ? map->row[i / space].at[i % space]
                                       : map->shift.at[i - space * space];
}

/* Rewrites the last factor if it is a matrix of the model's size, in which no number that changes
 * by more than a shift has a name. */
static bool run_join_matrix(const FactorRun *run, const Affine *change) {
    const WrittenFactor *last = run->count ? &run->factors[run->count - 1] : NULL;
    int space = last && last->argument_count == 12 ? 3 : 2;
    Affine old, identity = affine_identity();
    bool planar = vec_distance(change->row[2], identity.row[2]) + fabs(change->shift.z) +
                      fabs(change->row[0].z) + fabs(change->row[1].z) <
                  SAME;
    if (!last || !factor_is(last, "m") || (space < run->space && !planar) ||
        !factor_evaluate(run->edit, run->statement, last, &old) ||
        (!linear_parts_match(change, &identity, run->space) &&
         !tokens_are_constant((Tokens){last->tokens.first + 1, last->tokens.end})))
        return false;
    double numbers[12];
    Affine product = affine_compose(change, &old);
    coefficients_list(&product, space, numbers);
    for (int i = 0; i < last->argument_count; i++)
        edit_set(run->edit, run->statement, last->arguments[i], numbers[i]);
    return true;
}

static void run_transform(const FactorRun *run, Affine linear) {
    Affine identity = affine_identity(),
           uniform = affine_scaling(vec(linear.row[0].x, linear.row[0].x, linear.row[0].x));
    linear.shift = vec(0, 0, 0);
    if (linear_parts_match(&linear, &identity, run->space) || run_join_matrix(run, &linear))
        return;
    if (linear_parts_match(&linear, &uniform, run->space)) {
        run_scale(run, linear.row[0].x);
        return;
    }
    Vec3 ratios = vec(linear.row[0].x, linear.row[1].y, linear.row[2].z);
    Affine stretch = affine_scaling(ratios);
    if (linear_parts_match(&linear, &stretch, run->space) && run->count < MAX_PLAIN_FACTORS) {
        run_stretch(run, ratios);
        return;
    }
    for (int axis = run->space == 2 ? 2 : 0; axis < 3 && run->count < MAX_PLAIN_FACTORS; axis++) {
        int a = (axis + 1) % 3, b = (axis + 2) % 3;
        double degrees = atan2(linear.row[b].at[a], linear.row[a].at[a]) * 180 / PI;
        Affine turn = affine_rotation(identity.row[axis], degrees);
        if (linear_parts_match(&linear, &turn, run->space)) {
            run_turn(run, axis, degrees);
            return;
        }
    }
    double numbers[12];
    coefficients_list(&linear, run->space, numbers);
    factor_append(run, "m", numbers, run->space * (run->space + 1));
}

static void shift_add(Edit *edit, const OutlineStatement *statement, const WrittenFactor *list,
                      Vec3 shift) {
    for (int i = 0; i < list->argument_count && i < 3; i++)
        edit_add(edit, statement, list->arguments[i], shift.at[i]);
    if (list->argument_count == 2 && strcmp(edit_format(edit, shift.z).text, "0") != 0)
        splices_insert(&edit->splices, token_end(list->arguments[1].end - 1), ", %s",
                       edit_format(edit, shift.z).text);
}

/* Its results must be written as a list. */
static bool formula_shift(Edit *edit, const OutlineStatement *map, const Affine *change) {
    Affine identity = affine_identity();
    Tokens body = {tokens_find(map->tokens, "="), statement_attributes(map)};
    WrittenFactor list = {0};
    if (!linear_parts_match(change, &identity, 3) || tokens_count(body) < 2 ||
        !token_is(++body.first, "(") || arguments_split(body, &list) != body.end ||
        list.argument_count < 2)
        return false;
    shift_add(edit, map, &list,
              vec(change->shift.x, change->shift.y, list.argument_count > 2 ? change->shift.z : 0));
    return true;
}

/* A map that ends in a shift t becomes its other factors, the change's linear part, and the shift
 * change(t). */
bool edit_transform_map(Edit *edit, const OutlineStatement *map, const Affine *change) {
    WrittenFactors factors = statement_factors(map);
    if (!factors.count)
        return formula_shift(edit, map, change);
    FactorRun run = {edit, map, factors.items, factors.count, edit->model->space};
    const WrittenFactor *last = &factors.items[factors.count - 1];
    Affine old;
    if (factor_is(last, "t") && factor_evaluate(edit, map, last, &old)) {
        run.count--;
        run_transform(&run, *change);
        shift_add(edit, map, last, vec_sub(affine_apply(change, old.shift), old.shift));
    } else if (!run_join_matrix(&run, change)) {
        run_transform(&run, *change);
        if (strcmp(edit_format(edit, vec_length(change->shift)).text, "0") != 0)
            factor_append(&run, "t", change->shift.at, run.space);
    }
    ARRAY_FREE(factors);
    return true;
}

void edit_add_variation(Edit *edit, const OutlineStatement *map, const char *name) {
    WrittenFactors factors = statement_factors(map);
    const WrittenFactor *sum = NULL;
    for (int i = 0; i < factors.count; i++)
        if (factor_is_variation(edit->outline, &factors.items[i]) &&
            !variation_prefix_length(factors.items[i].tokens.first->text))
            sum = &factors.items[i];
    if (factors.count) {
        const Token *after = (sum ? sum : &factors.items[factors.count - 1])->tokens.end - 1;
        splices_insert(&edit->splices, token_end(after),
                       variation_prefix_length(name) ? " %s(1)"
                       : sum                         ? " + %s(0.3)"
                                                     : " linear(0.7) + %s(0.3)",
                       name);
    }
    ARRAY_FREE(factors);
}

/* A map keeps at least one factor, and a sum loses a plus sign with a term. */
void edit_remove_factor(Edit *edit, const OutlineStatement *map, int index) {
    WrittenFactors factors = statement_factors(map);
    if (index >= 0 && index < factors.count) {
        const WrittenFactor *factor = &factors.items[index];
        TextSpan span = tokens_span(factor->tokens);
        if (factors.count == 1)
            splices_replace(&edit->splices, span, "s(0.5)");
        else if (index == 0 || (!factor->summed && index + 1 < factors.count && factor[1].summed))
            splices_remove(&edit->splices, (TextSpan){span.start, factor[1].tokens.first->offset});
        else
            splices_remove(&edit->splices,
                           (TextSpan){token_end(factor[-1].tokens.end - 1), span.end});
    }
    ARRAY_FREE(factors);
}

/* The formulas of a `map` statement: `(x, y) = (..., ...) with u ~ uniform(0, 1)`. */
#include "model/reading/statements_formula.h"

static const struct {
    const char *name, *takes;
    int count;
} laws[] = {[LAW_UNIFORM] = {"uniform", "2 numbers, its ends", 2},
            [LAW_NORMAL] = {"normal", "2 numbers, the mean and the standard deviation", 2},
            [LAW_EXPONENTIAL] = {"exponential", "1 number, the rate", 1}};

static bool variable_add(Parser *parser, Names *variables, const Token *name) {
    if (token_is(name, "with") || token_is(name, "weight") || token_is(name, "color"))
        return parser_error(parser, name->offset, "'%s' is a keyword; choose another name",
                            name->text);
    if (names_find(variables, name->text) >= 0)
        return parser_error(parser, name->offset, "this map already has a variable '%s'",
                            name->text);
    names_add(variables, name->text);
    return true;
}

static bool coordinates_read(Parser *parser, Names *variables) {
    Token opener = parser_advance(parser), name;
    do {
        if (!parser_take(parser, TOKEN_NAME, "the name of a coordinate", &name) ||
            !variable_add(parser, variables, &name))
            return false;
        if (variables->list.count > 3)
            return parser_error(parser, name.offset, "a map has at most 3 coordinates");
    } while (parser_accept(parser, ","));
    return parser_close(parser, &opener, ")") && parser_expect(parser, "=");
}

/* The random numbers are used before they are declared, so their names are looked up ahead. */
static bool draws_declare(Parser *parser, Names *variables) {
    Lexer ahead = parser->lexer;
    int limit = variables->list.count + FORMULA_MAX_DRAWS;
    Token last = parser->token;
    for (int i = 0; i < 8 * FORMULA_MAX_LENGTH; i++) {
        if (last.kind == TOKEN_END || last.kind == TOKEN_NEWLINE || last.kind == TOKEN_BAD)
            break;
        Token next = lexer_next(&ahead);
        if (last.kind == TOKEN_NAME && token_is(&next, "~") &&
            !variable_add(parser, variables, &last))
            return false;
        if (variables->list.count > limit)
            return parser_error(parser, last.offset,
                                "this map is past the limit of %d random numbers",
                                FORMULA_MAX_DRAWS);
        last = next;
    }
    return true;
}

/* Reads `count` formulas in parentheses. Sets `found` to how many there are, which may differ. */
static bool tuple_read(Parser *parser, const Names *variables, Formula *formulas, int count,
                       int *found) {
    Token opener = parser->token;
    if (!parser_expect(parser, "("))
        return false;
    *found = 0;
    do {
        Formula extra;
        if (!formula_parse(parser, variables, *found < count ? &formulas[*found] : &extra))
            return false;
        ++*found;
    } while (parser_accept(parser, ","));
    return parser_close(parser, &opener, ")");
}

static bool results_read(Parser *parser, const Names *variables, FormulaMap *map) {
    size_t offset = parser->token.offset;
    int found;
    if (map->arity == 1)
        return formula_parse(parser, variables, &map->results[0]);
    if (!token_is(&parser->token, "("))
        return parser_expected(parser, "'(' and a formula for each coordinate");
    if (!tuple_read(parser, variables, map->results, map->arity, &found))
        return false;
    return found == map->arity ||
           parser_error(parser, offset, "a map of %d coordinates needs %d formulas, not %d%s",
                        map->arity, map->arity, found,
                        found > map->arity ? parser_comma_hint(parser, offset) : "");
}

/* The number of the last variable that the formula uses, or -1. */
static int variable_last(const Formula *formula) {
    int last = -1;
    for (int i = 0; i < formula->count; i++)
        if (formula->instructions[i].operation == OP_VARIABLE)
            last = int_max(last, formula->instructions[i].variable);
    return last;
}

static bool draw_check(Parser *parser, const Draw *draw, const Names *variables, int own,
                       size_t offset) {
    int last = int_max(variable_last(&draw->arguments[0]), variable_last(&draw->arguments[1]));
    if (last >= own)
        return parser_error(parser, offset, "'%s' is used here before it is drawn",
                            variables->list.items[last]);
    if (last >= 0)
        return true;
    double first = formula_evaluate(&draw->arguments[0], NULL);
    double second = formula_evaluate(&draw->arguments[1], NULL);
    if (!isfinite(first) || !isfinite(second))
        return parser_error(parser, offset, "a distribution takes finite numbers");
    if (draw->law == LAW_EXPONENTIAL && first <= 0)
        return parser_error(parser, offset, "a rate must be above 0");
    if (draw->law == LAW_NORMAL && second < 0)
        return parser_error(parser, offset, "a standard deviation cannot be negative");
    if (draw->law == LAW_UNIFORM && second < first)
        return parser_error(parser, offset, "uniform takes its lower end first");
    return true;
}

static bool draw_read(Parser *parser, const Names *variables, FormulaMap *map) {
    Token name, law;
    if (!parser_take(parser, TOKEN_NAME, "the name of a random number", &name) ||
        !parser_expect(parser, "~") ||
        !parser_take(parser, TOKEN_NAME, "uniform, normal or exponential", &law))
        return false;
    int own = map->arity + map->draw_count, found;
    if (own >= variables->list.count)
        return parser_error(parser, name.offset, "this map is too long");
    Suggestion suggestion = {.word = law.text};
    for (int i = 0; i < COUNT_OF(laws); i++) {
        suggestion_offer(&suggestion, laws[i].name);
        if (!token_is(&law, laws[i].name))
            continue;
        Draw *draw = &map->draws[map->draw_count++];
        draw->law = (Law)i;
        if (!tuple_read(parser, variables, draw->arguments, laws[i].count, &found))
            return false;
        if (found != laws[i].count)
            return parser_error(parser, law.offset, "%s takes %s, not %d%s", law.text,
                                laws[i].takes, found,
                                found > laws[i].count ? parser_comma_hint(parser, law.offset) : "");
        return draw_check(parser, draw, variables, own, law.offset);
    }
    return parser_error(parser, law.offset,
                        "unknown distribution '%s' (there are uniform, normal and exponential)%s",
                        law.text, suggestion_hint(&suggestion));
}

bool formula_map_begin(Parser *parser, Names *variables, FormulaMap *map) {
    if (!coordinates_read(parser, variables))
        return false;
    map->arity = variables->list.count;
    return draws_declare(parser, variables) && results_read(parser, variables, map);
}

bool formula_draws_read(Parser *parser, const Names *variables, FormulaMap *map) {
    do {
        if (!draw_read(parser, variables, map))
            return false;
    } while (parser_accept(parser, ","));
    return true;
}

bool formula_map_fits(Parser *parser, const Draft *draft, const FormulaMap *map, size_t offset) {
    int count = 1, length = formula_map_length(map);
    for (int i = 0; i < draft->maps.count; i++) {
        const FormulaMap *earlier = draft->maps.items[i].formula;
        count += earlier != NULL;
        length += earlier ? formula_map_length(earlier) : 0;
    }
    if (count > FORMULA_MAX_MAPS)
        return parser_error(parser, offset, "the model is past the limit of %d formula maps",
                            FORMULA_MAX_MAPS);
    return length <= FORMULA_MAX_LENGTH ||
           parser_error(parser, offset,
                        "the model's formulas are past the limit of %d numbers and operations",
                        FORMULA_MAX_LENGTH);
}

/* Whether the map takes some point of the x axis off it. */
static bool axis_leaves(const Affine *map) {
    return map->row[1].x != 0 || map->shift.y != 0;
}

const FormulaSystem *formula_system_make(const Draft *draft, const Graph *graph, Arena *arena) {
    int space = 0;
    for (int i = 0; i < draft->maps.count; i++)
        if (draft->maps.items[i].formula)
            space = int_max(space, draft->maps.items[i].formula->arity);
    if (!space)
        return NULL;
    const FormulaMap **formulas = ARENA_NEW(arena, const FormulaMap *, graph->map_count);
    for (int i = 0; i < graph->map_count; i++) {
        if (i < draft->maps.count && draft->maps.items[i].formula)
            formulas[i] = formula_map_copy(draft->maps.items[i].formula, arena);
        else if (axis_leaves(&graph->maps[i].transform))
            space = int_max(space, 2);
    }
    FormulaSystem system = {graph->space == 3 ? 3 : space, *graph, formulas};
    return arena_copy(arena, &system, 1, sizeof system);
}

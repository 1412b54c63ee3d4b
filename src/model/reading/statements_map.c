/* The `map` statement. */
#include "model/reading/statements_formula.h"

#include <string.h>

enum { MAX_COMMA_WARNINGS = 4 };

typedef enum { FACTOR_SCALE, FACTOR_TURN, FACTOR_SHIFT, FACTOR_MATRIX } FactorKind;

typedef struct {
    const char *name;
    FactorKind kind;
    unsigned plane_counts, space_counts; /* the second make the model 3D */
    int axis;
    const char *takes;
} Factor;

static const Factor factors[] = {
    {"s", FACTOR_SCALE, COUNT_BIT(1) | COUNT_BIT(2), COUNT_BIT(3), 0, "1, 2 or 3 numbers"},
    {"r", FACTOR_TURN, COUNT_BIT(1), 0, 2, "1 number"},
    {"rx", FACTOR_TURN, 0, COUNT_BIT(1), 0, "1 number"},
    {"ry", FACTOR_TURN, 0, COUNT_BIT(1), 1, "1 number"},
    {"rz", FACTOR_TURN, 0, COUNT_BIT(1), 2, "1 number"},
    {"t", FACTOR_SHIFT, COUNT_BIT(2), COUNT_BIT(3), 0, "2 or 3 numbers"},
    {"m", FACTOR_MATRIX, COUNT_BIT(6), COUNT_BIT(12), 0, "6 or 12 numbers"},
};

static Affine factor_transform(const Factor *factor, const Numbers *numbers) {
    const double *n = numbers->at;
    Vec3 axis = {0};
    switch (factor->kind) {
    case FACTOR_SCALE:
        return affine_scaling(numbers->count == 1   ? vec(n[0], n[0], n[0])
                              : numbers->count == 2 ? vec(n[0], n[1], 1)
                                                    : vec(n[0], n[1], n[2]));
    case FACTOR_TURN:
        axis.at[factor->axis] = 1;
        return affine_rotation(axis, n[0]);
    case FACTOR_SHIFT:
        return affine_translation(vec(n[0], n[1], numbers->count == 3 ? n[2] : 0));
    default:
        return coefficients_to_affine(n, numbers->count == 6 ? 2 : 3);
    }
}

/* A list with no decimal point may be right as it stands and yet hold a decimal comma. `s(0,5)`
 * flattens the plane and stretches it; `t(0,5, 1)` spaces only one of its commas. */
static void factor_warn_comma(Reading *reading, const Factor *factor, const Numbers *numbers,
                              size_t offset) {
    const Source *source = reading->parser.lexer.source;
    size_t length = reading->parser.previous_end - offset;
    if (numbers->tight_commas != 1 || reading->request->quiet ||
        reading->comma_warnings == MAX_COMMA_WARNINGS || memchr(source->text + offset, '.', length))
        return;
    bool spaced = false;
    for (size_t at = offset; at < offset + length; at++)
        spaced |= strncmp(source->text + at, ", ", 2) == 0;
    bool flat = factor->kind == FACTOR_SCALE && numbers->at[0] == 0;
    if (numbers->count == 2 ? !flat : numbers->count != 3 || !spaced)
        return;
    reading->comma_warnings++;
    source_warn(source, numbers->tight_offset,
                "this is read as %d numbers" DECIMAL_COMMA_HINT ", and if not, a space after it",
                numbers->count);
}

static bool factor_read(Reading *reading, Affine *transform) {
    Parser *parser = &reading->parser;
    Draft *draft = reading->draft;
    Token name;
    if (!parser_take(parser, TOKEN_NAME, "a factor such as s(0.5), r(45) or t(0, 1)", &name))
        return false;
    bool called = token_is(&parser->token, "(");
    int earlier = names_find(&draft->map_names, name.text);
    if (earlier >= 0 && !called) {
        if (draft->maps.items[earlier].formula)
            return parser_error(parser, name.offset,
                                "'%s' is a formula map, and only affine maps can be factors",
                                name.text);
        *transform = draft->maps.items[earlier].map.transform;
        return true;
    }
    for (const Factor *factor = factors; factor < factors + COUNT_OF(factors); factor++) {
        if (!token_is(&name, factor->name))
            continue;
        Numbers numbers = {0};
        if (!arguments_parse(parser, &numbers, &name, factor->plane_counts | factor->space_counts,
                             factor->takes))
            return false;
        factor_warn_comma(reading, factor, &numbers, name.offset);
        if (factor->space_counts & COUNT_BIT(numbers.count))
            draft->space = 3;
        *transform = factor_transform(factor, &numbers);
        return true;
    }
    if (called)
        return parser_error(parser, name.offset,
                            "unknown factor '%s'; the factors are s, r, rx, ry, rz, t and m",
                            name.text);
    Suggestion suggestion = {.word = name.text};
    names_offer(&draft->map_names, &suggestion);
    suggestion_offer(&suggestion, "weight");
    suggestion_offer(&suggestion, "color");
    return parser_error(parser, name.offset, "no earlier map is named '%s'%s", name.text,
                        suggestion_hint(&suggestion));
}

static bool attribute_begins(Parser *parser) {
    return parser_at(parser, "weight") || parser_at(parser, "color");
}

static bool attribute_read(Parser *parser, DraftMap *map) {
    Token name = parser_advance(parser);
    bool is_color = token_is(&name, "color");
    bool *given = is_color ? &map->map.has_color : &map->has_weight;
    if (*given)
        return parser_error(parser, name.offset, "this map already has a %s", name.text);
    *given = true;
    if (is_color)
        return parser_color(parser, &map->map.color);
    size_t offset = parser->token.offset;
    return number_parse_alone(parser, &name, &map->weight) &&
           weight_check(parser, offset, map->weight);
}

bool weight_check(Parser *parser, size_t offset, double weight) {
    if (weight < 0)
        return parser_error(parser, offset, "a weight cannot be negative");
    if (weight > 1e100 || (weight > 0 && weight < 1e-100))
        return parser_error(parser, offset, "this weight is past the limits of 1e-100 and 1e100");
    return true;
}

static bool formulas_read(Reading *reading, const Token *name) {
    Parser *parser = &reading->parser;
    FormulaMap *formula = ARENA_NEW(parser->lexer.arena, FormulaMap, 1);
    DraftMap map = {.map = {.name = name->text, .transform = affine_identity()},
                    .formula = formula};
    Names variables = {0};
    bool read = formula_map_begin(parser, &variables, formula);
    while (read && (attribute_begins(parser) || parser_at(parser, "with")))
        read = parser_accept(parser, "with") ? formula_draws_read(parser, &variables, formula)
                                             : attribute_read(parser, &map);
    names_free(&variables);
    if (formula->arity == 3)
        reading->draft->space = 3;
    return read && formula_map_fits(parser, reading->draft, formula, name->offset) &&
           draft_add_map(reading->draft, &map, name->offset, parser->error);
}

bool map_read(Reading *reading) {
    Parser *parser = &reading->parser;
    Token name;
    if (!definition_name(reading, &name))
        return false;
    if (token_is(&parser->token, "("))
        return formulas_read(reading, &name);
    if (!parser_expect(parser, "="))
        return false;
    if (attribute_begins(parser))
        return parser_expected(parser, "a factor such as s(0.5), r(45) or t(0, 1)");
    DraftMap map = {.map = {.name = name.text, .transform = affine_identity()}};
    do {
        Affine factor;
        if (!factor_read(reading, &factor))
            return false;
        map.map.transform = affine_compose(&factor, &map.map.transform);
    } while (parser->token.kind == TOKEN_NAME && !attribute_begins(parser));
    while (attribute_begins(parser))
        if (!attribute_read(parser, &map))
            return false;
    return draft_add_map(reading->draft, &map, name.offset, parser->error);
}

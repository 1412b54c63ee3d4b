#include "model/reading/factors.h"

#include "model/reading/numbers.h"

#include <string.h>

enum { MAX_COMMA_WARNINGS = 4, MAX_LINKS = 256, MAX_TERMS = 256 };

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

typedef ARRAY(ChainLink) ChainLinks;

static void link_add(ChainLinks *links, ChainLink link) {
    ChainLink *last = links->count ? &links->items[links->count - 1] : NULL;
    if (last && last->kind == LINK_AFFINE && link.kind == LINK_AFFINE)
        last->transform = affine_compose(&link.transform, &last->transform);
    else
        ARRAY_PUSH(*links, link);
}

static const Factor *affine_factor_find(const char *name) {
    for (const Factor *factor = factors; factor < factors + COUNT_OF(factors); factor++)
        if (strcmp(name, factor->name) == 0)
            return factor;
    return NULL;
}

bool affine_factor_exists(const char *name) {
    return affine_factor_find(name);
}

static bool affine_factor_read(Reading *reading, const Token *name, const Factor *factor,
                               ChainLinks *links) {
    Numbers numbers = {0};
    if (!arguments_parse(&reading->parser, &numbers, name,
                         factor->plane_counts | factor->space_counts, factor->takes))
        return false;
    factor_warn_comma(reading, factor, &numbers, name->offset);
    if (factor->space_counts & COUNT_BIT(numbers.count))
        reading->draft->space = 3;
    link_add(links, (ChainLink){LINK_AFFINE, factor_transform(factor, &numbers)});
    return true;
}

static bool name_refuse(Reading *reading, const Token *name) {
    Parser *parser = &reading->parser;
    Suggestion suggestion = {.word = name->text};
    if (token_is(&parser->token, "(") && affine_factor_exists(name->text))
        return parser_error(parser, name->offset,
                            "'%s' is an affine factor, which cannot be part of a sum", name->text);
    if (!token_is(&parser->token, "(")) {
        names_offer(&reading->draft->map_names, &suggestion);
        suggestion_offer(&suggestion, "weight");
        suggestion_offer(&suggestion, "color");
        return parser_error(parser, name->offset, "no earlier map is named '%s'%s", name->text,
                            suggestion_hint(&suggestion));
    }
    Names known = {0};
    library_list_variations(parser->lexer.arena, &known);
    suggestion.word += variation_prefix_length(name->text);
    names_offer(&known, &suggestion);
    names_offer(&reading->variations.names, &suggestion);
    names_free(&known);
    return parser_error(parser, name->offset,
                        "unknown factor '%s'; the factors are s, r, rx, ry, rz, t, m and the "
                        "variations%s",
                        name->text, suggestion_hint(&suggestion));
}

/* `NAME = NUMBER`. `given` has a bit for each parameter so far. */
static bool named_argument_read(Parser *parser, const Function *function, double *arguments,
                                uint64_t *given) {
    Token name;
    if (!parser_take(parser, TOKEN_NAME, "a parameter's name, as in 'power = 2'", &name))
        return false;
    Text known = {0};
    int at = function->coordinate_count;
    for (; at < function->parameter_count && !token_is(&name, function->parameter_names[at]); at++)
        text_printf(&known, "%s%s", known.length ? ", " : "", function->parameter_names[at]);
    bool found = at < function->parameter_count ||
                 parser_error(parser, name.offset, "%s has no parameter '%s'; it has %s",
                              function->name, name.text, text_string(&known));
    text_free(&known);
    if (found && *given >> at & 1)
        return parser_error(parser, name.offset, "'%s' is given twice", name.text);
    *given |= UINT64_C(1) << at;
    return found && parser_expect(parser, "=") && number_parse(parser, &arguments[at]);
}

/* Nothing, or the amount and then named parameters in parentheses. */
static bool term_read(Reading *reading, const Token *name, const Function *function,
                      VariationTerm *term) {
    Parser *parser = &reading->parser;
    Arena *arena = &reading->model->arena;
    double *arguments =
        arena_copy(arena, function->defaults, (size_t)function->parameter_count, sizeof(double));
    arguments[function->coordinate_count] = 1;
    *term = (VariationTerm){arena_string(arena, name->text), function, arguments};
    Token opener = parser->token;
    if (!parser_accept(parser, "(") || parser_accept(parser, ")"))
        return true;
    uint64_t given = 0;
    Token second = parser_peek(parser);
    bool read;
    if (token_is(&second, "=")) {
        read = named_argument_read(parser, function, arguments, &given);
    } else {
        given = UINT64_C(1) << function->coordinate_count;
        read = number_parse(parser, &arguments[function->coordinate_count]);
    }
    while (read && parser_accept(parser, ","))
        read = named_argument_read(parser, function, arguments, &given);
    return read && parser_close(parser, &opener, ")");
}

static bool form_find(Reading *reading, const Token *name, VariationForm *form) {
    return variation_find(&reading->library, &reading->variations, name->text, form,
                          reading->parser.error) &&
           (form->function || name_refuse(reading, name));
}

/* One variation, or a sum of them. */
static bool variations_read(Reading *reading, Token name, ChainLinks *links) {
    Parser *parser = &reading->parser;
    VariationTerm terms[MAX_TERMS];
    VariationForm form;
    ChainLink link = {LINK_SUM};
    for (bool more = true; more;) {
        if (link.term_count == MAX_TERMS)
            return parser_error(parser, name.offset, "this sum is past the limit of %d variations",
                                MAX_TERMS);
        if (!form_find(reading, &name, &form) ||
            !term_read(reading, &name, form.function, &terms[link.term_count++]))
            return false;
        more = parser_accept(parser, "+");
        if (form.is_stage && (more || link.term_count > 1))
            return parser_error(parser, name.offset,
                                "'%s' acts by itself, so write it before or after the sum, with no "
                                "'+'",
                                name.text);
        if (more && !parser_take(parser, TOKEN_NAME, "a variation", &name))
            return false;
    }
    if (form.is_stage)
        link.kind = form.derived && form.function->additive ? LINK_OFFSET : LINK_REPLACE;
    link.terms = arena_copy(&reading->model->arena, terms, (size_t)link.term_count, sizeof *terms);
    link_add(links, link);
    return true;
}

static bool factor_read(Reading *reading, ChainLinks *links) {
    Parser *parser = &reading->parser;
    const Draft *draft = reading->draft;
    Token name;
    if (!parser_take(parser, TOKEN_NAME, "a factor such as s(0.5), r(45) or t(0, 1)", &name))
        return false;
    int earlier = names_find(&draft->map_names, name.text);
    if (earlier < 0 || token_is(&parser->token, "(")) {
        const Factor *factor = affine_factor_find(name.text);
        return factor ? affine_factor_read(reading, &name, factor, links)
                      : variations_read(reading, name, links);
    }
    const DraftMap *map = &draft->maps.items[earlier];
    if (!map->chain)
        link_add(links, (ChainLink){LINK_AFFINE, map->map.transform});
    for (int i = 0; map->chain && i < map->chain->count; i++)
        link_add(links, map->chain->links[i]);
    return true;
}

/* A map may have the name of one of the later attributes. */
bool map_attribute_begins(Reading *reading) {
    Parser *parser = &reading->parser;
    return parser_at(parser, "weight") || parser_at(parser, "color") ||
           (names_find(&reading->draft->map_names, parser->token.text) < 0 &&
            (parser_at(parser, "speed") || parser_at(parser, "opacity") ||
             parser_at(parser, "chance")));
}

bool factors_read(Reading *reading, Chain *chain) {
    Parser *parser = &reading->parser;
    if (map_attribute_begins(reading))
        return parser_expected(parser, "a factor such as s(0.5), r(45) or t(0, 1)");
    ChainLinks links = {0};
    bool read;
    do {
        size_t offset = parser->token.offset;
        read = factor_read(reading, &links) &&
               (links.count <= MAX_LINKS ||
                parser_error(parser, offset,
                             "this map is past the limit of %d factors that are "
                             "not affine",
                             MAX_LINKS));
    } while (read && parser->token.kind == TOKEN_NAME && !map_attribute_begins(reading));
    if (read)
        *chain = (Chain){arena_copy(&reading->model->arena, links.items, (size_t)links.count,
                                    sizeof *links.items),
                         links.count};
    ARRAY_FREE(links);
    return read;
}

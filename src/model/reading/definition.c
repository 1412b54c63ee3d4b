#include "model/reading/definition.h"

#include "model/reading/numbers.h"

#include <string.h>

enum { MAX_LOOKAHEAD = 1 << 16 };

static const struct {
    const char *name, *takes;
    int count;
} laws[] = {[LAW_UNIFORM] = {"uniform", "2 numbers, its ends", 2},
            [LAW_NORMAL] = {"normal", "2 numbers, the mean and the standard deviation", 2},
            [LAW_EXPONENTIAL] = {"exponential", "1 number, the rate", 1}};

static bool variable_add(Parser *parser, Definition *definition, const Token *name) {
    if (names_find(&definition->variables, name->text) >= 0)
        return parser_error(parser, name->offset, "'%s' already has a variable '%s'",
                            definition->function->name, name->text);
    names_add(&definition->variables, name->text);
    return true;
}

static bool keyword_refuse(Parser *parser, const Token *name) {
    return !(token_is(name, "with") || token_is(name, "weight") || token_is(name, "color")) ||
           parser_error(parser, name->offset, "'%s' is a keyword; choose another name", name->text);
}

/* A variation's amount comes after its coordinates. */
static bool coordinates_end(Parser *parser, Definition *definition, size_t offset) {
    Function *function = definition->function;
    if (function->coordinate_count)
        return true;
    function->coordinate_count = definition->variables.list.count;
    if (function->coordinate_count < 2 || function->coordinate_count > 3)
        return parser_error(parser, offset,
                            "a variation takes 2 or 3 coordinates, and then parameters with "
                            "defaults, as in (x, y, power = 2)");
    return variable_add(parser, definition, &(Token){TOKEN_NAME, offset, .text = "amount"});
}

/* `defaults` is NULL unless it is a variation's. */
static bool parameter_read(Parser *parser, Definition *definition, double *defaults) {
    Token name;
    if (!parser_take(parser, TOKEN_NAME, "the name of a coordinate or a parameter", &name))
        return false;
    bool optional = defaults && (definition->function->coordinate_count || parser_at(parser, "="));
    if (!(optional ? coordinates_end(parser, definition, name.offset)
                   : keyword_refuse(parser, &name)))
        return false;
    int index = definition->variables.list.count;
    if (index >= FUNCTION_MAX_PARAMETERS)
        return parser_error(parser, name.offset, "this list is past the limit of %d parameters",
                            FUNCTION_MAX_PARAMETERS);
    return variable_add(parser, definition, &name) &&
           (!optional || (parser_expect(parser, "=") && number_parse(parser, &defaults[index])));
}

static bool parameters_read(Parser *parser, Definition *definition, double *defaults) {
    Token opener = parser->token;
    definition->offset = opener.offset;
    if (!parser_expect(parser, "("))
        return false;
    for (bool more = !token_is(&parser->token, ")"); more; more = parser_accept(parser, ","))
        if (!parameter_read(parser, definition, defaults))
            return false;
    if (defaults && !coordinates_end(parser, definition, opener.offset))
        return false;
    definition->function->parameter_count = definition->variables.list.count;
    definition->defined_count = definition->variables.list.count;
    return parser_close(parser, &opener, ")") && parser_expect(parser, "=");
}

static Token token_after_line_ends(Lexer *lexer) {
    Token token;
    do
        token = lexer_next(lexer);
    while (token.kind == TOKEN_NEWLINE);
    return token;
}

/* Declares the names that begin an item of a `with` list, and returns the token after them. */
static bool item_declare(Parser *parser, Definition *definition, Lexer *ahead, Token *after) {
    Token token = token_after_line_ends(ahead);
    bool listed = token_is(&token, "(");
    do {
        Token name = listed ? lexer_next(ahead) : token;
        *after = name;
        if (name.kind != TOKEN_NAME)
            return true;
        *after = lexer_next(ahead);
        if (!listed && !token_is(after, "=") && !token_is(after, "~"))
            return true;
        if (!keyword_refuse(parser, &name) || !variable_add(parser, definition, &name))
            return false;
        if (token_is(after, "~") && ++definition->draw_count > FUNCTION_MAX_DRAWS)
            return parser_error(parser, name.offset, "'%s' is past the limit of %d random numbers",
                                definition->function->name, FUNCTION_MAX_DRAWS);
        if (definition->variables.list.count > definition->defined_count + FUNCTION_MAX_LOCALS)
            return parser_error(parser, name.offset, "'%s' is past the limit of %d local values",
                                definition->function->name, FUNCTION_MAX_LOCALS);
    } while (listed && token_is(after, ","));
    return true;
}

/* The locals are used before they are declared, so their names are looked up ahead. */
static bool locals_declare(Parser *parser, Definition *definition) {
    Lexer ahead = parser->lexer;
    Token token = parser->token;
    bool listing = false;
    for (int i = 0; i < MAX_LOOKAHEAD && token.kind != TOKEN_END && token.kind != TOKEN_BAD; i++) {
        if (token.kind == TOKEN_NEWLINE) {
            token = lexer_next(&ahead);
            if (!token_is(&token, "with"))
                break;
        }
        listing |= token_is(&token, "with");
        if (!listing || ahead.brackets || !(token_is(&token, "with") || token_is(&token, ",")))
            token = lexer_next(&ahead);
        else if (!item_declare(parser, definition, &ahead, &token))
            return false;
    }
    return true;
}

static bool body_read(Parser *parser, Definition *definition) {
    Function *function = definition->function;
    size_t offset = parser->token.offset;
    if (!locals_declare(parser, definition) ||
        !tuple_parse(parser, &definition->variables, false, &function->body,
                     &function->result_count))
        return false;
    return function->result_count <= FUNCTION_MAX_RESULTS ||
           parser_error(parser, offset, "this list is past the limit of %d results",
                        FUNCTION_MAX_RESULTS);
}

bool definition_begin_map(Parser *parser, Definition *definition) {
    Function *function = definition->function;
    if (!parameters_read(parser, definition, NULL))
        return false;
    int arity = function->coordinate_count = function->parameter_count;
    if (arity < 1 || arity > 3)
        return parser_error(parser, definition->offset, "a map has %s",
                            arity ? "at most 3 coordinates" : "at least 1 coordinate");
    size_t offset = parser->token.offset;
    if (!body_read(parser, definition))
        return false;
    int found = function->result_count;
    return found == arity ||
           parser_error(parser, offset, "a map of %d coordinate%s needs %d formula%s, not %d%s",
                        arity, arity > 1 ? "s" : "", arity, arity > 1 ? "s" : "", found,
                        found > arity ? parser_comma_hint(parser, offset)
                                      : "; list them in parentheses");
}

bool definition_accept_with(Parser *parser) {
    if (parser->token.kind == TOKEN_NEWLINE) {
        Token next = parser_peek(parser);
        if (token_is(&next, "with"))
            parser_advance(parser);
    }
    return parser_accept(parser, "with");
}

static bool arguments_check(Parser *parser, const Local *draw, size_t offset) {
    Function own = {.body = draw->formula};
    function_measure(&own);
    if (formula_last_variable(&draw->formula) >= 0 || own.random)
        return true;
    double numbers[FUNCTION_MAX_RESULTS] = {0};
    formula_evaluate_all(&draw->formula, NULL, numbers);
    if (!isfinite(numbers[0]) || !isfinite(numbers[1]))
        return parser_error(parser, offset, "a distribution takes finite numbers");
    if (draw->law == LAW_EXPONENTIAL && numbers[0] <= 0)
        return parser_error(parser, offset, "a rate must be above 0");
    if (draw->law == LAW_NORMAL && numbers[1] < 0)
        return parser_error(parser, offset, "a standard deviation cannot be negative");
    if (draw->law == LAW_UNIFORM && numbers[1] < numbers[0])
        return parser_error(parser, offset, "uniform takes its lower end first");
    return true;
}

static bool draw_read(Parser *parser, const Names *variables, Local *draw) {
    Token law;
    if (!parser_take(parser, TOKEN_NAME, "uniform, normal or exponential", &law))
        return false;
    Suggestion suggestion = {.word = law.text};
    for (int i = LAW_UNIFORM, found; i < COUNT_OF(laws); i++) {
        suggestion_offer(&suggestion, laws[i].name);
        if (!token_is(&law, laws[i].name))
            continue;
        draw->law = (Law)i;
        if (!tuple_parse(parser, variables, true, &draw->formula, &found))
            return false;
        if (found != laws[i].count)
            return parser_error(parser, law.offset, "%s takes %s, not %d%s", law.text,
                                laws[i].takes, found,
                                found > laws[i].count ? parser_comma_hint(parser, law.offset) : "");
        return arguments_check(parser, draw, law.offset);
    }
    return parser_error(parser, law.offset,
                        "unknown distribution '%s' (there are uniform, normal and exponential)%s",
                        law.text, suggestion_hint(&suggestion));
}

/* Passes over the one name or the list of them that an item defines, and counts them. */
static bool names_read(Parser *parser, int *count) {
    Token opener = parser->token, name;
    bool listed = parser_accept(parser, "(");
    do {
        if (!parser_take(parser, TOKEN_NAME, "the name of a value or a random number", &name))
            return false;
        ++*count;
    } while (listed && parser_accept(parser, ","));
    return !listed || parser_close(parser, &opener, ")");
}

static bool local_read(Parser *parser, Definition *definition) {
    const Names *variables = &definition->variables;
    size_t start = parser->token.offset;
    int count = 0, found = 1;
    if (!names_read(parser, &count))
        return false;
    bool drawn = count == 1 && parser_accept(parser, "~");
    if (!drawn && !parser_accept(parser, "="))
        return parser_expected(parser, "'=' and a value, or '~' and a distribution");
    if (definition->defined_count + count > variables->list.count || count > FUNCTION_MAX_RESULTS)
        return parser_error(parser, start, "this definition is too long");
    size_t offset = parser->token.offset;
    Local local = {LAW_NONE};
    if (!(drawn ? draw_read(parser, variables, &local)
                : tuple_parse(parser, variables, false, &local.formula, &found)))
        return false;
    if (found != count)
        return parser_error(parser, offset, "this gives %d number%s for %d name%s", found,
                            found == 1 ? "" : "s", count, count == 1 ? "" : "s");
    int last = formula_last_variable(&local.formula);
    if (last >= definition->defined_count && variables->list.items)
        return parser_error(parser, offset, "'%s' is used here before it is %s",
                            variables->list.items[last], drawn ? "drawn" : "defined");
    definition->defined_count += count;
    ARRAY_PUSH(definition->locals, local);
    return true;
}

bool definition_read_locals(Parser *parser, Definition *definition) {
    do {
        while (parser->token.kind == TOKEN_NEWLINE)
            parser_advance(parser);
        if (!local_read(parser, definition))
            return false;
    } while (parser_accept(parser, ","));
    return true;
}

static bool function_complete(Parser *parser, Definition *definition) {
    Function *function = definition->function;
    Arena *arena = parser->lexer.arena;
    const Names *variables = &definition->variables;
    if (definition->defined_count < variables->list.count)
        return parser_expected(parser, "',' and the rest of the list after 'with'");
    function->local_count = definition->locals.count;
    function->locals =
        arena_copy(arena, definition->locals.items, (size_t)function->local_count, sizeof(Local));
    const char **names = ARENA_NEW(arena, const char *, function->parameter_count);
    for (int i = 0; i < function->parameter_count && variables->list.items; i++)
        names[i] = arena_string(arena, variables->list.items[i]);
    function->parameter_names = names;
    function_measure(function);
    if (function->depth > FUNCTION_MAX_DEPTH)
        return parser_error(parser, definition->offset,
                            "calls within calls are past the limit of %d levels",
                            FUNCTION_MAX_DEPTH);
    return function->length <= FUNCTION_MAX_LENGTH ||
           parser_error(parser, definition->offset,
                        "with all that it calls, '%s' is past the limit of %d operations",
                        function->name, FUNCTION_MAX_LENGTH);
}

bool definition_finish(Parser *parser, Definition *definition, bool read) {
    read = read && function_complete(parser, definition);
    names_free(&definition->variables);
    ARRAY_FREE(definition->locals);
    return read;
}

static bool formula_uses(const Formula *formula, int variable) {
    for (int i = 0; i < formula->count; i++)
        if (formula->instructions[i].operation == OP_VARIABLE &&
            formula->instructions[i].variable == variable)
            return true;
    return false;
}

static bool variation_complete(Parser *parser, Definition *definition) {
    Function *function = definition->function;
    if (function->result_count < function->coordinate_count || function->result_count > 3)
        return parser_error(parser, definition->offset,
                            "a variation needs a formula for each of its coordinates, not %d",
                            function->result_count);
    function->uses_amount = formula_uses(&function->body, function->coordinate_count);
    for (int i = 0; i < definition->locals.count; i++)
        function->uses_amount |=
            formula_uses(&definition->locals.items[i].formula, function->coordinate_count);
    function->additive = parser_accept(parser, "additive");
    return true;
}

bool definition_read(Parser *parser, bool variation, Function *function) {
    Definition definition = {function};
    double *defaults =
        variation ? ARENA_NEW(parser->lexer.arena, double, FUNCTION_MAX_PARAMETERS) : NULL;
    function->defaults = defaults;
    bool read = parameters_read(parser, &definition, defaults) && body_read(parser, &definition);
    while (read && definition_accept_with(parser))
        read = definition_read_locals(parser, &definition);
    read = read && (!variation || variation_complete(parser, &definition));
    return definition_finish(parser, &definition, read);
}

#include "model/reading/expression.h"

#include "base/affine.h"
#include "model/reading/library.h"

#include <string.h>

typedef struct {
    const char *name;
    Operation operation;
    Operation in_degrees; /* what takes its place then, or follows it if that is OP_TO_DEGREES */
    bool variadic;
} BuiltInFunction;

static const BuiltInFunction built_ins[] = {
    {"sqrt", OP_SQRT},
    {"exp", OP_EXP},
    {"log", OP_LOG},
    {"pow", OP_POWER},
    {"abs", OP_ABS},
    {"sign", OP_SIGN},
    {"floor", OP_FLOOR},
    {"ceil", OP_CEIL},
    {"round", OP_ROUND},
    {"trunc", OP_TRUNC},
    {"mod", OP_MOD},
    {"clamp", OP_CLAMP},
    {"if", OP_IF},
    {"min", OP_MIN, .variadic = true},
    {"max", OP_MAX, .variadic = true},
    {"hypot", OP_HYPOT, .variadic = true},
    {"sin", OP_SIN, OP_SIN_DEGREES},
    {"cos", OP_COS, OP_COS_DEGREES},
    {"tan", OP_TAN, OP_TAN_DEGREES},
    {"asin", OP_ASIN, OP_TO_DEGREES},
    {"acos", OP_ACOS, OP_TO_DEGREES},
    {"atan", OP_ATAN, OP_TO_DEGREES},
    {"atan2", OP_ATAN2, OP_TO_DEGREES},
    {"sinh", OP_SINH},
    {"cosh", OP_COSH},
    {"tanh", OP_TANH},
    {"asinh", OP_ASINH},
    {"acosh", OP_ACOSH},
    {"atanh", OP_ATANH},
};

typedef struct {
    Parser *parser;
    const Names *variables;
    bool logical;
    bool may_draw; /* it is part of a function or a map */
    ARRAY(Instruction) program;
} FormulaReader;

static bool power_read(FormulaReader *reader);
static bool expression_read(FormulaReader *reader);
static bool values_read(FormulaReader *reader, int *count);

static bool emit(FormulaReader *reader, Instruction instruction) {
    ARRAY_PUSH(reader->program, instruction);
    return true;
}

static const BuiltInFunction *built_in_find(const char *name) {
    for (int i = 0; i < COUNT_OF(built_ins); i++)
        if (strcmp(built_ins[i].name, name) == 0)
            return &built_ins[i];
    return NULL;
}

bool function_is_built_in(const char *name) {
    return built_in_find(name);
}

static bool name_has_value(const FormulaReader *reader, const char *name) {
    return (reader->variables && names_find(reader->variables, name) >= 0) ||
           names_find(&reader->parser->lets, name) >= 0;
}

static bool argument_count_check(Parser *parser, const Token *name, int count, int wanted) {
    return count == wanted ||
           parser_error(parser, name->offset, "%s takes %d number%s, not %d%s", name->text, wanted,
                        wanted == 1 ? "" : "s", count,
                        count > wanted ? "; write a decimal comma as a point" : "");
}

/* The first argument of `if`, and the comma after it. */
static bool test_read(FormulaReader *reader) {
    Parser *parser = reader->parser;
    size_t offset = parser->token.offset;
    bool logical = reader->logical;
    reader->logical = true;
    bool read = expression_read(reader);
    reader->logical = logical;
    if (read && !operation_is_condition(reader->program.items[reader->program.count - 1].operation))
        return parser_error(parser, offset, "if takes a condition first, as in if(x > 0, 1, 2)");
    return read && parser_expect(parser, ",");
}

static bool built_in_call_read(FormulaReader *reader, const Token *name,
                               const BuiltInFunction *function) {
    Parser *parser = reader->parser;
    Token opener = parser->token;
    Operation operation = function->operation;
    Operation other = parser->radians ? OP_NUMBER : function->in_degrees;
    int count = operation == OP_IF;
    if (!parser_expect(parser, "(") || (operation == OP_IF && !test_read(reader)) ||
        !values_read(reader, &count) || !parser_close(parser, &opener, ")"))
        return false;
    if (function->variadic && count == 1)
        return parser_error(parser, name->offset, "%s takes 2 or more numbers, not 1", name->text);
    if (!function->variadic &&
        !argument_count_check(parser, name, count, operation_operand_count(operation)))
        return false;
    parser->used_degrees |= other != OP_NUMBER;
    for (int left = function->variadic ? count - 1 : 1; left > 0; left--)
        emit(reader, (Instruction){other && other != OP_TO_DEGREES ? other : operation});
    return other != OP_TO_DEGREES || emit(reader, (Instruction){other});
}

static bool call_read(FormulaReader *reader, const Token *name, const Function *function) {
    Parser *parser = reader->parser;
    Token opener = parser->token;
    int count = 0;
    if (function->random && !reader->may_draw)
        return parser_error(parser, name->offset,
                            "'%s' draws random numbers, so only a map or a function can call it",
                            name->text);
    if (!parser_expect(parser, "(") || !parser_descend(parser))
        return false;
    bool read = token_is(&parser->token, ")") || values_read(reader, &count);
    parser_ascend(parser);
    return read && parser_close(parser, &opener, ")") &&
           argument_count_check(parser, name, count, function->parameter_count) &&
           emit(reader, (Instruction){OP_CALL, .function = function});
}

/* `*function` becomes the one that is defined under this name, or NULL. */
static bool function_find(Parser *parser, const char *name, const Function **function) {
    *function = functions_find(&parser->functions, name);
    return *function || !parser->library ||
           library_find(parser->library, "function", name, function, parser->error);
}

static bool name_refuse(const FormulaReader *reader, const Token *name) {
    Parser *parser = reader->parser;
    Suggestion suggestion = {.word = name->text};
    if (reader->variables)
        names_offer(reader->variables, &suggestion);
    names_offer(&parser->lets, &suggestion);
    names_offer(&parser->functions.names, &suggestion);
    suggestion_offer(&suggestion, "pi");
    for (int i = 0; i < COUNT_OF(built_ins); i++)
        suggestion_offer(&suggestion, built_ins[i].name);
    return parser_error(parser, name->offset, "unknown name '%s'%s", name->text,
                        suggestion_hint(&suggestion));
}

static bool name_read(FormulaReader *reader) {
    Parser *parser = reader->parser;
    Token name = parser_advance(parser);
    if (token_is(&parser->token, "(") || !name_has_value(reader, name.text)) {
        const Function *function;
        if (built_in_find(name.text))
            return built_in_call_read(reader, &name, built_in_find(name.text));
        if (!function_find(parser, name.text, &function))
            return false;
        if (function && function->result_count > 1)
            return parser_error(parser, name.offset, "'%s' gives %d numbers, where one is needed",
                                name.text, function->result_count);
        if (function)
            return call_read(reader, &name, function);
    }
    int variable = reader->variables ? names_find(reader->variables, name.text) : -1;
    int let = names_find(&parser->lets, name.text);
    if (variable >= 0)
        return emit(reader, (Instruction){OP_VARIABLE, .variable = variable});
    if (let >= 0)
        return emit(reader, (Instruction){OP_NUMBER, .number = parser->let_values.items[let]});
    return token_is(&name, "pi") ? emit(reader, (Instruction){OP_NUMBER, .number = PI})
                                 : name_refuse(reader, &name);
}

static bool operand_read(FormulaReader *reader) {
    Parser *parser = reader->parser;
    Token first = parser->token;
    if (first.kind == TOKEN_NAME)
        return name_read(reader);
    if (parser_accept(parser, "("))
        return expression_read(reader) && parser_close(parser, &first, ")");
    if (first.in_degrees && parser->radians)
        return parser_error(parser, first.offset,
                            "below 'angles radians', write a number without its degree sign");
    return parser_take(parser, TOKEN_NUMBER, "a number", &first) &&
           emit(reader, (Instruction){OP_NUMBER, .number = first.number});
}

/* A 2 or a 3 that is written out makes a product, which is faster and more exact than a power. */
static bool exponent_read(FormulaReader *reader) {
    Token first = reader->parser->token;
    int before = reader->program.count;
    if (!power_read(reader))
        return false;
    if (first.kind != TOKEN_NUMBER || reader->program.count != before + 1 ||
        (first.number != 2 && first.number != 3))
        return emit(reader, (Instruction){OP_POWER});
    reader->program.count--;
    return emit(reader, (Instruction){first.number == 2 ? OP_SQUARE : OP_CUBE});
}

/* As in mathematics, -2^2 is -4 and 2^3^2 is 2^9. */
static bool power_read(FormulaReader *reader) {
    Parser *parser = reader->parser;
    if (!parser_descend(parser))
        return false;
    bool read;
    if (parser_accept(parser, "-"))
        read = power_read(reader) && emit(reader, (Instruction){OP_NEGATE});
    else if (parser_accept(parser, "+"))
        read = power_read(reader);
    else
        read = operand_read(reader) && (!parser_accept(parser, "^") || exponent_read(reader));
    parser_ascend(parser);
    return read;
}

static bool product_read(FormulaReader *reader) {
    bool read = power_read(reader);
    while (read) {
        bool times = parser_accept(reader->parser, "*");
        if (!times && !parser_accept(reader->parser, "/"))
            break;
        read = power_read(reader) && emit(reader, (Instruction){times ? OP_MULTIPLY : OP_DIVIDE});
    }
    return read;
}

static bool sum_read(FormulaReader *reader) {
    bool read = product_read(reader);
    while (read) {
        bool plus = parser_accept(reader->parser, "+");
        if (!plus && !parser_accept(reader->parser, "-"))
            break;
        read = product_read(reader) && emit(reader, (Instruction){plus ? OP_ADD : OP_SUBTRACT});
    }
    return read;
}

static bool comparison_read(FormulaReader *reader) {
    static const struct {
        const char *spelling;
        Operation operation;
    } comparisons[] = {{"<", OP_LESS},     {"<=", OP_AT_MOST},  {"==", OP_EQUAL}, {"=", OP_EQUAL},
                       {"!=", OP_UNEQUAL}, {">=", OP_AT_LEAST}, {">", OP_GREATER}};
    if (!sum_read(reader))
        return false;
    for (int i = 0; i < COUNT_OF(comparisons); i++)
        if (parser_accept(reader->parser, comparisons[i].spelling))
            return sum_read(reader) && emit(reader, (Instruction){comparisons[i].operation});
    return true;
}

static bool negation_read(FormulaReader *reader) {
    bool negated = false;
    while (!name_has_value(reader, "not") && parser_accept(reader->parser, "not"))
        negated = !negated;
    return comparison_read(reader) && (!negated || emit(reader, (Instruction){OP_NOT}));
}

/* The word, or the sign once or twice. */
static bool connective_accept(Parser *parser, const char *word, const char *sign) {
    if (!parser_accept(parser, sign))
        return parser_accept(parser, word);
    parser_accept(parser, sign);
    return true;
}

static bool conjunction_read(FormulaReader *reader) {
    bool read = negation_read(reader);
    while (read && connective_accept(reader->parser, "and", "&"))
        read = negation_read(reader) && emit(reader, (Instruction){OP_AND});
    return read;
}

static bool expression_read(FormulaReader *reader) {
    if (!reader->logical)
        return sum_read(reader);
    bool read = conjunction_read(reader);
    while (read && connective_accept(reader->parser, "or", "|"))
        read = conjunction_read(reader) && emit(reader, (Instruction){OP_OR});
    return read;
}

/* An expression, or a call that gives several numbers. Adds their number to `count`. */
static bool value_read(FormulaReader *reader, int *count) {
    Parser *parser = reader->parser;
    const Function *function = NULL;
    if (parser->token.kind == TOKEN_NAME &&
        (parser->library || parser->functions.names.list.count)) {
        Token next = parser_peek(parser);
        if (token_is(&next, "(") && !built_in_find(parser->token.text) &&
            !function_find(parser, parser->token.text, &function))
            return false;
    }
    if (!function || function->result_count == 1) {
        ++*count;
        return sum_read(reader);
    }
    *count += function->result_count;
    Token name = parser_advance(parser);
    return call_read(reader, &name, function);
}

static bool values_read(FormulaReader *reader, int *count) {
    do {
        if (!value_read(reader, count))
            return false;
    } while (parser_accept(reader->parser, ","));
    return true;
}

/* Whether the parenthesis that is next holds a list, and does not just begin an expression. */
static bool list_follows(const Parser *parser) {
    Lexer ahead = parser->lexer;
    Token token = parser->token;
    for (int open = token_is(&token, "("), i = 0; open > 0 && i < PARSER_MAX_TOKENS; i++) {
        token = lexer_next(&ahead);
        if (token.kind == TOKEN_END || (open == 1 && token_is(&token, ",")))
            return token.kind != TOKEN_END;
        open += token_is(&token, "(") - token_is(&token, ")");
    }
    return false;
}

static bool list_read(FormulaReader *reader, int *count) {
    Parser *parser = reader->parser;
    Token opener = parser->token;
    return parser_expect(parser, "(") && values_read(reader, count) &&
           parser_close(parser, &opener, ")");
}

/* Keeps what has been read since `offset`, if the reading succeeded, and frees the reader. */
static bool reader_finish(FormulaReader *reader, bool read, size_t offset, Formula *formula) {
    Parser *parser = reader->parser;
    double length = 0;
    for (int i = 0, depth = 0; read && i < reader->program.count; i++) {
        const Instruction *step = &reader->program.items[i];
        depth += instruction_outputs(step) - instruction_inputs(step);
        length += step->operation == OP_CALL ? step->function->length : 0;
        if (depth > FORMULA_MAX_STACK)
            read = parser_error(parser, offset, "this formula is past the limit of %d open numbers",
                                FORMULA_MAX_STACK);
    }
    parser->called_length += length;
    if (read && parser->called_length > PARSER_MAX_CALLED_LENGTH)
        read = parser_error(parser, offset,
                            "the model's calls are past the limit of %d operations in all",
                            PARSER_MAX_CALLED_LENGTH);
    if (read)
        *formula = (Formula){arena_copy(parser->lexer.arena, reader->program.items,
                                        (size_t)reader->program.count, sizeof(Instruction)),
                             reader->program.count};
    ARRAY_FREE(reader->program);
    return read;
}

bool formula_parse(Parser *parser, const Names *variables, Formula *formula) {
    FormulaReader reader = {parser, variables};
    size_t offset = parser->token.offset;
    return reader_finish(&reader, expression_read(&reader), offset, formula);
}

bool condition_parse(Parser *parser, const Names *variables, Formula *formula) {
    FormulaReader reader = {parser, variables, .logical = true};
    size_t offset = parser->token.offset;
    return reader_finish(&reader, expression_read(&reader), offset, formula);
}

bool tuple_parse(Parser *parser, const Names *variables, bool listed, Formula *formula,
                 int *count) {
    FormulaReader reader = {parser, variables, .may_draw = true};
    size_t offset = parser->token.offset;
    *count = 0;
    bool read = (listed || list_follows(parser) ? list_read : value_read)(&reader, count);
    return reader_finish(&reader, read, offset, formula);
}

bool formula_begins(const Parser *parser) {
    const Token *token = &parser->token;
    if (token->kind == TOKEN_NAME)
        return names_find(&parser->lets, token->text) >= 0 || built_in_find(token->text) ||
               functions_find(&parser->functions, token->text) || token_is(token, "pi");
    return token->kind == TOKEN_NUMBER || token_is(token, "(") || token_is(token, "-") ||
           token_is(token, "+");
}

#include "model/formula.h"

#include "base/affine.h"

#include <ctype.h>
#include <string.h>

/* A level of nesting holds at most a function's argument, an `or`, an `and`, a comparison, a sum
 * and a product. */
enum { STACK_SIZE = 6 * PARSER_MAX_NESTING + 4 };

static const struct {
    const char *name;
    Operation operation;
} functions[] = {{"sqrt", OP_SQRT}, {"sin", OP_SIN}, {"cos", OP_COS},
                 {"tan", OP_TAN},   {"abs", OP_ABS}, {"exp", OP_EXP},
                 {"log", OP_LOG},   {"min", OP_MIN}, {"max", OP_MAX}};

typedef struct {
    Parser *parser;
    const Names *variables;
    bool logical;
    ARRAY(Instruction) program;
} FormulaReader;

static bool sum_read(FormulaReader *reader);
static bool expression_read(FormulaReader *reader);

static bool emit(FormulaReader *reader, Instruction instruction) {
    ARRAY_PUSH(reader->program, instruction);
    return true;
}

static int function_find(const char *name) {
    for (int i = 0; i < COUNT_OF(functions); i++)
        if (strcmp(functions[i].name, name) == 0)
            return i;
    return -1;
}

static bool call_read(FormulaReader *reader, const Token *name, Operation operation) {
    Parser *parser = reader->parser;
    Token opener = parser->token;
    if (!parser_expect(parser, "("))
        return false;
    bool variadic = operation >= OP_ADD;
    int count = 0;
    do {
        if (!sum_read(reader))
            return false;
        if (++count > 1 || !variadic)
            emit(reader, (Instruction){operation});
    } while (parser_accept(parser, ","));
    if (!parser_close(parser, &opener, ")"))
        return false;
    if (variadic && count == 1)
        return parser_error(parser, name->offset, "%s takes 2 or more numbers, not 1", name->text);
    if (!variadic && count > 1)
        return parser_error(parser, name->offset,
                            "%s takes 1 number, not %d; write a decimal comma as a point",
                            name->text, count);
    return true;
}

static bool name_read(FormulaReader *reader) {
    Parser *parser = reader->parser;
    Token name = parser_advance(parser);
    int variable = reader->variables ? names_find(reader->variables, name.text) : -1;
    int let = names_find(&parser->lets, name.text), function = function_find(name.text);
    if (function >= 0 && (token_is(&parser->token, "(") || (variable < 0 && let < 0)))
        return call_read(reader, &name, functions[function].operation);
    if (variable >= 0)
        return emit(reader, (Instruction){OP_VARIABLE, .variable = variable});
    if (let >= 0)
        return emit(reader, (Instruction){OP_NUMBER, .number = parser->let_values.items[let]});
    if (token_is(&name, "pi"))
        return emit(reader, (Instruction){OP_NUMBER, .number = PI});
    Suggestion suggestion = {.word = name.text};
    if (reader->variables)
        names_offer(reader->variables, &suggestion);
    names_offer(&parser->lets, &suggestion);
    suggestion_offer(&suggestion, "pi");
    for (int i = 0; i < COUNT_OF(functions); i++)
        suggestion_offer(&suggestion, functions[i].name);
    return parser_error(parser, name.offset, "unknown name '%s'%s", name.text,
                        suggestion_hint(&suggestion));
}

static bool operand_read(FormulaReader *reader) {
    Parser *parser = reader->parser;
    Token first = parser->token;
    if (first.kind == TOKEN_NAME)
        return name_read(reader);
    if (parser_accept(parser, "("))
        return expression_read(reader) && parser_close(parser, &first, ")");
    return parser_take(parser, TOKEN_NUMBER, "a number", &first) &&
           emit(reader, (Instruction){OP_NUMBER, .number = first.number});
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
        read =
            operand_read(reader) && (!parser_accept(parser, "^") ||
                                     (power_read(reader) && emit(reader, (Instruction){OP_POWER})));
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

/* The word, or the sign once or twice. */
static bool connective_accept(Parser *parser, const char *word, const char *sign) {
    if (!parser_accept(parser, sign))
        return parser_accept(parser, word);
    parser_accept(parser, sign);
    return true;
}

static bool conjunction_read(FormulaReader *reader) {
    bool read = comparison_read(reader);
    while (read && connective_accept(reader->parser, "and", "&"))
        read = comparison_read(reader) && emit(reader, (Instruction){OP_AND});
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

static bool program_read(Parser *parser, const Names *variables, bool logical, Formula *formula) {
    FormulaReader reader = {parser, variables, logical};
    bool read = expression_read(&reader);
    if (read)
        *formula = (Formula){arena_copy(parser->lexer.arena, reader.program.items,
                                        (size_t)reader.program.count, sizeof(Instruction)),
                             reader.program.count};
    ARRAY_FREE(reader.program);
    return read;
}

bool formula_parse(Parser *parser, const Names *variables, Formula *formula) {
    return program_read(parser, variables, false, formula);
}

bool condition_parse(Parser *parser, const Names *variables, Formula *formula) {
    return program_read(parser, variables, true, formula);
}

/* An operation of one operand takes `b`. */
static double operate(Operation operation, double a, double b) {
    switch (operation) {
    case OP_NEGATE:
        return -b;
    case OP_SQRT:
        return sqrt(b);
    case OP_SIN:
        return sin_degrees(b);
    case OP_COS:
        return cos_degrees(b);
    case OP_TAN:
        return sin_degrees(b) / cos_degrees(b);
    case OP_ABS:
        return fabs(b);
    case OP_EXP:
        return exp(b);
    case OP_LOG:
        return log(b);
    case OP_ADD:
        return a + b;
    case OP_SUBTRACT:
        return a - b;
    case OP_MULTIPLY:
        return a * b;
    case OP_DIVIDE:
        return a / b;
    case OP_POWER:
        return pow(a, b);
    case OP_MIN:
        return isnan(a) ? a : double_min(a, b);
    case OP_MAX:
        return isnan(a) ? a : double_max(a, b);
    case OP_LESS:
        return a < b;
    case OP_AT_MOST:
        return a <= b;
    case OP_EQUAL:
        return a == b;
    case OP_UNEQUAL:
        return a != b;
    case OP_AT_LEAST:
        return a >= b;
    case OP_GREATER:
        return a > b;
    case OP_AND:
        return a != 0 && b != 0;
    default:
        return a != 0 || b != 0;
    }
}

double formula_evaluate(const Formula *formula, const double *values) {
    double below[STACK_SIZE], top = 0;
    int depth = 0;
    for (int i = 0; i < formula->count; i++) {
        const Instruction *step = &formula->instructions[i];
        if (step->operation <= OP_VARIABLE) {
            below[depth++] = top;
            top = step->operation == OP_VARIABLE && values ? values[step->variable] : step->number;
        } else {
            bool binary = step->operation >= OP_ADD && depth > 0;
            top = operate(step->operation, binary ? below[--depth] : 0, top);
        }
    }
    return top;
}

bool formula_begins(const Parser *parser) {
    const Token *token = &parser->token;
    if (token->kind == TOKEN_NAME)
        return names_find(&parser->lets, token->text) >= 0 || function_find(token->text) >= 0 ||
               token_is(token, "pi");
    return token->kind == TOKEN_NUMBER || token_is(token, "(") || token_is(token, "-") ||
           token_is(token, "+");
}

bool number_parse(Parser *parser, double *number) {
    size_t offset = parser->token.offset;
    Formula formula;
    if (!formula_parse(parser, NULL, &formula))
        return false;
    *number = formula_evaluate(&formula, NULL);
    if (!isfinite(*number))
        return parser_error(parser, offset, "this value is %s",
                            isnan(*number) ? "not a real number" : "infinite");
    return true;
}

bool numbers_parse(Parser *parser, Numbers *numbers) {
    for (;;) {
        if (numbers->count == NUMBERS_MAX)
            return parser_error(parser, parser->token.offset,
                                "this list is past the limit of %d numbers", NUMBERS_MAX);
        size_t offset = parser->token.offset;
        if (!number_parse(parser, &numbers->at[numbers->count++]))
            return false;
        if (!token_is(&parser->token, ","))
            return true;
        const char *text = parser->lexer.source->text;
        size_t comma = parser_advance(parser).offset;
        if (isdigit((unsigned char)text[comma - 1]) && isdigit((unsigned char)text[comma + 1]) &&
            !memchr(text + offset, '.', comma - offset) &&
            text[comma + 1 + strspn(text + comma + 1, "0123456789")] != '.' &&
            numbers->tight_commas++ == 0)
            numbers->tight_offset = comma;
    }
}

bool numbers_check(Parser *parser, const Numbers *numbers, const Token *owner, unsigned counts,
                   const char *takes) {
    int count = numbers->count, meant = count;
    while (meant >= count - numbers->tight_commas && !(meant < 32 && counts >> meant & 1))
        meant--;
    if (meant == count)
        return true;
    if (meant < count - numbers->tight_commas)
        return parser_error(parser, owner->offset, "%s takes %s, not %d", owner->text, takes,
                            count);
    return parser_error(parser, numbers->tight_offset, "%s takes %s, not %d" DECIMAL_COMMA_HINT,
                        owner->text, takes, count);
}

bool arguments_parse(Parser *parser, Numbers *numbers, const Token *owner, unsigned counts,
                     const char *takes) {
    Token opener = parser->token;
    return parser_expect(parser, "(") &&
           (token_is(&parser->token, ")") || numbers_parse(parser, numbers)) &&
           parser_close(parser, &opener, ")") &&
           numbers_check(parser, numbers, owner, counts, takes);
}

bool number_parse_alone(Parser *parser, const Token *owner, double *number) {
    Numbers numbers = {0};
    if (!numbers_parse(parser, &numbers) ||
        !numbers_check(parser, &numbers, owner, COUNT_BIT(1), "1 number"))
        return false;
    *number = numbers.at[0];
    return true;
}

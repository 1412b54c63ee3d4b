/* The `lsystem` block, line by line. */
#include "model/reading/grammar_block.h"
#include "model/reading/silent_symbols.h"

#include <ctype.h>
#include <string.h>

enum { MAX_WARNINGS = 8 };

static const double MAX_TROPISM = 100;

static const char *const dialect_names[] = {
    [DIALECT_ABOP] = "abop", [DIALECT_ALFONSECA] = "alfonseca", [DIALECT_FRACTINT] = "fractint"};

static bool number_read(LsystemBlock *block, double *number) {
    bool read = number_parse_alone(block_to_parser(block), &block->reading->keyword, number);
    block_from_parser(block);
    return read;
}

static bool angle_read(LsystemBlock *block) {
    return number_read(block, &block->grammar.system->angle);
}

static bool heading_read(LsystemBlock *block) {
    return number_read(block, &block->grammar.system->heading);
}

static bool width_read(LsystemBlock *block) {
    double *width = &block->grammar.system->width;
    return number_read(block, width) &&
           (*width > 0 || grammar_error(&block->grammar, block->reading->keyword.offset,
                                        "a width is more than 0, not %g", *width));
}

static bool jitter_read(LsystemBlock *block) {
    Parser *parser = block_to_parser(block);
    bool step = parser_accept(parser, "step");
    if (!step && !parser_accept(parser, "angle"))
        return parser_expected(parser, "'step' or 'angle'");
    size_t offset = parser->token.offset;
    block_from_parser(block);
    Lsystem *system = block->grammar.system;
    double *jitter = step ? &system->step_jitter : &system->angle_jitter, most = step ? 1 : 180;
    return number_read(block, jitter) &&
           ((*jitter >= 0 && *jitter <= most) ||
            parser_error(parser, offset, "this jitter is from 0 to %g, not %g", most, *jitter));
}

static bool scale_read(LsystemBlock *block) {
    Parser *parser = block_to_parser(block);
    bool step = parser_accept(parser, "step");
    if (!step && !parser_accept(parser, "width"))
        return parser_expected(parser, "'step' or 'width'");
    size_t offset = parser->token.offset;
    block_from_parser(block);
    block->grammar.step_scale_given |= step;
    Lsystem *system = block->grammar.system;
    double *scale = step ? &system->step_scale : &system->width_scale;
    return number_read(block, scale) &&
           (*scale > 0 ||
            parser_error(parser, offset, "this factor is more than 0, not %g", *scale));
}

/* A fourth number is the elasticity too. */
static bool tropism_read(LsystemBlock *block) {
    Parser *parser = block_to_parser(block);
    const Token *keyword = &block->reading->keyword;
    Numbers numbers = {0};
    if (!numbers_parse(parser, &numbers) ||
        !numbers_check(parser, &numbers, keyword, COUNT_BIT(2) | COUNT_BIT(3) | COUNT_BIT(4),
                       "a direction of 2 or 3 numbers"))
        return false;
    double elasticity = numbers.count == 4 ? numbers.at[3] : 1;
    if (numbers.count < 4 && (parser_accept(parser, "elasticity") || formula_begins(parser)) &&
        !number_parse_alone(parser, keyword, &elasticity))
        return false;
    block_from_parser(block);
    Vec3 *tropism = &block->grammar.system->tropism;
    *tropism = vec_scale(vec(numbers.at[0], numbers.at[1], numbers.at[2]), elasticity);
    return vec_length(*tropism) <= MAX_TROPISM ||
           parser_error(parser, keyword->offset, "this tropism is past the limit of %g",
                        MAX_TROPISM);
}

static bool steps_read(LsystemBlock *block) {
    block_to_parser(block);
    bool read = setting_read(block->reading, SETTING_STEPS);
    block_from_parser(block);
    return read;
}

/* The dialect itself was found before the first line was read. */
static bool turtle_read(LsystemBlock *block) {
    Parser *parser = block_to_parser(block);
    Token name;
    if (!parser_take(parser, TOKEN_NAME, "'abop', 'alfonseca' or 'fractint'", &name))
        return false;
    block_from_parser(block);
    Suggestion suggestion = {.word = name.text};
    for (int i = 0; i < COUNT_OF(dialect_names); i++) {
        if (token_is(&name, dialect_names[i]))
            return (int)block->grammar.system->dialect == i ||
                   parser_error(parser, name.offset, "'turtle' takes one line, and one of its own");
        suggestion_offer(&suggestion, dialect_names[i]);
    }
    return parser_error(parser, name.offset, "unknown turtle '%s'%s", name.text,
                        suggestion_hint(&suggestion));
}

/* Returns NULL on failure. */
static Symbol *symbol_read(LsystemBlock *block) {
    Grammar *grammar = &block->grammar;
    size_t offset = block->at;
    int symbol;
    size_t length = grammar_symbol(grammar, block->text + offset, offset, &symbol);
    block->at += length;
    if (!length)
        return NULL;
    Action usual = grammar_default_action(grammar, symbol);
    if (usual != ACTION_PUSH && usual != ACTION_POP &&
        (token_is(&block->reading->keyword, "ignore") || !action_is_bracket(usual)))
        return &grammar->symbols.items[symbol];
    source_format_error(grammar->source, offset, grammar->error, "a bracket cannot come after '%s'",
                        block->reading->keyword.text);
    return NULL;
}

static Symbol *action_give(LsystemBlock *block, Action action) {
    size_t offset = block->at;
    Symbol *symbol = symbol_read(block);
    if (symbol && symbol->action != ACTION_NONE &&
        (symbol->action != action || action == ACTION_VECTOR)) {
        source_format_error(block->grammar.source, offset, block->grammar.error,
                            "'%s' already has a 'draw', 'move' or 'vector'", symbol->spelling);
        return NULL;
    }
    if (symbol)
        symbol->action = action;
    return symbol;
}

static bool actions_read(LsystemBlock *block) {
    bool draw = token_is(&block->reading->keyword, "draw");
    *(draw ? &block->grammar.draw_given : &block->grammar.move_given) = true;
    for (int next; (next = block_peek(block)) != '\n';)
        if (next == ',')
            block->at++;
        else if (!action_give(block, draw ? ACTION_DRAW : ACTION_MOVE))
            return false;
    return true;
}

static bool ignore_read(LsystemBlock *block) {
    while (block_peek(block) != '\n') {
        Symbol *symbol = symbol_read(block);
        if (!symbol)
            return false;
        symbol->ignored = true;
    }
    return true;
}

static bool vector_read(LsystemBlock *block) {
    if (block_peek(block) == '\n')
        return parser_expected(block_to_parser(block), "a symbol");
    Symbol *symbol = action_give(block, ACTION_VECTOR);
    Parser *parser = block_to_parser(block);
    Numbers numbers = {0};
    if (!symbol || !parser_expect(parser, "=") ||
        !arguments_parse(parser, &numbers, &block->reading->keyword, COUNT_BIT(2) | COUNT_BIT(3),
                         "2 or 3 numbers"))
        return false;
    symbol->vector = vec(numbers.at[0], numbers.at[1], numbers.at[2]);
    if (parser_accept(parser, "hidden"))
        symbol->action = ACTION_VECTOR_HIDDEN;
    block->grammar.system->vectors = true;
    block_from_parser(block);
    return true;
}

static bool dots_read(LsystemBlock *block) {
    block->grammar.system->dots = true;
    return true;
}

static bool colors_read(LsystemBlock *block) {
    Parser *parser = block_to_parser(block);
    Lsystem *system = block->grammar.system;
    Vec3 *colors = ARENA_NEW(block->grammar.arena, Vec3, LSYSTEM_MAX_COLORS);
    system->colors = colors;
    do {
        if (system->color_count == LSYSTEM_MAX_COLORS)
            return parser_error(parser, parser->token.offset,
                                "this list is past the limit of %d colours", LSYSTEM_MAX_COLORS);
        if (!parser_color(parser, &colors[system->color_count++]))
            return false;
    } while (parser_accept(parser, ",") || parser->token.kind == TOKEN_STRING ||
             parser->token.kind == TOKEN_NAME);
    block_from_parser(block);
    return true;
}

static bool interpret_read(LsystemBlock *block) {
    static const char keyword[] = "depth";
    block_peek(block);
    if (strncmp(block->text + block->at, keyword, strlen(keyword)) != 0)
        return block_rule_read(block, TABLE_INTERPRET);
    size_t offset = block->at;
    block->at += strlen(keyword);
    double depth;
    if (!number_read(block, &depth))
        return false;
    if (depth < 1 || depth > LSYSTEM_MAX_INTERPRETATION_DEPTH || depth != floor(depth))
        return grammar_error(&block->grammar, offset,
                             "a depth is a whole number from 1 to the limit of %d, not %g",
                             LSYSTEM_MAX_INTERPRETATION_DEPTH, depth);
    block->grammar.system->interpretation_depth = (int)depth;
    block->grammar.depth_given = true;
    return true;
}

static bool tables_refuse(LsystemBlock *block, size_t offset) {
    return grammar_error(&block->grammar, offset,
                         "where there are tables, every rule belongs in one");
}

static bool table_read(LsystemBlock *block) {
    size_t offset = block->reading->keyword.offset;
    Lsystem *system = block->grammar.system;
    if (block->loose_rules)
        return tables_refuse(block, offset);
    if (system->table_count == LSYSTEM_MAX_TABLES)
        return grammar_error(&block->grammar, offset, "the system is past the limit of %d tables",
                             LSYSTEM_MAX_TABLES);
    if (!parser_expect(block_to_parser(block), "{"))
        return false;
    block_from_parser(block);
    block->table = system->table_count++;
    block->in_table = true;
    block->braces_here++;
    return true;
}

static const struct {
    const char *keyword;
    bool (*read)(LsystemBlock *);
    bool once;
} lines[] = {
    {"axiom", block_axiom_read},   {"angle", angle_read, true},     {"heading", heading_read, true},
    {"steps", steps_read, true},   {"turtle", turtle_read, true},   {"draw", actions_read},
    {"move", actions_read},        {"ignore", ignore_read},         {"vector", vector_read},
    {"dots", dots_read, true},     {"jitter", jitter_read},         {"width", width_read, true},
    {"colors", colors_read, true}, {"interpret", interpret_read},   {"table", table_read},
    {"scale", scale_read},         {"tropism", tropism_read, true},
};

bool lsystem_statement_exists(const char *word, size_t length) {
    for (int i = 0; i < COUNT_OF(lines); i++)
        if (strlen(lines[i].keyword) == length && strncmp(lines[i].keyword, word, length) == 0)
            return true;
    return false;
}

static bool arrow_follows(const char *text) {
    for (; *text && *text != '\n' && *text != '#'; text++)
        if (arrow_length(text))
            return true;
    return false;
}

/* Whether a line with an arrow was meant to begin with `interpret`, and not with a context. */
static bool interpret_is_misspelt(const char *text, const char *word) {
    Suggestion suggestion = {.word = word};
    suggestion_offer(&suggestion, "interpret");
    return suggestion.best && text[strcspn(text, "<\n")] != '<';
}

static bool line_refuse(LsystemBlock *block, const char *word) {
    const char *text = block->text + block->at;
    if (strlen(word) < 3)
        return grammar_error(&block->grammar, block->at,
                             "expected a rule such as 'F -> FF', with its arrow");
    Suggestion suggestion = {.word = word};
    for (int i = 0; i < COUNT_OF(lines); i++)
        suggestion_offer(&suggestion, lines[i].keyword);
    if (statement_exists(block->reading->kinds, text, strlen(word)))
        return grammar_error(&block->grammar, block->at, "'%s' belongs outside the 'lsystem' block",
                             word);
    return grammar_error(&block->grammar, block->at, "unknown statement '%s'%s", word,
                         suggestion_hint(&suggestion));
}

/* Other programs put a colon or an equals sign after a keyword. Either can be a symbol too: to be
 * ignored, in Fractint's words, or wherever it has a rule. */
static size_t separator_length(const LsystemBlock *block) {
    const char *text = block->text + block->at;
    size_t blanks = strspn(text, " \t");
    bool is_symbol = block->ruled.bytes['='] || token_is(&block->reading->keyword, "ignore") ||
                     block->grammar.system->dialect == DIALECT_FRACTINT;
    bool separates = text[blanks] == ':' || (text[blanks] == '=' && !is_symbol);
    return separates && !arrow_length(text + blanks) &&
                   !token_is(&block->reading->keyword, "interpret")
               ? blanks + 1
               : 0;
}

static bool line_read(LsystemBlock *block, bool *seen) {
    const char *text = block->text + block->at;
    char word[32] = {0};
    size_t length = 0;
    for (; length + 1 < sizeof word && isalpha((unsigned char)text[length]); length++)
        word[length] = text[length];
    for (int i = 0; i < COUNT_OF(lines); i++) {
        if (strcmp(word, lines[i].keyword) != 0)
            continue;
        if (block->in_table)
            return grammar_error(&block->grammar, block->at,
                                 "a table holds only rules; is its '}' missing?");
        if (seen[i])
            return grammar_error(&block->grammar, block->at, "an L-system has only one '%s'", word);
        seen[i] = lines[i].once;
        block->reading->keyword = (Token){TOKEN_NAME, block->at, length, lines[i].keyword};
        block->at += length;
        block->at += separator_length(block);
        return lines[i].read(block);
    }
    if (!arrow_follows(text) || interpret_is_misspelt(text, word))
        return line_refuse(block, word);
    if (!block->in_table && block->grammar.system->table_count > 0)
        return tables_refuse(block, block->at);
    block->loose_rules |= !block->in_table;
    return block_rule_read(block, block->table);
}

/* The turtle decides how words are read, wherever its line stands. */
static Dialect dialect_find(const char *text) {
    for (; *text; text += strcspn(text, "\n")) {
        text += strspn(text, " \t\n");
        if (strncmp(text, "turtle", strlen("turtle")) != 0)
            continue;
        const char *name = text + strlen("turtle");
        name += strspn(name, " \t");
        for (int i = 0; i < COUNT_OF(dialect_names); i++)
            if (strncmp(name, dialect_names[i], strlen(dialect_names[i])) == 0)
                return (Dialect)i;
    }
    return DIALECT_ABOP;
}

/* The book's `#ignore:` is a statement, though it looks like a comment. */
static void directive_read(LsystemBlock *block) {
    static const char ignore[] = "#ignore", define[] = "#define ";
    const char *text = block->text + block->at;
    if (strncmp(text, ignore, strlen(ignore)) == 0) {
        const char *rest = text + strlen(ignore);
        const char *symbols = rest + strspn(rest, " \t:");
        block->at += symbols > rest && wording_judge(symbols, &block->ruled) != WORDING_PROSE;
    } else if (strncmp(text, define, strlen(define)) == 0 &&
               isdigit((unsigned char)text[strcspn(text, "0123456789\n")])) {
        block_warn(block, block->at,
                   "this is a comment here; to name a number, write 'let NAME = NUMBER' above the "
                   "block");
    }
}

/* Where no word can stand, C's remarks need not be told from rolls. A left context may begin with
 * two rolls. */
static int block_peek_between_words(LsystemBlock *block) {
    block_peek(block);
    const char *text = block->text + block->at;
    if (remark_begins(text) && text[strspn(text, "/ \t")] != '<')
        block->at += strcspn(text, "\n");
    return block_peek(block);
}

static bool block_read(LsystemBlock *block, const Token *opener) {
    bool seen[COUNT_OF(lines)] = {false};
    for (;;) {
        block->at += strspn(block->text + block->at, " \t");
        directive_read(block);
        block_peek_between_words(block);
        const char *text = block->text + block->at;
        if (!*text)
            return grammar_error(&block->grammar, opener->offset, "this '{' is never closed");
        if (*text == '\n') {
            block->at++;
            block->braces_here = 0;
        } else if (*text == '}' && !arrow_length(text + 1 + strspn(text + 1, " \t"))) {
            block->at++;
            if (!block->in_table)
                return true;
            block->in_table = false;
            block->braces_here -= block->braces_here > 0;
        } else {
            bool was_in_table = block->in_table;
            if (!line_read(block, seen))
                return false;
            if (block->in_table == was_in_table && block_peek_between_words(block) != '\n')
                return parser_expected(block_to_parser(block), "the end of the line");
        }
    }
}

bool lsystem_read(Reading *reading) {
    Parser *parser = &reading->parser;
    Model *model = reading->model;
    Token keyword = reading->keyword, opener = parser->token;
    if (!parser_expect(parser, "{"))
        return false;
    Lsystem *system = ARENA_NEW(&model->arena, Lsystem, 1);
    model->data = system;
    LsystemBlock block = {.grammar = {&model->source, &model->arena, parser->error, system},
                          .reading = reading,
                          .parser = parser,
                          .text = model->source.text,
                          .at = parser->previous_end,
                          .braces_here = 1,
                          .ruled = ruled_symbols_find(model->source.text + parser->previous_end),
                          .warnings_left = reading->request->quiet ? 0 : MAX_WARNINGS};
    *system = lsystem_make(dialect_find(block.text + block.at));
    Arena *scratch = parser->lexer.arena;
    parser->lexer.arena = &model->arena; /* the formulas are kept */
    bool read = block_read(&block, &opener) &&
                (block.grammar.axioms.count > 0 ||
                 parser_error(parser, keyword.offset, "this L-system has no axiom")) &&
                grammar_finish(&block.grammar);
    if (read && !reading->request->quiet)
        grammar_warn_of_silent_symbols(&block.grammar);
    parser->lexer.arena = scratch;
    model->space = system->space;
    grammar_free(&block.grammar);
    block_to_parser(&block);
    return read;
}

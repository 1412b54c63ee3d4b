/* The rules and axioms of an `lsystem` block. */
#include "model/reading/grammar_block.h"

#include <ctype.h>
#include <string.h>

void block_warn(LsystemBlock *block, size_t offset, const char *message) {
    if (block->warnings_left-- > 0)
        source_warn(block->grammar.source, offset, "%s", message);
}

/* How the rest of the line reads, if it could be a remark in C's manner. */
static Wording remark_wording(const LsystemBlock *block) {
    const char *text = block->text + block->at;
    return *text == '/' && isblank((unsigned char)text[-1]) && remark_begins(text) &&
                   block->grammar.system->dialect != DIALECT_FRACTINT
               ? wording_judge(text, &block->ruled)
               : WORDING_COMMANDS;
}

static int blanks_skip(LsystemBlock *block) {
    block->at += strspn(block->text + block->at, " \t");
    if (block->text[block->at] == '#' || remark_wording(block) == WORDING_PROSE)
        block->at += strcspn(block->text + block->at, "\n");
    return block->text[block->at] ? (unsigned char)block->text[block->at] : '\n';
}

int block_peek(LsystemBlock *block) {
    int next = blanks_skip(block);
    return next == '}' && block->braces_here > 0 ? '\n' : next;
}

Parser *block_to_parser(LsystemBlock *block) {
    Parser *parser = block->parser;
    parser->token = (Token){.offset = block->at};
    parser->lexer.offset = block->at;
    parser->lexer.brackets = 0;
    parser_advance(parser);
    return parser;
}

void block_from_parser(LsystemBlock *block) {
    block->at = block->parser->previous_end;
}

size_t arrow_length(const char *text) {
    if (strncmp(text, "-->", 3) == 0 || strncmp(text, "::=", 3) == 0)
        return 3;
    return strncmp(text, "->", 2) == 0 ? 2 : 0;
}

size_t rule_label_length(const char *text) {
    size_t digits = *text && strchr("pPrR", *text) ? strspn(text + 1, "0123456789") : 0;
    size_t colon = 1 + digits + (digits ? strspn(text + 1 + digits, " \t") : 0);
    return digits && text[colon] == ':' && !arrow_length(text + colon) ? colon + 1 : 0;
}

/* It leaves any comment where it is. */
static bool arguments_follow(LsystemBlock *block) {
    const char *text = block->text + block->at;
    size_t blanks = strspn(text, " \t");
    bool follow = block->grammar.system->dialect == DIALECT_ABOP && text[blanks] == '(';
    block->at += follow ? blanks : 0;
    return follow;
}

/* A number in parentheses, where the names of parameters could stand. */
static bool probability_follows(const LsystemBlock *block) {
    const char *text = block->text + block->at;
    text += strspn(text, " \t");
    if (*text++ != '(')
        return false;
    text += strspn(text, " \t");
    return number_scan(text, &(double){0}) && block->grammar.system->dialect == DIALECT_ABOP;
}

/* Appends the next symbol to the word, and returns it; NULL on failure. */
static Item *item_read(LsystemBlock *block) {
    Grammar *grammar = &block->grammar;
    const char *text = block->text + block->at;
    if (grammar->system->dialect == DIALECT_ABOP && (*text == '(' || *text == ')')) {
        source_format_error(grammar->source, block->at, grammar->error,
                            "this '%c' belongs to no symbol; branches go in [ ], or in ( ) after "
                            "'turtle alfonseca'",
                            *text);
        return NULL;
    }
    size_t length = grammar_item_add(grammar, text, block->at);
    block->at += length;
    return length ? &grammar->items.items[grammar->items.count - 1] : NULL;
}

static bool argument_count_check(Parser *parser, const Item *item) {
    return item->argument_count < LSYSTEM_MAX_ARGUMENTS ||
           parser_error(parser, parser->token.offset,
                        "this symbol is past the limit of %d parameters", LSYSTEM_MAX_ARGUMENTS);
}

static bool arguments_read(LsystemBlock *block, const Names *variables, Item *item) {
    Parser *parser = block_to_parser(block);
    Token opener = parser_advance(parser);
    Formula formulas[LSYSTEM_MAX_ARGUMENTS];
    double values[LSYSTEM_MAX_ARGUMENTS];
    bool constant = true;
    do {
        size_t offset = parser->token.offset;
        Formula *formula = &formulas[item->argument_count];
        if (!argument_count_check(parser, item) || !formula_parse(parser, variables, formula))
            return false;
        bool fixed = formula_last_variable(formula) < 0;
        double value = fixed ? formula_evaluate(formula, NULL) : 0;
        if (!isfinite(value))
            return parser_error(parser, offset, "this value is %s",
                                isnan(value) ? "not a real number" : "infinite");
        values[item->argument_count++] = value;
        constant &= fixed;
    } while (parser_accept(parser, ","));
    if (!parser_close(parser, &opener, ")"))
        return false;
    block_from_parser(block);
    size_t count = (size_t)item->argument_count;
    item->arguments = arena_copy(block->grammar.arena, formulas, count, sizeof *formulas);
    item->constants =
        constant ? arena_copy(block->grammar.arena, values, count, sizeof *values) : NULL;
    return true;
}

/* `||`; or `|` for Alfonseca and Ortega, who write it so and have no other use for it. */
static size_t separator_length(const LsystemBlock *block) {
    const char *text = block->text + block->at;
    if (text[0] == '|' && text[1] == '|')
        return 2;
    return text[0] == '|' && block->grammar.system->dialect == DIALECT_ALFONSECA;
}

static bool word_read(LsystemBlock *block, const Names *variables, Phrase *word) {
    for (int polygons = 0;;) {
        const char *text = block->text + block->at;
        if (*text == '#' && !isspace((unsigned char)text[-1]) && !strchr(" \t\n", text[1]) &&
            wording_judge(text + 1, &block->ruled) == WORDING_COMMANDS)
            block_warn(block, block->at,
                       "this '#' begins a comment, so the word ends here; other programs widen the "
                       "line by it, for which write !(x)");
        int next = polygons > 0 ? blanks_skip(block) : block_peek(block);
        if (next == '\n' || next == ':' || separator_length(block))
            return grammar_phrase_finish(&block->grammar, word);
        if (block->grammar.system->dialect != DIALECT_FRACTINT &&
            arrow_length(block->text + block->at))
            return grammar_error(&block->grammar, block->at,
                                 "this arrow is inside a word; each rule takes a line of its own");
        if (remark_wording(block) == WORDING_DOUBTFUL)
            block_warn(block, block->at,
                       "this is read as turtle commands; a comment begins with '#'");
        polygons += (next == '{') - (next == '}');
        Item *item = item_read(block);
        if (!item || (arguments_follow(block) && !arguments_read(block, variables, item)))
            return false;
    }
}

static bool probability_parse(Parser *parser, DraftRule *draft) {
    draft->random = true;
    draft->probability_offset = parser->token.offset;
    double *probability = &draft->rule.probability;
    if (!number_parse_alone(
            parser, &(Token){.offset = parser->token.offset, .text = "a probability"}, probability))
        return false;
    return (*probability >= 0 && *probability <= 1) ||
           parser_error(parser, draft->probability_offset, "a probability is from 0 to 1, not %g",
                        *probability);
}

/* After a word. */
static bool probability_read(LsystemBlock *block, DraftRule *draft) {
    draft->probability_offset = block->at;
    draft->random = block_peek(block) == ':';
    if (!draft->random)
        return true;
    block->at++;
    bool read = probability_parse(block_to_parser(block), draft);
    block_from_parser(block);
    return read;
}

/* Before the arrow. */
static bool early_probability_read(LsystemBlock *block, DraftRule *draft) {
    if (!probability_follows(block))
        return true;
    Parser *parser = block_to_parser(block);
    Token opener = parser_advance(parser);
    bool read = probability_parse(parser, draft) && parser_close(parser, &opener, ")");
    block_from_parser(block);
    return read;
}

/* Reads one or more words, each perhaps with its probability, as rules that are otherwise `draft`.
 */
static bool successors_read(LsystemBlock *block, const Names *variables, DraftRule draft) {
    Grammar *grammar = &block->grammar;
    int first = grammar->rules.count, given = 0;
    if (draft.random)
        return word_read(block, variables, &draft.rule.successor) &&
               (block_peek(block) == '\n' ||
                grammar_error(grammar, block->at,
                              "a rule with a probability before its arrow has one word, and no "
                              "other probability")) &&
               grammar_rule_add(grammar, &draft);
    for (size_t separator = 1; separator; block->at += separator) {
        if (!word_read(block, variables, &draft.rule.successor) ||
            !probability_read(block, &draft) || !grammar_rule_add(grammar, &draft))
            return false;
        given += draft.random;
        separator = block_peek(block) == '|' ? separator_length(block) : 0;
    }
    int count = grammar->rules.count - first;
    if (given > 0 && given < count)
        return grammar_error(grammar, draft.probability_offset,
                             "give a probability to each of these words, or to none");
    for (int i = first; count > 1 && !given && i < first + count; i++) {
        grammar->rules.items[i].random = true;
        grammar->rules.items[i].rule.probability = 1.0 / count;
    }
    return true;
}

bool block_axiom_read(LsystemBlock *block) {
    Grammar *grammar = &block->grammar;
    size_t offset = block->reading->keyword.offset;
    if (block_peek(block) == '\n')
        return grammar_error(grammar, offset, "this axiom is empty");
    int first = grammar->rules.count;
    if (!successors_read(block, NULL, (DraftRule){.rule.predecessor.offset = offset}))
        return false;
    if (grammar->axioms.count + grammar->rules.count - first > LSYSTEM_MAX_RULES)
        return grammar_error(grammar, offset, "the system is past the limit of %d axioms",
                             LSYSTEM_MAX_RULES);
    for (int i = first; i < grammar->rules.count; i++)
        ARRAY_PUSH(grammar->axioms, grammar->rules.items[i]);
    grammar->rules.count = first;
    return true;
}

/* Some modules on the left of the arrow, and the names of their parameters. */
typedef struct {
    Item items[LSYSTEM_MAX_VARIABLES];
    Token names[LSYSTEM_MAX_VARIABLES];
    int count, name_count;
} RuleSide;

static bool formals_read(LsystemBlock *block, RuleSide *side, Item *item) {
    Parser *parser = block_to_parser(block);
    Token opener = parser_advance(parser);
    do {
        if (side->name_count == LSYSTEM_MAX_VARIABLES)
            return parser_error(parser, parser->token.offset,
                                "this rule is past the limit of %d parameters",
                                LSYSTEM_MAX_VARIABLES);
        if (!argument_count_check(parser, item) ||
            !parser_take(parser, TOKEN_NAME, "a parameter's name",
                         &side->names[side->name_count++]))
            return false;
        item->argument_count++;
    } while (parser_accept(parser, ","));
    if (!parser_close(parser, &opener, ")"))
        return false;
    block_from_parser(block);
    return true;
}

/* Reads at least one module, so that `-`, `<` and `>` can have rules too. */
static bool side_read(LsystemBlock *block, RuleSide *side) {
    Grammar *grammar = &block->grammar;
    side->count = side->name_count = 0;
    for (;;) {
        int next = blanks_skip(block);
        size_t arrow = arrow_length(block->text + block->at);
        if (side->count > 0 && (arrow || strchr("<>:\n", next) || probability_follows(block)))
            return true;
        if (next == '\n' || (arrow && strncmp(block->text + block->at, "--", 2) != 0))
            return grammar_error(grammar, block->at, "expected a symbol here");
        if (side->count == COUNT_OF(side->items))
            return grammar_error(grammar, block->at, "this context is past the limit of %d symbols",
                                 COUNT_OF(side->items));
        Item *item = item_read(block);
        if (!item || (!probability_follows(block) && arguments_follow(block) &&
                      !formals_read(block, side, item)))
            return false;
        side->items[side->count++] = *item;
        grammar->items.count = 0;
    }
}

static bool variables_add(LsystemBlock *block, const RuleSide *side, Names *variables) {
    for (int i = 0; i < side->name_count; i++) {
        const Token *name = &side->names[i];
        if (names_find(variables, name->text) >= 0)
            return parser_error(block->parser, name->offset,
                                "this rule already has a parameter '%s'", name->text);
        if (names_add(variables, name->text) == LSYSTEM_MAX_VARIABLES)
            return parser_error(block->parser, name->offset,
                                "this rule is past the limit of %d parameters",
                                LSYSTEM_MAX_VARIABLES);
    }
    return true;
}

/* A lone `*` is no context. */
static bool context_build(LsystemBlock *block, const RuleSide *side, bool left, Names *variables,
                          Phrase *context) {
    Grammar *grammar = &block->grammar;
    if (side->count == 1 && block->text[side->items[0].offset] == '*')
        return true;
    for (int i = 0; i < side->count; i++) {
        if (left && grammar_default_action(grammar, side->items[i].symbol) == ACTION_PUSH)
            return grammar_error(
                grammar, side->items[i].offset,
                "a left context is a path towards the root, so it holds no branch");
        ARRAY_PUSH(grammar->items, side->items[i]);
    }
    return variables_add(block, side, variables) && grammar_phrase_finish(grammar, context);
}

static bool condition_read(LsystemBlock *block, const Names *variables, Formula *condition) {
    if (block_peek(block) != ':' || arrow_length(block->text + block->at))
        return true;
    block->at++;
    Parser *parser = block_to_parser(block);
    size_t offset = parser->token.offset;
    if (!parser_accept(parser, "*")) {
        if (!condition_parse(parser, variables, condition))
            return false;
        if (parser->token.kind == TOKEN_NAME)
            return parser_expected(parser, "'->'");
        if (!operation_is_condition(condition->instructions[condition->count - 1].operation))
            return parser_error(parser, offset,
                                "a condition compares numbers, as in 'x > 0'; a probability goes "
                                "at the end of the rule");
    }
    block_from_parser(block);
    return true;
}

static bool head_read(LsystemBlock *block, Names *variables, DraftRule *draft) {
    Grammar *grammar = &block->grammar;
    Production *rule = &draft->rule;
    RuleSide left = {0}, middle, right = {0};
    block->at += rule_label_length(block->text + block->at);
    if (!side_read(block, &middle))
        return false;
    if (block_peek(block) == '<') {
        left = middle;
        block->at++;
        if (!side_read(block, &middle))
            return false;
    }
    if (middle.count > 1)
        return grammar_error(grammar, middle.items[1].offset,
                             "a rule rewrites one symbol, and a symbol is one character");
    if (block_peek(block) == '>') {
        block->at++;
        if (!side_read(block, &right))
            return false;
    }
    rule->predecessor = middle.items[0];
    if (!variables_add(block, &middle, variables) ||
        !context_build(block, &left, true, variables, &rule->left) ||
        !context_build(block, &right, false, variables, &rule->right) ||
        !early_probability_read(block, draft) ||
        !condition_read(block, variables, &rule->condition))
        return false;
    block_peek(block);
    size_t arrow = arrow_length(block->text + block->at);
    if (!arrow)
        return grammar_error(grammar, block->at, "expected '->' here%s",
                             text_comma_hint(block->text + block->at - 1, 3));
    block->at += arrow;
    return true;
}

static bool tail_read(LsystemBlock *block, const Names *variables, const DraftRule *draft) {
    Grammar *grammar = &block->grammar;
    const Item *predecessor = &draft->rule.predecessor;
    const Symbol *symbol = &grammar->symbols.items[predecessor->symbol];
    if (draft->table == TABLE_INTERPRET && (draft->rule.left.count || draft->rule.right.count))
        return grammar_error(grammar, predecessor->offset,
                             "an 'interpret' rule cannot have a context");
    if (!symbol->attached &&
        !action_is_bracket(grammar_default_action(grammar, predecessor->symbol)))
        return successors_read(block, variables, *draft);
    /* Papers often write a rule to say that a bracket stays as it is. */
    if (!symbol->attached && blanks_skip(block) == symbol->spelling[0]) {
        block->at++;
        if (block_peek(block) == '\n')
            return true;
    }
    return grammar_error(grammar, predecessor->offset, "'%s' cannot have a rule", symbol->spelling);
}

bool block_rule_read(LsystemBlock *block, int table) {
    Names variables = {0};
    DraftRule draft = {.table = table};
    bool read = head_read(block, &variables, &draft) && tail_read(block, &variables, &draft);
    names_free(&variables);
    return read;
}

#include "model/reading/grammar.h"

#include "base/encoding.h"

#include <ctype.h>
#include <string.h>

enum { ATTACHED_MAX_BYTES = 64 };

static const Action default_actions[][128] = {
    [DIALECT_ABOP] = {['F'] = ACTION_DRAW,
                      ['f'] = ACTION_MOVE,
                      ['+'] = ACTION_LEFT,
                      ['-'] = ACTION_RIGHT,
                      ['&'] = ACTION_PITCH_DOWN,
                      ['^'] = ACTION_PITCH_UP,
                      ['\\'] = ACTION_ROLL_LEFT,
                      ['/'] = ACTION_ROLL_RIGHT,
                      ['|'] = ACTION_TURN_AROUND,
                      ['$'] = ACTION_LEVEL,
                      ['['] = ACTION_PUSH,
                      [']'] = ACTION_POP,
                      ['{'] = ACTION_POLYGON_OPEN,
                      ['.'] = ACTION_POLYGON_VERTEX,
                      ['}'] = ACTION_POLYGON_CLOSE,
                      ['!'] = ACTION_WIDTH,
                      ['\''] = ACTION_COLOR,
                      ['%'] = ACTION_CUT,
                      ['"'] = ACTION_SCALE},
    [DIALECT_ALFONSECA] = {['F'] = ACTION_DRAW,
                           ['f'] = ACTION_MOVE,
                           ['+'] = ACTION_LEFT,
                           ['-'] = ACTION_RIGHT,
                           ['('] = ACTION_PUSH,
                           [')'] = ACTION_POP,
                           ['['] = ACTION_PUSH,
                           [']'] = ACTION_POP,
                           ['!'] = ACTION_TURN_AROUND,
                           ['{'] = ACTION_POLYGON_OPEN,
                           ['}'] = ACTION_POLYGON_CLOSE,
                           ['%'] = ACTION_COLOR},
    [DIALECT_FRACTINT] = {['f'] = ACTION_DRAW,
                          ['g'] = ACTION_MOVE,
                          ['+'] = ACTION_LEFT,
                          ['-'] = ACTION_RIGHT,
                          ['|'] = ACTION_TURN_AROUND,
                          ['d'] = ACTION_SECOND_DRAW,
                          ['m'] = ACTION_SECOND_MOVE,
                          ['\\'] = ACTION_SECOND_LEFT,
                          ['/'] = ACTION_SECOND_RIGHT,
                          ['!'] = ACTION_REVERSE,
                          ['@'] = ACTION_SCALE,
                          ['c'] = ACTION_COLOR,
                          ['<'] = ACTION_COLOR_ADD,
                          ['>'] = ACTION_COLOR_SUBTRACT,
                          ['['] = ACTION_PUSH,
                          [']'] = ACTION_POP},
};

/* The factor on the step is Houdini's. */
Lsystem lsystem_make(Dialect dialect) {
    return (Lsystem){.interpretation_depth = 1,
                     .dialect = dialect,
                     .angle = 90,
                     .heading = dialect == DIALECT_FRACTINT ? 0 : 90,
                     .step_scale = 0.5,
                     .width_scale = 0.7};
}

Action grammar_default_action(const Grammar *grammar, int symbol) {
    unsigned char lead = (unsigned char)grammar->symbols.items[symbol].spelling[0];
    return lead < 128 ? default_actions[grammar->system->dialect][lead] : ACTION_NONE;
}

/* Returns the length, or 0 on failure. */
static size_t symbol_intern(Grammar *grammar, const char *text, size_t length, size_t offset,
                            int *symbol) {
    char spelling[ATTACHED_MAX_BYTES + 1] = {0};
    memcpy(spelling, text, length);
    for (size_t i = 0; grammar->system->dialect == DIALECT_FRACTINT && i < length; i++)
        spelling[i] = (char)tolower((unsigned char)spelling[i]);
    *symbol = names_find(&grammar->spellings, spelling);
    if (*symbol >= 0)
        return length;
    if (grammar->symbols.count == LSYSTEM_MAX_SYMBOLS)
        return grammar_error(grammar, offset, "the system is past the limit of %d symbols",
                             LSYSTEM_MAX_SYMBOLS);
    const char *kept = arena_text(grammar->arena, spelling, length);
    *symbol = names_add(&grammar->spellings, kept);
    ARRAY_PUSH(grammar->symbols, (Symbol){kept});
    return length;
}

size_t grammar_symbol(Grammar *grammar, const char *text, size_t offset, int *symbol) {
    uint32_t code;
    size_t length = utf8_read(text, text + strnlen(text, 4), &code);
    return symbol_intern(grammar, text, length ? length : 1, offset, symbol);
}

/* Fractint's numbers: up to two of the letters I (invert) and Q (square root), then digits and
 * points. Returns the length with the command's. */
static size_t attached_scan(const char *text, bool fractint, double *value) {
    size_t start = 1;
    bool invert = false, root = false;
    for (; fractint && start < 3 && text[start] && strchr("iIqQ", text[start]); start++)
        *(tolower((unsigned char)text[start]) == 'i' ? &invert : &root) = true;
    size_t digits = strspn(text + start, fractint ? "0123456789." : "0123456789");
    char number[ATTACHED_MAX_BYTES + 1] = {0};
    memcpy(number, text + start, digits < ATTACHED_MAX_BYTES ? digits : ATTACHED_MAX_BYTES);
    *value = root ? sqrt(strtod(number, NULL)) : strtod(number, NULL);
    if (invert && *value > 0)
        *value = 1 / *value;
    return start + digits;
}

static size_t attached_read(Grammar *grammar, const char *text, Item *item) {
    bool fractint = grammar->system->dialect == DIALECT_FRACTINT;
    Instruction *constant = ARENA_NEW(grammar->arena, Instruction, 1);
    size_t length = attached_scan(text, fractint, &constant->number);
    if (length == 1 && !fractint)
        return grammar_error(grammar, item->offset, "a colour's number must follow '%%'");
    if (length > ATTACHED_MAX_BYTES)
        return grammar_error(grammar, item->offset,
                             "this number is past the limit of %d characters",
                             ATTACHED_MAX_BYTES - 1);
    if (!symbol_intern(grammar, text, length, item->offset, &item->symbol))
        return 0;
    grammar->symbols.items[item->symbol].attached = true;
    item->argument_count = 1;
    item->arguments = arena_copy(grammar->arena, &(Formula){constant, 1}, 1, sizeof(Formula));
    item->constants = &constant->number;
    return length;
}

size_t grammar_item_add(Grammar *grammar, const char *text, size_t offset) {
    static const char *const attaching[] = {
        [DIALECT_ABOP] = "", [DIALECT_ALFONSECA] = "%", [DIALECT_FRACTINT] = "@\\/cC<>"};
    static const double no_arguments = 0;
    if (++grammar->item_count > LSYSTEM_MAX_ITEMS)
        return grammar_error(grammar, offset, "the rules are past the limit of %d symbols in all",
                             LSYSTEM_MAX_ITEMS);
    Item item = {.constants = &no_arguments, .offset = offset};
    size_t length = strchr(attaching[grammar->system->dialect], *text)
                        ? attached_read(grammar, text, &item)
                        : grammar_symbol(grammar, text, offset, &item.symbol);
    if (length)
        ARRAY_PUSH(grammar->items, item);
    return length;
}

static bool brackets_check(Grammar *grammar, Action opening, Action closing) {
    const Item *outermost = NULL, *blamed = NULL;
    int depth = 0;
    for (int i = 0; i < grammar->items.count && !blamed; i++) {
        const Item *item = &grammar->items.items[i];
        Action action = grammar_default_action(grammar, item->symbol);
        if (action == opening && depth++ == 0)
            outermost = item;
        if (action == closing && --depth < 0)
            blamed = item;
    }
    blamed = depth > 0 ? outermost : blamed;
    return !blamed || grammar_error(grammar, blamed->offset, "this '%s' %s",
                                    grammar->symbols.items[blamed->symbol].spelling,
                                    depth > 0 ? "is never closed" : "closes nothing");
}

bool grammar_phrase_finish(Grammar *grammar, Phrase *phrase) {
    if (!brackets_check(grammar, ACTION_PUSH, ACTION_POP) ||
        !brackets_check(grammar, ACTION_POLYGON_OPEN, ACTION_POLYGON_CLOSE))
        return false;
    ARRAY_RESERVE(grammar->items, 1);
    int count = grammar->items.count;
    *phrase = (Phrase){
        arena_copy(grammar->arena, grammar->items.items, (size_t)count, sizeof(Item)), count};
    grammar->items.count = 0;
    return true;
}

bool grammar_rule_add(Grammar *grammar, const DraftRule *rule) {
    if (grammar->rules.count == LSYSTEM_MAX_RULES)
        return grammar_error(grammar, rule->rule.predecessor.offset,
                             "the system is past the limit of %d rules", LSYSTEM_MAX_RULES);
    ARRAY_PUSH(grammar->rules, *rule);
    return true;
}

void grammar_free(Grammar *grammar) {
    names_free(&grammar->spellings);
    ARRAY_FREE(grammar->symbols);
    ARRAY_FREE(grammar->rules);
    ARRAY_FREE(grammar->axioms);
    ARRAY_FREE(grammar->items);
}

bool text_has_rule_arrow(const char *text) {
    return strstr(text, "->") || strstr(text, "::=");
}

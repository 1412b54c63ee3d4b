#include "model/fractint/fractint_lsystem.h"

#include "model/reading/grammar.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { MIN_DIRECTIONS = 3, MAX_DIRECTIONS = 3600, AXIOM_SYMBOL = -1, MAX_WARNINGS = 8 };

/* The text of an axiom, or of one line of a rule. */
typedef struct {
    int symbol;
    size_t line, offset, length;
} RuleText;

typedef struct {
    Grammar grammar;
    const char *text;
    int warnings_left;
    RuleText axiom;
    ARRAY(RuleText) spans;
} EntryReader;

static void reader_warn(EntryReader *reader, size_t offset, const char *message) {
    if (reader->warnings_left-- > 0)
        source_warn(reader->grammar.source, offset, "%s", message);
}

static size_t run_length(const char *text, size_t at, size_t end, const char *stops) {
    size_t length = strcspn(text + at, stops);
    return at + length < end ? length : end - at;
}

/* Reads the one token that follows a keyword or a symbol, past blanks and any `=`. */
static bool value_read(EntryReader *reader, size_t at, size_t end, RuleText *span) {
    const char *text = reader->text;
    at += strspn(text + at, " \t");
    at += text[at] == '=';
    at += strspn(text + at, " \t");
    span->offset = at;
    span->length = run_length(text, at, end, " \t\n;");
    at += span->length;
    at += strspn(text + at, " \t");
    return at >= end ||
           grammar_error(
               &reader->grammar, at,
               "Fractint allows no space inside an axiom or a rule; a comment begins with ';'");
}

static bool angle_read(EntryReader *reader, const RuleText *value) {
    char *end;
    double directions = strtod(reader->text + value->offset, &end);
    if (end != reader->text + value->offset + value->length || directions != floor(directions) ||
        directions < MIN_DIRECTIONS || directions > MAX_DIRECTIONS)
        return grammar_error(
            &reader->grammar, value->offset,
            "Angle is the number of turns in a circle: a whole number from %d to %d",
            MIN_DIRECTIONS, MAX_DIRECTIONS);
    reader->grammar.system->angle = 360 / directions;
    return true;
}

static bool line_read(EntryReader *reader, size_t at, size_t end) {
    Grammar *grammar = &reader->grammar;
    const char *line = reader->text + at;
    size_t length = run_length(reader->text, at, end, " \t=\n;");
    RuleText span = {AXIOM_SYMBOL, at};
    if (length == 5 && strncasecmp(line, "angle", length) == 0)
        return value_read(reader, at + length, end, &span) && angle_read(reader, &span);
    if (length == 5 && strncasecmp(line, "axiom", length) == 0) {
        reader->axiom = span;
        return value_read(reader, at + length, end, &reader->axiom);
    }
    if (length == 5 &&
        (strncasecmp(line, "theta", length) == 0 || strncasecmp(line, "alpha", length) == 0))
        return grammar_error(grammar, at,
                             "'%.5s' is from another program's dialect; Fractint's entries give "
                             "their turn with 'Angle'",
                             line);
    size_t symbol_length = grammar_symbol(grammar, line, at, &span.symbol);
    if (!symbol_length)
        return false;
    if (symbol_length != length) {
        Suggestion suggestion = {arena_text(grammar->arena, line, length)};
        suggestion_offer(&suggestion, "Angle");
        suggestion_offer(&suggestion, "Axiom");
        return grammar_error(grammar, at,
                             "expected 'Angle', 'Axiom' or a rule for one symbol, such as 'F=FF'%s",
                             suggestion_hint(&suggestion));
    }
    if (strchr("+-/\\@|!cC<>[]", *line))
        return grammar_error(grammar, at, "'%c' is a command that cannot have a rule", *line);
    if (reader->spans.count == LSYSTEM_MAX_RULES)
        return grammar_error(grammar, at, "the entry is past the limit of %d rules",
                             LSYSTEM_MAX_RULES);
    if (!value_read(reader, at + length, end, &span))
        return false;
    ARRAY_PUSH(reader->spans, span);
    return true;
}

/* The spans of one symbol are joined as text, so a number may run on from one to the next. */
static bool word_read(EntryReader *reader, const RuleText *spans, int count, Phrase *word) {
    Text joined = {0};
    for (int i = 0; i < count; i++)
        if (spans[i].symbol == spans[0].symbol)
            text_add(&joined, reader->text + spans[i].offset, spans[i].length);
    const RuleText *span = spans;
    bool read = true;
    int depth = 0;
    for (size_t at = 0, span_start = 0; read && at < joined.length;) {
        for (; span->symbol != spans[0].symbol || at >= span_start + span->length; span++)
            span_start += span->symbol == spans[0].symbol ? span->length : 0;
        size_t offset = span->offset + at - span_start;
        depth += (joined.bytes[at] == '[') - (joined.bytes[at] == ']');
        if (depth < 0) {
            reader_warn(reader, offset,
                        "this ']' closes nothing, so the word ends here, as in Fractint");
            break;
        }
        size_t length = grammar_item_add(&reader->grammar, joined.bytes + at, offset);
        read = length > 0;
        at += length;
        if (length > 1 && *text_comma_hint(joined.bytes + at - 1, 3))
            reader_warn(reader, offset, "this number ends at its comma" DECIMAL_COMMA_HINT);
    }
    text_free(&joined);
    return read && grammar_phrase_finish(&reader->grammar, word);
}

static bool entry_read(EntryReader *reader, const FractintEntry *entry) {
    Grammar *grammar = &reader->grammar;
    for (size_t at = entry->body;
         (at = container_skip(grammar->source, at, entry->end)) < entry->end;) {
        size_t end = at + run_length(reader->text, at, entry->end, ";\n");
        if (!line_read(reader, at, end))
            return false;
        at = end;
    }
    if (!reader->axiom.length || grammar->system->angle == 0)
        return grammar_error(grammar, entry->offset, "the entry '%s' has no %s", entry->name,
                             reader->axiom.length ? "Angle" : "axiom");
    DraftRule axiom = {0};
    if (!word_read(reader, &reader->axiom, 1, &axiom.rule.successor))
        return false;
    if (!axiom.rule.successor.count)
        return grammar_error(grammar, reader->axiom.offset,
                             "this axiom ends before its first symbol");
    ARRAY_PUSH(grammar->axioms, axiom);
    bool done[LSYSTEM_MAX_SYMBOLS] = {false};
    for (int i = 0; i < reader->spans.count; i++) {
        const RuleText *span = &reader->spans.items[i];
        DraftRule draft = {.rule.predecessor = {span->symbol, .offset = span->line}};
        if (!done[span->symbol] &&
            !(word_read(reader, span, reader->spans.count - i, &draft.rule.successor) &&
              grammar_rule_add(grammar, &draft)))
            return false;
        done[span->symbol] = true;
    }
    return grammar_finish(grammar);
}

bool fractint_lsystem_read(Lsystem *system, const Source *source, const FractintEntry *entry,
                           Arena *arena, bool quiet, Error *error) {
    *system = lsystem_make(DIALECT_FRACTINT);
    system->angle = 0; /* the entry must give one */
    EntryReader reader = {.grammar = {source, arena, error, system},
                          .text = source->text,
                          .warnings_left = quiet ? 0 : MAX_WARNINGS};
    bool read = entry_read(&reader, entry);
    grammar_free(&reader.grammar);
    ARRAY_FREE(reader.spans);
    return read;
}

/* In a block `#` and `:` are not symbols, and control characters are not text, so characters that
 * look like them stand in. Those of the latter begin at U+2400. */
static void symbol_write(const Lsystem *system, int symbol, Text *text) {
    const char *spelling = system->symbols[symbol].spelling;
    if (iscntrl((unsigned char)*spelling))
        text_printf(text, "\xe2\x90%c", *spelling == 0x7f ? 0xa1 : 0x80 + *spelling);
    else
        text_printf(text, "%s", *spelling == '#' ? "♯" : *spelling == ':' ? "∶" : spelling);
}

static void word_write(const Lsystem *system, Phrase word, Text *text) {
    for (int i = 0; i < word.count; i++) {
        if (i == 0 || (text->bytes[text->length - 1] == '|' &&
                       word.items[i].symbol == word.items[i - 1].symbol))
            text_printf(text, " ");
        symbol_write(system, word.items[i].symbol, text);
    }
    text_printf(text, "\n");
}

void fractint_lsystem_write(const Lsystem *system, Text *text) {
    text_printf(text, "lsystem {\n  turtle fractint\n  angle 360 / %.0f\n  axiom",
                360 / system->angle);
    word_write(system, system->axioms[0].word, text);
    const RuleTable *table = &system->tables[0];
    for (int i = 0; i < table->first[system->symbol_count]; i++) {
        text_printf(text, "  ");
        symbol_write(system, table->rules[i].predecessor.symbol, text);
        text_printf(text, " ->");
        word_write(system, table->rules[i].successor, text);
    }
    text_printf(text, "}\n");
}

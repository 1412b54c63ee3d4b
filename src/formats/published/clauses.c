#include "formats/published/clauses.h"

#include "model/reading/grammar_block.h"

#include <ctype.h>
#include <string.h>

#define BETWEEN_CLAUSES " \t,;"

typedef struct {
    Listing *listing;
    const char *text;
    size_t at, line_end;
    bool interpreting; /* the rules from here on are only for drawing */
    bool declared;     /* `let`, `var` or the like came before this clause */
} ClauseScanner;

/* The marks of lists, and the labels of rules: `•`, `1.`, `1)`, `(1)`, `p1:`, `p:` and `P:`. */
static size_t label_length(const char *text) {
    size_t open = *text == '(', digits = strspn(text + open, "0123456789");
    if (strncmp(text, "•", strlen("•")) == 0)
        return strlen("•");
    if (digits && strchr(open ? ")" : ".)", text[open + digits]) && text[open + digits] &&
        isblank((unsigned char)text[open + digits + 1]))
        return open + digits + 1;
    if (*text != 'p' && *text != 'P')
        return rule_label_length(text);
    size_t colon = 1 + strspn(text + 1, "0123456789_ ₀₁₂₃₄₅₆₇₈₉");
    size_t rest = strcspn(text + colon, ">=\n");
    return text[colon] == ':' && !arrow_length(text + colon) && strchr(">=", text[colon + rest]) &&
                   text[colon + rest]
               ? colon + 1
               : 0;
}

static size_t declarator_length(const char *text) {
    static const char *const words[] = {"let ", "var ", "const ", "String ", "float ", "int "};
    for (int i = 0; i < COUNT_OF(words); i++)
        if (strncmp(text, words[i], strlen(words[i])) == 0)
            return strlen(words[i]);
    return 0;
}

/* After a mere blank, only a head without blanks begins a rule: more would be the last one's word.
 */
static bool clause_begins(const ClauseScanner *scanner, size_t at, bool after_punctuation) {
    const char *text = scanner->text;
    Clause clause;
    if (keyword_match(text, at, &clause))
        return clause.separated || after_punctuation;
    size_t name = published_name_length(text + at), equals = at + name;
    if (declarator_length(text + at) ||
        (isalpha((unsigned char)text[at]) && label_length(text + at)) ||
        (name && after_punctuation && text[equals + strspn(text + equals, " ")] == '='))
        return true;
    return rule_match(scanner->listing, at + (text[at] == '('), scanner->line_end, &clause) &&
           (after_punctuation ||
            (!span_has(text, clause.head, " \t") &&
             text[clause.head.end + strspn(text + clause.head.end, " ")] != ':'));
}

static size_t value_end(const ClauseScanner *scanner, size_t at) {
    const char *text = scanner->text;
    for (int depth = 0; at < scanner->line_end; at++) {
        depth += (text[at] == '(') - (text[at] == ')');
        if (depth < 0)
            break;
        TextSpan gap = {at, at + (depth ? 0 : strspn(text + at, BETWEEN_CLAUSES))};
        if (!span_length(gap))
            continue;
        if (gap.end >= scanner->line_end ||
            clause_begins(scanner, gap.end, span_has(text, gap, ",;")))
            break;
        at = gap.end - 1;
    }
    return at;
}

/* Takes off the closing brackets of a list of rules, and then quotes. */
static TextSpan value_clean(const char *text, TextSpan value) {
    int depth = 0;
    for (size_t at = value.start; at < value.end; at++)
        depth += (text[at] == '{') - (text[at] == '}');
    value = span_trim(text, value);
    while (span_length(value) && (strchr(BETWEEN_CLAUSES, text[value.end - 1]) ||
                                  (text[value.end - 1] == '}' && depth++ < 0)))
        value.end--;
    bool quoted = span_length(value) >= 2 && strchr("\"'", text[value.start]) &&
                  text[value.end - 1] == text[value.start];
    return (TextSpan){value.start + quoted, value.end - quoted};
}

static void clause_add(ClauseScanner *scanner, Clause clause) {
    scanner->at = value_end(scanner, clause.value.start);
    clause.value = value_clean(scanner->text, (TextSpan){clause.value.start, scanner->at});
    clause.interpreted = scanner->interpreting;
    ARRAY_PUSH(scanner->listing->clauses, clause);
}

static void line_add(ClauseScanner *scanner, ClauseKind kind, TextSpan head) {
    TextSpan value = span_trim(scanner->text, (TextSpan){head.end, scanner->line_end});
    ARRAY_PUSH(scanner->listing->clauses, (Clause){kind, head, value});
    scanner->at = scanner->line_end;
}

static void define_add(ClauseScanner *scanner, size_t at) {
    const char *text = scanner->text;
    TextSpan name = {at, at + published_name_length(text + at)};
    TextSpan value = {name.end, scanner->line_end};
    line_add(scanner,
             !span_length(name)               ? CLAUSE_PROSE
             : span_has(text, value, "F[{&!") ? CLAUSE_MACRO
                                              : CLAUSE_NUMBER,
             name);
}

static bool keyword_take(ClauseScanner *scanner) {
    Listing *listing = scanner->listing;
    const char *text = scanner->text;
    Clause clause;
    if (!keyword_match(text, scanner->at, &clause))
        return false;
    TextSpan value = {clause.value.start, value_end(scanner, clause.value.start)};
    Clause *last =
        listing->clauses.count ? &listing->clauses.items[listing->clauses.count - 1] : NULL;
    if (clause.kind == CLAUSE_PRODUCTIONS || clause.kind == CLAUSE_INTERPRETATIONS) {
        scanner->interpreting = clause.kind == CLAUSE_INTERPRETATIONS;
        scanner->at = value.start + strspn(text + value.start, "{[");
    } else if (clause.kind == CLAUSE_DEFINE) {
        define_add(scanner, value.start);
    } else if (clause.kind == CLAUSE_PROBABILITY) {
        if (!last || last->kind != CLAUSE_RULE ||
            span_has(text, (TextSpan){last->value.end, scanner->at}, "\n"))
            return false;
        last->probability = value_clean(text, value);
        scanner->at = value.end;
    } else if (clause.kind == CLAUSE_STEPS && span_has(text, value, ":")) {
        return false; /* a list of the words at each step */
    } else {
        clause_add(scanner, clause);
    }
    return true;
}

/* A name for a number. After `let`, the value may use other names. */
static bool assignment_take(ClauseScanner *scanner) {
    const char *text = scanner->text;
    size_t at = scanner->at + (text[scanner->at] == '"');
    TextSpan name = {at, at + published_name_length(text + at)};
    at = name.end + strspn(text + name.end, "\" \t");
    if (!span_length(name) || !strchr("=:", text[at]) || !text[at])
        return false;
    at += 1 + strspn(text + at + 1, " \t");
    TextSpan value = value_clean(text, (TextSpan){at, value_end(scanner, at)});
    if (!span_is_number(text, value) && (!scanner->declared || strchr("\"'[{", text[at])))
        return false;
    clause_add(scanner, (Clause){CLAUSE_NUMBER, name, {at, at}, .separated = true});
    return true;
}

static bool statement_take(ClauseScanner *scanner) {
    const char *word = scanner->text + scanner->at;
    size_t length = strspn(word, "abcdefghijklmnopqrstuvwxyz-");
    const char *rest = word + length + strspn(word + length, " \t");
    bool inner = lsystem_statement_exists(word, length);
    if ((*rest && strchr(":=", *rest)) || arrow_length(rest) ||
        !(inner || statement_exists((const ModelKind *[]){NULL}, word, length)))
        return false;
    line_add(scanner, inner ? CLAUSE_BLOCK_STATEMENT : CLAUSE_MODEL_STATEMENT,
             (TextSpan){scanner->at, scanner->at + length});
    return true;
}

static bool rule_take(ClauseScanner *scanner) {
    Clause clause;
    if (!rule_match(scanner->listing, scanner->at, scanner->line_end, &clause))
        return false;
    clause_add(scanner, clause);
    return true;
}

/* Brackets around clauses mean nothing. A square one may have a rule, so it must end its line. */
static size_t punctuation_length(const char *text) {
    size_t length = strspn(text, BETWEEN_CLAUSES "(){}"),
           closing = strspn(text, BETWEEN_CLAUSES "]");
    return text[closing] == '\n' || !text[closing] ? closing : length;
}

static void line_scan(ClauseScanner *scanner) {
    while (scanner->at < scanner->line_end) {
        const char *text = scanner->text + scanner->at;
        size_t declarator = declarator_length(text), skipped = declarator + label_length(text);
        skipped += skipped ? 0 : punctuation_length(text);
        scanner->at += skipped;
        if (!skipped && !keyword_take(scanner) && !assignment_take(scanner) &&
            !statement_take(scanner) && !rule_take(scanner))
            line_add(scanner, CLAUSE_PROSE, (TextSpan){scanner->at, scanner->at});
        scanner->declared = declarator > 0;
    }
}

static bool heads_match(const char *text, const Clause *one, const Clause *other) {
    return other->kind == CLAUSE_RULE && span_length(one->head) == span_length(other->head) &&
           memcmp(text + one->head.start, text + other->head.start, span_length(one->head)) == 0;
}

void listing_scan(Listing *listing, const Source *source) {
    size_t length = source->length < PUBLISHED_MAX_BYTES ? source->length : PUBLISHED_MAX_BYTES;
    *listing = (Listing){source, memcpy(NEW(char, length + 8), source->text, length)};
    for (char *tab = listing->text; (tab = strchr(tab, '\t'));)
        *tab = ' ';
    listing->ruled = ruled_symbols_find(listing->text);
    published_lines_prepare(listing->text, &listing->ruled);
    ClauseScanner scanner = {listing, listing->text};
    for (; scanner.at < length; scanner.at = scanner.line_end + 1) {
        scanner.line_end = scanner.at + strcspn(listing->text + scanner.at, "\n");
        line_scan(&scanner);
    }
    Clause *clauses = listing->clauses.items;
    for (int i = 0, count = listing->clauses.count; i < count; i++)
        if (clauses[i].kind == CLAUSE_RULE)
            rule_find_probability(
                listing->text, &clauses[i],
                (i > 0 && heads_match(listing->text, &clauses[i], &clauses[i - 1])) ||
                    (i + 1 < count && heads_match(listing->text, &clauses[i], &clauses[i + 1])));
}

void listing_free(Listing *listing) {
    free(listing->text);
    ARRAY_FREE(listing->clauses);
}

const Clause *listing_find(const Listing *listing, ClauseKind kind) {
    for (int i = 0; i < listing->clauses.count; i++)
        if (listing->clauses.items[i].kind == kind)
            return &listing->clauses.items[i];
    return NULL;
}

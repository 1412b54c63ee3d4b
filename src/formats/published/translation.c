#include "formats/published/translation.h"

#include "formats/model_write.h"
#include "model/reading/lexer.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { MAX_TITLE_BYTES = 80, MAX_WARNINGS = 8, MOST_FRACTINT_TURNS = 12 };

static void translation_warn(const Translation *translation, size_t offset, const char *message) {
    if (!translation->quiet)
        source_warn(translation->listing->source, offset, "%s", message);
}

static bool span_is(const Translation *translation, TextSpan span, const char *word) {
    return span_length(span) == strlen(word) &&
           strncmp(translation->listing->text + span.start, word, span_length(span)) == 0;
}

/* Appends `before`, a span and `after`. */
static void span_write(Translation *translation, const char *before, TextSpan span,
                       const char *after) {
    translation_add(translation, span.start, before);
    translation_copy(translation, span);
    translation_add(translation, span.end, after);
}

static void title_write(Translation *translation, TextSpan title) {
    const char *text = translation->listing->text;
    while (span_length(title) && strchr(" \t:={", text[title.end - 1]))
        title.end--;
    Text plain = {0}, line = {0};
    text_add(&plain, text + title.start, span_length(title));
    text_printf(&line, "title ");
    string_write(&line, text_string(&plain));
    text_printf(&line, "\n");
    translation_add(translation, title.start, line.bytes);
    text_free(&plain);
    text_free(&line);
}

static bool listing_has_title(const Translation *translation) {
    const Listing *listing = translation->listing;
    for (int i = 0; i < listing->clauses.count; i++)
        if (listing->clauses.items[i].kind == CLAUSE_TITLE ||
            span_is(translation, listing->clauses.items[i].head, "title"))
            return true;
    return false;
}

/* A short first line is the title. Other prose may say what draws, and is otherwise reported. */
static void prose_read(Translation *translation) {
    const Listing *listing = translation->listing;
    for (int i = 0, warnings = 0; i < listing->clauses.count; i++) {
        TextSpan prose = listing->clauses.items[i].value;
        if (listing->clauses.items[i].kind != CLAUSE_PROSE ||
            legend_add(&translation->legend, listing->text, prose))
            continue;
        if (i == 0 && span_length(prose) <= MAX_TITLE_BYTES && !listing_has_title(translation))
            title_write(translation, prose);
        else if (warnings++ < MAX_WARNINGS)
            translation_warn(
                translation, prose.start,
                "passing over this text, which is no rule or setting that Frond knows");
    }
}

/* Whether a rule, the axiom or a number's definition has this name within a formula. */
static bool name_is_used(const Listing *listing, TextSpan name) {
    const char *text = listing->text;
    for (int i = 0; i < listing->clauses.count; i++) {
        const Clause *clause = &listing->clauses.items[i];
        int depth = clause->kind == CLAUSE_NUMBER;
        size_t at = clause->kind == CLAUSE_RULE ? clause->head.start : clause->value.start;
        for (size_t length; clause->kind != CLAUSE_PROSE && at < clause->value.end;
             at += length ? length : 1) {
            length = published_name_length(text + at);
            depth += (text[at] == '(') - (text[at] == ')');
            if (depth > 0 && length == span_length(name) &&
                memcmp(text + at, text + name.start, length) == 0)
                return true;
        }
    }
    return false;
}

/* Writes degrees, whether the value is in those or in radians. */
static void angle_write(Translation *translation, TextSpan value) {
    static const struct {
        const char *spelling, *meaning;
        bool radians;
    } words[] = {{"math.pi", "pi", true}, {"m_pi", "pi", true},  {"pi", "pi", true},
                 {"π", "pi", true},       {"radians", "", true}, {"rad", "", true},
                 {"degrees", ""},         {"degree", ""},        {"deg", ""}};
    const char *text = translation->listing->text;
    bool radians = false, first = true;
    for (size_t at = value.start, length; at < value.end; at += length, first = false) {
        int i = 0;
        for (; i < COUNT_OF(words); i++) {
            length = strlen(words[i].spelling);
            if (strncasecmp(text + at, words[i].spelling, length) == 0 &&
                !published_name_length(text + at + length))
                break;
        }
        if (i == COUNT_OF(words)) {
            length = published_name_length(text + at);
            length += !length;
            if (!degree_sign_length(text + at))
                translation_copy(translation, (TextSpan){at, at + length});
            continue;
        }
        if (*words[i].meaning && !first && isdigit((unsigned char)text[at - 1]))
            translation_add(translation, at, " * ");
        translation_add(translation, at, words[i].meaning);
        radians |= words[i].radians && text[at + length] != '('; /* radians(25) takes degrees */
    }
    if (radians)
        translation_add(translation, value.end, " * 180 / pi");
}

/* Fractint's `Angle 6` is a sixth of a circle. */
static void angle_line_write(Translation *translation, const Clause *angle) {
    double number = 0;
    bool bare = number_scan(translation->listing->text + angle->value.start, &number) ==
                span_length(angle->value);
    bool turns = bare && !angle->separated && span_is(translation, angle->head, "Angle") &&
                 number == floor(number) && number >= 3 && number <= MOST_FRACTINT_TURNS;
    translation_add(translation, angle->head.start, turns ? "  angle 360 / " : "  angle ");
    angle_write(translation, angle->value);
    translation_add(translation, angle->value.end, "\n");
    if (turns)
        translation_warn(translation, angle->value.start,
                         "as in Fractint, this is taken for the number of turns in a circle; for "
                         "degrees, write 'angle = NUMBER'");
    else if (bare && number > 0 && number < 2.1 && number != floor(number))
        translation_warn(
            translation, angle->value.start,
            "this angle is taken in degrees; if it is in radians, write 'rad' after it");
}

static void let_write(Translation *translation, const Clause *clause) {
    if (span_is(translation, clause->head, "pi"))
        return;
    span_write(translation, "let ", clause->head, " = ");
    if (clause->kind == CLAUSE_ANGLE)
        angle_write(translation, clause->value);
    else
        translation_copy(translation, clause->value);
    translation_add(translation, clause->value.end, "\n");
}

static void preamble_write(Translation *translation) {
    const Listing *listing = translation->listing;
    const Clause *angle = listing_find(listing, CLAUSE_ANGLE),
                 *steps = listing_find(listing, CLAUSE_STEPS);
    for (const Clause *clause = listing->clauses.items;
         clause < listing->clauses.items + listing->clauses.count; clause++) {
        if (clause->kind == CLAUSE_TITLE)
            title_write(translation, clause->value);
        else if (clause->kind == CLAUSE_MODEL_STATEMENT)
            span_write(translation, "", (TextSpan){clause->head.start, clause->value.end}, "\n");
        else if (clause->kind == CLAUSE_NUMBER ||
                 ((clause == angle || clause == steps) && name_is_used(listing, clause->head)))
            let_write(translation, clause);
    }
    for (int i = 0; i < translation->macros.count; i++) {
        const Macro *macro = &translation->macros.items[i];
        char ending[32];
        snprintf(ending, sizeof ending, " is written %s.\n", macro->symbol);
        if (*macro->symbol)
            span_write(translation, "# ", macro->name, ending);
    }
}

static void rule_write(Translation *translation, const Clause *rule) {
    const char *text = translation->listing->text;
    TextSpan probability = rule->probability;
    translation_add(translation, rule->head.start, rule->interpreted ? "  interpret " : "  ");
    translation_copy_head(translation, rule->head);
    translation_add(translation, rule->head.end, span_length(rule->value) ? " -> " : " ->");
    if (!span_is(translation, rule->value, "*") && !span_is(translation, rule->value, "ε"))
        translation_copy_word(translation, rule->value);
    bool percent = probability.end && text[probability.end - 1] == '%';
    if (probability.end)
        span_write(translation, " : ", (TextSpan){probability.start, probability.end - percent},
                   percent ? " / 100" : "");
    translation_add(translation, rule->value.end, "\n");
}

/* Its numbers may stand in brackets, with blanks or commas between them. The book names its
 * elasticity e. */
static void tropism_write(Translation *translation, TextSpan value) {
    const Listing *listing = translation->listing;
    const char *separator = "  tropism ";
    for (size_t at = value.start; (at += strspn(listing->text + at, "()[]{}, \t")) < value.end;
         separator = ", ") {
        TextSpan number = {at, at + strcspn(listing->text + at, "()[]{},; \t\n")};
        span_write(translation, separator, number, "");
        at = number.end + !span_length(number);
    }
    const Clause *elasticity = listing_find(listing, CLAUSE_ELASTICITY);
    for (int i = 0; i < listing->clauses.count && !elasticity; i++)
        if (listing->clauses.items[i].kind == CLAUSE_NUMBER &&
            span_is(translation, listing->clauses.items[i].head, "e"))
            span_write(translation, " elasticity ", (elasticity = &listing->clauses.items[i])->head,
                       "");
    if (elasticity && elasticity->kind == CLAUSE_ELASTICITY)
        span_write(translation, " elasticity ", elasticity->value, "");
    translation_add(translation, value.end, "\n");
}

static bool values_match(const Listing *listing, const Clause *one, const Clause *other) {
    return span_length(one->value) == span_length(other->value) &&
           memcmp(listing->text + one->value.start, listing->text + other->value.start,
                  span_length(one->value)) == 0;
}

/* Clauses that only need another keyword. */
static const char *const PLAIN_KEYWORDS[] = {[CLAUSE_STEPS] = "  steps ",
                                             [CLAUSE_IGNORE] = "  ignore ",
                                             [CLAUSE_DRAW] = "  draw ",
                                             [CLAUSE_MOVE] = "  move ",
                                             [CLAUSE_STEP_SCALE] = "  scale step ",
                                             [CLAUSE_DEPTH] = "  interpret depth "};

/* `first` is the first clause of its kind. Some programs give the same angle for left and right. */
static void clause_write(Translation *translation, const Clause *clause, const Clause *first) {
    TextSpan value = clause->value;
    ClauseKind kind = clause->kind;
    translation->says_what_draws |= kind == CLAUSE_DRAW ||
                                    span_is(translation, clause->head, "draw") ||
                                    span_is(translation, clause->head, "vector");
    if (kind == CLAUSE_RULE) {
        rule_write(translation, clause);
    } else if (kind == CLAUSE_AXIOM) {
        translation_add(translation, clause->head.start, "  axiom ");
        translation_copy_word(translation, value);
        translation_add(translation, value.end, "\n");
    } else if (kind == CLAUSE_ANGLE &&
               (clause == first || !values_match(translation->listing, clause, first))) {
        angle_line_write(translation, clause);
    } else if (kind == CLAUSE_TROPISM && clause == first) {
        tropism_write(translation, value);
    } else if (kind == CLAUSE_TROPISM) {
        span_write(translation, "  tropism ", value, "\n");
    } else if (kind == CLAUSE_LENGTH_FACTOR) {
        span_write(translation, "  interpret > -> \"(", value, ")\n");
        span_write(translation, "  interpret < -> \"(1 / (", value, "))\n");
    } else if (kind == CLAUSE_BLOCK_STATEMENT) {
        span_write(translation, "  ", (TextSpan){clause->head.start, value.end}, "\n");
    } else if ((int)kind < COUNT_OF(PLAIN_KEYWORDS) && PLAIN_KEYWORDS[kind]) {
        span_write(translation, PLAIN_KEYWORDS[kind], value, "\n");
    }
}

static void symbols_write(Translation *translation, size_t origin, const char *keyword,
                          const Text *symbols) {
    if (!symbols->length)
        return;
    translation_add(translation, origin, keyword);
    translation_add(translation, origin, symbols->bytes);
    translation_add(translation, origin, "\n");
}

/* F draws, whatever else does. */
static void legend_write(Translation *translation, size_t origin) {
    const Legend *legend = &translation->legend;
    Text drawn = {0}, moved = {0};
    for (int c = 0; c < COUNT_OF(legend->draws); c++)
        if (c != 'F' && (legend->draws[c] || legend->moves[c]))
            text_printf(legend->draws[c] ? &drawn : &moved, " %c", c);
    for (int i = 0; i < translation->macros.count; i++)
        if (translation->macros.items[i].draws)
            text_printf(&drawn, " %s", translation->macros.items[i].symbol);
    if (!translation->says_what_draws) {
        translation->says_what_draws = drawn.length > 0;
        if (!drawn.length && translation->drawn)
            text_printf(&drawn, "%s", translation->drawn);
        symbols_write(translation, origin, translation->says_what_draws ? "  draw F" : "  draw",
                      &drawn);
        symbols_write(translation, origin, "  move", &moved);
    }
    text_free(&drawn);
    text_free(&moved);
}

bool translation_write(Translation *translation, Error *error) {
    const Listing *listing = translation->listing;
    size_t origin = listing_find(listing, CLAUSE_AXIOM)->head.start;
    if (!macros_find(translation, error))
        return false;
    prose_read(translation);
    preamble_write(translation);
    translation_add(translation, origin, "lsystem {\n");
    const Clause *firsts[CLAUSE_DEFINE + 1] = {0};
    for (int i = 0; i < listing->clauses.count; i++) {
        const Clause *clause = &listing->clauses.items[i];
        firsts[clause->kind] = firsts[clause->kind] ? firsts[clause->kind] : clause;
        clause_write(translation, clause, firsts[clause->kind]);
    }
    legend_write(translation, origin);
    char ending[64];
    snprintf(ending, sizeof ending, translation->stroke < 1 ? "}\nstroke %g\n" : "}\n",
             translation->stroke);
    translation_add(translation, origin, ending);
    ARRAY_PUSH(translation->origins, (int)origin);
    return translation->text.length <= TRANSLATION_MAX_BYTES ||
           source_error(listing->source, origin, error,
                        "with its macros expanded, the text is past the limit of %d MiB",
                        TRANSLATION_MAX_BYTES >> 20);
}

void translation_free(Translation *translation) {
    text_free(&translation->text);
    ARRAY_FREE(translation->origins);
    ARRAY_FREE(translation->macros);
}

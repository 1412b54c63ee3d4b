/* The words by which sources name the parts of an L-system. */
#include "formats/published/clauses.h"
#include "model/reading/grammar_block.h"

#include <ctype.h>
#include <string.h>

/* What must follow a keyword. The short ones are symbols too. */
enum {
    NEEDS_SEPARATOR = 1, /* a colon or an equals sign */
    NEEDS_COLON = 2,
    NEEDS_NUMBER = 4,
    NEEDS_BRACKET = 8, /* around a set, or around a list of numbers */
    MAY_BE_NUMBERED = 16,
};

/* A blank stands for any blank, `_`, `-` or nothing.
 * Only a single letter has a case. */
static const struct {
    const char *spellings;
    ClauseKind kind;
    int needs;
} KEYWORDS[] = {
    {"axiom|ω|Ω|omega", CLAUSE_AXIOM},
    {"start symbol|start string|start word|starting string|initial string|initial word|"
     "initial state|start|premise|initiator|sentence",
     CLAUSE_AXIOM, NEEDS_SEPARATOR},
    {"w|W", CLAUSE_AXIOM, NEEDS_COLON},
    {"angle|δ|𝛿|∂", CLAUSE_ANGLE},
    {"angle increment|turning angle|turn angle|rotation angle|branching angle|left angle|"
     "right angle|delta|theta|turn|rotation|θ|Θ|α|Δ|ϕ|φ",
     CLAUSE_ANGLE, NEEDS_SEPARATOR},
    {"steps|iterations|generations", CLAUSE_STEPS},
    {"number of iterations|number of generations|derivation length|recursion depth|recursions|"
     "iteration|generation|order|depth|levels|level",
     CLAUSE_STEPS, NEEDS_SEPARATOR},
    {"n|N", CLAUSE_STEPS, NEEDS_SEPARATOR | NEEDS_NUMBER},
    {"production rules|rewriting rules|rewrite rules|replacement rules|productions|production|"
     "rules|rule",
     CLAUSE_PRODUCTIONS, MAY_BE_NUMBERED},
    {"homomorphism|interpretation", CLAUSE_INTERPRETATIONS},
    {"maximum depth", CLAUSE_DEPTH},
    {"probability|prob|p", CLAUSE_PROBABILITY, NEEDS_SEPARATOR | NEEDS_NUMBER},
    {"P", CLAUSE_PRODUCTIONS, NEEDS_SEPARATOR | NEEDS_BRACKET},
    {"V|Σ", CLAUSE_ALPHABET, NEEDS_SEPARATOR | NEEDS_BRACKET},
    {"variables|constants|alphabet|symbols|lsystem|step size|step length", CLAUSE_ALPHABET,
     NEEDS_SEPARATOR},
    {"endlsystem", CLAUSE_ALPHABET},
    {"title|name", CLAUSE_TITLE, NEEDS_SEPARATOR},
    {"#define", CLAUSE_DEFINE},
    {"#ignore|ignore|context ignore", CLAUSE_IGNORE},
    {"draw", CLAUSE_DRAW, NEEDS_SEPARATOR},
    {"move", CLAUSE_MOVE, NEEDS_SEPARATOR},
    {"tropism direction|tropism vector|tropism", CLAUSE_TROPISM, NEEDS_SEPARATOR},
    {"T", CLAUSE_TROPISM, NEEDS_SEPARATOR | NEEDS_BRACKET | NEEDS_NUMBER},
    {"initial elasticity|elasticity|susceptibility", CLAUSE_ELASTICITY},
    {"length factor|length scale factor", CLAUSE_LENGTH_FACTOR},
    {"step size scale", CLAUSE_STEP_SCALE},
};

static bool is_quote(char c) {
    return c == '"' || c == '\'';
}

/* The length of the text that matches, or 0. */
static size_t spelling_match(const char *text, const char *spelling, size_t length) {
    size_t at = 0;
    for (size_t i = 0; i < length; i++) {
        int c = length > 1 ? tolower((unsigned char)text[at]) : (unsigned char)text[at];
        if (spelling[i] == ' ')
            at += c && strchr(" _-", c);
        else if (c == (unsigned char)spelling[i])
            at++;
        else
            return 0;
    }
    return at;
}

/* `text + at` is just after the spelling. */
static bool keyword_finish(const char *text, size_t at, int needs, Clause *clause) {
    size_t number = needs & MAY_BE_NUMBERED ? strspn(text + at, " 0123456789") : 0;
    at += strchr(":=", text[at + number]) ? number : 0;
    if (published_name_length(text + at) || isdigit((unsigned char)text[at]))
        return false;
    at += clause->head.start > 0 && is_quote(text[at]) && text[clause->head.start - 1] == text[at];
    at += strspn(text + at, " \t");
    size_t arrow = arrow_length(text + at);
    if (arrow && (clause->kind != CLAUSE_AXIOM || needs))
        return false;
    bool colon = !arrow && text[at] == ':';
    size_t separator = arrow ? arrow : (size_t)colon + (text[at + colon] == '=');
    at += separator + strspn(text + at + separator, " \t");
    clause->separated = separator > 0;
    clause->value.start = at;
    bool bracket = text[at] == '{' || text[at] == '(';
    const char *digits = text + at + strspn(text + at, "( -");
    return (separator || !(needs & NEEDS_SEPARATOR)) && (colon || !(needs & NEEDS_COLON)) &&
           (bracket || !(needs & NEEDS_BRACKET)) &&
           (number_scan(digits, &(double){0}) || !(needs & NEEDS_NUMBER));
}

/* As after the first word of "angle increment: 60", or of "rules are applied at once". */
static bool sentence_goes_on(const char *text) {
    size_t word = strspn(text, "abcdefghijklmnopqrstuvwxyz");
    const char *next = text + word + strspn(text + word, " ");
    return word > 1 &&
           (*next == ':' || *next == '=' || (text[word] == ' ' && isalnum((unsigned char)*next)));
}

bool keyword_match(const char *text, size_t at, Clause *clause) {
    at += is_quote(text[at]);
    if (!published_name_length(text + at) && text[at] != '#')
        return false;
    for (int i = 0; i < COUNT_OF(KEYWORDS); i++) {
        for (const char *spelling = KEYWORDS[i].spellings; *spelling;) {
            size_t length = strcspn(spelling, "|"),
                   end = at + spelling_match(text + at, spelling, length);
            Clause found = {KEYWORDS[i].kind, {at, end}};
            if (end > at && keyword_finish(text, end, KEYWORDS[i].needs, &found) &&
                (found.separated || found.kind == CLAUSE_DEFINE ||
                 !sentence_goes_on(text + found.value.start))) {
                *clause = found;
                return true;
            }
            spelling += length + (spelling[length] == '|');
        }
    }
    return false;
}

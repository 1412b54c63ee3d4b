/* An L-system as books, encyclopedias and other programs write it: a text with no block, cut into
 * clauses such as `axiom = F` and `(A -> B)`. */
#pragma once

#include "base/source.h"
#include "model/reading/remarks.h"

enum { PUBLISHED_MAX_BYTES = 1 << 20 };

typedef enum {
    CLAUSE_PROSE,
    CLAUSE_ALPHABET, /* or anything else that the picture does not depend on */
    CLAUSE_TITLE,
    CLAUSE_AXIOM,
    CLAUSE_RULE,
    CLAUSE_NUMBER, /* a name for one */
    CLAUSE_MACRO,  /* a name for a word */
    CLAUSE_ANGLE,
    CLAUSE_STEPS,
    CLAUSE_IGNORE,
    CLAUSE_DRAW,
    CLAUSE_MOVE,
    CLAUSE_TROPISM,
    CLAUSE_ELASTICITY,
    CLAUSE_LENGTH_FACTOR, /* of `>` and `<` */
    CLAUSE_STEP_SCALE,    /* of `"` */
    CLAUSE_DEPTH,
    CLAUSE_BLOCK_STATEMENT, /* these two are in Frond's own language */
    CLAUSE_MODEL_STATEMENT,
    /* The rest are only keywords, which shape the clauses around them. */
    CLAUSE_PRODUCTIONS,
    CLAUSE_INTERPRETATIONS,
    CLAUSE_PROBABILITY,
    CLAUSE_DEFINE,
} ClauseKind;

typedef struct {
    ClauseKind kind;
    TextSpan head; /* a keyword, a name, or a rule's predecessor with its contexts and condition */
    TextSpan value, probability;
    bool separated;   /* a colon, an equals sign or an arrow follows its head */
    bool interpreted; /* it is a rule that serves only for drawing */
} Clause;

typedef struct {
    const Source *source;
    /* The source's, at the same offsets, with spaces for tabs, for comments and for the line ends
     * within a clause. */
    char *text;
    RuledSymbols ruled;
    ARRAY(Clause) clauses;
} Listing;

/* Reads no further than PUBLISHED_MAX_BYTES. */
void listing_scan(Listing *listing, const Source *source);
void listing_free(Listing *listing);

/* The first clause of this kind, or NULL. */
const Clause *listing_find(const Listing *listing, ClauseKind kind);

TextSpan span_trim(const char *text, TextSpan span);
/* Whether it holds any of these characters. */
bool span_has(const char *text, TextSpan span, const char *characters);
/* Whether it is a number, or arithmetic on numbers. */
bool span_is_number(const char *text, TextSpan span);
/* The length of the name that the text begins with, or 0. */
size_t published_name_length(const char *text);

/* Blanks the comments, and joins the lines that go on from the one before. */
void published_lines_prepare(char *text, const RuledSymbols *ruled);

/* If a keyword begins at `at`, fills the clause's kind, its head, and the start of its value. */
bool keyword_match(const char *text, size_t at, Clause *clause);

/* Likewise for a rule. It looks no further than `end`. */
bool rule_match(const Listing *listing, size_t at, size_t end, Clause *clause);
/* Takes any probability out of a whole rule's head or value. */
void rule_find_probability(const char *text, Clause *rule, bool has_siblings);

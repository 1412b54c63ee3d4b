/* A listing in Frond's language, in which each byte knows where it came from. */
#pragma once

#include "formats/published/clauses.h"
#include "formats/published/legend.h"

enum { TRANSLATION_MAX_BYTES = 4 << 20, MAX_MACROS = 64 };

/* A name that stands for a word, or for one symbol. */
typedef struct {
    TextSpan name, word;
    char symbol[4]; /* empty if it is a word */
    bool draws;     /* it is an F with a subscript */
} Macro;

typedef struct {
    const Listing *listing;
    bool quiet;
    const char *drawn; /* such as " F G": for a `draw` line if the listing needs one; or NULL */
    double stroke;     /* for a `stroke` line, if it is below 1 */

    Text text;
    ARRAY(int) origins;
    ARRAY(Macro) macros;
    Legend legend;
    bool says_what_draws;
} Translation;

/* The listing must have an axiom. Free the translation even on failure. */
bool translation_write(Translation *translation, Error *error);
void translation_free(Translation *translation);

/* These append text of the translator's own, which is blamed on `origin`, or a span of the listing.
 */
void translation_add(Translation *translation, size_t origin, const char *text);
void translation_copy(Translation *translation, TextSpan span);

/* Finds the macros: `#define` names of words, and predecessors of several letters. */
bool macros_find(Translation *translation, Error *error);
/* Copies a word, or a rule's head, in the block's spellings. */
void translation_copy_word(Translation *translation, TextSpan word);
void translation_copy_head(Translation *translation, TextSpan head);

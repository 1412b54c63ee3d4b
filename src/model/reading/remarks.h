/* Other programs begin a remark with two slashes, which to the turtle are two rolls. These tell
 * prose from turtle commands. */
#pragma once

#include <stdbool.h>

/* For each byte, whether it is part of some rule's predecessor or context. */
typedef struct {
    bool bytes[256];
} RuledSymbols;

RuledSymbols ruled_symbols_find(const char *text);

typedef enum {
    WORDING_COMMANDS,
    WORDING_DOUBTFUL, /* it has a small letter or a digit that means nothing to the system */
    WORDING_PROSE,    /* it has a word of such letters */
} Wording;

/* Judges the text up to the end of its line, but for what stands in parentheses. */
Wording wording_judge(const char *text, const RuledSymbols *ruled);

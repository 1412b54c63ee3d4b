/* Reading the inside of an `lsystem` block. Words are not made of tokens, so they are read by the
 * character, and the parser is moved to wherever a number stands. */
#pragma once

#include "model/reading/grammar.h"
#include "model/reading/remarks.h"
#include "model/reading/statements.h"

typedef struct {
    Grammar grammar;
    Reading *reading;
    Parser *parser;
    const char *text;
    size_t at;
    int table;       /* that is being read */
    int braces_here; /* blocks that opened on this line: a spare `}` may close those */
    bool in_table, loose_rules;
    RuledSymbols ruled;
    int warnings_left;
} LsystemBlock;

/* Moves past blanks and a comment, and returns the next character: '\n' at the end of the text too,
 * and at a `}` that ends a block. */
int block_peek(LsystemBlock *block);

/* Makes the token at the block's place the parser's current one, and the reverse. */
Parser *block_to_parser(LsystemBlock *block);
void block_from_parser(LsystemBlock *block);

/* The length of the arrow that `text` begins with, or 0. */
size_t arrow_length(const char *text);

/* Whether a line of the block can begin with this word. */
bool lsystem_statement_exists(const char *word, size_t length);

/* The length of a rule's label such as `p1:` that `text` begins with, or 0. */
size_t rule_label_length(const char *text);

/* Logs a warning, unless the reading is quiet or has had too many. */
void block_warn(LsystemBlock *block, size_t offset, const char *message);

/* These read to the end of the line. */
bool block_rule_read(LsystemBlock *block, int table);
bool block_axiom_read(LsystemBlock *block);

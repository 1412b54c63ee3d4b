/* A plain reference for the turtles: rewrite the whole word, then draw it symbol by symbol. It
 * shares nothing with the parser, the derivation or the turtle. */
#pragma once

#include "base/memory.h"
#include "base/random.h"
#include "base/text.h"
#include "model/lsystem.h"

/* Words are single characters. Each of `@ < > C \ /` in Fractint, and `" !` in the others, is
 * written out with one fixed number. */
typedef struct {
    Dialect dialect;
    int directions;
    char axiom[64];
    char heads[8];
    char bodies[2][8][64]; /* by table and head */
    int tables;
} Grammar;

Grammar grammar_random(Random *random, Dialect dialect, bool spatial);
/* As a model's text. `streamed` adds a rule that is random but never used, where the dialect can.
 */
void grammar_format(const Grammar *grammar, bool streamed, Text *text);

typedef struct {
    Vec3 from, to;
    double width, load;
    int color;
} Line;

typedef struct {
    ARRAY(Line) lines;
    size_t length;
} Tracing;

Tracing grammar_trace(const Grammar *grammar, int steps);

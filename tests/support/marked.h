/* Texts that must be refused at a marked place, and long texts for trying limits. */
#pragma once

#include "base/text.h"

/* The text holds one '@', which is taken out. Fails the test unless the rest is refused at that
 * line and column, with a message that begins as expected. */
void assert_refused_at(const char *marked, const char *expected);

/* `head`, `count` copies of `item`, and `tail`. In a copy, '$' stands for its number from 1, and
 * '`' for the number before. */
Text text_repeating(const char *head, const char *item, int count, const char *tail);

typedef struct {
    const char *head, *item, *tail;
    int most; /* copies of the item that are accepted */
    const char *message;
} Limit;

/* Fails the test unless one more copy is refused, with a place and with the message in it. */
void assert_limit(const Limit *limit);

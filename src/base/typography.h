/* Undoes what typesetting does to a formula, so that text pasted from a paper parses. */
#pragma once

#include "base/text.h"

/* Appends valid UTF-8 with its dashes, arrows, curly quotes, odd spaces, ligatures and operators
 * spelled in ASCII. Strings in double quotes stay as they are, and comments nearly so. A second
 * pass changes nothing. */
void typography_to_ascii(const char *text, size_t length, Text *plain);

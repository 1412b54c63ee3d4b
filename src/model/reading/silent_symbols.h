/* Symbols that the turtle passes over, though their author may have meant something by them. */
#pragma once

#include "model/reading/grammar.h"

/* Whether any of the system's words has a symbol that can leave a mark. */
bool lsystem_can_draw(const Lsystem *system);

/* Appends " F G" or the like: all the symbols that a reader would take for lines. Returns false,
 * and appends nothing, if those are the ones that draw already. */
bool lsystem_suggest_drawn(const Lsystem *system, Text *symbols);

/* Fails, saying what to write, unless the system can draw. `source` is what it was read from. */
bool lsystem_check_drawn(const Lsystem *system, const Source *source, Error *error);

/* Warns of each such symbol of a finished grammar, unless it is no picture at all. */
void grammar_warn_of_silent_symbols(const Grammar *grammar);

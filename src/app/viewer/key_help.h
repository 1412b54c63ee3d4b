/* The page of keys that H shows. */
#pragma once

#include <stdbool.h>

enum { HELP_SETTING_KEYS = 9 }; /* that it has room for */

/* A show has no editor, and a locked one refuses some more keys. */
typedef enum { HELP_EDITOR, HELP_SHOW, HELP_LOCKED } HelpScope;

/* In points, with margins. */
double key_help_width(HelpScope scope);
void key_help_describe(HelpScope scope, bool perspective);

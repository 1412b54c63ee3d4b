/* Writes a model as a .frond text. */
#pragma once

#include "model/model.h"

typedef struct {
    /* Laid over the model's own, as by settings_overlay. Those that a model cannot hold are left
     * out. */
    Settings settings;
    const Parameter *overrides;
    int override_count;
} ModelEdits;

/* Appends the model's own text with only the edited lines changed, or for a Fractint system its
 * maps or rules. */
void model_write(const Model *model, const ModelEdits *edits, Text *text);

/* Appends the statements of those settings that `chosen` gives, and of the whole camera if it gives
 * a part. */
void settings_write(const Settings *settings, const Settings *chosen, Text *text);

/* Appends a string in quotes, with spaces for its control characters. */
void string_write(Text *text, const char *string);

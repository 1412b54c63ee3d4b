/* The options stored in a PNG beside its model: a line "version 1", then a line "name value" for
 * each option, as on the command line. */
#pragma once

#include "model/overrides.h"
#include "render/scene.h"

/* `asked` is what was asked for beyond the model. A palette file is written as its colours, so that
 * the picture needs nothing but itself. */
void stored_options_write(Text *stored, const Scene *scene, const Overrides *asked);

/* Adds the stored options to `asked`. */
bool stored_options_read(const Source *stored, Overrides *asked, Error *error);

/* Whether they are of version 1, which came before the world's light. */
bool stored_options_are_first(const char *stored);
/* Gives the settings the defaults of that version, where they have no values of their own. */
void settings_keep_first_look(Settings *settings);

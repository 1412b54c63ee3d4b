/* Scenes that are open at the same time share the sky of a file, so a change of a setting or of a
 * `let` does not read it again. Any thread may call these. */
#pragma once

#include "model/sky/sky.h"

/* As sky_load, for sky_release. A file that has been written since is read anew. */
bool sky_acquire(Sky *sky, const char *text, bool finds_sun, Error *error);

/* A copy that outlives the original, for sky_release. */
Sky sky_retain(const Sky *sky);

/* Also takes a sky that is zero, and leaves it so. */
void sky_release(Sky *sky);

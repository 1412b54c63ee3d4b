/* Saves what is on show in the current folder, under a name that is not yet taken, such as
 * fern-002.png. The name is appended to `path`. */
#pragma once

#include "app/viewer/exhibit.h"

/* The last frame, which should have converged, with the recipe that renders it again. */
bool keepsake_picture(const Exhibit *exhibit, const LiveFrame *frame, Text *path, Error *error);

/* A model that opens at this view. */
bool keepsake_model(const Exhibit *exhibit, Text *path, Error *error);

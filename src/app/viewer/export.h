/* Saves what is on show in the current folder, under a name that is not yet taken, such as
 * fern-002.png. The name is appended to `path`. */
#pragma once

#include "engine/document.h"

/* The last frame, which should have converged, with the model and options that render it again. */
bool export_picture(const Document *document, const LiveFrame *frame, Text *path, Error *error);

/* A model that opens at this view. */
bool export_model(const Document *document, Text *path, Error *error);

/* Appends the text of that model. */
void export_text(const Document *document, Text *text);

/* Only appends the name. `path` may begin with a folder. */
void export_name(const Document *document, const char *ending, Text *path);

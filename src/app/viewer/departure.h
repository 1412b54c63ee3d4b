/* Leaving the model on show, for another one or to quit. Every way goes through here, so that
 * unsaved edits can be asked about. */
#pragma once

#include "app/viewer/viewer.h"

/* Leaves at once, unless there are unsaved edits: then the departure waits. Its strings are copied.
 */
void viewer_depart(Viewer *viewer, Departure departure);
/* Takes the departure that is waiting. */
void viewer_depart_anyway(Viewer *viewer);

/* Shows a document whose text has just been read. */
void viewer_enter(Viewer *viewer, Document *next);
/* Reads the model's file again. */
void viewer_reload(Viewer *viewer);

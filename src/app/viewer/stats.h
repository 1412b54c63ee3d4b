/* Statistics of a frame in a window, for the readout and for --stats. */
#pragma once

#include "app/viewer/hud.h"
#include "engine/document.h"

#include <stdio.h>

/* Fills in everything but `number` and `count`. */
Readout readout_make(const Document *document, const LiveFrame *frame, double seconds);

/* Writes a line of JSON. `more` is further members, each after a comma. */
void stats_write(FILE *file, double number, double seconds, double log_zoom, const LiveFrame *frame,
                 const char *more);

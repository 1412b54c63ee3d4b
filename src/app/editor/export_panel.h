/* Saving a picture or a film, and the keys of the film. */
#pragma once

#include "app/editor/export_job.h"
#include "app/editor/workspace.h"

/* Zero is as it opens. */
typedef struct {
    ExportJob job;
    int picture_size, film_size, film_format; /* places in their lists */
    double film_seconds;
    double time;    /* of the keys */
    bool scrubbing; /* the view must go to that time */
} ExportPanel;

void export_panel_describe(ExportPanel *panel, Workspace *workspace);
/* Between passes. */
void export_panel_act(ExportPanel *panel, Viewer *viewer);

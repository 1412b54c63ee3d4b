/* The lets, and the settings, with a control for each row of their table that names a section. */
#pragma once

#include "app/editor/workspace.h"

/* Zero is as it opens. */
typedef struct {
    /* The ranges of the lets' sliders, which must not change with their values. */
    ARRAY(Parameter) ranges;
} LookPanel;

void look_panel_describe(LookPanel *panel, Workspace *workspace);
void look_panel_free(LookPanel *panel);

/* The list of maps, and the numbers of the chosen one. */
#pragma once

#include "app/editor/handles.h"

/* Zero is as it opens. */
typedef struct {
    Arena arena;
    Names variations; /* of the library, once they are wanted */
    Text search;
} MapsPanel;

void maps_panel_describe(MapsPanel *panel, MapHandles *handles, Workspace *workspace);
void maps_panel_free(MapsPanel *panel);

void chosen_map_delete(MapHandles *handles, Workspace *workspace);

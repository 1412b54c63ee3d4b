/* Choosing a palette, and editing its colours. */
#pragma once

#include "app/editor/workspace.h"

void palette_panel_describe(Workspace *workspace);

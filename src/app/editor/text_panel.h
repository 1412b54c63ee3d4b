/* The model's text, with any error in its place. */
#pragma once

#include "app/editor/workspace.h"

void text_panel_describe(Workspace *workspace);

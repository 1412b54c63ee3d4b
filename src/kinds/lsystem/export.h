/* Writing what an L-system draws as geometry, with no OpenGL. */
#pragma once

#include "model/model.h"

#include <stdio.h>

/* Both fail for a model of another kind. `overrides` take precedence over the model's settings. */
bool lsystem_export_svg(const Model *model, const Settings *overrides, FILE *file, Error *error);
bool lsystem_export_obj(const Model *model, const Settings *overrides, FILE *file, Error *error);

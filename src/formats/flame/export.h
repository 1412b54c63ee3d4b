/* Writing a model as a flame. */
#pragma once

#include "model/model.h"

/* Appends a file of one flame. Fails if a flame cannot hold the model's maps, language or camera,
 * and warns of each part of its look that is left out. */
bool flame_export(const Model *model, Text *out, Error *error);

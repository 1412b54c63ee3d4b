/* Alfonseca and Ortega's equivalence of turtle and vector graphics. Each function appends a .frond
 * model that draws the same segments, in the same order, at every step; or names the condition that
 * fails. A system that is already of the kind asked for is written as it is. */
#pragma once

#include "model/model.h"

bool lsystem_to_vectors(const Model *model, Text *out, Error *error);
bool lsystem_to_turtle(const Model *model, Text *out, Error *error);

/* Writing what an L-system draws as geometry, with no OpenGL. */
#pragma once

#include "engine/input.h"

typedef enum { VECTORS_SVG, VECTORS_OBJ } VectorFormat;

bool vectors_export(const Input *input, VectorFormat format, const char *path, Error *error);

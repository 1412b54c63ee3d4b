/* Point clouds as binary PLY files. A failed write shows in ferror, which output_commit checks. */
#pragma once

#include "base/vector.h"

#include <stdio.h>

void ply_write_header(FILE *file, int points);
void ply_write_point(FILE *file, Vec3 point, Vec3 color);

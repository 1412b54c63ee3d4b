/* Wavefront OBJ files of points, lines and faces. Pieces that meet soon after one another share
 * their vertices. */
#pragma once

#include "base/vector.h"

#include <stdio.h>

enum { OBJ_VERTEX_CACHE_SIZE = 1024 };

typedef struct {
    FILE *file;
    double weld_distance; /* points this close may count as one */
    long count;           /* of vertices */
    struct {
        Vec3 cell;
        long number;
    } recent[OBJ_VERTEX_CACHE_SIZE];
} Obj;

void obj_begin(Obj *obj, FILE *file, const char *title, double weld_distance);
/* One point, the two ends of a line, or the three corners of a face. */
void obj_add(Obj *obj, const Vec3 *points, int count);

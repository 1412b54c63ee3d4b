/* Wavefront OBJ files of points, lines and faces. Pieces that meet soon after one another share
 * their vertices. */
#pragma once

#include "base/vector.h"

#include <stdio.h>

enum { OBJ_REMEMBERED = 1024 };

typedef struct {
    FILE *file;
    double grain; /* points this close may count as one */
    long count;   /* of vertices */
    struct {
        Vec3 cell;
        long number;
    } recent[OBJ_REMEMBERED];
} Obj;

void obj_begin(Obj *obj, FILE *file, const char *title, double grain);
/* One point, the two ends of a line, or the three corners of a face. */
void obj_add(Obj *obj, const Vec3 *points, int count);

#include "io/obj.h"

#include "base/random.h"

#include <string.h>

void obj_begin(Obj *obj, FILE *file, const char *title, double weld_distance) {
    *obj = (Obj){file, weld_distance};
    fputs("o ", file);
    for (; *title; title++)
        fputc((unsigned char)*title <= ' ' || strchr("#\\", *title) ? '_' : *title, file);
    fputc('\n', file);
}

static long vertex_number(Obj *obj, Vec3 point) {
    Vec3 cell;
    uint64_t hash = 0, bits;
    for (int i = 0; i < 3; i++) {
        cell.at[i] = round(point.at[i] / obj->weld_distance) + 0.0;
        point.at[i] = cell.at[i] == 0 ? 0 : point.at[i];
        memcpy(&bits, &cell.at[i], sizeof bits);
        hash = hash_combine(hash, bits);
    }
    size_t slot = hash % OBJ_VERTEX_CACHE_SIZE;
    if (!obj->recent[slot].number || vec_distance(obj->recent[slot].cell, cell) > 0) {
        fprintf(obj->file, "v %.12g %.12g %.12g\n", point.x, point.y, point.z);
        obj->recent[slot].cell = cell;
        obj->recent[slot].number = ++obj->count;
    }
    return obj->recent[slot].number;
}

void obj_add(Obj *obj, const Vec3 *points, int count) {
    long numbers[3];
    for (int i = 0; i < count; i++)
        numbers[i] = vertex_number(obj, points[i]);
    fputc("plf"[count - 1], obj -> file);
    for (int i = 0; i < count; i++)
        fprintf(obj->file, " %ld", numbers[i]);
    fputc('\n', obj->file);
}

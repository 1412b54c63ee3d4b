/* From the host's doubles to the shaders' floats. */
#pragma once

#include "base/affine.h"
#include "layouts.h"

#include <string.h>

static inline uint32_t float_bits(double number) {
    float single = (float)number;
    uint32_t bits;
    memcpy(&bits, &single, sizeof bits);
    return bits;
}

static inline Float4 float4_make(Vec3 v, double w) {
    return (Float4){{(float)v.x, (float)v.y, (float)v.z, (float)w}};
}

static inline void rows_store(Float4 rows[3], const Affine *map) {
    for (int i = 0; i < 3; i++)
        rows[i] = float4_make(map->row[i], map->shift.at[i]);
}

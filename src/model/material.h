/* How surfaces answer light. */
#pragma once

#include "base/vector.h"

#include <stddef.h>

/* Material 0 is what the settings give. A model's own are numbered from 1. */
enum { MAX_MATERIALS = 7 };

typedef enum {
    TRAIT_ROUGHNESS,
    TRAIT_METAL,
    TRAIT_EMISSION,
    TRAIT_TRANSLUCENCY,
    TRAIT_COUNT
} MaterialTrait;

typedef struct {
    double traits[TRAIT_COUNT];
    unsigned given; /* a bit for each trait; the others follow the settings */
    bool has_color;
    Vec3 color;
} Material;

/* A map, a set, a matrix or a state by its name, or else a turtle's colour by its index. */
typedef struct {
    const char *name;
    int color_index, material;
    size_t offset; /* in the model's text */
} MaterialUse;

typedef struct {
    Material items[MAX_MATERIALS + 1], ground;
    int count; /* of the model's own */
    MaterialUse *uses;
    int use_count;
} Materials;

/* These return the number of a material, or 0. A matrix's name may be followed by a component. */
int material_of_name(const Materials *materials, const char *name);
int material_of_color_index(const Materials *materials, int index);

/* The material's own colour if it has one. */
static inline Vec3 material_color(const Materials *materials, int material, Vec3 otherwise) {
    return materials->items[material].has_color ? materials->items[material].color : otherwise;
}

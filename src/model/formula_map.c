#include "model/formula_map.h"

/* An exponential number inverts its distribution function; a normal one is Box and Muller's. */
static double draw_sample(const Draw *draw, const double *values, Random *random) {
    double first = formula_evaluate(&draw->arguments[0], values);
    double second = formula_evaluate(&draw->arguments[1], values);
    double unit = random_unit(random);
    if (draw->law == LAW_UNIFORM)
        return first + (second - first) * unit;
    if (draw->law == LAW_EXPONENTIAL)
        return -log1p(-unit) / first;
    return first + second * sqrt(-2 * log1p(-unit)) * cos(2 * PI * random_unit(random));
}

Vec3 formula_map_apply(const FormulaMap *map, Vec3 point, Random *random) {
    double values[3 + FORMULA_MAX_DRAWS] = {point.x, point.y, point.z};
    for (int i = 0; i < map->draw_count; i++)
        values[map->arity + i] = draw_sample(&map->draws[i], values, random);
    for (int i = 0; i < map->arity; i++)
        point.at[i] = formula_evaluate(&map->results[i], values);
    return point;
}

Vec3 formula_system_apply(const FormulaSystem *system, int map, Vec3 point, Random *random) {
    if (map == MAP_NONE)
        return point;
    return system->formulas[map] ? formula_map_apply(system->formulas[map], point, random)
                                 : affine_apply(&system->graph.maps[map].transform, point);
}

int formula_map_length(const FormulaMap *map) {
    int length = 0;
    for (int i = 0; i < map->arity; i++)
        length += map->results[i].count;
    for (int i = 0; i < map->draw_count; i++)
        length += map->draws[i].arguments[0].count + map->draws[i].arguments[1].count;
    return length;
}

static void formula_keep(Formula *formula, Arena *arena) {
    if (formula->count)
        formula->instructions =
            arena_copy(arena, formula->instructions, (size_t)formula->count, sizeof(Instruction));
}

const FormulaMap *formula_map_copy(const FormulaMap *map, Arena *arena) {
    FormulaMap *copy = arena_copy(arena, map, 1, sizeof *map);
    for (int i = 0; i < copy->arity; i++)
        formula_keep(&copy->results[i], arena);
    for (int i = 0; i < 2 * copy->draw_count; i++)
        formula_keep(&copy->draws[i / 2].arguments[i % 2], arena);
    return copy;
}

#include "model/formulas/system.h"

static void registers_open(CodeBuilder *builder, int space, int registers[CODE_REGISTERS]) {
    for (int i = 0; i < CODE_REGISTERS; i++)
        registers[i] =
            i < space || i == CODE_COLOR ? code_input(builder, i) : code_literal(builder, 0);
}

static bool map_compile(const FormulaSystem *system, int map, Arena *arena, Code *code) {
    CodeBuilder builder = {0};
    int registers[CODE_REGISTERS];
    registers_open(&builder, system->space, registers);
    if (map < system->graph.map_count) {
        ChainLink link = {LINK_AFFINE, system->graph.maps[map].transform};
        chain_inline(system->chains[map] ? system->chains[map] : &(Chain){&link, 1}, system->space,
                     &builder, registers);
    }
    return code_finish(&builder, registers, arena, code);
}

static void final_inline(const FinalMap *final, int space, CodeBuilder *builder,
                         int registers[CODE_REGISTERS]) {
    int image[CODE_REGISTERS];
    memcpy(image, registers, sizeof image);
    chain_inline(&final->chain, space, builder, image);
    int kept = code_operate(builder, OP_MULTIPLY, code_number(builder, 1 - final->color.speed),
                            image[CODE_COLOR], 0);
    image[CODE_COLOR] = code_operate(
        builder, OP_ADD, kept, code_number(builder, final->color.speed * final->color.position), 0);
    int applies = code_literal(builder, 1);
    if (final->has_chance) {
        int unit = code_random(builder);
        applies = code_operate(builder, OP_LESS, unit, code_number(builder, final->chance), 0);
    }
    for (int i = 0; i < CODE_REGISTERS; i++)
        registers[i] = code_operate(builder, OP_IF, applies, image[i], registers[i]);
}

static bool finals_compile(FormulaSystem *system, Arena *arena) {
    CodeBuilder builder = {0};
    int registers[CODE_REGISTERS];
    registers_open(&builder, system->space, registers);
    for (int i = 0; i < system->final_count; i++) {
        final_inline(&system->finals[i], system->space, &builder, registers);
        system->has_variations |= chain_has_variations(&system->finals[i].chain);
    }
    return code_finish(&builder, registers, arena, &system->final);
}

bool formula_system_compile(FormulaSystem *system, Arena *arena, Error *error) {
    int count = system->graph.map_count + 1;
    Code *codes = ARENA_NEW(arena, Code, count);
    int *structures = ARENA_NEW(arena, int, count), *examples = NEW(int, count);
    bool fits = finals_compile(system, arena);
    int steps = system->final.count;
    for (int m = 0; m < count && fits; m++) {
        fits = map_compile(system, m, arena, &codes[m]);
        system->has_variations |=
            m + 1 < count && system->chains[m] && chain_has_variations(system->chains[m]);
        int *structure = &structures[m];
        while (*structure < system->structure_count &&
               !code_same_steps(&codes[examples[*structure]], &codes[m]))
            ++*structure;
        if (*structure == system->structure_count) {
            examples[system->structure_count++] = m;
            fits &= (steps += codes[m].count) <= SYSTEM_MAX_STEPS;
        }
    }
    free(examples);
    system->codes = codes;
    system->structures = structures;
    return fits || error_set(error,
                             "with all that they call, the maps are past the limit of %d "
                             "operations each, or %d in all",
                             CODE_MAX_STEPS, SYSTEM_MAX_STEPS);
}

/* The final map F goes into the others, since the attractor of the maps F m F^-1 is F's image of
 * that of the maps m. */
bool formula_system_to_affine(const FormulaSystem *system, Map *maps) {
    Affine final, inverse;
    int space = system->graph.space;
    for (int i = 0; i < system->final_count; i++)
        if (chain_has(&system->finals[i].chain, LINK_FORMULA))
            return false;
    if (!code_to_affine(&system->final, &final) || !affine_invert(&final, space, &inverse))
        return false;
    for (int m = 0; m < system->graph.map_count; m++) {
        Affine map;
        if ((system->chains[m] && chain_has(system->chains[m], LINK_FORMULA)) ||
            !code_to_affine(&system->codes[m], &map))
            return false;
        maps[m] = system->graph.maps[m];
        map = affine_compose(&map, &inverse);
        maps[m].transform = affine_compose(&final, &map);
    }
    return true;
}

ColorBlend formula_system_final_color(const FormulaSystem *system) {
    ColorMapping all = {0, 1};
    for (int i = 0; i < system->final_count; i++)
        all = color_mapping_then(all, system->finals[i].color);
    return (ColorBlend){all.scale == 1 ? 0 : all.offset / (1 - all.scale), 1 - all.scale};
}

#include "model/reading/draft.h"

bool draft_add_map(Draft *draft, const DraftMap *map, size_t offset, Error *error) {
    if (draft->maps.count == GRAPH_MAX_MAPS)
        return source_error(draft->source, offset, error, "the model is past the limit of %d maps",
                            GRAPH_MAX_MAPS);
    if (!affine_finite(&map->map.transform))
        return source_error(draft->source, offset, error, "this map has an infinite coefficient");
    if (draft->form == FORM_PLAIN && !draft->maps.count)
        draft->form_offset = offset;
    names_add(&draft->map_names, map->map.name);
    ARRAY_PUSH(draft->maps, *map);
    return true;
}

void draft_free(Draft *draft) {
    names_free(&draft->map_names);
    names_free(&draft->set_names);
    names_free(&draft->matrix_names);
    ARRAY_FREE(draft->matrices);
    ARRAY_FREE(draft->maps);
    ARRAY_FREE(draft->finals);
    names_free(&draft->automaton.states);
    ARRAY_FREE(draft->automaton.initials);
    ARRAY_FREE(draft->automaton.finals);
    ARRAY_FREE(draft->automaton.transitions);
    ARRAY_FREE(draft->sets);
    ARRAY_FREE(draft->shapes);
}

Affine coefficients_to_affine(const double *numbers, int space) {
    Affine map = affine_identity();
    for (int i = 0; i < space; i++) {
        for (int j = 0; j < space; j++)
            map.row[i].at[j] = numbers[i * space + j];
        map.shift.at[i] = numbers[space * space + i];
    }
    return map;
}

/* The space that an affine map needs, if the model is not 3D. */
static int affine_space(const Affine *map) {
    return map->row[1].x != 0 || map->shift.y != 0 ? 2 : 1;
}

static int links_space(const Chain *chain) {
    int space = chain_space(chain);
    for (int i = 0; i < chain->count; i++)
        if (chain->links[i].kind == LINK_AFFINE)
            space = int_max(space, affine_space(&chain->links[i].transform));
    return space;
}

bool draft_to_system(const Draft *draft, const Graph *graph, Arena *arena, FormulaSystem *system) {
    if (draft->chain_length == 0)
        return false;
    const Chain **chains = ARENA_NEW(arena, const Chain *, graph->map_count);
    int space = graph->space == 3 || !draft->formula_count ? graph->space : 1;
    for (int i = 0; i < graph->map_count; i++) {
        chains[i] = i < draft->maps.count ? draft->maps.items[i].chain : NULL;
        space = int_max(space, chains[i] ? links_space(chains[i])
                                         : affine_space(&graph->maps[i].transform));
    }
    FinalMap *finals = ARENA_NEW(arena, FinalMap, draft->finals.count);
    for (int i = 0; i < draft->finals.count; i++) {
        finals[i] = draft->finals.items[i];
        space = int_max(space, links_space(&finals[i].chain));
    }
    *system =
        (FormulaSystem){space, *graph, chains, finals, draft->finals.count, draft->uses_degrees};
    return true;
}

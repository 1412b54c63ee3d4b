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

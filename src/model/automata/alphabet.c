#include "model/automata/alphabet.h"

double weight_share(double given, int missing) {
    return missing && given < 1 - 1e-9 ? (1 - given) / missing : 1;
}

static void weights_fill(Alphabet *alphabet) {
    const DraftMap *maps = alphabet->draft->maps.items;
    double given = 0;
    int missing = 0;
    for (int i = 0; i < alphabet->map_count; i++) {
        given += maps[i].has_weight ? maps[i].weight : 0;
        missing += !maps[i].has_weight;
    }
    alphabet->weighted = missing < alphabet->map_count;
    double share = alphabet->weighted ? weight_share(given, missing) : 1;
    for (int i = 0; i < alphabet->map_count; i++) {
        alphabet->weights[i] = maps[i].has_weight ? maps[i].weight : share;
        alphabet->has_zero |= alphabet->weights[i] == 0;
    }
}

static bool shape_add_letters(Alphabet *alphabet, const PrimitiveShape *shape, Error *error) {
    Primitives pieces = {0}, *known = &alphabet->primitives;
    bool valid = shape_decompose(shape, alphabet->draft->space, &pieces, error);
    if (valid && alphabet->pieces.count + pieces.count > GRAPH_MAX_MAPS)
        valid = error_set(error, "the model is past the limit of %d primitives", GRAPH_MAX_MAPS);
    for (int i = 0; valid && i < pieces.count; i++) {
        int index = 0;
        while (index < known->count && !primitive_equals(&known->items[index], &pieces.items[i]))
            index++;
        if (index == known->count)
            ARRAY_PUSH(*known, pieces.items[i]);
        ARRAY_PUSH(alphabet->pieces, alphabet->map_count + index);
    }
    ARRAY_FREE(pieces);
    return valid;
}

bool alphabet_make(Alphabet *alphabet, const Draft *draft, Error *error) {
    *alphabet = (Alphabet){.draft = draft,
                           .map_count = draft->maps.count,
                           .weights = NEW(double, draft->maps.count),
                           .first_piece = NEW(int, draft->shapes.count + 1)};
    weights_fill(alphabet);
    for (int i = 0; i < draft->shapes.count; i++) {
        Error cause;
        if (!shape_add_letters(alphabet, &draft->shapes.items[i].shape, &cause))
            return source_error(draft->source, draft->shapes.items[i].offset, error, "%s",
                                cause.message);
        alphabet->first_piece[i + 1] = alphabet->pieces.count;
    }
    return true;
}

void alphabet_free(Alphabet *alphabet) {
    free(alphabet->weights);
    ARRAY_FREE(alphabet->primitives);
    ARRAY_FREE(alphabet->pieces);
    free(alphabet->first_piece);
}

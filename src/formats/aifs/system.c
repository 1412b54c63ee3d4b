#include "formats/aifs/system.h"

#include "formats/aifs/subspace.h"
#include "model/graph.h"

#include <ctype.h>

enum { GROWTH_ROUNDS = 400 };

typedef struct {
    int set, source; /* among the scope's bindings; the set may be SET_NONE, for what is shown */
    Affine map;
    bool is_identity;
} SetEdge;

typedef struct {
    AifsScope scope;
    AifsMachine machine;
    Subspace subspace;
    const AifsBlock *block;
    ARRAY(int) sets; /* those that the root leads to */
    bool *listed;    /* for each binding */
    ARRAY(SetEdge) edges;
} SystemWriter;

#define writer_error(writer, offset, ...)                                                          \
    source_error((writer)->machine.source, offset, (writer)->machine.error, __VA_ARGS__)

static bool dimension_read(SystemWriter *writer) {
    AifsBinding *binding = scope_find(&writer->scope, "$dim");
    AifsValue value;
    Real n;
    if (!binding)
        return writer_error(writer, writer->block->offset,
                            "this block has no $dim, so it holds no set");
    size_t offset = binding->definition->offset;
    if (!scope_evaluate(&writer->scope, binding, &value) ||
        !value_to_number(&writer->machine, offset, value, &n))
        return false;
    if (n != floorl(n) || n < 1 || n > AIFS_MAX_DIMENSION)
        return writer_error(writer, offset,
                            "$dim is a whole number from 1 to the limit of %d, not %Lg",
                            AIFS_MAX_DIMENSION, n);
    writer->machine.n = (int)n;
    for (int i = 0; i < writer->scope.bindings.count; i++) /* any maps so far have another size */
        writer->scope.bindings.items[i].known = false;
    return true;
}

static void set_list(SystemWriter *writer, int set) {
    if (!writer->listed[set])
        ARRAY_PUSH(writer->sets, set);
    writer->listed[set] = true;
}

static bool edges_add(SystemWriter *writer, int set, AifsBinding *binding) {
    const AifsDefinition *definition = binding->definition;
    AifsValue value;
    if (!scope_evaluate(&writer->scope, binding, &value) ||
        !value_to_union(&writer->machine, definition->offset, &value))
        return false;
    if (!value.count)
        return writer_error(writer, definition->offset, "'%s' is empty", definition->name);
    for (const AifsTerm *term = value.terms; term < value.terms + value.count; term++) {
        SetEdge edge = {set, term->set};
        if (term->set == SET_NONE)
            return writer_error(writer, definition->offset,
                                "a term of '%s' is a map that acts on no set", definition->name);
        if (writer->edges.count > GRAPH_MAX_MAPS)
            return writer_error(writer, definition->offset,
                                "multiplied out, the sets are past the limit of %d maps",
                                GRAPH_MAX_MAPS);
        if (!subspace_project(&writer->subspace, term->map, &edge.map))
            return writer_error(writer, definition->offset,
                                "a map of '%s' mixes the subspace with the other dimensions, so it "
                                "has no projection",
                                definition->name);
        if (!affine_finite(&edge.map))
            return writer_error(writer, definition->offset, "a map of '%s' is infinite",
                                definition->name);
        Affine whole = edge.map;
        whole.row[2].z += writer->subspace.space < 3;
        edge.is_identity = affine_is_identity(&whole);
        ARRAY_PUSH(writer->edges, edge);
        set_list(writer, term->set);
    }
    return true;
}

/* A slip in a definition is the likelier cause. */
static bool setless_refuse(SystemWriter *writer) {
    for (int i = 0; i < writer->scope.bindings.count; i++) {
        AifsBinding *binding = &writer->scope.bindings.items[i];
        if (*binding->definition->name != '$' &&
            !scope_evaluate(&writer->scope, binding, &(AifsValue){0}))
            return false;
    }
    return writer_error(writer, writer->block->offset,
                        "this block has no set: a name that depends on itself, as in 'A=(f|g)*A'");
}

static bool sets_evaluate(SystemWriter *writer) {
    AifsBinding *bindings = writer->scope.bindings.items,
                *root = scope_find(&writer->scope, "$root");
    int first = 0;
    while (first < writer->scope.bindings.count && !bindings[first].is_set)
        first++;
    if (first == writer->scope.bindings.count)
        return setless_refuse(writer);
    if (!root) {
        ARRAY_PUSH(writer->edges, (SetEdge){SET_NONE, first, .is_identity = true});
        set_list(writer, first);
    } else if (!edges_add(writer, SET_NONE, root)) {
        return false;
    }
    for (int i = 0; i < writer->sets.count; i++)
        if (!edges_add(writer, writer->sets.items[i], &bindings[writer->sets.items[i]]))
            return false;
    return true;
}

static void numbers_write(Text *text, const char *before, const double *numbers, int count) {
    for (int i = 0; i < count; i++) {
        text_printf(text, "%s", i ? ", " : before);
        text_add_number(text, numbers[i] + 0.0);
    }
}

static void maps_write(const SystemWriter *writer, Text *text) {
    int space = int_max(writer->subspace.space, 2), number = 0;
    for (int e = 0; e < writer->edges.count; e++) {
        const SetEdge *edge = &writer->edges.items[e];
        if (edge->is_identity)
            continue;
        text_printf(text, "map f%d = m(", ++number);
        for (int i = 0; i < space; i++)
            numbers_write(text, i ? ", " : "", edge->map.row[i].at, space);
        numbers_write(text, ", ", edge->map.shift.at, space);
        text_printf(text, ")\n");
    }
}

/* Frond's keywords and the maps' names begin with a small letter. */
static void set_name_write(const SystemWriter *writer, int set, Text *text) {
    const char *name = writer->scope.names.list.items[set];
    text_printf(text, "%s%s", name, isupper((unsigned char)*name) ? "" : "'");
}

static void sets_write(const SystemWriter *writer, Text *text) {
    for (int e = 0, number = 0; e < writer->edges.count; e++) {
        const SetEdge *edge = &writer->edges.items[e];
        if (e > 0 && edge->set != edge[-1].set) {
            text_printf(text, "\nset ");
            set_name_write(writer, edge->set, text);
        }
        text_printf(text, e == 0 ? "show " : edge->set != edge[-1].set ? " = " : " | ");
        set_name_write(writer, edge->source, text);
        if (!edge->is_identity)
            text_printf(text, " f%d", ++number);
    }
    text_printf(text, "\n");
}

/* In a tiling the pieces' volumes add up to the whole's, so the matrix of the maps' determinants
 * has spectral radius 1. Each round keeps half of the volumes, lest they oscillate. */
static bool sets_are_tiles(const SystemWriter *writer) {
    int space = writer->subspace.space, count = writer->scope.bindings.count;
    double *volumes = NEW(double, count), *next = NEW(double, count),
           *shares = NEW(double, writer->edges.count), total = 0;
    for (int e = 0; e < writer->edges.count; e++)
        shares[e] = pow(affine_mean_ratio(&writer->edges.items[e].map, space, 0), space);
    for (int round = 0; round < GROWTH_ROUNDS; round++) {
        for (int i = 0; i < writer->sets.count; i++) {
            int set = writer->sets.items[i];
            next[set] = volumes[set] = round ? next[set] / total / 2 : 1;
        }
        for (const SetEdge *edge = writer->edges.items;
             edge < writer->edges.items + writer->edges.count; edge++)
            if (edge->set != SET_NONE)
                next[edge->set] += shares[edge - writer->edges.items] * volumes[edge->source];
        total = 0;
        for (int i = 0; i < writer->sets.count; i++)
            total += next[writer->sets.items[i]];
    }
    free(volumes);
    free(next);
    free(shares);
    return fabs(total - 1) < 1e-3;
}

/* In the plane it is [x, y, radius, degrees], and in space [eye, target, up, degrees]. One for the
 * other kind of view is left out. */
static bool camera_write(SystemWriter *writer, Text *text) {
    static const char *const parts[] = {"camera eye ", " target ", " up "};
    AifsBinding *binding = scope_find(&writer->scope, "$camera");
    AifsMachine *machine = &writer->machine;
    AifsValue value;
    Real numbers[4];
    if (!binding)
        return true;
    size_t offset = binding->definition->offset;
    if (!scope_evaluate(&writer->scope, binding, &value))
        return false;
    bool spatial =
        value.kind == VALUE_LIST && value.count == 4 && value.items[0].kind == VALUE_LIST;
    if (spatial != (writer->subspace.space == 3))
        return true;
    for (int i = 0; spatial && i < COUNT_OF(parts); i++) {
        if (!value_to_numbers(machine, offset, value.items[i], 3, numbers))
            return false;
        numbers_write(text, parts[i],
                      vec((double)numbers[0], (double)numbers[1], (double)numbers[2]).at, 3);
    }
    if (spatial ? !value_to_number(machine, offset, value.items[3], &numbers[3])
                : !value_to_numbers(machine, offset, value, 4, numbers))
        return false;
    if (!spatial) {
        numbers_write(text, "camera center ", (double[]){(double)numbers[0], (double)numbers[1]},
                      2);
        numbers_write(text, " width ", &(double){2 * (double)numbers[2]}, 1);
    }
    numbers_write(text, spatial ? " fov " : " roll ", &(double){(double)numbers[3]}, 1);
    text_printf(text, "\n");
    return true;
}

bool aifs_block_write(AifsFile *file, const AifsBlock *block, Text *text, Error *error) {
    SystemWriter writer = {.machine = {file->source, .n = 1, .error = error}, .block = block};
    bool valid = scope_open(&writer.scope, file, &writer.machine, block);
    writer.listed = NEW(bool, writer.scope.bindings.count + 1);
    valid = valid && dimension_read(&writer) && subspace_find(&writer.subspace, &writer.scope) &&
            sets_evaluate(&writer);
    if (valid) {
        maps_write(&writer, text);
        sets_write(&writer, text);
        if (sets_are_tiles(&writer))
            text_printf(text, "coloring tile\n");
        valid = camera_write(&writer, text);
    }
    free(writer.listed);
    ARRAY_FREE(writer.sets);
    ARRAY_FREE(writer.edges);
    scope_free(&writer.scope);
    arena_free(&writer.machine.arena);
    return valid;
}

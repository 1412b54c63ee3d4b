#include "model/automata/material_marks.h"

#include "base/random.h"
#include "base/table.h"

typedef int (*ArcMaterial)(const Machine *machine, const Arc *arc, const Alphabet *alphabet);

static int state_material(const Machine *machine, const Arc *arc, const Alphabet *alphabet) {
    return material_of_name(alphabet->draft->materials, machine->nodes.items[arc->to].name);
}

static int map_material(const Machine *machine, const Arc *arc, const Alphabet *alphabet) {
    (void)machine;
    const Draft *draft = alphabet->draft;
    return arc->letter >= 0 && arc->letter < alphabet->map_count
               ? material_of_name(draft->materials, draft->maps.items[arc->letter].map.name)
               : 0;
}

static void arcs_mark(Machine *machine, const Alphabet *alphabet, ArcMaterial material_of) {
    StrongComponents components = machine_components(machine);
    Table marks = {0}; /* from a node and a material to the node that leads there by that letter */
    for (int i = 0, count = machine->arcs.count; i < count; i++) {
        Arc arc = machine->arcs.items[i];
        int material = material_of(machine, &arc, alphabet);
        if (!material || components.of_vertex[arc.from] == components.of_vertex[arc.to])
            continue;
        int *mark = table_at(&marks, hash_combine((uint64_t)arc.to, (uint64_t)material));
        if (!*mark) {
            *mark = machine_add_node(machine);
            machine_add_arc(machine, *mark, LETTER_MATERIAL + material, arc.to);
        }
        machine->arcs.items[i].to = *mark;
    }
    table_free(&marks);
    strong_components_free(&components);
}

static bool materials_apply(const Alphabet *alphabet) {
    const Draft *draft = alphabet->draft;
    for (int i = 0; i < draft->maps.count; i++)
        if (draft->maps.items[i].chain)
            return false;
    return draft->materials && draft->materials->use_count > 0;
}

/* Gives the arcs that return to node 0 a copy of it instead. */
static void root_unroll(Machine *machine) {
    int copy = machine_add_node(machine), count = machine->arcs.count;
    machine->nodes.items[copy] = machine->nodes.items[0];
    machine->nodes.items[0].name = NULL;
    for (int i = 0; i < count; i++) {
        Arc *arc = &machine->arcs.items[i];
        arc->to = arc->to == 0 ? copy : arc->to;
        Arc again = *arc;
        again.from = copy;
        if (arc->from == 0)
            ARRAY_PUSH(machine->arcs, again);
    }
}

void machine_mark_states(Machine *machine, const Alphabet *alphabet) {
    if (materials_apply(alphabet))
        arcs_mark(machine, alphabet, state_material);
}

void machine_mark_maps(Machine *machine, const Alphabet *alphabet) {
    if (!materials_apply(alphabet))
        return;
    bool outermost = false, recurs = false;
    for (int i = 0; i < machine->arcs.count; i++) {
        const Arc *arc = &machine->arcs.items[i];
        outermost |= arc->from == 0 && map_material(machine, arc, alphabet);
        recurs |= arc->to == 0;
    }
    if (outermost && recurs)
        root_unroll(machine);
    arcs_mark(machine, alphabet, map_material);
}

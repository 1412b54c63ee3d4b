#include "model/automata/translate.h"

enum { STEPS_PER_PATTERN = 4 };

typedef struct {
    Machine *machine;
    const Alphabet *alphabet;
    Budget *budget;
} NfaBuilder;

/* Thompson's construction: adds paths that read the pattern's words backwards. They never return to
 * `from` or go on from `to`, so patterns can share their ends. The paths of a set never reach `to`
 * at all. */
static bool paths_add(NfaBuilder *builder, const Pattern *pattern, int from, int to);

static void map_add(NfaBuilder *builder, int map, int from, int to) {
    if (builder->alphabet->weights[map] > 0)
        machine_add_arc(builder->machine, from, map, to);
}

static void shape_add_arcs(NfaBuilder *builder, int shape, int from) {
    const Alphabet *alphabet = builder->alphabet;
    int first_sink = 1 + alphabet->draft->sets.count;
    for (int i = alphabet->first_piece[shape]; i < alphabet->first_piece[shape + 1]; i++)
        machine_add_arc(builder->machine, from, LETTER_EMPTY,
                        first_sink + alphabet->pieces.items[i] - alphabet->map_count);
}

static bool sequence_add(NfaBuilder *builder, const Pattern *sequence, int from, int to) {
    if (!sequence->parts)
        machine_add_arc(builder->machine, from, LETTER_EMPTY, to);
    for (const Pattern *part = sequence->parts; part; part = part->next) {
        int outer = part->next ? machine_add_node(builder->machine) : from;
        if (!paths_add(builder, part, outer, to))
            return false;
        to = outer;
    }
    return true;
}

/* Chains copies of the pattern, with an exit after each one from the least count on. If there is no
 * upper bound, the last copy loops. */
static bool repeat_add(NfaBuilder *builder, const Pattern *repeat, int from, int to) {
    Machine *machine = builder->machine;
    bool loops = repeat->most == REPEAT_UNBOUNDED;
    int copies = loops ? int_max(repeat->least, 1) : repeat->most;
    int at = machine_add_node(machine);
    machine_add_arc(machine, from, LETTER_EMPTY, at);
    for (int i = 0; i < copies; i++) {
        int next = machine_add_node(machine);
        if (i >= repeat->least)
            machine_add_arc(machine, at, LETTER_EMPTY, to);
        if (!paths_add(builder, repeat->parts, at, next))
            return false;
        if (loops && i == copies - 1)
            machine_add_arc(machine, next, LETTER_EMPTY, at);
        at = next;
    }
    machine_add_arc(machine, at, LETTER_EMPTY, to);
    return true;
}

/* The product construction. Bit i of a node's acceptance comes from side i, and the result accepts
 * where those bits equal `wanted`: 3 for an intersection, and 1 for a difference. */
static bool machines_product(Machine *result, const Machine sides[2], int wanted, Budget *budget) {
    machine_add_node(result);
    for (int side = 0; side < 2; side++) {
        int base = machine_append(result, &sides[side]);
        machine_add_arc(result, 0, LETTER_EMPTY, base);
        for (int n = base; n < result->nodes.count; n++)
            result->nodes.items[n].accepting <<= side;
    }
    if (!machine_determinize(result, budget))
        return false;
    for (int n = 0; n < result->nodes.count; n++)
        result->nodes.items[n].accepting = result->nodes.items[n].accepting == wanted;
    return true;
}

/* A node for each pair of nodes; a letter moves either one of the pair. */
static bool machines_shuffle(Machine *result, const Machine sides[2], Budget *budget) {
    const Machine *a = &sides[0], *b = &sides[1];
    int width = b->nodes.count;
    for (int i = 0; i < a->nodes.count; i++) {
        int base = machine_append(result, b);
        for (int j = 0; j < width; j++)
            result->nodes.items[base + j].accepting &= a->nodes.items[i].accepting;
        if (!budget_spend(budget, width + b->arcs.count, result))
            return false;
    }
    for (int i = 0; i < a->arcs.count; i++) {
        const Arc *arc = &a->arcs.items[i];
        for (int j = 0; j < width; j++)
            machine_add_arc(result, arc->from * width + j, arc->letter, arc->to * width + j);
        if (!budget_spend(budget, width, result))
            return false;
    }
    return true;
}

static bool operation_add(NfaBuilder *builder, const Pattern *pattern, int from, int to) {
    Machine sides[2] = {0}, result = {0}, *machine = builder->machine;
    Budget *budget = builder->budget;
    bool within = true;
    for (int i = 0; within && i < 2; i++)
        within = translate_pattern(&sides[i], i ? pattern->parts->next : pattern->parts,
                                   builder->alphabet, budget) &&
                 machine_reduce(&sides[i], budget);
    if (within && pattern->kind == PATTERN_SHUFFLE)
        within = machines_shuffle(&result, sides, budget);
    else if (within)
        within =
            machines_product(&result, sides, pattern->kind == PATTERN_INTERSECTION ? 3 : 1, budget);
    if (within) {
        machine_trim(&result);
        int base = machine_append(machine, &result);
        machine_add_arc(machine, from, LETTER_EMPTY, base);
        for (int n = base; n < machine->nodes.count; n++) {
            if (machine->nodes.items[n].accepting)
                machine_add_arc(machine, n, LETTER_EMPTY, to);
            machine->nodes.items[n].accepting = 0;
        }
    }
    machine_free(&sides[0]);
    machine_free(&sides[1]);
    machine_free(&result);
    return within;
}

/* A column of the attractor matrix has a node for each row whose component in it is not empty, and
 * the infinite paths among those. Returns the first node. */
static int column_add(NfaBuilder *builder, const Pattern *pattern, const Support *support,
                      int column) {
    const Matrix *matrix = &builder->alphabet->draft->matrices.items[pattern->index];
    Machine *machine = builder->machine;
    int base = machine->nodes.count;
    for (int row = 0; row < matrix->size; row++) {
        Text name = {0};
        text_printf(&name, "%s[%d,%d]", pattern->name, row + 1, column + 1);
        ARRAY_PUSH(machine->nodes, (MachineNode){.name = arena_text(builder->budget->arena,
                                                                    name.bytes, name.length)});
        text_free(&name);
    }
    for (const Term *term = matrix->terms; term < matrix->terms + matrix->term_count; term++) {
        if (!support_has(support, term->column, column))
            continue;
        if (!term->length)
            machine_add_arc(machine, base + term->row, LETTER_EMPTY, base + term->column);
        for (int i = 0, at = base + term->row; i < term->length; i++) {
            int next = i + 1 < term->length ? machine_add_node(machine) : base + term->column;
            map_add(builder, term->maps[i], at, next);
            at = next;
        }
    }
    return base;
}

static bool columns_alike(const Support *support, int size, int a, int b) {
    for (int row = 0; row < size; row++)
        if (support_has(support, row, a) != support_has(support, row, b))
            return false;
    return true;
}

static bool components_add(NfaBuilder *builder, const Pattern *pattern, int from) {
    const Draft *draft = builder->alphabet->draft;
    const Matrix *matrix = &draft->matrices.items[pattern->index];
    Support support;
    builder->budget->steps += 8 * matrix->size * matrix->size; /* for the support's powers */
    if (!matrix_support(matrix, &support))
        return source_error(draft->source, pattern->offset, builder->budget->error,
                            "the matrix '%s' is periodic: the empty entries of its powers never "
                            "settle, so it has no attractor",
                            pattern->name);
    for (int column = 0; column < matrix->size; column++) {
        bool wanted = pattern->column == COMPONENT_ANY || pattern->column == column;
        for (int other = 0; other < column && pattern->column == COMPONENT_ANY; other++)
            wanted &= !columns_alike(&support, matrix->size, other, column);
        if (!wanted)
            continue;
        int base = column_add(builder, pattern, &support, column);
        for (int row = 0; row < matrix->size; row++)
            if (pattern->row == COMPONENT_ANY || pattern->row == row)
                machine_add_arc(builder->machine, from, LETTER_EMPTY, base + row);
        if (!budget_spend(builder->budget, matrix->term_count + 4 * matrix->size * matrix->size,
                          builder->machine))
            return false;
    }
    return true;
}

static bool paths_add(NfaBuilder *builder, const Pattern *pattern, int from, int to) {
    int steps =
        STEPS_PER_PATTERN + (pattern->kind == PATTERN_ANY ? builder->alphabet->map_count : 0);
    if (!budget_spend(builder->budget, steps, builder->machine))
        return false;
    switch (pattern->kind) {
    case PATTERN_MAP:
        map_add(builder, pattern->index, from, to);
        return true;
    case PATTERN_ANY:
        for (int map = 0; map < builder->alphabet->map_count; map++)
            map_add(builder, map, from, to);
        return true;
    case PATTERN_SET:
        machine_add_arc(builder->machine, from, LETTER_EMPTY, 1 + pattern->index);
        return true;
    case PATTERN_SHAPE:
        shape_add_arcs(builder, pattern->index, from);
        return true;
    case PATTERN_COMPONENTS:
        return components_add(builder, pattern, from);
    case PATTERN_SEQUENCE:
        return sequence_add(builder, pattern, from, to);
    case PATTERN_UNION:
        for (const Pattern *part = pattern->parts; part; part = part->next)
            if (!paths_add(builder, part, from, to))
                return false;
        return true;
    case PATTERN_REPEAT:
        return repeat_add(builder, pattern, from, to);
    default:
        return operation_add(builder, pattern, from, to);
    }
}

bool translate_pattern(Machine *machine, const Pattern *words, const Alphabet *alphabet,
                       Budget *budget) {
    machine_add_node(machine);
    ARRAY_PUSH(machine->nodes, (MachineNode){.accepting = 1});
    return paths_add(&(NfaBuilder){machine, alphabet, budget}, words, 0, 1);
}

static void named_nodes_add(Machine *machine, const Names *names) {
    machine_add_node(machine);
    for (int i = 0; i < names->list.count; i++)
        ARRAY_PUSH(machine->nodes, (MachineNode){.name = names->list.items[i]});
}

/* A transition's own number, else its map's; negative if neither has one. */
static double transition_weight(const Transition *transition, const Draft *draft) {
    const DraftMap *map = &draft->maps.items[transition->letter.index];
    if (map->has_weight && (map->weight == 0 || !transition->has_probability))
        return map->weight;
    return transition->has_probability ? transition->probability : -1;
}

typedef struct {
    double given; /* the sum of the weights that the state's transitions have */
    int missing;  /* the number of its transitions that have none */
    bool final;
} StateSummary;

void translate_automaton(Machine *machine, const Alphabet *alphabet) {
    const Automaton *automaton = &alphabet->draft->automaton;
    int count = automaton->states.list.count;
    StateSummary *summaries = NEW(StateSummary, count);
    named_nodes_add(machine, &automaton->states);
    for (int i = 0; i < automaton->initials.count; i++)
        machine->nodes.items[1 + automaton->initials.items[i]].accepting = 1;
    for (int i = 0; i < automaton->finals.count; i++)
        summaries[automaton->finals.items[i]].final = true;
    for (int state = 0; state < count; state++)
        if (summaries[state].final)
            machine_add_arc(machine, 0, LETTER_EMPTY, 1 + state);
    for (int i = 0; i < automaton->transitions.count; i++) {
        const Transition *transition = &automaton->transitions.items[i];
        double weight = transition_weight(transition, alphabet->draft);
        summaries[transition->from].given += double_max(weight, 0);
        summaries[transition->from].missing += weight < 0;
    }
    for (int i = 0; i < automaton->transitions.count; i++) {
        const Transition *transition = &automaton->transitions.items[i];
        const StateSummary *summary = &summaries[transition->from];
        double weight = transition_weight(transition, alphabet->draft);
        if (weight < 0)
            weight = weight_share(summary->given, summary->missing);
        if (weight > 0)
            ARRAY_PUSH(machine->arcs,
                       (Arc){1 + transition->to, 1 + transition->from, transition->letter.index,
                             automaton->markov ? weight : 0});
    }
    free(summaries);
}

bool translate_sets(Machine *machine, const Alphabet *alphabet, Budget *budget) {
    const Draft *draft = alphabet->draft;
    NfaBuilder builder = {machine, alphabet, budget};
    named_nodes_add(machine, &draft->set_names);
    for (int i = 0; i < alphabet->primitives.count; i++) {
        int sink = machine_add_node(machine);
        machine->nodes.items[sink].name = alphabet->primitives.items[i].name;
        machine_add_arc(machine, sink, alphabet->map_count + i, sink);
    }
    int dead_end = machine_add_node(machine);
    for (int i = 0; i < draft->sets.count; i++) {
        if (!paths_add(&builder, draft->sets.items[i].pattern, 1 + i, dead_end))
            return false;
        if (!draft->show)
            machine_add_arc(machine, 0, LETTER_EMPTY, 1 + i);
    }
    return !draft->show || paths_add(&builder, draft->show, 0, dead_end);
}

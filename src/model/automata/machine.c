#include "model/automata/machine.h"

#include "base/digraph.h"

enum { BUDGET_STEPS = 60 * 1000 * 1000 };

bool budget_spend(Budget *budget, int64_t steps, const Machine *machine) {
    budget->steps += steps;
    if (machine && machine->nodes.count > MACHINE_MAX_NODES)
        return error_set(budget->error, "building the automaton passes the limit of %d states",
                         MACHINE_MAX_NODES);
    if (machine && machine->arcs.count > MACHINE_MAX_ARCS)
        return error_set(budget->error, "building the automaton passes the limit of %d transitions",
                         MACHINE_MAX_ARCS);
    if (budget->steps > BUDGET_STEPS)
        return error_set(budget->error, "building the automaton passes the limit of %d steps",
                         BUDGET_STEPS);
    return true;
}

int machine_add_node(Machine *machine) {
    ARRAY_PUSH(machine->nodes, (MachineNode){0});
    return machine->nodes.count - 1;
}

void machine_add_arc(Machine *machine, int from, int letter, int to) {
    ARRAY_PUSH(machine->arcs, (Arc){.from = from, .to = to, .letter = letter});
}

int machine_append(Machine *machine, const Machine *other) {
    int base = machine->nodes.count;
    for (int i = 0; i < other->nodes.count; i++)
        ARRAY_PUSH(machine->nodes, other->nodes.items[i]);
    if (!other->nodes.count)
        machine_add_node(machine);
    for (int i = 0; i < other->arcs.count; i++) {
        const Arc *arc = &other->arcs.items[i];
        machine_add_arc(machine, base + arc->from, arc->letter, base + arc->to);
    }
    return base;
}

void machine_free(Machine *machine) {
    ARRAY_FREE(machine->nodes);
    ARRAY_FREE(machine->arcs);
}

static int arc_tail(const Arc *arc, Direction direction) {
    return direction == FORWARD ? arc->from : arc->to;
}

static int arc_head(const Arc *arc, Direction direction) {
    return direction == FORWARD ? arc->to : arc->from;
}

Adjacency adjacency_new(const Machine *machine, Direction direction) {
    int *first = NEW(int, machine->nodes.count + 2), *arcs = NEW(int, machine->arcs.count);
    for (int i = 0; i < machine->arcs.count; i++)
        first[arc_tail(&machine->arcs.items[i], direction) + 2]++;
    for (int n = 0; n < machine->nodes.count; n++)
        first[n + 2] += first[n + 1];
    for (int i = 0; i < machine->arcs.count; i++)
        arcs[first[arc_tail(&machine->arcs.items[i], direction) + 1]++] = i;
    return (Adjacency){first, arcs};
}

void adjacency_free(Adjacency *adjacency) {
    free(adjacency->first);
    free(adjacency->arcs);
}

void machine_mark_reachable(const Machine *machine, Direction direction, bool *marks) {
    Adjacency adjacency = adjacency_new(machine, direction);
    int *stack = NEW(int, machine->nodes.count), depth = 0;
    for (int n = 0; n < machine->nodes.count; n++)
        if (marks[n])
            stack[depth++] = n;
    while (depth > 0) {
        int node = stack[--depth];
        for (int at = adjacency.first[node]; at < adjacency.first[node + 1]; at++) {
            int next = arc_head(&machine->arcs.items[adjacency.arcs[at]], direction);
            if (!marks[next]) {
                marks[next] = true;
                stack[depth++] = next;
            }
        }
    }
    free(stack);
    adjacency_free(&adjacency);
}

StrongComponents machine_components(const Machine *machine) {
    Adjacency adjacency = adjacency_new(machine, FORWARD);
    int *heads = NEW(int, machine->arcs.count);
    for (int at = 0; at < machine->arcs.count; at++)
        heads[at] = machine->arcs.items[adjacency.arcs[at]].to;
    Digraph graph = {machine->nodes.count, machine->arcs.count, adjacency.first,
                     adjacency.first + 1, heads};
    StrongComponents components = strong_components_find(&graph, graph.vertex_count);
    free(heads);
    adjacency_free(&adjacency);
    return components;
}

/* An infinite path ends up inside one strongly connected component, so the nodes wanted are those
 * that can reach a component with a letter on one of its own arcs. */
bool *machine_find_infinite(const Machine *machine, bool by_name) {
    StrongComponents components = machine_components(machine);
    const int *component = components.of_vertex;
    bool *has_letter = NEW(bool, components.count), *marks = NEW(bool, machine->nodes.count);
    for (int i = 0; i < machine->arcs.count; i++) {
        const Arc *arc = &machine->arcs.items[i];
        if (arc->letter != LETTER_EMPTY && component[arc->from] == component[arc->to])
            has_letter[component[arc->from]] = true;
    }
    for (int n = 0; n < machine->nodes.count; n++)
        marks[n] = has_letter[component[n]] && (!by_name || machine->nodes.items[n].name);
    free(has_letter);
    strong_components_free(&components);
    machine_mark_reachable(machine, BACKWARD, marks);
    return marks;
}

static void arcs_keep(Machine *machine, const bool *marks) {
    int kept = 0;
    for (int i = 0; i < machine->arcs.count; i++)
        if (marks[machine->arcs.items[i].from] && marks[machine->arcs.items[i].to])
            machine->arcs.items[kept++] = machine->arcs.items[i];
    machine->arcs.count = kept;
}

void machine_keep(Machine *machine, const bool *marks) {
    int count = machine->nodes.count;
    if (!count)
        return;
    bool *reached = NEW(bool, count);
    int *number = NEW(int, count);
    arcs_keep(machine, marks);
    reached[0] = marks[0];
    machine_mark_reachable(machine, FORWARD, reached);
    arcs_keep(machine, reached);
    machine->nodes.count = 0;
    for (int n = 0; n < count; n++) {
        number[n] = machine->nodes.count;
        if (reached[n])
            machine->nodes.items[machine->nodes.count++] = machine->nodes.items[n];
    }
    for (int i = 0; i < machine->arcs.count; i++) {
        Arc *arc = &machine->arcs.items[i];
        arc->from = number[arc->from];
        arc->to = number[arc->to];
    }
    free(reached);
    free(number);
}

void machine_trim(Machine *machine) {
    bool *marks = NEW(bool, machine->nodes.count);
    for (int n = 0; n < machine->nodes.count; n++)
        marks[n] = machine->nodes.items[n].accepting;
    machine_mark_reachable(machine, BACKWARD, marks);
    machine_keep(machine, marks);
    free(marks);
}

bool machine_reduce(Machine *machine, Budget *budget) {
    machine_trim(machine);
    if (!machine_determinize(machine, budget))
        return false;
    machine_minimize(machine);
    return true;
}

void buckets_add(Buckets *buckets, int letter, int value) {
    if (!buckets->heads)
        buckets->heads = NEW(int, LETTER_COUNT);
    if (!buckets->heads[letter])
        ARRAY_PUSH(buckets->letters, letter);
    ARRAY_PUSH(buckets->entries, (BucketEntry){value, buckets_first(buckets, letter)});
    buckets->heads[letter] = buckets->entries.count;
}

void buckets_clear(Buckets *buckets) {
    for (int i = 0; i < buckets->letters.count; i++)
        buckets->heads[buckets->letters.items[i]] = 0;
    buckets->letters.count = buckets->entries.count = 0;
}

void buckets_free(Buckets *buckets) {
    free(buckets->heads);
    ARRAY_FREE(buckets->letters);
    ARRAY_FREE(buckets->entries);
}

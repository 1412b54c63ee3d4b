/* The two uses of the subset construction: determinization and the test of the prefix property. */
#include "model/automata/machine.h"

#include "base/random.h"
#include "base/text.h"

enum { MAX_MEMBERS = 1 << 24, MAX_JOINED_NAMES = 3 };

/* Costs for the budget, where visiting one node is one step. An arc's cost includes minimizing. */
enum { STEPS_PER_ARC = 16, STEPS_PER_CALL = 600 };

typedef struct {
    int first, count; /* in `members` */
    uint64_t hash;
} Subset;

typedef struct {
    const Machine *machine;
    Adjacency adjacency;
    int *first_letter; /* where the arcs of each node that are not empty begin */
    Budget *budget;
    ARRAY(Subset) subsets;
    ARRAY(int) members;
    int *slots, slot_count; /* a hash table of subsets' numbers plus one */
    Buckets buckets;
    /* The subset that is being built. A node has been added if its mark equals the generation. */
    ARRAY(int) current;
    int *marks, generation;
} SubsetBuilder;

/* Orders each node's arcs with the empty ones first, and returns where its others begin. */
static int *empties_separate(const Machine *machine, Adjacency *adjacency) {
    int *split = NEW(int, machine->nodes.count);
    for (int n = 0; n < machine->nodes.count; n++) {
        split[n] = adjacency->first[n];
        for (int at = split[n]; at < adjacency->first[n + 1]; at++) {
            int arc = adjacency->arcs[at];
            if (machine->arcs.items[arc].letter == LETTER_EMPTY) {
                adjacency->arcs[at] = adjacency->arcs[split[n]];
                adjacency->arcs[split[n]++] = arc;
            }
        }
    }
    return split;
}

static SubsetBuilder subset_builder_new(const Machine *machine, Budget *budget) {
    SubsetBuilder builder = {.machine = machine,
                             .adjacency = adjacency_new(machine, FORWARD),
                             .budget = budget,
                             .marks = NEW(int, machine->nodes.count),
                             .generation = 1};
    ARRAY_RESERVE(builder.subsets, 1);
    builder.first_letter = empties_separate(machine, &builder.adjacency);
    budget->steps += STEPS_PER_CALL + 4 * (machine->arcs.count + machine->nodes.count);
    return builder;
}

static void subset_builder_free(SubsetBuilder *builder) {
    adjacency_free(&builder->adjacency);
    free(builder->first_letter);
    ARRAY_FREE(builder->subsets);
    ARRAY_FREE(builder->members);
    free(builder->slots);
    buckets_free(&builder->buckets);
    ARRAY_FREE(builder->current);
    free(builder->marks);
}

static void current_add(SubsetBuilder *builder, int node) {
    builder->budget->steps++;
    if (builder->marks[node] != builder->generation) {
        builder->marks[node] = builder->generation;
        ARRAY_PUSH(builder->current, node);
    }
}

/* Starts a set with the nodes that a letter leads to, and returns how many arcs lead there. */
static int current_from_bucket(SubsetBuilder *builder, int letter) {
    const Buckets *buckets = &builder->buckets;
    int count = 0;
    builder->generation++;
    builder->current.count = 0;
    for (int i = buckets_first(buckets, letter); i >= 0;
         i = buckets->entries.items[i].next, count++)
        current_add(builder, buckets->entries.items[i].value);
    return count;
}

static void buckets_fill(SubsetBuilder *builder, Subset subset) {
    buckets_clear(&builder->buckets);
    for (int i = 0; i < subset.count; i++) {
        int node = builder->members.items[subset.first + i];
        for (int at = builder->first_letter[node]; at < builder->adjacency.first[node + 1]; at++) {
            const Arc *arc = &builder->machine->arcs.items[builder->adjacency.arcs[at]];
            buckets_add(&builder->buckets, arc->letter, arc->to);
        }
    }
    builder->budget->steps += subset.count + builder->buckets.entries.count;
}

static bool current_equals(const SubsetBuilder *builder, const Subset *subset, uint64_t hash) {
    if (subset->hash != hash || subset->count != builder->current.count)
        return false;
    for (int i = 0; i < subset->count; i++)
        if (builder->marks[builder->members.items[subset->first + i]] != builder->generation)
            return false;
    return true;
}

static void slots_grow(SubsetBuilder *builder) {
    free(builder->slots);
    builder->slot_count = int_max(64, 4 * builder->slot_count);
    builder->slots = NEW(int, builder->slot_count);
    uint64_t mask = (uint64_t)builder->slot_count - 1;
    for (int i = 0; i < builder->subsets.count; i++) {
        uint64_t at = builder->subsets.items[i].hash;
        while (builder->slots[at & mask])
            at++;
        builder->slots[at & mask] = i + 1;
    }
}

/* Finds the current set's number, giving it the next if it is new. The hash is a sum, so that sets
 * need no sorting. */
static bool current_intern(SubsetBuilder *builder, int *number) {
    if (2 * builder->subsets.count >= builder->slot_count)
        slots_grow(builder);
    uint64_t hash = 0, mask = (uint64_t)builder->slot_count - 1;
    for (int i = 0; i < builder->current.count; i++)
        hash += hash_mix((uint64_t)builder->current.items[i] + 1);
    uint64_t at = hash;
    for (; (*number = builder->slots[at & mask] - 1) >= 0; at++)
        if (current_equals(builder, &builder->subsets.items[*number], hash))
            return true;
    if (builder->subsets.count == MACHINE_MAX_SUBSETS)
        return error_set(builder->budget->error,
                         "making the automaton deterministic passes the limit of %d states",
                         MACHINE_MAX_SUBSETS);
    if (builder->members.count + builder->current.count > MAX_MEMBERS)
        return error_set(builder->budget->error,
                         "making the automaton deterministic passes the limit of %d MiB",
                         (int)(MAX_MEMBERS * sizeof(int) >> 20));
    *number = builder->subsets.count;
    builder->slots[at & mask] = *number + 1;
    ARRAY_PUSH(builder->subsets, (Subset){builder->members.count, builder->current.count, hash});
    for (int i = 0; i < builder->current.count; i++)
        ARRAY_PUSH(builder->members, builder->current.items[i]);
    return true;
}

/* Whether a node has an arc with a letter, or accepts. Other nodes can be left out of a set that is
 * closed under empty arcs. */
static bool node_is_important(const SubsetBuilder *builder, int node) {
    return builder->first_letter[node] < builder->adjacency.first[node + 1] ||
           builder->machine->nodes.items[node].accepting;
}

static void current_follow_empties(SubsetBuilder *builder, int node) {
    for (int at = builder->adjacency.first[node]; at < builder->first_letter[node]; at++)
        current_add(builder, builder->machine->arcs.items[builder->adjacency.arcs[at]].to);
}

/* The named nodes whose union is a set. A count past MAX_JOINED_NAMES means that it has no name. */
typedef struct {
    int nodes[MAX_JOINED_NAMES], count;
} SubsetName;

/* Takes the epsilon closure of the current set. The first pass stops at named nodes: if it meets no
 * other important node, their names become the name of the set. */
static SubsetName current_epsilon_closure(SubsetBuilder *builder) {
    const MachineNode *nodes = builder->machine->nodes.items;
    SubsetName naming = {0};
    for (int i = 0; i < builder->current.count; i++) {
        int node = builder->current.items[i];
        if (!nodes[node].name) {
            current_follow_empties(builder, node);
            naming.count += node_is_important(builder, node) ? MAX_JOINED_NAMES + 1 : 0;
        } else if (naming.count++ < MAX_JOINED_NAMES) {
            int at = naming.count - 1;
            for (; at > 0 && naming.nodes[at - 1] > node; at--)
                naming.nodes[at] = naming.nodes[at - 1];
            naming.nodes[at] = node;
        }
    }
    int first_pass = builder->current.count, kept = 0;
    for (int i = 0; i < builder->current.count; i++) {
        int node = builder->current.items[i];
        if (i >= first_pass || nodes[node].name)
            current_follow_empties(builder, node);
        if (node_is_important(builder, node))
            builder->current.items[kept++] = node;
    }
    builder->budget->steps += builder->current.count;
    builder->current.count = kept;
    return naming;
}

static const char *subset_name_format(const SubsetBuilder *builder, const SubsetName *naming) {
    if (naming->count < 1 || naming->count > MAX_JOINED_NAMES)
        return NULL;
    Text text = {0};
    for (int i = 0; i < naming->count; i++)
        text_printf(&text, "%s%s", i ? "|" : "",
                    builder->machine->nodes.items[naming->nodes[i]].name);
    const char *name = arena_text(builder->budget->arena, text_string(&text), text.length);
    text_free(&text);
    return name;
}

/* Finds or makes the result's node for the current set. */
static bool current_find_node(SubsetBuilder *builder, Machine *result, int *number) {
    SubsetName naming = current_epsilon_closure(builder);
    if (!current_intern(builder, number))
        return false;
    if (*number == result->nodes.count)
        machine_add_node(result);
    MachineNode *node = &result->nodes.items[*number];
    if (!node->name)
        node->name = subset_name_format(builder, &naming);
    for (int i = 0; i < builder->current.count; i++)
        node->accepting |= builder->machine->nodes.items[builder->current.items[i]].accepting;
    return budget_spend(builder->budget, STEPS_PER_ARC, result);
}

bool machine_determinize(Machine *machine, Budget *budget) {
    if (!machine->nodes.count)
        return true;
    SubsetBuilder builder = subset_builder_new(machine, budget);
    Machine result = {0};
    ARRAY_RESERVE(result.nodes, 1);
    int target;
    current_add(&builder, 0);
    bool within = current_find_node(&builder, &result, &target);
    for (int from = 0; within && from < builder.subsets.count; from++) {
        buckets_fill(&builder, builder.subsets.items[from]);
        for (int i = 0; within && i < builder.buckets.letters.count; i++) {
            int letter = builder.buckets.letters.items[i];
            current_from_bucket(&builder, letter);
            within = current_find_node(&builder, &result, &target);
            machine_add_arc(&result, from, letter, target);
        }
    }
    subset_builder_free(&builder);
    machine_free(machine);
    *machine = result;
    return within;
}

/* The machine reads v w as w backwards and then v backwards. So v L lies inside L exactly when v,
 * read backwards, leads from every accepting node to an accepting one: follow them all at once. */
bool machine_test_prefix(const Machine *machine, Budget *budget, bool *holds) {
    SubsetBuilder builder = subset_builder_new(machine, budget);
    for (int n = 0; n < machine->nodes.count; n++)
        if (machine->nodes.items[n].accepting)
            current_add(&builder, n);
    int number;
    bool within = current_intern(&builder, &number);
    *holds = false;
    for (int from = 0; within && !*holds && from < builder.subsets.count; from++) {
        Subset subset = builder.subsets.items[from];
        buckets_fill(&builder, subset);
        for (int i = 0; within && !*holds && i < builder.buckets.letters.count; i++) {
            if (current_from_bucket(&builder, builder.buckets.letters.items[i]) < subset.count)
                continue;
            *holds = true;
            for (int k = 0; k < builder.current.count; k++)
                *holds = *holds && machine->nodes.items[builder.current.items[k]].accepting;
            within = *holds || current_intern(&builder, &number);
        }
        within = within && (*holds || budget_spend(budget, 0, NULL));
    }
    subset_builder_free(&builder);
    return within;
}

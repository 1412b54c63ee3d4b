/* The two searches through sets of nodes: determinization and the prefix property. */
#include "model/automata/machine.h"

#include "base/random.h"
#include "base/text.h"

enum { MAX_MEMBERS = 1 << 24, MAX_JOINED_NAMES = 3 };

/* What an arc of the result costs, here and when it is minimized, beside visiting one node. */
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
    /* The set being put together: its nodes, each stamped. */
    ARRAY(int) open;
    int *stamps, stamp;
} Explorer;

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

static Explorer explorer_new(const Machine *machine, Budget *budget) {
    Explorer explorer = {.machine = machine,
                         .adjacency = adjacency_new(machine, FORWARD),
                         .budget = budget,
                         .stamps = NEW(int, machine->nodes.count),
                         .stamp = 1};
    ARRAY_RESERVE(explorer.subsets, 1);
    explorer.first_letter = empties_separate(machine, &explorer.adjacency);
    budget->steps += STEPS_PER_CALL + 4 * (machine->arcs.count + machine->nodes.count);
    return explorer;
}

static void explorer_free(Explorer *explorer) {
    adjacency_free(&explorer->adjacency);
    free(explorer->first_letter);
    ARRAY_FREE(explorer->subsets);
    ARRAY_FREE(explorer->members);
    free(explorer->slots);
    buckets_free(&explorer->buckets);
    ARRAY_FREE(explorer->open);
    free(explorer->stamps);
}

static void open_add(Explorer *explorer, int node) {
    explorer->budget->steps++;
    if (explorer->stamps[node] != explorer->stamp) {
        explorer->stamps[node] = explorer->stamp;
        ARRAY_PUSH(explorer->open, node);
    }
}

/* Starts a set with the nodes that a letter leads to, and returns how many arcs lead there. */
static int open_bucket(Explorer *explorer, int letter) {
    const Buckets *buckets = &explorer->buckets;
    int count = 0;
    explorer->stamp++;
    explorer->open.count = 0;
    for (int i = buckets_first(buckets, letter); i >= 0;
         i = buckets->entries.items[i].next, count++)
        open_add(explorer, buckets->entries.items[i].value);
    return count;
}

static void buckets_fill(Explorer *explorer, Subset subset) {
    buckets_clear(&explorer->buckets);
    for (int i = 0; i < subset.count; i++) {
        int node = explorer->members.items[subset.first + i];
        for (int at = explorer->first_letter[node]; at < explorer->adjacency.first[node + 1];
             at++) {
            const Arc *arc = &explorer->machine->arcs.items[explorer->adjacency.arcs[at]];
            buckets_add(&explorer->buckets, arc->letter, arc->to);
        }
    }
    explorer->budget->steps += subset.count + explorer->buckets.entries.count;
}

static bool open_equals(const Explorer *explorer, const Subset *subset, uint64_t hash) {
    if (subset->hash != hash || subset->count != explorer->open.count)
        return false;
    for (int i = 0; i < subset->count; i++)
        if (explorer->stamps[explorer->members.items[subset->first + i]] != explorer->stamp)
            return false;
    return true;
}

static void slots_grow(Explorer *explorer) {
    free(explorer->slots);
    explorer->slot_count = int_max(64, 4 * explorer->slot_count);
    explorer->slots = NEW(int, explorer->slot_count);
    uint64_t mask = (uint64_t)explorer->slot_count - 1;
    for (int i = 0; i < explorer->subsets.count; i++) {
        uint64_t at = explorer->subsets.items[i].hash;
        while (explorer->slots[at & mask])
            at++;
        explorer->slots[at & mask] = i + 1;
    }
}

/* Finds the open set's number, giving it the next if it is new. The hash is a sum, so that sets
 * need no sorting. */
static bool open_intern(Explorer *explorer, int *number) {
    if (2 * explorer->subsets.count >= explorer->slot_count)
        slots_grow(explorer);
    uint64_t hash = 0, mask = (uint64_t)explorer->slot_count - 1;
    for (int i = 0; i < explorer->open.count; i++)
        hash += hash_mix((uint64_t)explorer->open.items[i] + 1);
    uint64_t at = hash;
    for (; (*number = explorer->slots[at & mask] - 1) >= 0; at++)
        if (open_equals(explorer, &explorer->subsets.items[*number], hash))
            return true;
    if (explorer->subsets.count == MACHINE_MAX_SUBSETS)
        return error_set(explorer->budget->error,
                         "making the automaton deterministic passes the limit of %d states",
                         MACHINE_MAX_SUBSETS);
    if (explorer->members.count + explorer->open.count > MAX_MEMBERS)
        return error_set(explorer->budget->error,
                         "making the automaton deterministic passes the limit of %d MiB",
                         (int)(MAX_MEMBERS * sizeof(int) >> 20));
    *number = explorer->subsets.count;
    explorer->slots[at & mask] = *number + 1;
    ARRAY_PUSH(explorer->subsets, (Subset){explorer->members.count, explorer->open.count, hash});
    for (int i = 0; i < explorer->open.count; i++)
        ARRAY_PUSH(explorer->members, explorer->open.items[i]);
    return true;
}

/* Nodes with only empty arcs make no difference to a set that is closed under those. */
static bool node_matters(const Explorer *explorer, int node) {
    return explorer->first_letter[node] < explorer->adjacency.first[node + 1] ||
           explorer->machine->nodes.items[node].accepting;
}

static void open_follow_empties(Explorer *explorer, int node) {
    for (int at = explorer->adjacency.first[node]; at < explorer->first_letter[node]; at++)
        open_add(explorer, explorer->machine->arcs.items[explorer->adjacency.arcs[at]].to);
}

/* The named nodes whose union is a set. A count past MAX_JOINED_NAMES means that it has no name. */
typedef struct {
    int nodes[MAX_JOINED_NAMES], count;
} Naming;

/* Closes the open set under empty arcs. The first pass stops at named nodes: if it meets nothing
 * else that matters, they name the set. */
static Naming open_close(Explorer *explorer) {
    const Node *nodes = explorer->machine->nodes.items;
    Naming naming = {0};
    for (int i = 0; i < explorer->open.count; i++) {
        int node = explorer->open.items[i];
        if (!nodes[node].name) {
            open_follow_empties(explorer, node);
            naming.count += node_matters(explorer, node) ? MAX_JOINED_NAMES + 1 : 0;
        } else if (naming.count++ < MAX_JOINED_NAMES) {
            int at = naming.count - 1;
            for (; at > 0 && naming.nodes[at - 1] > node; at--)
                naming.nodes[at] = naming.nodes[at - 1];
            naming.nodes[at] = node;
        }
    }
    int first_pass = explorer->open.count, kept = 0;
    for (int i = 0; i < explorer->open.count; i++) {
        int node = explorer->open.items[i];
        if (i >= first_pass || nodes[node].name)
            open_follow_empties(explorer, node);
        if (node_matters(explorer, node))
            explorer->open.items[kept++] = node;
    }
    explorer->budget->steps += explorer->open.count;
    explorer->open.count = kept;
    return naming;
}

static const char *naming_format(const Explorer *explorer, const Naming *naming) {
    if (naming->count < 1 || naming->count > MAX_JOINED_NAMES)
        return NULL;
    Text text = {0};
    for (int i = 0; i < naming->count; i++)
        text_printf(&text, "%s%s", i ? "|" : "",
                    explorer->machine->nodes.items[naming->nodes[i]].name);
    const char *name = arena_text(explorer->budget->arena, text_string(&text), text.length);
    text_free(&text);
    return name;
}

/* Finds or makes the result's node for the open set. */
static bool open_settle(Explorer *explorer, Machine *result, int *number) {
    Naming naming = open_close(explorer);
    if (!open_intern(explorer, number))
        return false;
    if (*number == result->nodes.count)
        machine_add_node(result);
    Node *node = &result->nodes.items[*number];
    if (!node->name)
        node->name = naming_format(explorer, &naming);
    for (int i = 0; i < explorer->open.count; i++)
        node->accepting |= explorer->machine->nodes.items[explorer->open.items[i]].accepting;
    return budget_spend(explorer->budget, STEPS_PER_ARC, result);
}

bool machine_determinize(Machine *machine, Budget *budget) {
    if (!machine->nodes.count)
        return true;
    Explorer explorer = explorer_new(machine, budget);
    Machine result = {0};
    ARRAY_RESERVE(result.nodes, 1);
    int target;
    open_add(&explorer, 0);
    bool within = open_settle(&explorer, &result, &target);
    for (int from = 0; within && from < explorer.subsets.count; from++) {
        buckets_fill(&explorer, explorer.subsets.items[from]);
        for (int i = 0; within && i < explorer.buckets.letters.count; i++) {
            int letter = explorer.buckets.letters.items[i];
            open_bucket(&explorer, letter);
            within = open_settle(&explorer, &result, &target);
            machine_add_arc(&result, from, letter, target);
        }
    }
    explorer_free(&explorer);
    machine_free(machine);
    *machine = result;
    return within;
}

/* The machine reads v w as w backwards and then v backwards. So v L lies inside L exactly when v,
 * read backwards, leads from every accepting node to an accepting one: follow them all at once. */
bool machine_test_prefix(const Machine *machine, Budget *budget, bool *holds) {
    Explorer explorer = explorer_new(machine, budget);
    for (int n = 0; n < machine->nodes.count; n++)
        if (machine->nodes.items[n].accepting)
            open_add(&explorer, n);
    int number;
    bool within = open_intern(&explorer, &number);
    *holds = false;
    for (int from = 0; within && !*holds && from < explorer.subsets.count; from++) {
        Subset subset = explorer.subsets.items[from];
        buckets_fill(&explorer, subset);
        for (int i = 0; within && !*holds && i < explorer.buckets.letters.count; i++) {
            if (open_bucket(&explorer, explorer.buckets.letters.items[i]) < subset.count)
                continue;
            *holds = true;
            for (int k = 0; k < explorer.open.count; k++)
                *holds = *holds && machine->nodes.items[explorer.open.items[k]].accepting;
            within = *holds || open_intern(&explorer, &number);
        }
        within = within && (*holds || budget_spend(budget, 0, NULL));
    }
    explorer_free(&explorer);
    return within;
}

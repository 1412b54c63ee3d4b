/* Hopcroft's minimization, in O(arcs log nodes). The automaton may be partial, so every block of
 * the initial partition serves as a splitter, and not all but one as usual. */
#include "model/automata/machine.h"

#include <string.h>

typedef struct {
    int first, end; /* in `order` */
    int marked;     /* how many nodes at its front are marked */
} PartitionBlock;

typedef struct {
    int *order, *position, *block_of; /* `position` is the inverse of `order` */
    PartitionBlock *blocks;
    int block_count;
    int *touched, touched_count; /* blocks with marked nodes */
} Partition;

static void partition_mark(Partition *partition, int node) {
    PartitionBlock *block = &partition->blocks[partition->block_of[node]];
    if (!block->marked)
        partition->touched[partition->touched_count++] = partition->block_of[node];
    int front = block->first + block->marked++, displaced = partition->order[front];
    partition->order[partition->position[node]] = displaced;
    partition->position[displaced] = partition->position[node];
    partition->order[front] = node;
    partition->position[node] = front;
}

/* Separates the marked nodes of each block from the unmarked. The smaller half becomes a new block,
 * which will be a splitter in its turn. So a node is in a splitter O(log nodes) times. */
static void partition_split(Partition *partition) {
    while (partition->touched_count) {
        PartitionBlock *block = &partition->blocks[partition->touched[--partition->touched_count]];
        int middle = block->first + block->marked;
        block->marked = 0;
        if (middle == block->end)
            continue;
        PartitionBlock *half = &partition->blocks[partition->block_count];
        *half = *block;
        if (middle - block->first <= block->end - middle)
            half->end = block->first = middle;
        else
            half->first = block->end = middle;
        for (int at = half->first; at < half->end; at++)
            partition->block_of[partition->order[at]] = partition->block_count;
        partition->block_count++;
    }
}

static void partition_refine(Partition *partition, const Machine *machine) {
    Adjacency incoming = adjacency_new(machine, BACKWARD);
    Buckets buckets = {0};
    for (int splitter = 0; splitter < partition->block_count; splitter++) {
        PartitionBlock block = partition->blocks[splitter];
        buckets_clear(&buckets);
        for (int at = block.first; at < block.end; at++) {
            int node = partition->order[at];
            for (int i = incoming.first[node]; i < incoming.first[node + 1]; i++) {
                const Arc *arc = &machine->arcs.items[incoming.arcs[i]];
                buckets_add(&buckets, arc->letter, arc->from);
            }
        }
        for (int k = 0; k < buckets.letters.count; k++) {
            for (int i = buckets_first(&buckets, buckets.letters.items[k]); i >= 0;
                 i = buckets.entries.items[i].next)
                partition_mark(partition, buckets.entries.items[i].value);
            partition_split(partition);
        }
    }
    buckets_free(&buckets);
    adjacency_free(&incoming);
}

/* Each block keeps the arcs of its first node, and the first name that is not a joined one. */
static void blocks_merge(Machine *machine, const Partition *partition) {
    int *representative = NEW(int, partition->block_count);
    bool *is_representative = NEW(bool, machine->nodes.count);
    for (int n = machine->nodes.count - 1; n >= 0; n--)
        representative[partition->block_of[n]] = n;
    for (int n = 0; n < machine->nodes.count; n++) {
        MachineNode *kept = &machine->nodes.items[representative[partition->block_of[n]]];
        const char *name = machine->nodes.items[n].name;
        is_representative[n] = representative[partition->block_of[n]] == n;
        if (name && (!kept->name || (strchr(kept->name, '|') && !strchr(name, '|'))))
            kept->name = name;
    }
    for (int i = 0; i < machine->arcs.count; i++)
        machine->arcs.items[i].to = representative[partition->block_of[machine->arcs.items[i].to]];
    machine_keep(machine, is_representative);
    free(representative);
    free(is_representative);
}

void machine_minimize(Machine *machine) {
    int count = machine->nodes.count;
    if (!count)
        return;
    Partition partition = {.order = NEW(int, count),
                           .position = NEW(int, count),
                           .block_of = NEW(int, count),
                           .blocks = NEW(PartitionBlock, count),
                           .block_count = 1,
                           .touched = NEW(int, count)};
    partition.blocks[0].end = count;
    for (int n = 0; n < count; n++)
        partition.order[n] = partition.position[n] = n;
    for (int n = 0; n < count; n++)
        if (machine->nodes.items[n].accepting)
            partition_mark(&partition, n);
    partition_split(&partition);
    partition_refine(&partition, machine);
    blocks_merge(machine, &partition);
    free(partition.order);
    free(partition.position);
    free(partition.block_of);
    free(partition.blocks);
    free(partition.touched);
}

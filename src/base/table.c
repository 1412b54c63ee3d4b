#include "base/table.h"

#include "base/memory.h"

#include <stdbool.h>

typedef struct TableSlot {
    uint64_t key;
    int value;
    bool used;
} TableSlot;

static TableSlot *table_probe(const Table *table, uint64_t key) {
    size_t mask = table->capacity - 1, at = key & mask;
    while (table->slots[at].used && table->slots[at].key != key)
        at = (at + 1) & mask;
    return &table->slots[at];
}

int *table_at(Table *table, uint64_t key) {
    if (2 * table->count >= table->capacity) {
        Table old = *table;
        table->capacity = old.capacity ? 4 * old.capacity : 64;
        table->slots = NEW(TableSlot, table->capacity);
        for (size_t i = 0; i < old.capacity; i++)
            if (old.slots[i].used)
                *table_probe(table, old.slots[i].key) = old.slots[i];
        free(old.slots);
    }
    TableSlot *slot = table_probe(table, key);
    table->count += !slot->used;
    slot->used = true;
    slot->key = key;
    return &slot->value;
}

int table_get(const Table *table, uint64_t key) {
    return table->slots ? table_probe(table, key)->value : 0;
}

void table_free(Table *table) {
    free(table->slots);
    *table = (Table){0};
}

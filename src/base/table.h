/* A hash table from well-mixed 64-bit keys to ints. Zero is the empty table. */
#pragma once

#include <stddef.h>
#include <stdint.h>

typedef struct {
    struct TableSlot *slots;
    size_t count, capacity;
} Table;

/* The key's value, which starts as 0. The pointer lasts until the next call. */
int *table_at(Table *table, uint64_t key);
/* Likewise, but it adds no key. */
int table_get(const Table *table, uint64_t key);
void table_free(Table *table);

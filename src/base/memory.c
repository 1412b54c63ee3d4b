#include "base/memory.h"

#include <limits.h>
#include <stdint.h>
#include <string.h>

enum { ARENA_FIRST_CELLS = 32, ARENA_MOST_CELLS = 4096 };

typedef struct ArenaBlock {
    struct ArenaBlock *previous;
    size_t used, capacity; /* in cells */
    max_align_t cells[];
} ArenaBlock;

static MemoryHandler default_handler;
static _Thread_local MemoryHandler thread_handler;

void memory_set_default_handler(MemoryHandler handler) {
    default_handler = handler;
}

MemoryHandler memory_set_thread_handler(MemoryHandler handler) {
    MemoryHandler before = thread_handler;
    thread_handler = handler;
    return before;
}

static _Noreturn void memory_exhausted(void) {
    MemoryHandler handler = thread_handler ? thread_handler : default_handler;
    if (handler)
        handler();
    abort();
}

static size_t memory_bytes(size_t count, size_t size) {
    if (size && count > SIZE_MAX / 2 / size)
        memory_exhausted();
    return count && size ? count * size : 1;
}

void *memory_new(size_t count, size_t size) {
    void *block = calloc(1, memory_bytes(count, size));
    if (!block)
        memory_exhausted();
    return block;
}

void *memory_resize(void *block, size_t count, size_t size) {
    void *moved = realloc(block, memory_bytes(count, size));
    if (!moved)
        memory_exhausted();
    return moved;
}

void *array_grow(void *items, int *capacity, int needed, size_t size) {
    if (needed > INT_MAX / 2)
        memory_exhausted();
    *capacity = needed < 8 ? 16 : needed + needed / 2;
    return memory_resize(items, (size_t)*capacity, size);
}

void *arena_new(Arena *arena, size_t count, size_t size) {
    const size_t cell = sizeof(max_align_t);
    size_t cells = (memory_bytes(count, size) + cell - 1) / cell;
    ArenaBlock *block = arena->last;
    if (!block || block->capacity - block->used < cells) {
        size_t capacity = block ? 2 * block->capacity : ARENA_FIRST_CELLS;
        capacity = capacity < ARENA_MOST_CELLS ? capacity : ARENA_MOST_CELLS;
        capacity = capacity > cells ? capacity : cells;
        block = memory_new(1, sizeof *block + capacity * cell);
        block->previous = arena->last;
        block->capacity = capacity;
        arena->last = block;
    }
    block->used += cells;
    return block->cells + block->used - cells;
}

void *arena_copy(Arena *arena, const void *items, size_t count, size_t size) {
    void *copy = arena_new(arena, count, size);
    if (count)
        memcpy(copy, items, count * size);
    return copy;
}

char *arena_text(Arena *arena, const char *text, size_t length) {
    char *copy = arena_new(arena, length + 1, 1);
    if (length)
        memcpy(copy, text, length);
    return copy;
}

char *arena_string(Arena *arena, const char *string) {
    return string ? arena_text(arena, string, strlen(string)) : NULL;
}

void arena_free(Arena *arena) {
    while (arena->last) {
        ArenaBlock *previous = arena->last->previous;
        free(arena->last);
        arena->last = previous;
    }
}

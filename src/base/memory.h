/* Allocation. Sizes that come from input are checked against a stated limit before they get here,
 * so running out of memory is not passed up: it goes to a handler. */
#pragma once

#include <stddef.h>
#include <stdlib.h>

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

/* A handler must not return: the program's exits, and the library's jumps back to its caller. A
 * thread's own goes before the default. With neither, the process aborts. */
typedef void (*MemoryHandler)(void);
void memory_set_default_handler(MemoryHandler handler);
/* Returns the one that the thread had. */
MemoryHandler memory_set_thread_handler(MemoryHandler handler);

/* Zeroed memory, for free(). */
void *memory_new(size_t count, size_t size) __attribute__((returns_nonnull));
#define NEW(Type, count) ((Type *)memory_new((size_t)(count), sizeof(Type)))

void *memory_resize(void *block, size_t count, size_t size) __attribute__((returns_nonnull));

/* A growing array. Zero is the empty array; pushing may move the items. */
#define ARRAY(Type)                                                                                \
    struct {                                                                                       \
        Type *items; /* NOLINT(bugprone-macro-parentheses) */                                      \
        int count, capacity;                                                                       \
    }

void *array_grow(void *items, int *capacity, int needed, size_t size)
    __attribute__((returns_nonnull));

#define ARRAY_RESERVE(array, needed)                                                               \
    ((array).items =                                                                               \
         (array).items && (needed) <= (array).capacity                                             \
             ? (array).items                                                                       \
             : array_grow((array).items, &(array).capacity, needed, sizeof *(array).items))

/* The value must not read the array itself. */
#define ARRAY_PUSH(array, ...)                                                                     \
    (ARRAY_RESERVE(array, (array).count + 1), (array).items[(array).count++] = (__VA_ARGS__))

#define ARRAY_FREE(array)                                                                          \
    (free((array).items), (array).items = NULL, (array).count = (array).capacity = 0)

/* Many allocations with one lifetime. Zero is the empty arena. */
typedef struct {
    struct ArenaBlock *last;
} Arena;

/* Zeroed memory that lives until arena_free. */
void *arena_new(Arena *arena, size_t count, size_t size) __attribute__((returns_nonnull));
#define ARENA_NEW(arena, Type, count) ((Type *)arena_new(arena, (size_t)(count), sizeof(Type)))

void *arena_copy(Arena *arena, const void *items, size_t count, size_t size);
char *arena_text(Arena *arena, const char *text, size_t length); /* adds the final NUL */
char *arena_string(Arena *arena, const char *string);            /* NULL stays NULL */
void arena_free(Arena *arena);

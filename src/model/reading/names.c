#include "model/reading/names.h"

#include "base/encoding.h"

#include "base/random.h"

#include <string.h>

enum { MAX_SUGGESTED = 10000 };

static int *slot_of(const Names *names, const char *name) {
    uint64_t hash = 0;
    for (const char *c = name; *c; c++)
        hash = hash_combine(hash, (unsigned char)*c);
    for (;; hash++) {
        int *slot = &names->slots[hash % (uint64_t)names->slot_count];
        if (!*slot || strcmp(names->list.items[*slot - 1], name) == 0)
            return slot;
    }
}

int names_find(const Names *names, const char *name) {
    return names->slots ? *slot_of(names, name) - 1 : -1;
}

int names_add(Names *names, const char *name) {
    if (2 * names->list.count >= names->slot_count) {
        free(names->slots);
        names->slot_count = 4 * names->list.count + 16;
        names->slots = NEW(int, names->slot_count);
        for (int i = 0; i < names->list.count; i++)
            *slot_of(names, names->list.items[i]) = i + 1;
    }
    ARRAY_PUSH(names->list, name);
    *slot_of(names, name) = names->list.count;
    return names->list.count - 1;
}

void names_add_distinct(Names *names, Text *name, Arena *arena) {
    if (!name->length)
        text_printf(name, "%d", names->list.count + 1);
    while (names_find(names, name->bytes) >= 0)
        text_printf(name, " (%d)", names->list.count + 1);
    names_add(names, arena_string(arena, name->bytes));
}

bool names_choose(const Names *names, const char *wanted, const char *file, int *index,
                  Error *error) {
    int count = names->list.count;
    *index = names_find(names, wanted);
    for (int i = 0; i < count && *index < 0; i++)
        *index = utf8_equal_caseless(names->list.items[i], wanted) ? i : -1;
    char *end;
    long number = strtol(wanted, &end, 10);
    if (*index < 0 && !*end && number >= 1 && number <= count)
        *index = (int)number - 1;
    if (*index >= 0)
        return true;
    Suggestion suggestion = {wanted};
    for (int i = 0; i < count && i < MAX_SUGGESTED; i++)
        suggestion_offer(&suggestion, names->list.items[i]);
    if (suggestion.best && *end)
        return error_set(error, "%s has no entry '%s'%s", file, wanted,
                         suggestion_hint(&suggestion));
    return error_set(error,
                     "%s has no entry '%s'; 'frond list' prints the %d that it has, which "
                     "count from 1",
                     file, wanted, count);
}

void names_offer(const Names *names, Suggestion *suggestion) {
    for (int i = 0; i < names->list.count; i++)
        suggestion_offer(suggestion, names->list.items[i]);
}

void names_free(Names *names) {
    ARRAY_FREE(names->list);
    free(names->slots);
    *names = (Names){0};
}

#include "model/reading/names.h"

#include "base/random.h"

#include <string.h>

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

void names_offer(const Names *names, Suggestion *suggestion) {
    for (int i = 0; i < names->list.count; i++)
        suggestion_offer(suggestion, names->list.items[i]);
}

void names_free(Names *names) {
    ARRAY_FREE(names->list);
    free(names->slots);
    *names = (Names){0};
}

#include "formats/aifs/scope.h"

#include "model/reading/lexer.h"

enum { MAX_PARENTS = 100 };

static const double BINDING_WORK = 100, BYTE_WORK = 20;

AifsBinding *scope_find(const AifsScope *scope, const char *name) {
    int index = names_find(&scope->names, name);
    return index < 0 ? NULL : &scope->bindings.items[index];
}

static bool block_bind(AifsScope *scope, const AifsBlock *block, int generations) {
    AifsMachine *machine = scope->machine;
    const AifsBlock *parent = aifs_block_find(scope->file, block->parent);
    if (*block->parent && !parent) {
        Suggestion suggestion = {block->parent};
        names_offer(&scope->file->block_names, &suggestion);
        return source_error(machine->source, block->offset, machine->error,
                            "this block's parent '%s' is not in the file%s", block->parent,
                            suggestion_hint(&suggestion));
    }
    if (generations > MAX_PARENTS)
        return source_error(
            machine->source, block->offset, machine->error,
            "this block is its own parent, or its chain of parents is past the limit of %d",
            MAX_PARENTS);
    if ((parent && !block_bind(scope, parent, generations + 1)) ||
        !machine_spend(machine, block->offset, 0, BINDING_WORK * block->count))
        return false;
    for (int i = 0; i < block->count; i++) {
        AifsBinding binding = {&scope->file->definitions.items[block->first + i]};
        AifsBinding *inherited = scope_find(scope, binding.definition->name);
        if (inherited) {
            *inherited = binding;
        } else {
            names_add(&scope->names, binding.definition->name);
            ARRAY_PUSH(scope->bindings, binding);
        }
    }
    return true;
}

/* One binding's use of another, in the list of the other's users. */
typedef struct {
    int user, next;
} BindingUse;

typedef struct {
    ARRAY(BindingUse) uses;   /* the first is not one */
    int *first_use, *waiting; /* for each binding; the latter counts its uses of unsettled ones */
} Dependencies;

/* A name before a parenthesis is a block's or a function's. */
static void uses_add(Dependencies *dependencies, const AifsScope *scope, int user) {
    const AifsDefinition *definition = scope->bindings.items[user].definition;
    const char *text = scope->machine->source->text;
    Text name = {0};
    for (size_t at = definition->start;
         (at = aifs_skip(text, at, definition->end)) < definition->end;) {
        size_t length = aifs_name_length(text + at), digits = number_scan(text + at, &(double){0});
        name.length = 0;
        text_add(&name, text + at, length);
        at += length + digits ? length + digits : 1;
        int used = names_find(&scope->names, text_string(&name));
        if (used < 0 || text[aifs_skip(text, at, definition->end)] == '(')
            continue;
        BindingUse use = {user, dependencies->first_use[used]};
        dependencies->first_use[used] = dependencies->uses.count;
        ARRAY_PUSH(dependencies->uses, use);
        dependencies->waiting[user]++;
    }
    text_free(&name);
}

/* Kahn's topological sort settles every name that leads to no cycle. */
static bool sets_find(AifsScope *scope) {
    int count = scope->bindings.count;
    Dependencies dependencies = {.first_use = NEW(int, count + 1), .waiting = NEW(int, count + 1)};
    ARRAY(int) settled = {0};
    ARRAY_PUSH(dependencies.uses, (BindingUse){0});
    bool affordable = true;
    for (int i = 0; i < count && affordable; i++) {
        const AifsDefinition *definition = scope->bindings.items[i].definition;
        affordable = machine_spend(scope->machine, definition->offset, 0,
                                   BYTE_WORK * (double)(definition->end - definition->start));
        if (*definition->name != '$')
            uses_add(&dependencies, scope, i);
        if (!dependencies.waiting[i])
            ARRAY_PUSH(settled, i);
    }
    while (settled.count) {
        for (int use = dependencies.first_use[settled.items[--settled.count]]; use;
             use = dependencies.uses.items[use].next)
            if (--dependencies.waiting[dependencies.uses.items[use].user] == 0)
                ARRAY_PUSH(settled, dependencies.uses.items[use].user);
    }
    for (int i = 0; i < count; i++)
        scope->bindings.items[i].is_set = dependencies.waiting[i] > 0;
    ARRAY_FREE(settled);
    ARRAY_FREE(dependencies.uses);
    free(dependencies.first_use);
    free(dependencies.waiting);
    return affordable;
}

bool scope_open(AifsScope *scope, AifsFile *file, AifsMachine *machine, const AifsBlock *block) {
    *scope = (AifsScope){file, machine};
    return block_bind(scope, block, 0) && sets_find(scope);
}

void scope_free(AifsScope *scope) {
    names_free(&scope->names);
    ARRAY_FREE(scope->bindings);
}

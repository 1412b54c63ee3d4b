/* The values of expressions. */
#include "formats/aifs/built_ins.h"
#include "formats/aifs/scope.h"

#include <string.h>

enum { MAX_DEPTH = 1000 };

#define scope_error(scope, offset, ...)                                                            \
    source_error((scope)->machine->source, offset, (scope)->machine->error, __VA_ARGS__)

static bool node_evaluate(AifsScope *scope, const AifsNode *node, AifsValue *value);

static int parts_count(const AifsNode *node) {
    int count = 0;
    for (const AifsNode *part = node->parts; part; part = part->next)
        count++;
    return count;
}

static bool parts_evaluate(AifsScope *scope, const AifsNode *node, AifsValue *list) {
    int count = parts_count(node);
    if (!machine_spend(scope->machine, node->offset, (count + 1.0) * sizeof(AifsValue), count))
        return false;
    AifsValue *items = ARENA_NEW(&scope->machine->arena, AifsValue, count + 1);
    *list = (AifsValue){VALUE_LIST, .count = count, .items = items};
    for (const AifsNode *part = node->parts; part; part = part->next)
        if (!node_evaluate(scope, part, items++))
            return false;
    return true;
}

static bool union_evaluate(AifsScope *scope, const AifsNode *chain, AifsValue *value) {
    AifsMachine *machine = scope->machine;
    ARRAY(AifsTerm) terms = {0};
    ARRAY_RESERVE(terms, 1);
    bool valid = true;
    for (const AifsNode *part = chain->parts; part && valid; part = part->next) {
        valid = node_evaluate(scope, part, value) && value_to_union(machine, part->offset, value) &&
                machine_spend(machine, part->offset, (double)value->count * sizeof(AifsTerm),
                              value->count);
        for (int i = 0; valid && i < value->count; i++)
            ARRAY_PUSH(terms, value->terms[i]);
    }
    *value = (AifsValue){
        VALUE_UNION, .count = terms.count,
        .terms = arena_copy(&machine->arena, terms.items, (size_t)terms.count, sizeof(AifsTerm))};
    ARRAY_FREE(terms);
    return valid;
}

static bool chain_evaluate(AifsScope *scope, const AifsNode *chain, AifsValue *value) {
    if (chain->parts->next->joint == '|')
        return union_evaluate(scope, chain, value);
    if (!node_evaluate(scope, chain->parts, value))
        return false;
    for (const AifsNode *part = chain->parts->next; part; part = part->next) {
        AifsValue operand;
        if (!node_evaluate(scope, part, &operand) ||
            !value_apply(scope->machine, part->joint_offset, part->joint, value, operand))
            return false;
    }
    return true;
}

/* Only the branch that is taken is evaluated. */
static bool condition_evaluate(AifsScope *scope, const AifsNode *call, AifsValue *value) {
    const AifsNode *test = call->parts;
    Real number;
    if (parts_count(call) != 3)
        return scope_error(scope, call->offset, "'if' takes 3 arguments, not %d",
                           parts_count(call));
    return node_evaluate(scope, test, value) &&
           value_to_number(scope->machine, test->offset, *value, &number) &&
           node_evaluate(scope, number > 0 ? test->next : test->next->next, value);
}

/* The arguments replace the block's first definitions, and its last one is the result. */
static bool callee_evaluate(AifsScope *callee, const AifsNode *call, AifsValue arguments,
                            AifsValue *value) {
    AifsBinding *result = NULL;
    int given = 0;
    for (int i = 0; i < callee->bindings.count; i++) {
        AifsBinding *binding = &callee->bindings.items[i];
        if (*binding->definition->name == '$')
            continue;
        if (binding->is_set)
            return scope_error(callee, call->offset,
                               "'%s' cannot be called, since its '%s' is a set", call->name,
                               binding->definition->name);
        result = binding;
        binding->known = given < arguments.count;
        if (binding->known)
            binding->value = arguments.items[given++];
    }
    if (!result || given < arguments.count)
        return scope_error(callee, call->offset, "'%s' has too few definitions for this call",
                           call->name);
    return scope_evaluate(callee, result, value);
}

static bool unknown_refuse(AifsScope *scope, const AifsNode *node) {
    Suggestion suggestion = {node->name};
    if (node->kind == AIFS_CALL && scope_find(scope, node->name))
        return scope_error(scope, node->offset,
                           "calling a list belongs to list programs, which Frond does not read");
    names_offer(node->kind == AIFS_CALL ? &scope->file->block_names : &scope->names, &suggestion);
    built_ins_offer(&suggestion);
    return scope_error(scope, node->offset, "unknown %s '%s'%s",
                       node->kind == AIFS_CALL ? "block or function" : "name", node->name,
                       suggestion_hint(&suggestion));
}

static bool call_evaluate(AifsScope *scope, const AifsNode *call, AifsValue *value) {
    const AifsBlock *block =
        call->kind == AIFS_CALL ? aifs_block_find(scope->file, call->name) : NULL;
    AifsValue arguments;
    if (!block && strcmp(call->name, "if") == 0)
        return condition_evaluate(scope, call, value);
    if (!template_check(scope->machine, call))
        return false;
    if (!block && !built_in_exists(call->name))
        return unknown_refuse(scope, call);
    if (!parts_evaluate(scope, call, &arguments))
        return false;
    if (!block)
        return built_in_apply(scope->machine, call, arguments, value);
    AifsScope callee;
    bool valid = scope_open(&callee, scope->file, scope->machine, block);
    callee.depth = scope->depth;
    valid = valid && callee_evaluate(&callee, call, arguments, value);
    scope_free(&callee);
    return valid;
}

static bool name_evaluate(AifsScope *scope, const AifsNode *node, AifsValue *value) {
    AifsBinding *binding = scope_find(scope, node->name);
    if (!binding)
        return call_evaluate(scope, node, value);
    if (!binding->is_set)
        return scope_evaluate(scope, binding, value);
    const Real *identity;
    if (!value_to_map(scope->machine, node->offset, (AifsValue){VALUE_NUMBER, 1}, "", &identity))
        return false;
    *value =
        value_of_term(scope->machine, (AifsTerm){identity, (int)(binding - scope->bindings.items)});
    return true;
}

static bool node_dispatch(AifsScope *scope, const AifsNode *node, AifsValue *value) {
    AifsValue operand;
    switch (node->kind) {
    case AIFS_NUMBER:
        *value = (AifsValue){VALUE_NUMBER, node->number};
        return true;
    case AIFS_NAME:
        return name_evaluate(scope, node, value);
    case AIFS_CALL:
        return call_evaluate(scope, node, value);
    case AIFS_LIST:
        return parts_evaluate(scope, node, value);
    case AIFS_NEGATION:
        *value = (AifsValue){VALUE_NUMBER, -1};
        return node_evaluate(scope, node->parts, &operand) &&
               value_apply(scope->machine, node->offset, '*', value, operand);
    default:
        return chain_evaluate(scope, node, value);
    }
}

static bool node_evaluate(AifsScope *scope, const AifsNode *node, AifsValue *value) {
    if (scope->depth == MAX_DEPTH)
        return scope_error(scope, node->offset,
                           "this is past the limit of %d definitions and calls within one another",
                           MAX_DEPTH);
    scope->depth++;
    bool valid =
        machine_spend(scope->machine, node->offset, 0, 0) && node_dispatch(scope, node, value);
    scope->depth--;
    return valid;
}

bool scope_evaluate(AifsScope *scope, AifsBinding *binding, AifsValue *value) {
    if (!binding->known) {
        const AifsNode *tree = aifs_parse(scope->file, binding->definition, scope->machine->error);
        if (!tree || !node_evaluate(scope, tree, value))
            return false;
        binding->value = *value;
        binding->known = true;
    }
    *value = binding->value;
    return true;
}

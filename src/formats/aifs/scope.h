/* A block with all that it inherits, evaluated lazily. */
#pragma once

#include "formats/aifs/syntax.h"
#include "formats/aifs/values.h"

typedef struct {
    AifsDefinition *definition;
    bool is_set; /* it depends on itself, or on a name that does */
    bool known;
    AifsValue value;
} AifsBinding;

typedef struct {
    AifsFile *file;
    AifsMachine *machine;
    Names names; /* in the order in which they were first defined, by the eldest parent on */
    ARRAY(AifsBinding) bindings;
    int depth; /* of evaluation, with that of the callers */
} AifsScope;

/* Free the scope even on failure. */
bool scope_open(AifsScope *scope, AifsFile *file, AifsMachine *machine, const AifsBlock *block);
void scope_free(AifsScope *scope);

/* NULL for an unknown name. */
AifsBinding *scope_find(const AifsScope *scope, const char *name);

/* What the binding's expression gives, with a term for each set that it names. */
bool scope_evaluate(AifsScope *scope, AifsBinding *binding, AifsValue *value);

/* The expressions of an IFStile file, as trees. */
#pragma once

#include "formats/aifs/blocks.h"

enum { AIFS_MAX_NESTING = 200 };

typedef enum {
    AIFS_NUMBER,
    AIFS_NAME,
    AIFS_CALL,
    AIFS_LIST,
    AIFS_NEGATION,
    AIFS_CHAIN, /* of operands that group from the left */
} AifsNodeKind;

typedef struct AifsNode {
    AifsNodeKind kind;
    size_t offset;
    long double number;
    const char *name;
    struct AifsNode *parts, *next; /* the first part, and the next part of the same parent */
    char joint; /* in a chain, the operator before it: one of | + - * / % ^, or [ for an index */
    size_t joint_offset;
} AifsNode;

/* Returns the definition's tree, which it keeps; NULL on failure. The old spelling `$subspace=M i
 * j` gives a list. */
const AifsNode *aifs_parse(AifsFile *file, AifsDefinition *definition, Error *error);

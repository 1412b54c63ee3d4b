/* What an expression of an IFStile file stands for, and the operations on it. */
#pragma once

#include "base/source.h"
#include "formats/aifs/algebra.h"

enum { SET_NONE = -1 };

/* A map, or the image of a set under it. */
typedef struct {
    const Real *map;
    int set; /* the number of its name in the scope, or SET_NONE */
} AifsTerm;

typedef enum { VALUE_NUMBER, VALUE_LIST, VALUE_UNION } AifsValueKind;

/* A single map is a union of one term, and the empty set one of none. */
typedef struct AifsValue {
    AifsValueKind kind;
    Real number;
    int count; /* of items or terms */
    const struct AifsValue *items;
    const AifsTerm *terms;
} AifsValue;

/* What all the operations of one reading share. */
typedef struct {
    const Source *source;
    Arena arena;
    int n; /* the dimension of maps */
    double bytes, work;
    Error *error;
} AifsMachine;

/* All of these place a failure at `offset`. */

/* Counts memory and arithmetic, and fails past their limits. */
bool machine_spend(AifsMachine *machine, size_t offset, double bytes, double work);

AifsValue value_of_term(AifsMachine *machine, AifsTerm term);
/* Makes maps of a number or a list. */
bool value_to_union(AifsMachine *machine, size_t offset, AifsValue *value);
/* Likewise, but it must be one map. `use` begins the message, as in "a sum needs". */
bool value_to_map(AifsMachine *machine, size_t offset, AifsValue value, const char *use,
                  const Real **map);
bool value_to_number(AifsMachine *machine, size_t offset, AifsValue value, Real *number);
/* The first `count` items of a list, which must have so many. */
bool value_to_numbers(AifsMachine *machine, size_t offset, AifsValue value, int count,
                      Real *numbers);

/* `joint` is an operator other than `|`, as in an AifsNode. The result replaces `*left`. */
bool value_apply(AifsMachine *machine, size_t offset, char joint, AifsValue *left, AifsValue right);

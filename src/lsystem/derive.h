/* The word of an L-system at some step, visited from left to right without being built:
 *
 *     for (const Module *module; (module = derivation_next(&derivation));)
 *         if (module->leaf)
 *             draw(module);
 *         else if (wanted(module))
 *             derivation_enter(&derivation);
 *
 * Random choices depend only on the seed and on a module's ancestry. So skipping a module changes
 * no other, and each step's word is a rewriting of the one before. A derivation only reads its
 * system, so threads may each have their own. */
#pragma once

#include "base/random.h"
#include "model/lsystem.h"

enum {
    DERIVE_MAX_STEPS = 100000,
    DERIVE_MAX_BYTES = 256 << 20, /* of a word that has to be built, for its contexts */
    STEPS_INTERPRETED = -1,
};

typedef struct {
    int symbol, argument_count;
    /* The rewritings still to come. From 0 down only `interpret` rules can apply, and each takes
     * one more off. Steps that would leave the module as it is are already taken off. */
    int steps;
    bool leaf;     /* it is in the final word; otherwise it has a successor, perhaps empty */
    uint64_t hash; /* of the seed and the module's ancestry; mix it again before using it */
    const Production *rule; /* that gives its successor; NULL for a leaf */
    double arguments[LSYSTEM_MAX_ARGUMENTS];
} Module;

typedef struct {
    int steps;
    uint64_t seed;
    bool interpret; /* apply the `interpret` rules, as for drawing */
} DeriveRequest;

/* A successor that is being visited, and the module of it that is current. */
typedef struct {
    const Item *next, *end;
    uint64_t hash;
    int steps;
    Module module;
} DeriveFrame;

typedef struct {
    const Lsystem *system;
    DeriveRequest request;
    DeriveFrame *frames, *top;
    struct BuiltWord *built; /* only if the system is contextual */
    size_t position;         /* in the built word */
} Derivation;

/* A contextual system's word is built here, and its modules come with no steps left. That fails
 * past DERIVE_MAX_BYTES, naming the largest step that fits. Errors carry no source position. On
 * failure there is nothing to close. */
bool derivation_open(Derivation *derivation, const Lsystem *system, DeriveRequest request,
                     Error *error);
void derivation_close(Derivation *derivation);

/* Goes back to before the first module. */
void derivation_rewind(Derivation *derivation);

/* The next module, or NULL at the end. One that is not a leaf is passed over whole unless
 * derivation_enter comes next. It stays valid until its successor has been visited. Arguments are
 * whatever the formulas gave, and need not be finite. */
const Module *derivation_next(Derivation *derivation);

/* Makes the successor of the module just returned, which must not be a leaf, come next. */
void derivation_enter(Derivation *derivation);

/* How many modules have been entered and not finished: 0 for a module of the axiom. */
static inline int derivation_depth(const Derivation *derivation) {
    return (int)(derivation->top - derivation->frames);
}

/* The next leaf, entering everything on the way. */
const Module *derivation_next_leaf(Derivation *derivation);

typedef ARRAY(Module) Modules;

/* Appends the successor of a module that is not a leaf, just as a visit would give it. This does
 * not move the derivation. The module must not lie in `successor`. */
void derivation_expand(const Derivation *derivation, const Module *module, Modules *successor);

/* Appends a module as `frond derive` prints it. */
void module_format(const Lsystem *system, const Module *module, Text *text);

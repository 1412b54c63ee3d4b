/* What the conversions between turtles and vectors share: finding what a symbol draws, naming new
 * symbols, and writing the new model. */
#pragma once

#include "model/lsystem.h"
#include "model/model.h"

/* The one step that a symbol makes, if any, with its `interpret` rule applied. */
typedef struct {
    Vec3 vector; /* for a turtle that faces +x */
    bool moves, drawn;
    bool fixed; /* it does not turn with the turtle */
} SymbolStep;

/* Fails if the symbol does anything but make one step, or none. */
bool symbol_step_find(const Model *model, const Item *item, SymbolStep *step, Error *error);

/* A symbol of the new system: an old one, met while the turtle faces one way. */
typedef struct {
    char name[5];
    int symbol, direction;
    SymbolStep step;
} Letter;

/* Gives it the nth of the letters that new symbols are named by. */
void letter_name(Letter *letter, int nth);

typedef struct Conversion {
    const Model *model;
    ARRAY(Letter) letters;
    /* Appends the new form of the rule's successor, or of the axiom if `rule` is NULL, for a turtle
     * that sets out in this direction. It may add letters. */
    bool (*format_word)(struct Conversion *conversion, const Production *rule, int direction,
                        Text *word, Error *error);
    void *context;
    int items;       /* that `format_word` has written */
    Text statements; /* the lines that say what the letters draw */
    Text rules;      /* and the axiom */
} Conversion;

/* Fails unless the model is an L-system without randomness, contexts or parameters. */
bool conversion_check(const Model *model, Error *error);

/* Fills `rules`, for all the letters. */
bool conversion_format_rules(Conversion *conversion, Error *error);

/* Appends the new model, which keeps the old one's title and settings. */
bool conversion_write(const Conversion *conversion, Text *out, Error *error);
void conversion_free(Conversion *conversion);

/* Whether some symbol steps the way that the turtle faces. */
bool lsystem_has_turtle_steps(const Lsystem *system);

static inline bool action_turns(Action action) {
    return action == ACTION_LEFT || action == ACTION_RIGHT || action == ACTION_TURN_AROUND;
}

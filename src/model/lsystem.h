/* An L-system as it was read, from an `lsystem` block or a Fractint entry. All of it lives in the
 * model's arena. Angles are degrees.
 *
 * In every axiom and successor, pushes match pops and polygon openings match closings; the two
 * kinds may cross, as in `[+A{.].C.}`. None of those four symbols has a rule. */
#pragma once

#include "model/reading/numbers.h"

#include <stdint.h>

enum {
    LSYSTEM_MAX_SYMBOLS = 4096,
    LSYSTEM_MAX_ARGUMENTS = 12, /* of one module */
    LSYSTEM_MAX_VARIABLES = 64, /* of one rule, with its contexts */
    LSYSTEM_MAX_TABLES = 64,
    LSYSTEM_MAX_RULES = 16384,
    LSYSTEM_MAX_ITEMS = 1 << 18, /* in all the words of the text together */
    LSYSTEM_MAX_COLORS = 256,
    LSYSTEM_MAX_INTERPRETATION_DEPTH = 100,
};

typedef enum { DIALECT_ABOP, DIALECT_ALFONSECA, DIALECT_FRACTINT } Dialect;

/* What the turtle does at a symbol. `x` is the module's first argument; others are ignored. */
typedef enum {
    ACTION_NONE,
    ACTION_DRAW, /* forward by x steps, or by 1 */
    ACTION_MOVE,
    ACTION_LEFT, /* by x, or by the system's angle; likewise the next five */
    ACTION_RIGHT,
    ACTION_PITCH_DOWN,
    ACTION_PITCH_UP,
    ACTION_ROLL_LEFT,
    ACTION_ROLL_RIGHT,
    ACTION_TURN_AROUND, /* left by the system's `about_turn`, whatever ACTION_REVERSE says */
    ACTION_LEVEL,       /* `$`: roll until the turtle's left is horizontal */
    ACTION_PUSH,
    ACTION_POP,
    ACTION_POLYGON_OPEN,
    ACTION_POLYGON_VERTEX,
    ACTION_POLYGON_CLOSE,
    ACTION_WIDTH,         /* `!`: the width becomes x, or is multiplied by `width_scale` */
    ACTION_COLOR,         /* the colour's index becomes x, or without x the next */
    ACTION_CUT,           /* `%`: nothing more is drawn until this branch ends */
    ACTION_SCALE,         /* the step is multiplied by x, or by the system's `step_scale` */
    ACTION_VECTOR,        /* draw along the symbol's vector, times x if it is given */
    ACTION_VECTOR_HIDDEN, /* move likewise */
    /* Fractint's own. Its second heading starts as the first does, and only these use it. */
    ACTION_SECOND_DRAW,
    ACTION_SECOND_MOVE,
    ACTION_SECOND_LEFT, /* by x, which is always given; likewise the next three */
    ACTION_SECOND_RIGHT,
    ACTION_COLOR_ADD,
    ACTION_COLOR_SUBTRACT,
    ACTION_REVERSE, /* swaps left and right, for both headings */
} Action;

typedef struct {
    const char *spelling; /* one character, and its number if `attached` */
    Action action;
    Vec3 vector;
    bool attached;    /* as in `@q2` and `%3`: the spelling includes the module's one argument */
    bool ignored;     /* by contexts */
    bool rewritten;   /* some table has a rule for it */
    bool interpreted; /* some `interpret` rule is for it */
    int formula_cost; /* operations in the formulas of all its rules, for limits on work to count */
} Symbol;

/* A module as written in a rule or an axiom. */
typedef struct {
    int symbol, argument_count;
    const Formula *arguments; /* of the rule's variables */
    const double *constants;  /* their values if none has a variable; else NULL */
    size_t offset;            /* in the source */
} Item;

typedef struct {
    const Item *items;
    int count;
} Phrase;

/* A rule's variables are the arguments of its predecessor, then of its left context, then of its
 * right, each in the order written. The items of these three have counts but no formulas. */
typedef struct {
    Item predecessor;
    Phrase left, right; /* empty for no context */
    Formula condition;  /* holds unless it gives 0; of no instructions if there is none */
    /* 0 for a rule that is not random. Of the rules that fit a module, with those that have a
     * context going first, the first is taken; but if it is random, one of the random ones that fit
     * and likewise have or lack a context is, in proportion to these. */
    double probability;
    Phrase successor;
} Production;

/* The rules for symbol s are rules[first[s]] up to rules[first[s + 1]]: those with a context
 * first, and otherwise as written. A module that no rule fits stays as it is. */
typedef struct {
    const Production *rules;
    const int *first;
} RuleTable;

typedef struct {
    Phrase word;
    double probability; /* these add up to 1 */
} Axiom;

typedef struct {
    const Symbol *symbols;
    const Axiom *axioms;
    const RuleTable *tables;                    /* step k, from 0, uses table k mod table_count */
    int symbol_count, axiom_count, table_count; /* there is at least one axiom and one table */
    RuleTable interpretation; /* applied to the last word, and only for drawing, */
    int interpretation_depth; /* so many times over; at least 1 */

    /* Of the tables. With none of the three, a symbol and its remaining steps decide its word. */
    bool stochastic; /* some rule is random; the axiom may be so without this */
    bool parametric; /* some rule has a variable or a condition */
    bool contextual;
    bool interpretation_varies;    /* some `interpret` rule is random or parametric */
    bool interpretation_is_random; /* some is random */

    Dialect dialect;
    int space;                        /* 3 if any symbol leaves the plane, else 2 */
    double angle, heading;            /* heading 0 is +x and 90 is +y */
    double about_turn;                /* 180, except in Fractint with an odd number of directions */
    double step_jitter, angle_jitter; /* each step is times 1 + u, and each turn is plus u degrees,
                                         with u uniform between minus and plus this */
    double step_scale, width_scale;   /* the factors of symbols that have no argument */
    Vec3 tropism;       /* after a segment, the heading H turns toward this T by |H x T| radians */
    bool vectors;       /* some symbol has a vector */
    bool dots;          /* only the ends of drawn segments show */
    double width;       /* of lines at the start, in steps; 0 if not given */
    const Vec3 *colors; /* by index, from 0 */
    int color_count;    /* 0 if not given */
} Lsystem;

static inline bool lsystem_has_tropism(const Lsystem *system) {
    return vec_length(system->tropism) > 0;
}

/* Whether a symbol and its remaining steps decide all that it draws. */
static inline bool lsystem_repeats(const Lsystem *system) {
    return !system->stochastic && !system->parametric && !system->contextual &&
           !system->interpretation_varies && system->step_jitter == 0 &&
           system->angle_jitter == 0 && !lsystem_has_tropism(system);
}

/* An affine model as it was written, before it is compiled. Offsets are places in the source. */
#pragma once

#include "model/automata/matrix.h"
#include "model/automata/primitive.h"
#include "model/formulas/system.h"
#include "model/material.h"
#include "model/reading/lexer.h"
#include "model/reading/names.h"

typedef struct {
    Map map;
    bool has_weight;
    double weight;
    const Chain *chain; /* in the model's arena; NULL for an affine map */
} DraftMap;

typedef enum {
    PATTERN_NAME, /* until it is known to be a map or a set */
    PATTERN_MAP,
    PATTERN_SET,
    PATTERN_SHAPE,
    PATTERN_COMPONENTS, /* of a matrix */
    PATTERN_ANY,
    PATTERN_SEQUENCE, /* of no parts: the empty word */
    PATTERN_UNION,
    PATTERN_REPEAT,
    PATTERN_INTERSECTION,
    PATTERN_DIFFERENCE,
    PATTERN_SHUFFLE,
} PatternKind;

enum { REPEAT_UNBOUNDED = -1, COMPONENT_ANY = -1 };

/* A regular expression. It stands for words, or for a set if it begins with one. */
typedef struct Pattern {
    PatternKind kind;
    int height; /* of the tree */
    size_t offset;
    struct Pattern *parts, *next; /* the first part, and the next part of the same parent */
    const char *name;
    int index; /* of the map, set, shape or matrix */
    int least, most;
    int row, column; /* from 0 */
} Pattern;

typedef struct {
    size_t offset;
    Pattern *pattern;
} DraftSet;

typedef struct {
    size_t offset;
    PrimitiveShape shape;
} DraftShape;

typedef struct {
    int from, to;
    Pattern letter;
    bool has_probability;
    double probability;
} Transition;

typedef struct {
    Names states;
    ARRAY(int) initials, finals; /* neither is empty */
    ARRAY(Transition) transitions;
    bool markov; /* some transition has a probability */
} Automaton;

/* How the model says which words it allows. */
typedef enum { FORM_PLAIN, FORM_LANGUAGE, FORM_AUTOMATON, FORM_SETS } Form;

typedef struct {
    const Source *source;
    const Materials *materials; /* or NULL */
    int space;
    Names map_names, set_names, matrix_names;
    ARRAY(DraftMap) maps;
    ARRAY(FinalMap) finals;
    int formula_count, formula_length; /* of the maps that are written as formulas */
    double chain_length;               /* of all chains */
    bool uses_degrees;
    Form form;
    size_t form_offset; /* of its first statement, or of the first map */
    Pattern *language;
    Automaton automaton;
    ARRAY(DraftSet) sets;
    ARRAY(DraftShape) shapes;
    ARRAY(Matrix) matrices;
    size_t last_matrix_offset;
    int matrix_work;                /* words handled in building them */
    Pattern *show;                  /* or NULL */
    bool has_start, start_is_short; /* the latter if it gave only x */
    int start;                      /* a shape */
} Draft;

/* Adds a map under its name, which must be new. A failure is placed at `offset`. */
bool draft_add_map(Draft *draft, const DraftMap *map, size_t offset, Error *error);
void draft_free(Draft *draft);

/* Whether it has a chain or a final map. If so, fills the system with it and its compiled graph, up
 * to what formula_system_compile adds. */
bool draft_to_system(const Draft *draft, const Graph *graph, Arena *arena, FormulaSystem *system);

/* From 6 or 12 numbers in Fractint's order: the matrix by rows, then the shift. */
Affine coefficients_to_affine(const double *numbers, int space);

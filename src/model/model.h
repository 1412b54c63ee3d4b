/* A model, read from any format that Frond knows. */
#pragma once

#include "base/source.h"
#include "model/formula_map.h"
#include "model/lsystem.h"
#include "model/settings.h"

typedef enum { MODEL_IFS, MODEL_COMPLEX, MODEL_LSYSTEM } ModelKind;

/* The map z -> z^2 + c: the Julia set of one c, or the Mandelbrot set of them all. */
typedef struct {
    bool julia;
    Vec3 c;
} Quadratic;

/* A `let`, or an override of one. */
typedef struct {
    const char *name;
    double value;
} Parameter;

typedef struct {
    int parameter; /* its place among the model's */
    double value;
} KeyLet;

/* A keyframe: what a film shows at one time. */
typedef struct {
    double time; /* in seconds */
    Settings settings;
    KeyLet *lets;
    int let_count;
} Key;

typedef enum {
    PREFIX_UNASKED, /* sets need no start point */
    PREFIX_HOLDS,   /* some word v has v L inside L */
    PREFIX_FAILS,
} PrefixProperty;

typedef struct {
    Arena arena; /* owns everything below */
    ModelKind kind;
    int space;           /* of its picture: 2 or 3 */
    Source source;       /* the whole text, decoded */
    const char *entry;   /* the entry's name in a Fractint file, else NULL */
    const char *title;   /* never NULL: falls back on the entry's or the file's name */
    const char *caption; /* or NULL */
    Parameter *parameters;
    int parameter_count;
    Key *keys; /* in order of time */
    int key_count;
    uint64_t keyed; /* a bit for each SettingId that some key gives */
    PrefixProperty prefix;
    Settings settings;    /* what the model says about its own picture */
    Graph graph;          /* has no states unless the model is affine */
    FormulaSystem system; /* has no states unless some map is a formula */
    Quadratic quadratic;  /* of MODEL_COMPLEX */
    Lsystem lsystem;      /* of MODEL_LSYSTEM */
} Model;

static inline bool model_has_graph(const Model *model) {
    return model->graph.state_count > 0;
}

static inline bool model_has_formulas(const Model *model) {
    return model->system.graph.state_count > 0;
}

/* The maps, weights and words of any MODEL_IFS. Apply its maps with model_apply. */
static inline const Graph *model_words(const Model *model) {
    return model_has_formulas(model) ? &model->system.graph : &model->graph;
}

/* Applies a map of model_words, affine or not, or MAP_NONE; see formula_map_apply. */
Vec3 model_apply(const Model *model, int map, Vec3 point, Random *random);

typedef struct {
    const char *entry; /* NULL for the first */
    const Parameter *overrides;
    int override_count;
    bool quiet; /* print no warnings */
} ModelRequest;

/* Reads a model from the undecoded bytes of a file, telling the format by the content. `name` is
 * for messages. On failure there is nothing to free. */
bool model_parse(Model *model, const char *name, const char *bytes, size_t length,
                 const ModelRequest *request, Error *error);
void model_free(Model *model);

/* Appends the names of a Fractint file's entries, one a line. */
bool model_list_entries(const Source *source, Text *names, Error *error);

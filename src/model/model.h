/* A model, read from any format that Frond knows. */
#pragma once

#include "base/source.h"
#include "model/graph.h"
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

typedef enum {
    PREFIX_UNASKED, /* sets need no start point */
    PREFIX_HOLDS,   /* some word v has v L inside L */
    PREFIX_FAILS,
} PrefixProperty;

typedef struct {
    Arena arena; /* owns everything below */
    ModelKind kind;
    Source source;       /* the whole text, decoded */
    const char *entry;   /* the entry's name in a Fractint file, else NULL */
    const char *title;   /* never NULL: falls back on the entry's or the file's name */
    const char *caption; /* or NULL */
    Parameter *parameters;
    int parameter_count;
    Settings settings; /* what the model says about its own picture */
    int space;         /* 2 or 3 */
    Graph graph;       /* has no states unless the model is affine */
    PrefixProperty prefix;
    Quadratic quadratic; /* of MODEL_COMPLEX */
    Lsystem lsystem;     /* of MODEL_LSYSTEM */
} Model;

static inline bool model_has_graph(const Model *model) {
    return model->graph.state_count > 0;
}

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

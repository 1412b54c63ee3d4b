/* A model, read from any format that Frond knows. */
#pragma once

#include "base/source.h"
#include "model/graph.h"
#include "model/material.h"
#include "model/settings.h"

typedef struct ModelKind ModelKind;     /* see kind.h */
typedef struct ModelFormat ModelFormat; /* see formats/formats.h */

/* A `let`, or an override of one. */
typedef struct {
    const char *name;
    double value;
    double low, high; /* of its slider; equal if the model states no range */
} Parameter;

typedef struct {
    int parameter; /* its place among the model's */
    double value;
} KeyLet;

/* A let that runs steadily from one value to another in a film, and then starts again. */
typedef struct {
    int parameter; /* its place among the model's */
    double from, to;
} Loop;

/* A keyframe: what a film shows at one time. */
typedef struct {
    double time; /* in seconds */
    Settings settings;
    KeyLet *lets;
    int let_count;
} Key;

typedef struct {
    Arena arena; /* owns everything below */
    const ModelKind *kind;
    const void *data; /* the kind's own */
    const ModelFormat *format;
    Source source; /* the whole text, decoded */
    /* The same in Frond's language, which model_write edits. Its text is NULL for a format that is
     * not read that way, whose models are written afresh by their kind. */
    Source statements;
    const char *entry;   /* the entry's name in a file of several, else NULL */
    const char *title;   /* never NULL: falls back on the entry's or the file's name */
    const char *caption; /* or NULL */
    Parameter *parameters;
    Key *keys; /* in order of time */
    Loop *loops;
    int parameter_count, key_count, loop_count;
    int space;         /* of its picture: 2 or 3 */
    uint64_t keyed;    /* a bit for each SettingId that some key gives */
    Settings settings; /* what the model says about its own picture */
    Materials materials;
    const Graph *words; /* its maps, weights and automaton; NULL if it has no maps */
} Model;

typedef struct {
    const char *entry; /* NULL for the first */
    const Parameter *overrides;
    int override_count;
    bool quiet; /* print no warnings */
} ModelRequest;

void model_free(Model *model);

/* Or NULL. */
const Parameter *model_find_let(const Model *model, const char *name);
/* Gives a let that states no range one that suits its value. */
Parameter parameter_with_range(Parameter let);

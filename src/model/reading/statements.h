/* The statements of a .frond file. Those that any model may have are in the table in statements.c,
 * and each kind of model lists its own. */
#pragma once

#include "model/kind.h"
#include "model/reading/draft.h"
#include "model/reading/library.h"

typedef struct Reading {
    const ModelKind *const *kinds; /* NULL ends them */
    Parser parser;
    Model *model;
    const ModelRequest *request;
    Draft *draft;
    Token keyword;            /* of the statement being read */
    const char *kind_keyword; /* of the first statement that told the model's kind, or NULL */
    int comma_warnings;
    ARRAY(Parameter) ranges; /* of the lets so far */
    Library library;
    Functions variations; /* the model's own */
} Reading;

/* Reads the model's source into the model and the draft. The draft points into `scratch`. */
bool statements_read(const ModelKind *const *kinds, Model *model, const ModelRequest *request,
                     Draft *draft, Arena *scratch, Error *error);

/* Whether a statement can begin with this word. */
bool statement_exists(const ModelKind *const *kinds, const char *word, size_t length);

/* A reader starts after its keyword, and stops before the end of its line. */
bool title_read(Reading *reading);
bool caption_read(Reading *reading);
bool let_read(Reading *reading);
/* `from A to B`, if that comes next. */
bool let_range_read(Parser *parser, Parameter *let);
bool camera_read(Reading *reading);
bool setting_read(Reading *reading, SettingId id);
bool key_read(Reading *reading);
bool material_read(Reading *reading);
bool loop_read(Reading *reading);
bool angles_read(Reading *reading);
bool function_read(Reading *reading);
bool variation_read(Reading *reading);
bool map_read(Reading *reading);
bool final_read(Reading *reading);
bool language_read(Reading *reading);
bool automaton_read(Reading *reading);
bool set_read(Reading *reading);
bool matrix_read(Reading *reading);
bool show_read(Reading *reading);
bool start_read(Reading *reading);

bool lsystem_read(Reading *reading);

/* These read `NAME` and `NAME =`, for a name that no map, set or matrix has yet. */
bool definition_name(Reading *reading, Token *name);
bool definition_begin(Reading *reading, Token *name);

/* Whether this is the name of a factor such as s or r. */
bool affine_factor_exists(const char *name);

/* Fails unless the number can be a weight or a probability. */
bool weight_check(Parser *parser, size_t offset, double weight);

/* Fails if an earlier statement has given the words in another way. */
bool form_choose(Reading *reading, Form form);

/* These run once the whole text is read. */
bool lets_finish(Reading *reading);
bool language_finish(Reading *reading);
bool materials_finish(Reading *reading);

/* Once the model is compiled, and so its dimension known. */
bool start_check(const Draft *draft, int space, Error *error);

/* Finding and reading a model. */
#pragma once

#include "model/overrides.h"

typedef struct {
    Model model;
    /* What is asked for beyond the model: a picture's stored options, under the command line's. */
    Overrides asked;
    bool from_file;
    bool bundled;
    bool from_picture;
} Input;

/* `operand` is a path, "-" or a bundled model's name. On failure there is nothing to free. */
bool input_open(Input *input, const char *operand, const Overrides *asked, bool quiet,
                Error *error);
/* The same for the bytes of a file. `name` is for messages. */
bool input_open_bytes(Input *input, const char *name, const char *bytes, size_t length,
                      const Overrides *asked, bool quiet, Error *error);
/* The same for a text that stands in for the file `name`, with no warnings. */
bool input_open_text(Input *input, const char *name, bool from_file, const char *text,
                     const Overrides *asked, Error *error);
void input_close(Input *input);

/* The model's settings, under those that were asked for. Their strings are the input's. */
Settings input_settings(const Input *input);

/* Reads a model's text again, with other lets and no warnings. Its file is not read: it may be
 * broken by now, or have been a pipe. */
bool model_reparse(Model *model, const Model *from, const Overrides *asked, Error *error);

/* If the start shape is a PNG's path, asks for its pixels instead, so that pictures and saved views
 * need no file. `shape` may be NULL. */
bool overrides_embed_shape(Overrides *asked, const char *shape, Error *error);

/* The bundled models, in order of name. */
int gallery_count(void);
const char *gallery_name(int index, Arena *arena);

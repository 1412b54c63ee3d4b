/* Finding and reading the MODEL of a command line. */
#pragma once

#include "app/options.h"

typedef struct {
    Model model;
    /* What is asked for beyond the model: a picture's stored options, under the command line's. */
    Options asked;
    bool from_file;
} Input;

/* `operand` is a path, "-" or a bundled model's name. The strings of `options` are borrowed. On
 * failure there is nothing to free. */
bool input_open(Input *input, const char *operand, const Options *options, Error *error);
void input_close(Input *input);

/* A file that is named in the file at `path` is looked for beside it first. `*name` may be NULL. */
void file_locate(Arena *arena, const char *path, const char **name);

/* The bundled models, in order of name. */
int gallery_count(void);
const char *gallery_name(int index, Arena *arena);

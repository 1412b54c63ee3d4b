/* A grid of variations on the model, of which the user picks one. */
#pragma once

#include "app/editor/thumbnails.h"
#include "app/editor/workspace.h"
#include "edit/mutation.h"

enum { EXPLORER_COLUMNS = 3, EXPLORER_CELLS = 12 };

typedef struct {
    Text text;
    Thumbnail thumbnail;
    int attempts;
    bool offered;
} Candidate;

/* Zero has no variations yet. */
typedef struct {
    Text base; /* the text that they are variations on */
    Mutation mutation;
    bool applies[MUTATE_COUNT];
    double strength;
    uint64_t seed;
    Candidate candidates[EXPLORER_CELLS];
} Explorer;

void explorer_describe(Explorer *explorer, Workspace *workspace, Thumbnailer *thumbnailer);
void explorer_free(Explorer *explorer, Thumbnailer *thumbnailer);

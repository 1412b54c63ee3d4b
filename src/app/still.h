/* Drawing one picture to a file, in as many tiles as it takes. */
#pragma once

#include "app/options.h"
#include "render/painter.h"

#include <stdio.h>

typedef struct {
    const Scene *scene;
    View view;
    Purpose purpose;
    Options *asked;     /* for the recipe; gains the size and the samples that the picture got */
    FILE *file, *stats; /* the latter may be NULL */
    bool quiet;
} StillRequest;

bool still_draw(Gpu *gpu, const StillRequest *request, Error *error);

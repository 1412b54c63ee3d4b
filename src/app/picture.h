/* Saving what a renderer has drawn. */
#pragma once

#include "app/options.h"
#include "render/renderer.h"

#include <stdio.h>

/* The PNG carries the scene's model and the options `asked`. */
bool picture_write_png(FILE *file, Renderer *renderer, const Options *asked, Error *error);
bool picture_write_pfm(FILE *file, Renderer *renderer, Error *error);

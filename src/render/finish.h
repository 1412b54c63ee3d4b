/* From a method's linear picture to the pixels that are saved or shown. */
#pragma once

#include "gpu/programs.h"
#include "gpu/resource.h"
#include "render/look.h"
#include "render/view.h"

typedef struct {
    Resource bloom[2];
    Resource output; /* sRGB with straight alpha */
} Finish;

/* Makes the halo from an image of the whole picture, at any size. */
void finish_bloom(Finish *finish, Gpu *gpu, Resource *picture, const Look *look);

/* Fills the output, in 8 or 16 bits, from the picture of the view's window. */
void finish_encode(Finish *finish, Gpu *gpu, Resource *picture, const Look *look, const View *view,
                   int bits);

void finish_free(Finish *finish);

extern const Program finish_programs[];

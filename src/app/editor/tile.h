/* A thumbnail as a button. */
#pragma once

#include "app/editor/thumbnails.h"
#include "app/ui/ui.h"

/* `title` goes below the picture, unless it is NULL. */
UiArea tile_describe(const char *name, Thumbnail *thumbnail, UiPoint size, const char *title,
                     bool chosen);

static inline int tile_pixels(double points) {
    return int_max((int)lround(points * ui_scale()), 1);
}

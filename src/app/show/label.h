/* The title and caption of an act, in the lower left corner, as on a gallery's wall. */
#pragma once

#include "app/show/item.h"
#include "app/viewer/canvas.h"
#include "app/viewer/window.h"

const char *label_title(const ShowItem *act);

void label_draw(Canvas *canvas, Window *window, const ShowItem *act, double opacity);

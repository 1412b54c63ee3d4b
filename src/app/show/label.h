/* Draws the title and caption of an item in the lower left corner of the window. */
#pragma once

#include "app/show/canvas.h"
#include "app/show/item.h"
#include "app/viewer/window.h"

const char *label_title(const ShowItem *show_item);

/* Pixels a point. */
double label_scale(const Window *window);

void label_draw(Canvas *canvas, Window *window, const ShowItem *show_item, double opacity);

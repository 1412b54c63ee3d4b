/* The large sliders that an item offers to visitors. */
#pragma once

#include "app/show/item.h"

/* What a visitor has asked for; the name is NULL if nothing. */
Parameter sliders_describe(const ShowItem *show_item);

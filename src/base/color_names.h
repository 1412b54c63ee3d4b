/* The names that CSS gives to colours. */
#pragma once

#include "base/text.h"

/* The sRGB value 0xrrggbb of a name in any letter case, or -1. */
int color_name_find(const char *text, size_t length);
void color_names_offer(Suggestion *suggestion);

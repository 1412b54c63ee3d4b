/* Colours. A colour is a Vec3 of linear-light red, green and blue unless its name says otherwise.
 */
#pragma once

#include "base/vector.h"

#include <stddef.h>

/* sRGB here is the encoded value, 0 to 1. */
Vec3 color_from_srgb(Vec3 srgb);
Vec3 color_to_srgb(Vec3 color);

/* Ottosson's Oklab, in which mixtures keep their brightness and do not turn grey. */
Vec3 color_to_oklab(Vec3 color);
Vec3 color_from_oklab(Vec3 lab); /* clamped to the sRGB gamut */

/* From and to sRGB. Hue runs from 0 to 6, with red, green and blue at 0, 2 and 4. */
Vec3 color_to_hsv(Vec3 rgb);
Vec3 color_from_hsv(Vec3 hsv);

double color_luminance(Vec3 color);

/* Reads "#rgb", "#rrggbb" or a name of CSS. */
bool color_parse(const char *text, size_t length, Vec3 *color);
void color_format(Vec3 color, char text[8]);

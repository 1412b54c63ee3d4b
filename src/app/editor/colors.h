/* Between the model's colours and the interface's. */
#pragma once

#include "app/ui/ui.h"
#include "base/color.h"

static inline UiColor color_to_ui(Vec3 color) {
    Vec3 srgb = color_to_srgb(color);
    UiColor packed = 0xff;
    for (int i = 0; i < 3; i++)
        packed |= (UiColor)lround(255 * clamp(srgb.at[i], 0, 1)) << (24 - 8 * i);
    return packed;
}

/* A swatch for a colour of the model. */
static inline bool color_describe(const char *label, Vec3 *color) {
    UiColor packed = color_to_ui(*color);
    bool changed = ui_color(label, &packed);
    if (changed)
        *color = color_from_srgb(
            vec_scale(vec(packed >> 24, packed >> 16 & 0xff, packed >> 8 & 0xff), 1.0 / 255));
    return changed;
}

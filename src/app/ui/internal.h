/* What the C++ files of the interface share. */
#pragma once

#include "app/ui/ui.h"

#include <cmath>
#include <imgui.h>
#include <imgui_internal.h>

namespace ui {

inline float pixels(double points) {
    return static_cast<float>(std::round(points * ui_scale()));
}

/* Not rounded. */
inline ImVec2 position(UiPoint point) {
    return {static_cast<float>(point.x * ui_scale()), static_cast<float>(point.y * ui_scale())};
}

inline UiRect rect_of(ImVec2 corner, ImVec2 size) {
    return {corner.x / ui_scale(), corner.y / ui_scale(), size.x / ui_scale(), size.y / ui_scale()};
}

/* Either way between our colours and ImGui's, which have the opposite order of bytes. */
inline uint32_t swapped(uint32_t color) {
    return __builtin_bswap32(color);
}

inline ImVec4 color_vector(UiColor color) {
    return ImGui::ColorConvertU32ToFloat4(swapped(color));
}

void theme_apply();

bool fonts_open();
void fonts_close();
/* Between passes: makes the atlas again if the scale has changed or characters are missing. */
void fonts_update(UiOutput *output);
ImFont *font(UiFont which);
/* Every text that is shown goes through this, so that the next pass has its characters. */
const char *shown(const char *text);

void names_push(const char *name);
void names_pop();
/* Lists the last widget in the output. */
void name_last(const char *label);
/* Draws the label, and makes the next widget fill the rest of the row. Returns its hidden label. */
const char *row_begin(const char *label);

} // namespace ui

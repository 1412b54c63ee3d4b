/* Dark glass with one accent, so that the picture has all the colour. */
#include "app/ui/internal.h"

void ui::theme_apply() {
    const UiColor white = 0xffffffff;
    const struct {
        ImGuiCol part;
        UiColor color;
        double opacity;
    } colors[] = {
        {ImGuiCol_Text, UI_TEXT, 1},
        {ImGuiCol_TextDisabled, UI_DIM, 0.8},
        {ImGuiCol_WindowBg, UI_SURFACE, 0.95},
        {ImGuiCol_PopupBg, 0x181c26ff, 1},
        {ImGuiCol_Border, white, 0.13},
        {ImGuiCol_FrameBg, white, 0.06},
        {ImGuiCol_FrameBgHovered, white, 0.1},
        {ImGuiCol_FrameBgActive, white, 0.12},
        {ImGuiCol_ScrollbarBg, white, 0},
        {ImGuiCol_ScrollbarGrab, white, 0.16},
        {ImGuiCol_ScrollbarGrabHovered, white, 0.26},
        {ImGuiCol_ScrollbarGrabActive, white, 0.34},
        {ImGuiCol_CheckMark, UI_ACCENT, 1},
        {ImGuiCol_SliderGrab, UI_ACCENT, 0},
        {ImGuiCol_SliderGrabActive, UI_ACCENT, 0},
        {ImGuiCol_Button, white, 0.09},
        {ImGuiCol_ButtonHovered, white, 0.16},
        {ImGuiCol_ButtonActive, white, 0.22},
        {ImGuiCol_Header, UI_ACCENT, 0.2},
        {ImGuiCol_HeaderHovered, white, 0.09},
        {ImGuiCol_HeaderActive, white, 0.15},
        {ImGuiCol_Separator, white, 0.1},
        {ImGuiCol_TextSelectedBg, UI_ACCENT, 0.3},
    };
    ImGuiStyle &style = ImGui::GetStyle() = ImGuiStyle();
    for (const auto &entry : colors)
        style.Colors[entry.part] = color_vector(ui_fade(entry.color, entry.opacity));
    style.WindowPadding = {14, 12};
    style.FramePadding = {9, 4};
    style.ItemSpacing = {6, 6};
    style.ItemInnerSpacing = {6, 4};
    style.WindowMinSize = {8, 8};
    style.WindowRounding = 10;
    style.PopupRounding = 8;
    style.FrameRounding = style.GrabRounding = style.ScrollbarRounding = 5;
    style.ScrollbarSize = 10;
    style.GrabMinSize = 2;
    style.DisabledAlpha = 0.4f;
    style.ScaleAllSizes(static_cast<float>(ui_scale()));
    style.WindowMinSize = ImMax(style.WindowMinSize, ImVec2(1, 1));
    style.WindowBorderSize = style.PopupBorderSize = std::fmax(pixels(1), 1.0f);
}

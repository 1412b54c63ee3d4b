/* Windows, popups, and the placing of widgets in them. */
#include "app/ui/internal.h"

#include <string>

using ui::pixels;

static const double LABEL_WIDTH = 104, TOOLTIP_WIDTH = 300, MAX_POPUP_HEIGHT = 420;

void ui_window_begin(const char *name, const UiWindow *window) {
    ImGuiWindowFlags flags = ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoResize |
                             ImGuiWindowFlags_NoMove | ImGuiWindowFlags_NoNav |
                             ImGuiWindowFlags_AlwaysAutoResize;
    if (window->flags & UI_PASSIVE)
        flags |= ImGuiWindowFlags_NoInputs | ImGuiWindowFlags_NoScrollbar |
                 ImGuiWindowFlags_NoFocusOnAppearing;
    ImVec2 least(pixels(window->size.x), pixels(window->size.y));
    float tallest = window->max_height > 0 ? pixels(window->max_height) : FLT_MAX;
    ImGui::SetNextWindowPos(
        {pixels(window->at.x), pixels(window->at.y)}, ImGuiCond_Always,
        {static_cast<float>(window->pivot.x), static_cast<float>(window->pivot.y)});
    ImGui::SetNextWindowSizeConstraints(
        least, {least.x > 0 ? least.x : FLT_MAX, least.y > 0 ? least.y : tallest});
    if (window->flags & UI_OPAQUE)
        ImGui::SetNextWindowBgAlpha(1);
    ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, window->flags & UI_COMPACT
                                                         ? ImVec2(pixels(7), pixels(6))
                                                         : ImGui::GetStyle().WindowPadding);
    ImGui::Begin(name, nullptr, flags);
    ImGui::PopStyleVar();
    if (window->flags & UI_PASSIVE)
        ImGui::BringWindowToDisplayFront(ImGui::GetCurrentWindow());
    ui::names_push(name);
}

UiRect ui_window_end(void) {
    UiRect rect = ui::rect_of(ImGui::GetWindowPos(), ImGui::GetWindowSize());
    ui::names_pop();
    ImGui::End();
    return rect;
}

void ui_scroll_begin(const char *name, double room_below) {
    ImGui::BeginChild(name, {0, -pixels(room_below)});
}

void ui_scroll_end(void) {
    ImGui::EndChild();
}

void ui_scope_begin(const char *name) {
    ImGui::PushID(name);
    ui::names_push(name);
}

void ui_scope_end(void) {
    ui::names_pop();
    ImGui::PopID();
}

void ui_group_begin(const char *name) {
    ui_scope_begin(name);
    ImGui::BeginGroup();
}

void ui_group_end(void) {
    ImGui::EndGroup();
    ui_scope_end();
}

void ui_disabled_begin(bool disabled) {
    ImGui::BeginDisabled(disabled);
}

void ui_disabled_end(void) {
    ImGui::EndDisabled();
}

void ui_same_line(void) {
    ImGui::SameLine();
}

void ui_same_line_at(double x) {
    ImGui::SameLine(pixels(x));
}

void ui_same_line_right(double width) {
    ImGui::SameLine();
    ImGui::SetCursorPosX(ImGui::GetCursorPosX() +
                         std::fmax(ImGui::GetContentRegionAvail().x - pixels(width), 0.0f));
}

void ui_same_line_if_room(double width) {
    if (ImGui::GetItemRectMax().x + ImGui::GetStyle().ItemSpacing.x + pixels(width) <=
        ImGui::GetCurrentWindow()->WorkRect.Max.x)
        ImGui::SameLine();
}

void ui_space(double height) {
    ImGui::Dummy({0, pixels(height)});
}

UiRect ui_room(void) {
    return ui::rect_of(ImGui::GetCursorScreenPos(), ImGui::GetContentRegionAvail());
}

UiRect ui_last_rect(void) {
    return ui::rect_of(ImGui::GetItemRectMin(), ImGui::GetItemRectSize());
}

bool ui_is_hovered(void) {
    return ImGui::IsItemHovered();
}

void ui_tooltip(const char *text) {
    if (!text || !ImGui::IsItemHovered() || ImGui::IsAnyItemActive())
        return;
    ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {pixels(10), pixels(6)});
    ImVec2 below(ImGui::GetItemRectMax().x, ImGui::GetItemRectMax().y + pixels(10));
    bool low = below.y > ImGui::GetIO().DisplaySize.y - pixels(90),
         left = below.x < pixels(TOOLTIP_WIDTH + 30);
    ImGui::SetNextWindowPos({left ? ImGui::GetItemRectMin().x : below.x,
                             low ? ImGui::GetItemRectMin().y - pixels(6) : below.y},
                            ImGuiCond_Always, {left ? 0.0f : 1.0f, low ? 1.0f : 0.0f});
    ImGui::BeginTooltip();
    ui_text(UI_BODY, UI_TEXT, TOOLTIP_WIDTH, text);
    ImGui::EndTooltip();
    ImGui::PopStyleVar();
}

const char *ui::row_begin(const char *label) {
    static std::string hidden;
    std::string visible(label, ImGui::FindRenderedTextEnd(label));
    if (!visible.empty()) {
        UiRect room = ui_room();
        ui_draw_text(UI_BODY, ui_fade(UI_DIM, ImGui::GetStyle().Alpha),
                     {room.x, room.y + ImGui::GetStyle().FramePadding.y / ui_scale()}, {0, 0},
                     LABEL_WIDTH - 4, visible.c_str());
        ImGui::Dummy({pixels(LABEL_WIDTH), 0});
        ImGui::SameLine(0, 0);
    }
    ImGui::SetNextItemWidth(-FLT_MIN);
    return hidden.assign("##").append(label).c_str();
}

bool ui_combo_begin(const char *label, const char *shown) {
    const char *hidden = ui::row_begin(label);
    UiRect room = ui_room();
    double height = ImGui::GetFrameHeight() / ui_scale(), x = room.x + room.width - 14,
           y = room.y + height / 2;
    const UiPoint arrow[] = {{x - 4, y - 2}, {x, y + 2}, {x + 4, y - 2}};
    ui_draw_path(arrow, 3, false, 1.4, UI_DIM);
    if (ImGui::IsRectVisible({1, ImGui::GetFrameHeight()}))
        ui_name_place(label, {room.x, room.y, room.width, height});
    bool open = ImGui::BeginCombo(hidden, ui::shown(shown),
                                  ImGuiComboFlags_HeightLarge | ImGuiComboFlags_NoArrowButton);
    if (open)
        ui::names_push(label + strspn(label, "#"));
    return open;
}

void ui_combo_end(void) {
    ui::names_pop();
    ImGui::EndCombo();
}

void ui_popup_open(const char *name) {
    ImGui::OpenPopup(name);
}

bool ui_popup_begin(const char *name) {
    ImGui::SetNextWindowSizeConstraints({pixels(220), 0}, {FLT_MAX, pixels(MAX_POPUP_HEIGHT)});
    bool open = ImGui::BeginPopup(name, ImGuiWindowFlags_NoMove);
    if (open)
        ui::names_push(name);
    return open;
}

bool ui_menu_begin(const char *name) {
    ImGui::SetNextWindowPos({ImGui::GetItemRectMin().x, ImGui::GetItemRectMax().y + pixels(12)});
    return ui_popup_begin(name);
}

void ui_popup_end(void) {
    ui::names_pop();
    ImGui::EndPopup();
}

/* Text, buttons, and the widgets that hold a number or a colour. */
#include "app/ui/internal.h"

#include <initializer_list>

using ui::color_vector;
using ui::pixels;

void ui_text(UiFont font, UiColor color, double wrap, const char *text) {
    ImGui::PushFont(ui::font(font));
    ImGui::PushStyleColor(ImGuiCol_Text, color_vector(color));
    ImGui::PushTextWrapPos(wrap > 0 ? ImGui::GetCursorPosX() + pixels(wrap)
                                    : static_cast<float>(wrap));
    ImGui::TextUnformatted(ui::shown(text));
    ImGui::PopTextWrapPos();
    ImGui::PopStyleColor();
    ImGui::PopFont();
}

void ui_heading(const char *text) {
    if (ImGui::GetCursorPosY() > ImGui::GetCursorStartPos().y + ImGui::GetScrollY())
        ui_space(2);
    ui_text(UI_BOLD, UI_ACCENT, 0, text);
}

bool ui_removable_heading(const char *text) {
    const char *cross = "×##remove";
    ImGui::AlignTextToFramePadding();
    ui_text(UI_BOLD, UI_TEXT, -1, text);
    ui_same_line_right(ui_button_width(cross));
    return ui_button(cross, UI_QUIET);
}

bool ui_section(const char *label, bool open_at_first) {
    bool *open = ImGui::GetStateStorage()->GetBoolRef(ImGui::GetID(label), open_at_first);
    UiArea area = ui_area(label, ui_room().width, 22);
    *open ^= area.clicked;
    UiColor color = area.hovered ? UI_BRIGHT : UI_ACCENT;
    double x = area.rect.x + area.rect.width - 14, y = area.rect.y + 12;
    const UiPoint down[] = {{x - 4, y - 2}, {x, y + 2}, {x + 4, y - 2}},
                  right[] = {{x - 2, y - 4}, {x + 2, y}, {x - 2, y + 4}};
    ui_draw_text(UI_BOLD, color, {area.rect.x, y}, {0, 0.5}, area.rect.width, label);
    ui_draw_path(*open ? down : right, 3, false, 1.4, color);
    return *open;
}

bool ui_button(const char *label, UiButtonStyle style) {
    static const struct {
        UiColor text, fill;
        double rest, hovered;
    } styles[] = {{UI_TEXT, 0xffffffff, 0.09, 0.16},
                  {UI_TEXT, 0xffffffff, 0, 0.1},
                  {UI_ACCENT, UI_ACCENT, 0.16, 0.24},
                  {UI_SURFACE, UI_ACCENT, 0.88, 1}};
    ImGui::PushStyleColor(ImGuiCol_Text, color_vector(styles[style].text));
    ImGui::PushStyleColor(ImGuiCol_Button,
                          color_vector(ui_fade(styles[style].fill, styles[style].rest)));
    for (ImGuiCol part : {ImGuiCol_ButtonHovered, ImGuiCol_ButtonActive})
        ImGui::PushStyleColor(part,
                              color_vector(ui_fade(styles[style].fill, styles[style].hovered)));
    bool pressed = ImGui::Button(ui::shown(label));
    ImGui::PopStyleColor(4);
    ui::name_last(label);
    return pressed;
}

double ui_button_width(const char *label) {
    return (ImGui::CalcTextSize(label, nullptr, true).x + 2 * ImGui::GetStyle().FramePadding.x) /
           ui_scale();
}

bool ui_checkbox(const char *label, bool *value) {
    bool changed = ImGui::Checkbox(ui::row_begin(label), value);
    ui::name_last(label);
    return changed;
}

/* The slider is filled up to its value, from 0 if that is in its range. */
static void slider_fill(double value, double low, double high, double opacity) {
    UiRect room = ui_room();
    double from = ImClamp(-low / (high - low), 0.0, 1.0),
           to = ImClamp((value - low) / (high - low), 0.0, 1.0);
    double height = ImGui::GetFrameHeight() / ui_scale(), width = room.width - 3;
    opacity *= ImGui::GetStyle().Alpha;
    ui_draw_rect(
        {room.x + width * std::fmin(from, to), room.y, width * std::fabs(to - from) + 3, height},
        ImGui::GetStyle().FrameRounding / ui_scale(), 0, ui_fade(UI_ACCENT, opacity));
}

bool ui_slider(const char *label, double *value, double low, double high, int decimals) {
    char format[16];
    snprintf(format, sizeof format, "%%.%df", decimals);
    const char *hidden = ui::row_begin(label);
    slider_fill(*value, low, high, 0.3);
    bool changed = ImGui::SliderScalar(hidden, ImGuiDataType_Double, value, &low, &high, format);
    ui::name_last(label);
    return changed;
}

bool ui_number(const char *label, double *value, double step_a_point) {
    bool changed =
        ImGui::DragScalar(ui::row_begin(label), ImGuiDataType_Double, value,
                          static_cast<float>(step_a_point / ui_scale()), nullptr, nullptr, "%.4f");
    ui::name_last(label);
    return changed;
}

/* It is an area and not one of ImGui's sliders, so that no keyboard can type a value into it. */
bool ui_large_slider(const char *label, double *value, double low, double high) {
    const double height = 56, knob = 22, track = 10;
    ui_text(UI_LARGE, UI_BRIGHT, 0, label);
    UiRect rect = ui_area(label, ui_room().width, height).rect;
    double before = *value, left = rect.x + knob, length = rect.width - 2 * knob,
           y = rect.y + height / 2;
    if (ImGui::IsItemActive() && ImGui::IsMousePosValid())
        *value = low + (high - low) * ImClamp((ui_pointer().x - left) / length, 0.0, 1.0);
    double part = ImClamp((*value - low) / (high - low), 0.0, 1.0);
    ui_draw_rect({left, y - track / 2, length, track}, track / 2, 0, 0xffffff30);
    ui_draw_rect({left, y - track / 2, length * part, track}, track / 2, 0, UI_ACCENT);
    ui_draw_circle({left + length * part, y}, knob, 0,
                   ImGui::IsItemActive() ? UI_ACCENT : UI_BRIGHT);
    return *value != before;
}

/* The picker keeps its own colour while it is open, which has more digits than the caller's. */
bool ui_color(const char *label, UiColor *color) {
    static ImVec4 picked;
    ImGui::PushID(ui::row_begin(label));
    bool changed = false;
    if (ImGui::ColorButton("swatch", color_vector(*color),
                           ImGuiColorEditFlags_NoTooltip | ImGuiColorEditFlags_NoDragDrop)) {
        picked = color_vector(*color);
        ImGui::OpenPopup("picker");
    }
    ui::name_last(label);
    if (ImGui::BeginPopup("picker", ImGuiWindowFlags_NoMove)) {
        ImGui::SetNextItemWidth(pixels(210));
        changed = ImGui::ColorPicker3(
            "##picker", &picked.x,
            ImGuiColorEditFlags_NoSidePreview | ImGuiColorEditFlags_NoSmallPreview |
                ImGuiColorEditFlags_DisplayHex | ImGuiColorEditFlags_NoOptions);
        ui::name_last("picker");
        ImGui::EndPopup();
    }
    ImGui::PopID();
    if (changed)
        *color = ui::swapped(ImGui::ColorConvertFloat4ToU32(picked));
    return changed;
}

bool ui_item(const char *label, const char *note, bool chosen) {
    UiRect room = ui_room();
    bool picked = ImGui::Selectable(ui::shown(label), chosen);
    ui::name_last(label);
    if (note)
        ui_draw_text(UI_BODY, UI_DIM, {room.x + room.width, room.y}, {1, 0}, room.width / 2, note);
    return picked;
}

UiArea ui_area(const char *name, double width, double height) {
    bool clicked = ImGui::InvisibleButton(
        name, {std::fmax(pixels(width), 1.0f), std::fmax(pixels(height), 1.0f)});
    ui::name_last(name);
    return {ui_last_rect(), ImGui::IsItemVisible(), ImGui::IsItemHovered(), clicked,
            ImGui::IsItemClicked(ImGuiMouseButton_Right)};
}

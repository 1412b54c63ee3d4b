/* Widgets that hold text. The caller's text is the truth, even while the user types. */
#include "app/ui/internal.h"

#include <algorithm>
#include <string>

using ui::pixels;

namespace {

const size_t MAX_PASTED_BYTES = 1 << 20;

std::string buffer, expected;
ImGuiID expected_id;

/* Replaces the field's own copy when the text has changed by other means, such as an undo. */
int text_follow(ImGuiInputTextCallbackData *data) {
    const char *text = static_cast<const char *>(data->UserData);
    if (data->EventFlag == ImGuiInputTextFlags_CallbackResize) {
        buffer.resize(std::max(static_cast<size_t>(data->BufSize), buffer.size()));
        data->Buf = &buffer[0];
    } else if (expected_id == GImGui->ActiveId && expected != text) {
        int same = 0;
        while (text[same] && text[same] == data->Buf[same])
            same++;
        while (same > 0 && (text[same] & 0xc0) == 0x80)
            same--;
        data->DeleteChars(same, data->BufTextLen - same);
        data->InsertChars(same, text + same);
        data->CursorPos = data->SelectionStart = data->SelectionEnd = same;
    }
    return 0;
}

const ImGuiInputTextFlags FLAGS = ImGuiInputTextFlags_CallbackResize |
                                  ImGuiInputTextFlags_CallbackAlways |
                                  ImGuiInputTextFlags_NoUndoRedo;

char *buffer_fill(const char *text) {
    buffer.assign(ui::shown(text)).push_back('\0');
    return &buffer[0];
}

const char *buffer_result(const char *label, const char *text) {
    ui::name_last(label);
    if (ImGui::IsItemActive()) {
        expected = buffer.c_str(); // NOLINT(readability-redundant-string-cstr): it is padded
        expected_id = GImGui->ActiveId;
    } else if (ImGui::IsItemDeactivated()) {
        expected_id = 0;
    }
    return strcmp(buffer.c_str(), text) != 0 &&
                   strlen(buffer.c_str()) < strlen(text) + MAX_PASTED_BYTES
               ? buffer.c_str()
               : nullptr;
}

void lines_mark(const ImGuiWindow *area, double gutter_right, const char *text, int line,
                int column) {
    double height = ImGui::GetFontSize() / ui_scale();
    UiRect frame = ui::rect_of(area->Pos, area->Size);
    const ImGuiInputTextState *state = &GImGui->InputTextState;
    ImVec2 padding = ImGui::GetStyle().FramePadding;
#if IMGUI_VERSION_NUM >= 19120
    float slid = ImGui::IsItemActive() ? state->Scroll.x : 0;
#else
    float slid = ImGui::IsItemActive() ? state->ScrollX : 0;
#endif
    UiRect origin =
        ui::rect_of({area->Pos.x + padding.x - slid, area->Pos.y + padding.y - area->Scroll.y}, {});
    ImGui::PushClipRect({0, area->Pos.y}, area->Rect().Max, true);
    int count = 1 + static_cast<int>(std::count(text, text + strlen(text), '\n'));
    for (int i = static_cast<int>((frame.y - origin.y + padding.y) / height);
         i <= count && origin.y + (i - 1) * height < frame.y + frame.height; i++)
        if (i > 0)
            ui_draw_text(UI_MONO, i == line ? UI_ALARM : ui_fade(UI_DIM, 0.55),
                         {gutter_right, origin.y + (i - 1) * height}, {1, 0}, 100,
                         std::to_string(i).c_str());
    double advance = ui_text_width(UI_MONO, "0"), top = origin.y + (line - 1) * height;
    if (line > 0) {
        ui_draw_rect({frame.x, top, frame.width, height}, 0, 0, ui_fade(UI_ALARM, 0.14));
        ui_draw_rect({origin.x + (column - 1) * advance, top, advance, height}, 2, 0,
                     ui_fade(UI_ALARM, 0.55));
    }
    ImGui::PopClipRect();
}

} // namespace

const char *ui_field(const char *label, const char *text, UiField *field) {
    const char *hidden = ui::row_begin(label);
    if (field->focus)
        ImGui::SetKeyboardFocusHere();
    char *bytes = buffer_fill(text);
    field->entered = ImGui::InputTextWithHint(
        hidden, ui::shown(field->hint ? field->hint : ""), bytes, buffer.size(),
        FLAGS | ImGuiInputTextFlags_EnterReturnsTrue, text_follow, const_cast<char *>(text));
    return buffer_result(label, text);
}

const char *ui_text_area(const char *label, const char *text, double height, int line, int column) {
    const double gutter = 30, left = ui_room().x;
    ImGui::PushFont(ui::font(UI_MONO));
    ImGui::Indent(pixels(gutter));
    char *bytes = buffer_fill(text);
    ImGui::InputTextMultiline(label, bytes, buffer.size(), {-FLT_MIN, pixels(height)},
                              FLAGS | ImGuiInputTextFlags_AllowTabInput, text_follow,
                              const_cast<char *>(text));
    const ImVector<ImGuiWindow *> &children = ImGui::GetCurrentWindow()->DC.ChildWindows;
    if (!children.empty())
        lines_mark(children.back(), left + gutter - 6, buffer.c_str(), line, column);
    ImGui::Unindent(pixels(gutter));
    ImGui::PopFont();
    return buffer_result(label, text);
}

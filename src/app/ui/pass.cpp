/* A pass: its input, and the triangles and names that come of it. This file has all that differs
 * between versions of ImGui. */
#include "app/ui/internal.h"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

#include <string>
#include <vector>

namespace {

/* All that fields use. */
const struct {
    int glfw;
    decltype(ImGuiKey_Tab) imgui;
} KEYS[] = {
    {GLFW_KEY_TAB, ImGuiKey_Tab},
    {GLFW_KEY_LEFT, ImGuiKey_LeftArrow},
    {GLFW_KEY_RIGHT, ImGuiKey_RightArrow},
    {GLFW_KEY_UP, ImGuiKey_UpArrow},
    {GLFW_KEY_DOWN, ImGuiKey_DownArrow},
    {GLFW_KEY_PAGE_UP, ImGuiKey_PageUp},
    {GLFW_KEY_PAGE_DOWN, ImGuiKey_PageDown},
    {GLFW_KEY_HOME, ImGuiKey_Home},
    {GLFW_KEY_END, ImGuiKey_End},
    {GLFW_KEY_INSERT, ImGuiKey_Insert},
    {GLFW_KEY_DELETE, ImGuiKey_Delete},
    {GLFW_KEY_BACKSPACE, ImGuiKey_Backspace},
    {GLFW_KEY_ENTER, ImGuiKey_Enter},
    {GLFW_KEY_A, ImGuiKey_A},
    {GLFW_KEY_C, ImGuiKey_C},
    {GLFW_KEY_V, ImGuiKey_V},
    {GLFW_KEY_X, ImGuiKey_X},
};

double scale = 1, last_seconds;
bool had_keys;
UiOutput output;
std::vector<UiVertex> vertices;
std::vector<UiBatch> batches;
std::string widgets, prefix;
std::vector<size_t> prefix_lengths;

template <typename Context> const char *clipboard_get(Context *) {
    const char *text = glfwGetClipboardString(nullptr);
    return text ? text : "";
}

template <typename Context> void clipboard_set(Context *, const char *text) {
    glfwSetClipboardString(nullptr, text);
}

void keys_feed(ImGuiIO &io, int key, int modifiers) {
    key = key == GLFW_KEY_KP_ENTER ? GLFW_KEY_ENTER : key;
#if IMGUI_VERSION_NUM >= 18900
    io.AddKeyEvent(ImGuiMod_Ctrl, modifiers & GLFW_MOD_CONTROL);
    io.AddKeyEvent(ImGuiMod_Shift, modifiers & GLFW_MOD_SHIFT);
    io.AddKeyEvent(ImGuiMod_Alt, modifiers & GLFW_MOD_ALT);
    for (const auto &entry : KEYS)
        io.AddKeyEvent(entry.imgui, entry.glfw == key);
#else
    io.KeyCtrl = modifiers & GLFW_MOD_CONTROL;
    io.KeyShift = modifiers & GLFW_MOD_SHIFT;
    io.KeyAlt = modifiers & GLFW_MOD_ALT;
    for (const auto &entry : KEYS) {
        io.KeyMap[entry.imgui] = entry.glfw;
        io.KeysDown[entry.glfw] = entry.glfw == key;
    }
#endif
}

void pointer_feed(ImGuiIO &io, const UiInput *input) {
    ImVec2 at = input->has_pointer ? ImVec2(static_cast<float>(input->pointer[0]),
                                            static_cast<float>(input->pointer[1]))
                                   : ImVec2(-FLT_MAX, -FLT_MAX);
#if IMGUI_VERSION_NUM >= 18900
    io.AddMousePosEvent(at.x, at.y);
    for (int i = 0; i < 3; i++)
        io.AddMouseButtonEvent(i, input->buttons[i]);
    io.AddMouseWheelEvent(0, static_cast<float>(input->wheel));
#else
    io.MousePos = at;
    for (int i = 0; i < 3; i++)
        io.MouseDown[i] = input->buttons[i];
    io.MouseWheel = static_cast<float>(input->wheel);
#endif
}

bool field_is_active() {
    return GImGui->ActiveId && GImGui->ActiveId == GImGui->InputTextState.ID;
}

/* Rounded up, because plain shapes sample the first of the atlas's two by two white pixels. */
uint16_t coordinate_pack(float coordinate) {
    return static_cast<uint16_t>(std::ceil(ImSaturate(coordinate) * UINT16_MAX));
}

void command_add(const ImDrawList *list, const ImDrawCmd &command) {
    const ImVec4 &clip = command.ClipRect;
    UiBatch batch = {static_cast<int>(vertices.size()),
                     static_cast<int>(command.ElemCount),
                     {static_cast<int>(clip.x), static_cast<int>(clip.y), static_cast<int>(clip.z),
                      static_cast<int>(clip.w)},
                     nullptr};
    memcpy(&batch.image, &command.TextureId, sizeof batch.image);
    if (!batch.count || clip.z <= clip.x || clip.w <= clip.y)
        return;
    batches.push_back(batch);
    const ImDrawIdx *indices = list->IdxBuffer.Data + command.IdxOffset;
    for (int i = 0; i < batch.count; i++) {
        const ImDrawVert &vertex = list->VtxBuffer.Data[command.VtxOffset + indices[i]];
        vertices.push_back({vertex.pos.x, vertex.pos.y, coordinate_pack(vertex.uv.x),
                            coordinate_pack(vertex.uv.y), vertex.col});
    }
}

} // namespace

bool ui_open(void) {
    IMGUI_CHECKVERSION();
    ImGui::CreateContext();
    ImGuiIO &io = ImGui::GetIO();
    io.IniFilename = nullptr;
    io.ConfigInputTextCursorBlink = false; /* so that a window at rest needs no frames */
    io.BackendFlags |= ImGuiBackendFlags_RendererHasVtxOffset;
#if IMGUI_VERSION_NUM >= 19110
    ImGui::GetPlatformIO().Platform_GetClipboardTextFn = clipboard_get;
    ImGui::GetPlatformIO().Platform_SetClipboardTextFn = clipboard_set;
#else
    io.GetClipboardTextFn = clipboard_get;
    io.SetClipboardTextFn = clipboard_set;
#endif
#if IMGUI_VERSION_NUM >= 18900
    io.ConfigInputTrickleEventQueue = false;
#endif
    output = {};
    scale = 1;
    ui::theme_apply();
    return ui::fonts_open();
}

void ui_close(void) {
    ImGui::DestroyContext();
    ui::fonts_close();
}

/* Esc leaves a field or closes a popup. ImGui itself would take back what was typed. */
void ui_begin(const UiInput *input) {
    ImGuiIO &io = ImGui::GetIO();
    if (scale != input->scale) {
        scale = input->scale;
        ui::theme_apply();
    }
    ui::fonts_update(&output);
    io.DisplaySize = {static_cast<float>(input->width), static_cast<float>(input->height)};
    io.DeltaTime = static_cast<float>(ImClamp(input->seconds - last_seconds, 1e-5, 1.0));
    last_seconds = input->seconds;
    bool typing = field_is_active();
    int popups = GImGui->OpenPopupStack.Size;
    had_keys = typing || popups;
    keys_feed(io, typing ? input->key : 0, input->modifiers);
    pointer_feed(io, input);
    if (input->character && typing)
        io.AddInputCharacter(input->character);
    ImGui::NewFrame();
    if (input->key == GLFW_KEY_ESCAPE && typing)
        ImGui::ClearActiveID();
    if (input->key == GLFW_KEY_ESCAPE && popups)
        ImGui::ClosePopupToLevel(popups - 1, true);
    widgets.clear();
}

UiOutput ui_end(void) {
    ImGui::Render();
    const ImDrawData *data = ImGui::GetDrawData();
    vertices.clear();
    batches.clear();
    for (int i = 0; i < data->CmdListsCount; i++)
        for (const ImDrawCmd &command : data->CmdLists[i]->CmdBuffer)
            command_add(data->CmdLists[i], command);
    output.vertices = vertices.data();
    output.vertex_count = static_cast<int>(vertices.size());
    output.batches = batches.data();
    output.batch_count = static_cast<int>(batches.size());
    output.widgets = widgets.c_str();
    return output;
}

double ui_scale(void) {
    return scale;
}

UiPoint ui_size(void) {
    return {ImGui::GetIO().DisplaySize.x / scale, ImGui::GetIO().DisplaySize.y / scale};
}

UiPoint ui_pointer(void) {
    return {std::fmax(ImGui::GetIO().MousePos.x / scale, -1e6),
            std::fmax(ImGui::GetIO().MousePos.y / scale, -1e6)};
}

bool ui_has_pointer(void) {
    return ImGui::GetIO().WantCaptureMouse;
}

bool ui_has_keys(void) {
    return had_keys;
}

bool ui_is_busy(void) {
    return ImGui::IsAnyItemActive();
}

bool ui_control_is_down(void) {
    return ImGui::GetIO().KeyCtrl;
}

void ui::names_push(const char *name) {
    prefix_lengths.push_back(prefix.size());
    prefix.append(name).append("/");
}

void ui::names_pop() {
    prefix.resize(prefix_lengths.back());
    prefix_lengths.pop_back();
}

void ui_name_place(const char *name, UiRect rect) {
    const char *hidden = strstr(name, "##");
    char place[96];
    snprintf(place, sizeof place, "%.0f %.0f %.0f %.0f ", scale * (rect.x + rect.width / 2),
             scale * (rect.y + rect.height / 2), scale * rect.width, scale * rect.height);
    widgets.append(place)
        .append(prefix)
        .append(hidden ? hidden + strspn(hidden, "#") : name)
        .append("\n");
}

void ui::name_last(const char *label) {
    const ImGuiWindow *window = GImGui->CurrentWindow;
    if (!window->Hidden && window->ClipRect.Contains(GImGui->LastItemData.Rect.GetCenter()))
        ui_name_place(label, ui_last_rect());
}

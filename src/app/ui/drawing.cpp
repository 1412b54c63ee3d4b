/* Shapes, images and single lines of text at any place. */
#include "app/ui/internal.h"

#include <algorithm>
#include <string>
#include <vector>

using ui::pixels;
using ui::position;
using ui::swapped;

static ImDrawList *draw_list() {
    return GImGui->CurrentWindow->IsFallbackWindow ? ImGui::GetBackgroundDrawList()
                                                   : ImGui::GetWindowDrawList();
}

static float length(double points) {
    return static_cast<float>(points * ui_scale());
}

static ImRect rect_pixels(UiRect rect) {
    return {pixels(rect.x), pixels(rect.y), pixels(rect.x + rect.width),
            pixels(rect.y + rect.height)};
}

void ui_draw_rect(UiRect rect, double radius, double line, UiColor color) {
    ImRect box = rect_pixels(rect);
    if (line > 0)
        draw_list()->AddRect(box.Min, box.Max, swapped(color), length(radius), 0, length(line));
    else
        draw_list()->AddRectFilled(box.Min, box.Max, swapped(color), length(radius));
}

void ui_draw_circle(UiPoint center, double radius, double line, UiColor color) {
    if (line > 0)
        draw_list()->AddCircle(position(center), length(radius), swapped(color), 0, length(line));
    else
        draw_list()->AddCircleFilled(position(center), length(radius), swapped(color));
}

/* ImGui smooths a filled edge outward only if the corners run clockwise. */
void ui_draw_path(const UiPoint *points, int count, bool closed, double line, UiColor color) {
    std::vector<ImVec2> corners;
    double area = 0;
    for (int i = 0; i < count; i++) {
        corners.push_back(position(points[i]));
        area += points[i].x * points[(i + 1) % count].y - points[i].y * points[(i + 1) % count].x;
    }
    if (area < 0)
        std::reverse(corners.begin(), corners.end());
    if (line > 0)
        draw_list()->AddPolyline(corners.data(), count, swapped(color),
                                 closed ? ImDrawFlags_Closed : 0, length(line));
    else
        draw_list()->AddConvexPolyFilled(corners.data(), count, swapped(color));
}

void ui_draw_gradient(UiRect rect, const UiColor *colors, int count) {
    double width = rect.width / (count - 1);
    for (int i = 0; i + 1 < count; i++) {
        ImRect box = rect_pixels({rect.x + i * width, rect.y, width, rect.height});
        ImU32 left = swapped(colors[i]), right = swapped(colors[i + 1]);
        draw_list()->AddRectFilledMultiColor(box.Min, box.Max, left, right, right, left);
    }
}

void ui_draw_image(UiRect rect, double radius, void *image) {
    ImRect box = rect_pixels(rect);
    ImTextureID texture = {}; /* a pointer or an integer, by the version */
    memcpy(&texture, &image, sizeof image);
    draw_list()->AddImageRounded(texture, box.Min, box.Max, {0, 1}, {1, 0}, IM_COL32_WHITE,
                                 length(radius));
}

static ImVec2 text_size(UiFont font, const char *text, double max_width = 1e9,
                        const char **rest = nullptr) {
    return ui::font(font)->CalcTextSizeA(ui::font(font)->FontSize, length(max_width), 0, text,
                                         nullptr, rest);
}

double ui_text_width(UiFont font, const char *text) {
    return text_size(font, ui::shown(text)).x / ui_scale();
}

void ui_draw_text(UiFont font, UiColor color, UiPoint at, UiPoint pivot, double max_width,
                  const char *text) {
    std::string line(text, strcspn(text, "\n"));
    if (ui_text_width(font, line.c_str()) > max_width + 0.5) {
        const char *rest;
        text_size(font, line.c_str(), max_width - ui_text_width(font, "…"), &rest);
        line.resize(static_cast<size_t>(rest - line.c_str()));
        line += "…";
    }
    UiRect size = ui::rect_of({}, text_size(font, line.c_str()));
    draw_list()->AddText(
        ui::font(font), ui::font(font)->FontSize,
        {pixels(at.x - pivot.x * size.width), pixels(at.y - pivot.y * size.height)}, swapped(color),
        line.c_str());
}

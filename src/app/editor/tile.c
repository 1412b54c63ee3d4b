#include "app/editor/tile.h"

static const double TITLE_HEIGHT = 26, RADIUS = 7;

UiArea tile_describe(const char *name, Thumbnail *thumbnail, UiPoint size, const char *title,
                     bool chosen) {
    UiArea area = ui_area(name, size.x, size.y + (title ? TITLE_HEIGHT : 0));
    UiRect picture = {area.rect.x, area.rect.y, size.x, size.y};
    UiPoint middle = {picture.x + size.x / 2, picture.y + size.y / 2};
    if (!area.visible)
        return area;
    ui_draw_rect(picture, RADIUS, 0, 0xffffff0c);
    if (thumbnail->state == THUMBNAIL_READY)
        ui_draw_image(picture, RADIUS, &thumbnail->picture);
    else
        ui_draw_text(UI_SMALL, UI_DIM, middle, (UiPoint){0.5, 0.5}, size.x,
                     thumbnail->state == THUMBNAIL_FAILED ? "No picture" : "…");
    bool lit = area.hovered || chosen;
    ui_draw_rect(picture, RADIUS, lit ? 2 : 1, lit ? UI_ACCENT : 0xffffff14);
    if (title)
        ui_draw_text(UI_BODY, lit ? UI_BRIGHT : UI_DIM, (UiPoint){middle.x, picture.y + size.y + 4},
                     (UiPoint){0.5, 0}, size.x, title);
    return area;
}

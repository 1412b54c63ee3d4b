#include "app/show/sliders.h"

#include "app/ui/ui.h"

static const double MARGIN = 28, WIDTH = 400;

Parameter sliders_describe(const ShowItem *show_item) {
    const PlaylistItem *item = show_item->item;
    Parameter moved = {0};
    if (!item->slider_count)
        return moved;
    UiPoint size = ui_size();
    ui_window_begin("sliders", &(UiWindow){{size.x - MARGIN, size.y - MARGIN},
                                           {1, 1},
                                           {double_min(WIDTH, size.x / 2)},
                                           size.y - 2 * MARGIN});
    for (int i = 0; i < item->slider_count; i++) {
        const PlaylistSlider *slider = &item->sliders[i];
        const Parameter *let = model_find_let(&show_item->document->input.model, slider->let.name);
        double value = let ? let->value : 0;
        ui_group_begin(slider->let.name);
        if (let && ui_large_slider(slider->label, &value, show_item->ranges[i][0],
                                   show_item->ranges[i][1]))
            moved = (Parameter){slider->let.name, value};
        ui_group_end();
    }
    ui_window_end();
    return moved;
}

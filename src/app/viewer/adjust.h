/* Keys that change a setting or a `let` of the model on show. A step is 1 or -1. */
#pragma once

#include "app/viewer/viewer.h"

static inline int index_step(int index, int step, int count) {
    return ((index + step) % count + count) % count;
}

void setting_step(Viewer *viewer, SettingId id, int step);
void iterate_step(Viewer *viewer, int step);

/* A step of 0 puts the plane through the target, or takes it away. */
void slice_move(Viewer *viewer, int step);

void let_choose(Viewer *viewer, int step);
void let_change(Viewer *viewer, double steps);

/* The widths and colours of an L-system's marks. */
#pragma once

#include "kinds/lsystem/scene.h"
#include "lines_layouts.h"

/* `solid` is for lit tubes, which keep their width in the model however near they come. */
LineStyle line_style_make(const Scene *scene, const RenderRequest *request, bool solid);

/* The linear colour of each of the KEY_COLORS numbers. */
void line_colors_fill(const Scene *scene, Float4 *colors);

/* The number of the plain shade of a mark's colour index, or LINE_BY_TONE. */
int line_color(const Scene *scene, int index);

/* A facet's colour, tone and rank, in a mark whose corners are left for the caller to fill in. */
LineMark line_facet_mark(const Scene *scene, const Facet *facet, bool solid);

/* A point in the shaders' camera space, where a flat view lies at z = 1. */
static inline Vec3 view_lift(const View *view, Vec3 point) {
    return vec(point.x, point.y, view->camera.perspective ? point.z : 1);
}

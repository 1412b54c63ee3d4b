/* A drawing that stays on the device, in the model's coordinates. Shaders transform, grow, cull and
 * split its marks, so a frame costs the host a few dispatches whatever the view. */
#pragma once

#include "kinds/lsystem/batch.h"

typedef struct {
    Resource buffer;
    int count;
} ResidentMarks;

/* Zero is a drawing that has not been uploaded yet. */
typedef struct {
    bool uploaded;
    ResidentMarks strokes, facets;
    Resource transformed, counts, queue; /* see shaders/lines_transform.comp */
} ResidentDrawing;

/* Whether the drawing has few enough marks, and floats can place them in this view. */
bool resident_suits(const RenderContext *context, const View *view, bool solid);

/* Draws into a batch's pixels after line_batch_begin, for a view that suits. The first call walks
 * the drawing and uploads it. */
void resident_draw(ResidentDrawing *resident, LineBatch *batch, const Scene *scene,
                   const View *view);

void resident_free(ResidentDrawing *resident);

extern const Program resident_programs[];

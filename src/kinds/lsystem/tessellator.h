/* Walks a drawing, and turns what a view shows of it into records that are small on the screen:
 * large marks are halved in doubles until floats can place them and one invocation can fill them.
 */
#pragma once

#include "kinds/lsystem/batch.h"

/* Adds to a batch after line_batch_begin. A draft gives up after a fraction of a second. Returns
 * whether anything may be in view. */
bool tessellate_drawing(LineBatch *batch, const RenderContext *context,
                        const RenderRequest *request);

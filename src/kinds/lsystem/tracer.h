/* Walks a drawing, and turns what a view shows of it into records that are small on the screen:
 * large marks are halved in doubles until floats can place them and one invocation can fill them.
 */
#pragma once

#include "kinds/lsystem/batch.h"

/* Adds to a batch that has been aimed. A draft gives up after a fraction of a second. Returns
 * whether anything may be in view. */
bool tracer_run(Batch *batch, const RenderContext *context, const RenderRequest *request);

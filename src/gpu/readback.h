/* Reading a buffer without waiting for the device: start a copy now, and take it when it is there.
 */
#pragma once

#include "gpu/resource.h"

/* Zero is one with no copy under way. */
typedef struct {
    GLuint buffer;
    Fence fence; /* set while a copy is under way */
    size_t bytes;
} Readback;

/* Copies the buffer's first bytes as all queued work will leave them. An earlier copy that has not
 * been taken is dropped. */
void readback_start(Gpu *gpu, Readback *readback, Resource *buffer, size_t bytes);

static inline bool readback_is_pending(const Readback *readback) {
    return readback->fence.sync;
}

/* Fills `data` and ends the copy. In a live frame it is false if the copy is not there yet; at
 * other times it waits. It is also false if none is under way. A software renderer's is there at
 * once. */
bool readback_take(Gpu *gpu, Readback *readback, void *data);
/* Drops the copy that is under way, if any. */
void readback_cancel(Readback *readback);
void readback_free(Readback *readback);

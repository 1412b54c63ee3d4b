#include "gpu/readback.h"

void readback_cancel(Readback *readback) {
    fence_clear(&readback->fence);
}

void readback_start(Gpu *gpu, Readback *readback, Resource *buffer, size_t bytes) {
    readback_cancel(readback);
    if (gpu->failed)
        return;
    if (!readback->buffer)
        glGenBuffers(1, &readback->buffer);
    resource_await(gpu, buffer, GL_BUFFER_UPDATE_BARRIER_BIT, false);
    glBindBuffer(GL_COPY_READ_BUFFER, buffer->buffer);
    glBindBuffer(GL_COPY_WRITE_BUFFER, readback->buffer);
    if (bytes != readback->bytes)
        glBufferData(GL_COPY_WRITE_BUFFER, (GLsizeiptr)bytes, NULL, GL_STREAM_READ);
    readback->bytes = bytes;
    glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_COPY_WRITE_BUFFER, 0, 0, (GLsizeiptr)bytes);
    fence_set(&readback->fence, gpu);
}

bool readback_take(Gpu *gpu, Readback *readback, void *data) {
    if (!readback_is_pending(readback) || gpu->failed ||
        (gpu_is_live(gpu) && !fence_has_passed(&readback->fence, gpu)))
        return false;
    readback_cancel(readback);
    glBindBuffer(GL_COPY_READ_BUFFER, readback->buffer);
    glGetBufferSubData(GL_COPY_READ_BUFFER, 0, (GLsizeiptr)readback->bytes, data);
    return true;
}

void readback_free(Readback *readback) {
    readback_cancel(readback);
    glDeleteBuffers(1, &readback->buffer);
    *readback = (Readback){0};
}

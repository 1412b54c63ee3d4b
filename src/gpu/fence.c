#include "gpu/fence.h"

#include "gpu/gpu.h"

void fence_set(Fence *fence, const Gpu *gpu) {
    fence_clear(fence);
    *fence = (Fence){glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0), gpu->waits};
}

void fence_clear(Fence *fence) {
    glDeleteSync(fence->sync);
    *fence = (Fence){0};
}

/* The driver need not be asked after a wait for all work. With no device behind it, it would also
 * give the wrong answer. */
bool fence_has_passed(const Fence *fence, const Gpu *gpu) {
    return gpu->waits > fence->waits ||
           glClientWaitSync(fence->sync, GL_SYNC_FLUSH_COMMANDS_BIT, 0) != GL_TIMEOUT_EXPIRED;
}

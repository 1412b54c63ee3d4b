/* A point in the device's work, which the host can ask about without waiting. */
#pragma once

#include <glad/gl.h>
#include <stdbool.h>
#include <stdint.h>

struct Gpu;

/* Zero is no fence. */
typedef struct {
    GLsync sync;
    uint64_t waits; /* the Gpu's count of them when it was set */
} Fence;

/* Puts the fence after all work so far. */
void fence_set(Fence *fence, const struct Gpu *gpu);
void fence_clear(Fence *fence);

/* Whether all work before a fence that is set is done. */
bool fence_has_passed(const Fence *fence, const struct Gpu *gpu);

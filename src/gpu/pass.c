#include "gpu/pass.h"

#include "base/vector.h"
#include "gpu/audit.h"
#include "layouts.h"

bool pass_bind(Gpu *gpu, const Pass *pass) {
    GLuint program = gpu_program(gpu, pass->program);
    if (program && gpu->audited)
        audit_pass(gpu, pass, program);
    for (int slot = 0; slot < PASS_SLOTS; slot++)
        if (pass->storage[slot])
            buffer_fits(gpu, pass->storage[slot]->bytes, gpu->limits.storage_bytes);
    if (gpu->failed)
        return false;
    glUseProgram(program);
    if (pass->parameters) {
        glBindBuffer(GL_UNIFORM_BUFFER, gpu->parameters);
        glBufferData(GL_UNIFORM_BUFFER, (GLsizeiptr)pass->parameter_bytes, pass->parameters,
                     GL_STREAM_DRAW);
        glBindBufferBase(GL_UNIFORM_BUFFER, 0, gpu->parameters);
    }
    for (GLuint slot = 0; slot < PASS_SLOTS; slot++) {
        const Resource *texture = pass->textures[slot], *storage = pass->storage[slot];
        bool writes = pass->images[slot];
        const Resource *image = writes ? pass->images[slot] : pass->loads[slot];
        if (texture) {
            resource_await(gpu, texture, GL_TEXTURE_FETCH_BARRIER_BIT, false);
            glActiveTexture(GL_TEXTURE0 + slot);
            glBindTexture(texture->buffer ? GL_TEXTURE_BUFFER : GL_TEXTURE_2D, texture->texture);
        }
        if (storage) {
            resource_await(gpu, storage, GL_SHADER_STORAGE_BARRIER_BIT, true);
            glBindBufferBase(GL_SHADER_STORAGE_BUFFER, slot, storage->buffer);
        }
        if (image) {
            resource_await(gpu, image, GL_SHADER_IMAGE_ACCESS_BARRIER_BIT, writes);
            glBindImageTexture(slot, image->texture, 0, GL_FALSE, 0,
                               writes ? GL_READ_WRITE : GL_READ_ONLY, image->format);
        }
    }
    uint64_t now = ++gpu->passes;
    for (int slot = 0; slot < PASS_SLOTS; slot++) {
        if (pass->textures[slot])
            pass->textures[slot]->used = now;
        if (pass->loads[slot])
            pass->loads[slot]->used = now;
        if (pass->storage[slot])
            pass->storage[slot]->used = pass->storage[slot]->written = now;
        if (pass->images[slot])
            pass->images[slot]->used = pass->images[slot]->written = now;
    }
    return true;
}

static void grid_dispatch(Gpu *gpu, const Pass *pass, int groups_x, int groups_y, int groups_z) {
    if (groups_x <= 0 || groups_y <= 0 || !pass_bind(gpu, pass))
        return;
    Profile *profile = &gpu->profile;
    profile_charge(profile, &profile->host);
    timer_begin_work(gpu->timer);
    glDispatchCompute((GLuint)groups_x, (GLuint)groups_y, (GLuint)groups_z);
    timer_end_work(gpu->timer);
    profile_charge_pass(profile, pass->program);
}

void pass_dispatch(Gpu *gpu, const Pass *pass, int groups_x, int groups_y) {
    grid_dispatch(gpu, pass, groups_x, groups_y, 1);
}

void pass_dispatch_indirect(Gpu *gpu, const Pass *pass, Resource *counts, size_t offset) {
    resource_await(gpu, counts, GL_COMMAND_BARRIER_BIT, false);
    if (!pass_bind(gpu, pass))
        return;
    counts->used = gpu->passes;
    Profile *profile = &gpu->profile;
    profile_charge(profile, &profile->host);
    glBindBuffer(GL_DISPATCH_INDIRECT_BUFFER, counts->buffer);
    timer_begin_work(gpu->timer);
    glDispatchComputeIndirect((GLintptr)offset);
    timer_end_work(gpu->timer);
    profile_charge_pass(profile, pass->program);
}

void pass_cover(Gpu *gpu, const Pass *pass, int width, int height) {
    pass_dispatch(gpu, pass, int_ceil_divide(width, GROUP_WIDTH),
                  int_ceil_divide(height, GROUP_HEIGHT));
}

enum { INTERLEAVE = 8 };

/* The cost of a list's groups drifts along it, so equal stretches would leave threads idle. Each
 * thread gets one layer of the grid, and the layers take turns through the list. */
void pass_run(Gpu *gpu, const Pass *pass, int *first, int end) {
    while (*first < end) {
        int threads = gpu->threads, left = end - *first;
        int turns = threads > 1 && left >= INTERLEAVE * threads ? INTERLEAVE : 1;
        int layers = turns > 1 ? threads : 1, run = int_min(left / turns / layers, PASS_MAX_GROUPS);
        grid_dispatch(gpu, pass, run, turns, layers);
        *first += run * turns * layers;
    }
}

/* Groups differ widely in cost, and a slice of cheap ones says little about the next. */
enum { MAX_SLICE = 16384 };

void pass_slice(Gpu *gpu, const Pass *pass, int *first, int groups, Slicer *slicer) {
    gpu_program(gpu, pass->program); /* compiling must not count as the first slice's time */
    slicer_begin(slicer);
    for (*first = 0; *first < groups && !gpu->failed;) {
        slicer->amount = clamp(slicer->amount, 16, MAX_SLICE);
        int whole = INTERLEAVE * gpu->threads;
        int count = int_min(int_ceil_divide((int)slicer->amount, whole) * whole, groups - *first);
        pass_run(gpu, pass, first, *first + count);
        if (*first < groups)
            slicer_pace(slicer, gpu, count);
    }
}

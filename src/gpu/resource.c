#include "gpu/resource.h"

#include "gpu/audit.h"

enum { STAGING_BYTES = 4 << 20 };

void resource_await(Gpu *gpu, const Resource *resource, GLbitfield barrier, bool writing) {
    uint64_t *issued = &gpu->barriers[__builtin_ctz(barrier)];
    if ((writing ? resource->used : resource->written) > *issued) {
        glMemoryBarrier(barrier);
        *issued = gpu->passes;
    }
}

void resource_lend(Gpu *gpu, Resource *image) {
    resource_await(gpu, image, GL_TEXTURE_FETCH_BARRIER_BIT, false);
    resource_await(gpu, image, GL_FRAMEBUFFER_BARRIER_BIT, false);
    resource_await(gpu, image, GL_TEXTURE_UPDATE_BARRIER_BIT, false);
    image->used = ++gpu->passes;
}

static void resource_delete(const Resource *resource) {
    if (resource->texture)
        glDeleteTextures(1, &resource->texture);
    if (resource->buffer)
        glDeleteBuffers(1, &resource->buffer);
}

void resource_free(Resource *resource) {
    if (resource->gpu && resource->gpu->pool)
        ARRAY_PUSH(resource->gpu->pool->spares, *resource);
    else
        resource_delete(resource);
    *resource = (Resource){0};
}

void resource_pool_free(ResourcePool *pool) {
    for (int i = 0; i < pool->spares.count; i++)
        resource_delete(&pool->spares.items[i]);
    ARRAY_FREE(pool->spares);
}

static void spare_move(ResourcePool *pool, Resource *spare, Resource *resource) {
    Resource taken = *spare;
    *spare = pool->spares.items[--pool->spares.count];
    resource_free(resource);
    *resource = taken;
}

bool resource_reclaim(Gpu *gpu, Resource *resource, uint64_t content) {
    ResourcePool *pool = gpu->pool;
    for (int i = 0; pool && i < pool->spares.count; i++) {
        if (pool->spares.items[i].content == content) {
            spare_move(pool, &pool->spares.items[i], resource);
            return true;
        }
    }
    return false;
}

/* Replaces the resource by the smallest spare that is like `wanted`. A buffer may be up to twice as
 * large. */
static bool spare_take(Gpu *gpu, Resource *resource, Resource wanted) {
    ResourcePool *pool = gpu->pool;
    Resource *best = NULL;
    for (int i = 0; pool && i < pool->spares.count; i++) {
        Resource *spare = &pool->spares.items[i];
        if (spare->format == wanted.format && spare->width == wanted.width &&
            spare->height == wanted.height && spare->bytes >= wanted.bytes &&
            spare->bytes <= 2 * wanted.bytes && (!best || spare->bytes < best->bytes))
            best = spare;
    }
    if (!best)
        return false;
    spare_move(pool, best, resource);
    resource->content = 0;
    if (gpu->audited)
        audit_poison(gpu, resource);
    return true;
}

bool buffer_fits(Gpu *gpu, size_t bytes, int64_t limit) {
    if ((int64_t)bytes <= limit)
        return true;
    Error failure;
    error_format(&failure, "a buffer of %zu bytes is past the limit of %lld on the device '%s'",
                 bytes, (long long)limit, gpu->renderer);
    gpu_fail(gpu, &failure);
    return false;
}

/* The usage is STATIC however often a store is replaced: drivers take the others as permission to
 * keep it in the host's memory, where each fetch and atomic would cross the bus. */
static void buffer_store(Gpu *gpu, Resource *buffer, GLenum format, const void *data,
                         size_t bytes) {
    int64_t texel = format == GL_R8UI                           ? 1
                    : format == GL_R32UI || format == GL_R32F   ? 4
                    : format == GL_RG32F || format == GL_RG32UI ? 8
                                                                : 16;
    if (!buffer_fits(gpu, bytes,
                     format ? texel * gpu->limits.buffer_texels : gpu->limits.storage_bytes))
        return;
    if (!buffer->buffer)
        glGenBuffers(1, &buffer->buffer);
    glBindBuffer(GL_COPY_WRITE_BUFFER, buffer->buffer);
    glBufferData(GL_COPY_WRITE_BUFFER, (GLsizeiptr)(bytes ? bytes : 16), bytes ? data : NULL,
                 data ? GL_STATIC_DRAW : GL_STATIC_COPY);
    buffer->gpu = gpu;
    buffer->bytes = bytes;
    buffer->format = format;
    if (format) {
        if (!buffer->texture)
            glGenTextures(1, &buffer->texture);
        glBindTexture(GL_TEXTURE_BUFFER, buffer->texture);
        glTexBuffer(GL_TEXTURE_BUFFER, format, buffer->buffer);
    }
    if (!data && gpu->audited)
        audit_poison(gpu, buffer);
}

void buffer_reserve(Gpu *gpu, Resource *buffer, GLenum format, size_t bytes) {
    if (buffer->buffer && buffer->bytes >= bytes && buffer->format == format)
        return;
    if (!spare_take(gpu, buffer, (Resource){.format = format, .bytes = bytes}))
        buffer_store(gpu, buffer, format, NULL, bytes);
}

void buffer_upload(Gpu *gpu, Resource *buffer, GLenum format, const void *data, size_t bytes) {
    if (buffer->written)
        resource_await(gpu, buffer, GL_BUFFER_UPDATE_BARRIER_BIT, true);
    buffer_store(gpu, buffer, format, data, bytes);
}

void buffer_fill(Gpu *gpu, Resource *buffer, size_t bytes, uint32_t word) {
    if (gpu->failed)
        return;
    resource_await(gpu, buffer, GL_BUFFER_UPDATE_BARRIER_BIT, true);
    glBindBuffer(GL_COPY_WRITE_BUFFER, buffer->buffer);
    timer_begin_work(gpu->timer);
    glClearBufferSubData(GL_COPY_WRITE_BUFFER, GL_R32UI, 0, (GLsizeiptr)bytes, GL_RED_INTEGER,
                         GL_UNSIGNED_INT, &word);
    timer_end_work(gpu->timer);
}

/* NVIDIA's driver moves a buffer that is read directly into the host's memory, and leaves it there.
 */
void buffer_read(Gpu *gpu, Resource *buffer, void *data, size_t bytes) {
    buffer_read_at(gpu, buffer, 0, data, bytes);
}

void buffer_read_at(Gpu *gpu, Resource *buffer, size_t offset, void *data, size_t bytes) {
    if (gpu->failed)
        return;
    resource_await(gpu, buffer, GL_BUFFER_UPDATE_BARRIER_BIT, false);
    glBindBuffer(GL_COPY_READ_BUFFER, buffer->buffer);
    glBindBuffer(GL_COPY_WRITE_BUFFER, gpu->staging);
    size_t room = bytes < STAGING_BYTES ? bytes : STAGING_BYTES;
    glBufferData(GL_COPY_WRITE_BUFFER, (GLsizeiptr)room, NULL, GL_STREAM_READ);
    for (size_t done = 0; done < bytes; done += room) {
        GLsizeiptr part = (GLsizeiptr)(bytes - done < room ? bytes - done : room);
        glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_COPY_WRITE_BUFFER, (GLintptr)(offset + done), 0,
                            part);
        glGetBufferSubData(GL_COPY_WRITE_BUFFER, 0, part, (char *)data + done);
    }
}

void image_reserve(Gpu *gpu, Resource *image, GLenum format, int width, int height) {
    if (image->texture && image->format == format && image->width == width &&
        image->height == height)
        return;
    resource_free(image);
    Resource wanted = {.format = format, .width = width, .height = height, .gpu = gpu};
    if (spare_take(gpu, image, wanted))
        return;
    *image = wanted;
    GLint filter = format == GL_R32UI || format == GL_RGBA32UI ? GL_NEAREST : GL_LINEAR;
    glGenTextures(1, &image->texture);
    glBindTexture(GL_TEXTURE_2D, image->texture);
    glTexStorage2D(GL_TEXTURE_2D, 1, format, width, height);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, filter);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, filter);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    Error failure;
    if (gpu_check(gpu, &failure) && gpu->audited)
        audit_poison(gpu, image);
}

void image_upload(Gpu *gpu, Resource *image, GLenum channels, GLenum type, const void *data) {
    if (gpu->failed)
        return;
    resource_await(gpu, image, GL_TEXTURE_UPDATE_BARRIER_BIT, true);
    glBindTexture(GL_TEXTURE_2D, image->texture);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, image->width, image->height, channels, type, data);
}

void image_read(Gpu *gpu, Resource *image, GLenum channels, GLenum type, void *data) {
    if (gpu->failed)
        return;
    resource_await(gpu, image, GL_TEXTURE_UPDATE_BARRIER_BIT, false);
    glBindTexture(GL_TEXTURE_2D, image->texture);
    glGetTexImage(GL_TEXTURE_2D, 0, channels, type, data);
}

void image_copy(Gpu *gpu, Resource *source, Resource *target) {
    if (gpu->failed)
        return;
    /* No barrier bit names this call, and a driver may carry it out as a draw. */
    resource_await(gpu, source, GL_TEXTURE_UPDATE_BARRIER_BIT, false);
    resource_await(gpu, source, GL_TEXTURE_FETCH_BARRIER_BIT, false);
    resource_await(gpu, target, GL_TEXTURE_UPDATE_BARRIER_BIT, true);
    resource_await(gpu, target, GL_FRAMEBUFFER_BARRIER_BIT, true);
    timer_begin_work(gpu->timer);
    glCopyImageSubData(source->texture, GL_TEXTURE_2D, 0, 0, 0, 0, target->texture, GL_TEXTURE_2D,
                       0, 0, 0, 0, source->width, source->height, 1);
    timer_end_work(gpu->timer);
}

/* Buffers and images on the device. Zero is a resource that does not exist yet. */
#pragma once

#include "gpu/gpu.h"

/* A buffer, which shaders may also fetch from as a texture of `format`; or a 2D image, bottom row
 * first, which they sample with clamping and, unless it holds integers, linearly. */
typedef struct {
    GLuint buffer, texture;
    GLenum format;
    size_t bytes;
    int width, height;
    uint64_t written, used; /* the last passes that did so */
    uint64_t content;       /* its owner's name for what it holds, for resource_reclaim; or 0 */
    Gpu *gpu;
} Resource;

/* While a Gpu has a pool, resources that are freed go into it, and those that are reserved come out
 * of it if one fits. That spares the driver from allocating and clearing memory. Zero is empty. */
typedef struct ResourcePool {
    ARRAY(Resource) spares;
} ResourcePool;

/* No Gpu may have the pool. It is empty afterwards. */
void resource_pool_free(ResourcePool *pool);

/* These keep what exists if it fits; otherwise the content is undefined. A buffer's `format` is
 * GL_NONE if it is only used as storage. */
void buffer_reserve(Gpu *gpu, Resource *buffer, GLenum format, size_t bytes);
void image_reserve(Gpu *gpu, Resource *image, GLenum format, int width, int height);
void resource_free(Resource *resource);

/* Takes the spare with this content out of the pool, as it is. False if there is none. */
bool resource_reclaim(Gpu *gpu, Resource *resource, uint64_t content);

/* Fails the Gpu, naming the limit, if a buffer of this size is past it. */
bool buffer_fits(Gpu *gpu, size_t bytes, int64_t limit);

/* Replaces the buffer's store, so it never waits for passes that still read the old one. */
void buffer_upload(Gpu *gpu, Resource *buffer, GLenum format, const void *data, size_t bytes);
void buffer_fill(Gpu *gpu, Resource *buffer, size_t bytes, uint32_t word);
void buffer_read(Gpu *gpu, Resource *buffer, void *data, size_t bytes);
void buffer_read_at(Gpu *gpu, Resource *buffer, size_t offset, void *data, size_t bytes);

/* Whole images. `channels` and `type` describe the host's side, such as GL_RGBA and GL_FLOAT. */
void image_upload(Gpu *gpu, Resource *image, GLenum channels, GLenum type, const void *data);
void image_read(Gpu *gpu, Resource *image, GLenum channels, GLenum type, void *data);

/* Between images of one size and format. */
void image_copy(Gpu *gpu, Resource *source, Resource *target);

/* The only place that issues barriers: orders an access of the kind `barrier` after any shader's
 * write to the resource, and a write after any shader's use of it. */
void resource_await(Gpu *gpu, const Resource *resource, GLbitfield barrier, bool writing);

/* Before someone else's calls read an image: as a texture, through a framebuffer, or back to the
 * host. */
void resource_lend(Gpu *gpu, Resource *image);

/* OpenGL contexts that need no window and no display: through EGL, or on Windows through WGL and a
 * window that is never shown. */
#pragma once

#include "base/error.h"

typedef struct {
    void *display, *config, *context;
    bool debug;
} GlContext;

/* What a user who has no OpenGL 4.3 can do about it. */
extern const char CONTEXT_ADVICE[];

/* Devices are numbered from 0: hardware first, then software renderers. */
int context_device_count(void);

/* Makes the context current on this thread. It has OpenGL 4.3 if the device offers that. On failure
 * there is nothing to close. */
bool context_open(GlContext *context, int device, bool debug, Error *error);
void context_close(GlContext *context);
/* A second context that shares the first one's objects. It is not made current. */
bool context_open_shared(GlContext *context, const GlContext *first);
/* Closes a context that is current on no thread, and leaves this thread's context as it is. */
void context_destroy(GlContext *context);
/* Shuts down the driver of a closed context. Every context on that device shares the driver, so a
 * library must not call this. */
void context_unload_driver(GlContext *context);

/* The place of the context's device in the order in which job schedulers count GPUs: CUDA's number
 * for it, or else that of its DRM node. -1 if it has neither. */
long context_device_rank(const GlContext *context);

/* A context is current on one thread at a time, and must be released before another takes it. */
bool context_make_current(const GlContext *context, Error *error);
void context_release(const GlContext *context);
/* One or the other, as a callback that takes a GlContext. */
bool context_bind(void *context, bool current);

typedef void (*GlFunction)(void);
/* The function serves whichever context is current, a window's included. */
GlFunction context_find_function(const char *name);

/* OpenGL contexts that need no window and no display, through EGL. */
#pragma once

#include "base/error.h"

typedef struct {
    void *display, *context;
} GlContext;

/* Devices are numbered from 0: hardware first, then software renderers. */
int context_device_count(void);

/* Makes the context current on this thread. It has OpenGL 4.3 if the device offers that. On failure
 * there is nothing to close. */
bool context_open(GlContext *context, int device, bool debug, Error *error);
void context_close(GlContext *context);
/* Shuts down the driver of a closed context. Every context on that device shares the driver, so a
 * library must not call this. */
void context_unload_driver(GlContext *context);

/* A context is current on one thread at a time, and must be released before another takes it. */
bool context_make_current(const GlContext *context, Error *error);
void context_release(const GlContext *context);

typedef void (*GlFunction)(void);
/* The function serves whichever context is current, a window's included. */
GlFunction context_find_function(const char *name);

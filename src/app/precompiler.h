/* Compiles shaders away from the thread that draws, on a second context that shares its objects. */
#pragma once

#include "gpu/gpu.h"
#include "platform/thread.h"
#include "render/scene.h"

#include <stdatomic.h>

typedef struct {
    void *handle;
    /* Makes the context current on the calling thread, or releases it. False on failure. */
    bool (*bind)(void *handle, bool current);
    GLADloadfunc load;
} SharedContext;

/* Zero is a precompiler that has no context, and does nothing. */
typedef struct {
    SharedContext context;
    Lock context_lock; /* held by the thread on which the context is current; it guards `gpu` */
    Gpu gpu;
    bool started; /* whether gpu_start has succeeded */
    Lock ready_lock;
    ARRAY(CompiledProgram) ready; /* to be delivered */
    Thread thread;                /* compiles the fixed programs */
    bool threaded;
    atomic_bool cancelled;
} Precompiler;

/* The Precompiler must not move afterwards. */
void precompiler_open(Precompiler *precompiler, SharedContext context);
/* Delivers what is left, so it comes before gpu_stop. No other thread may still be using it. */
void precompiler_close(Precompiler *precompiler, Gpu *gpu);

/* Starts to compile every fixed program in the background, unless `gpu` is a software renderer,
 * which needs the processor for drawing. */
void precompiler_start_all(Precompiler *precompiler, const Gpu *gpu);

/* Compiles what live frames of this scene need, and returns when that is done. Call it from a
 * thread that has no context. A failure is left for the drawing thread to meet and report. */
void precompiler_prepare(Precompiler *precompiler, const Scene *scene, const Camera *camera);

/* On the drawing thread: gives its Gpu the programs that are ready. It never waits for one. */
void precompiler_deliver(Precompiler *precompiler, Gpu *gpu);

/* Does the work of precompiler_prepare on the current context. */
void programs_warm_up(Gpu *gpu, const Scene *scene, const Camera *camera);

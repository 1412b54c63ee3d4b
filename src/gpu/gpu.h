/* The OpenGL device: its limits, its programs and its errors.
 *
 * Calls that only queue work return nothing. The first failure is kept, later work is skipped, and
 * gpu_check reports it; check before trusting anything read back. */
#pragma once

#include "base/error.h"
#include "gpu/profile.h"
#include "gpu/timer.h"

#include <glad/gl.h>
#include <stdint.h>

typedef struct {
    int64_t storage_bytes;
    int buffer_texels, texture_side, groups, shared_bytes;
} GpuLimits;

enum { BARRIER_KINDS = 16, GENERATED_CACHE_SIZE = 12 };

typedef struct {
    const Program *program;
    GLuint name;
    Text generated; /* empty unless text that was made at run time completes the program */
    bool exported;  /* another Gpu owns it */
} CompiledProgram;

typedef struct Gpu {
    const char *vendor, *renderer, *version;
    GpuLimits limits;
    bool software; /* it is llvmpipe */
    int lanes;     /* invocations in a group that works on one piece */
    int threads; /* of a software renderer, which gives each an equal stretch of a dispatch; or 1 */
    ARRAY(CompiledProgram) programs;
    CompiledProgram generated[GENERATED_CACHE_SIZE]; /* the last used first */
    GLuint parameters;                               /* the uniform buffer of the pass being run */
    GLuint staging;                   /* in the host's memory: buffers are read through it */
    uint64_t passes;                  /* how many have been queued */
    uint64_t waits;                   /* calls of gpu_wait */
    uint64_t barriers[BARRIER_KINDS]; /* for each barrier bit, `passes` when it was last issued */
    bool listening;                   /* to the context's debug output */
    bool audited;                     /* see audit.h */
    Profile profile;
    FrameTimer *timer;         /* NULL unless a live frame is being queued */
    struct ResourcePool *pool; /* NULL unless freed resources are to be used again */
    int compiled_count;        /* of programs, so far */
    bool failed;
    Error failure;
} Gpu;

/* True if FROND_GL_DEBUG is set: contexts are then made for debugging, and any error that the
 * driver reports is a failure. */
bool gpu_wants_debug(void);

/* Takes over the current context. The Gpu must not move afterwards. Fails below OpenGL 4.3. */
bool gpu_start(Gpu *gpu, GLADloadfunc load, Error *error);
/* The same for a context that belongs to someone else, whose debug output is left alone. */
bool gpu_start_borrowed(Gpu *gpu, GLADloadfunc load, Error *error);
void gpu_stop(Gpu *gpu);
/* Whether a context with OpenGL 4.3 is current. If so, its functions may be called. */
bool gpu_context_suffices(GLADloadfunc load);

/* Whether a live frame is being queued. Nothing in one may wait for the device: read results
 * through readback.h, or keep them on the device. */
static inline bool gpu_is_live(const Gpu *gpu) {
    return gpu->timer;
}

void gpu_fail(Gpu *gpu, const Error *failure);
bool gpu_check(Gpu *gpu, Error *error);

/* Compiles on first use; 0 after a failure. */
GLuint gpu_program(Gpu *gpu, const Program *program);

/* From now on the program has this generated text. The last few are kept compiled. */
void gpu_use_generated(Gpu *gpu, const Program *program, const char *text);

/* These pass programs between two contexts that share their objects. Exporting gives one program
 * that has not been exported yet, or false. The importer owns it from then on, and must stop last,
 * since the exporter goes on using the fixed programs. */
bool gpu_export_program(Gpu *gpu, CompiledProgram *compiled);
void gpu_import_program(Gpu *gpu, CompiledProgram compiled);

/* Returns when all queued work is done. */
void gpu_wait(Gpu *gpu);

/* Cuts long work into dispatches short enough for any driver's watchdog, by timing them. Work is in
 * any unit; begin with an `amount` that is safe on the slowest device. */
typedef struct {
    double amount; /* how much the next dispatch should take on */
    double started;
} Slicer;

void slicer_begin(Slicer *slicer);
/* Call between dispatches, with the work that the last one had. Waits for it, except in a live
 * frame, which the governor keeps short: there it only sends it off. */
void slicer_pace(Slicer *slicer, Gpu *gpu, double done);

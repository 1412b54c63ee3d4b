#include "app/precompiler.h"

#include "app/programs.h"
#include "render/live/live.h"

enum { WARM_UP_WIDTH = 64, WARM_UP_HEIGHT = 36 };

static const double WARM_UP_SECONDS = 1e-3; /* of the device's time, for each frame */

/* Drawing a few tiny frames finds the programs that are generated from the model, and makes a
 * driver finish the compiling that it leaves until a program's first use. Other views may need the
 * method's other variants. */
void programs_warm_up(Gpu *gpu, const Scene *scene, const Camera *camera) {
    static const bool moves[] = {true, true, false, true};
    Live *live = live_new(gpu, scene, NULL);
    for (int i = 0; i < COUNT_OF(moves); i++)
        live_frame(live, &(LiveRequest){*camera, affine_identity(), WARM_UP_WIDTH, WARM_UP_HEIGHT,
                                        WARM_UP_SECONDS, moves[i]});
    ProgramList variants = {0};
    if (!gpu->software)
        method_list_programs(live_renderer(live)->method, &variants);
    live_free(live);
    for (int i = 0; i < variants.count; i++)
        gpu_program(gpu, variants.items[i]);
    ARRAY_FREE(variants);
}

void precompiler_open(Precompiler *precompiler, SharedContext context) {
    *precompiler = (Precompiler){context, LOCK_INITIALIZER, .ready_lock = LOCK_INITIALIZER};
}

static bool context_enter(Precompiler *precompiler) {
    const SharedContext *context = &precompiler->context;
    if (!context->handle)
        return false;
    lock_acquire(&precompiler->context_lock);
    if (context->bind(context->handle, true)) {
        Error unused;
        precompiler->started =
            precompiler->started || gpu_start(&precompiler->gpu, context->load, &unused);
        precompiler->gpu.profile.wanted = false;
        precompiler->gpu.failed = false;
        if (precompiler->started)
            return true;
        context->bind(context->handle, false);
    }
    lock_release(&precompiler->context_lock);
    return false;
}

static void context_leave(Precompiler *precompiler) {
    precompiler->context.bind(precompiler->context.handle, false);
    lock_release(&precompiler->context_lock);
}

/* Another context may use an object only after the commands that made it have finished. */
static void programs_publish(Precompiler *precompiler) {
    glFinish();
    lock_acquire(&precompiler->ready_lock);
    for (CompiledProgram compiled; gpu_export_program(&precompiler->gpu, &compiled);)
        ARRAY_PUSH(precompiler->ready, compiled);
    lock_release(&precompiler->ready_lock);
}

void precompiler_prepare(Precompiler *precompiler, const Scene *scene, const Camera *camera) {
    if (!context_enter(precompiler))
        return;
    programs_warm_up(&precompiler->gpu, scene, camera);
    programs_publish(precompiler);
    context_leave(precompiler);
}

static void fixed_programs_compile(void *argument) {
    Precompiler *precompiler = argument;
    ProgramList programs = {0};
    programs_list_all(&programs);
    for (int i = 0; i < programs.count && !precompiler->cancelled && context_enter(precompiler);
         i++) {
        gpu_program(&precompiler->gpu, programs.items[i]);
        programs_publish(precompiler);
        context_leave(precompiler);
    }
    ARRAY_FREE(programs);
}

void precompiler_start_all(Precompiler *precompiler, const Gpu *gpu) {
    precompiler->threaded = precompiler->context.handle && !gpu->software &&
                            thread_start(&precompiler->thread, fixed_programs_compile, precompiler);
}

void precompiler_deliver(Precompiler *precompiler, Gpu *gpu) {
    if (!precompiler->context.handle)
        return;
    lock_acquire(&precompiler->ready_lock);
    for (int i = 0; i < precompiler->ready.count; i++)
        gpu_import_program(gpu, precompiler->ready.items[i]);
    precompiler->ready.count = 0;
    lock_release(&precompiler->ready_lock);
}

static void second_gpu_stop(void *argument) {
    Precompiler *precompiler = argument;
    if (!context_enter(precompiler))
        return;
    gpu_stop(&precompiler->gpu);
    context_leave(precompiler);
}

void precompiler_close(Precompiler *precompiler, Gpu *gpu) {
    precompiler->cancelled = true;
    if (precompiler->threaded)
        thread_join(&precompiler->thread);
    precompiler_deliver(precompiler, gpu);
    ARRAY_FREE(precompiler->ready);
    /* On another thread, so that this one's context stays current. */
    if (precompiler->started && thread_start(&precompiler->thread, second_gpu_stop, precompiler))
        thread_join(&precompiler->thread);
}

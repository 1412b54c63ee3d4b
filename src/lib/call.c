#include "lib/handle.h"

#include "base/log.h"
#include "platform/locale.h"
#include "platform/thread.h"

#include <setjmp.h>

typedef struct Call {
    Frond *frond;
    CallBody body;
    void *arguments;
    bool succeeded;
    jmp_buf out_of_memory;

    /* A body that runs apart hands its callbacks to the waiting thread, one at a time. */
    bool apart, finished;
    Lock lock;
    void (*callback)(Frond *frond, void *arguments);
    void *callback_arguments;
} Call;

static _Thread_local Call *current_call;

static void memory_unwind(void) {
    longjmp(current_call->out_of_memory, 1);
}

static void log_deliver(Frond *frond, void *message) {
    frond->log(frond->log_user, message);
}

static void log_forward(void *frond, const LogMessage *message) {
    if (((Frond *)frond)->log)
        call_back(frond, log_deliver, (void *)message->text);
}

/* What the body had allocated is lost. The model and the options are replaced only as the last step
 * of a call, so they are whole; the device and the live session may not be, and are given up. */
static void call_abandon(Call *call) {
    Frond *frond = call->frond;
    if (call->apart)
        handle_close_device(frond);
    else
        frond->live = NULL;
    error_format(&frond->error, "out of memory");
}

static void body_run(Call *call) {
    if (setjmp(call->out_of_memory) == 0)
        call->succeeded = call->body(call->frond, call->arguments, &call->frond->error);
    else
        call_abandon(call);
}

static void call_guard(Call *call) {
    Call *outer = current_call;
    current_call = call;
    Logger logger = {log_forward, call->frond};
    const Logger *outer_logger = log_redirect(&logger);
    MemoryHandler outer_handler = memory_set_thread_handler(memory_unwind);
    void *outer_locale = locale_use_plain();
    body_run(call);
    locale_restore(outer_locale);
    memory_set_thread_handler(outer_handler);
    log_redirect(outer_logger);
    current_call = outer;
}

static void worker_run(void *argument) {
    Call *call = argument;
    call_guard(call);
    lock_acquire(&call->lock);
    call->finished = true;
    lock_notify(&call->lock);
    lock_release(&call->lock);
}

static void worker_serve(Call *call) {
    Thread worker;
    if (!thread_start(&worker, worker_run, call)) {
        error_format(&call->frond->error, "the system would not start a thread");
        return;
    }
    lock_acquire(&call->lock);
    while (!call->finished) {
        if (call->callback) {
            call->callback(call->frond, call->callback_arguments);
            call->callback = NULL;
            lock_notify(&call->lock);
        }
        lock_wait(&call->lock);
    }
    lock_release(&call->lock);
    thread_join(&worker);
}

void call_back(Frond *frond, void (*function)(Frond *frond, void *arguments), void *arguments) {
    Call *call = frond->call;
    if (!call->apart) {
        function(frond, arguments);
        return;
    }
    lock_acquire(&call->lock);
    call->callback = function;
    call->callback_arguments = arguments;
    lock_notify(&call->lock);
    while (call->callback)
        lock_wait(&call->lock);
    lock_release(&call->lock);
}

static bool call_run(Frond *frond, CallBody body, void *arguments, bool apart) {
    if (!frond || frond->call)
        return false;
    Call call = {frond, body, arguments, .apart = apart, .lock = LOCK_INITIALIZER};
    frond->call = &call;
    (apart ? worker_serve : call_guard)(&call);
    frond->call = NULL;
    if (call.succeeded)
        frond->error = (Error){0};
    return call.succeeded;
}

bool call_here(Frond *frond, CallBody body, void *arguments) {
    return call_run(frond, body, arguments, false);
}

bool call_apart(Frond *frond, CallBody body, void *arguments) {
    return call_run(frond, body, arguments, true);
}

#include "platform/thread.h"

#include <stdatomic.h>

enum { STACK_BYTES = 16 << 20, MAX_PARALLEL_THREADS = 64 };

static void *thread_main(void *argument) {
    Thread *thread = argument;
    thread->run(thread->context);
    return NULL;
}

bool thread_start(Thread *thread, void (*run)(void *context), void *context) {
    *thread = (Thread){.run = run, .context = context};
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    bool started = pthread_create(&thread->handle, &attributes, thread_main, thread) == 0;
    pthread_attr_destroy(&attributes);
    return started;
}

void thread_join(Thread *thread) {
    pthread_join(thread->handle, NULL);
}

typedef struct {
    void (*run)(void *context, int index);
    void *context;
    int count;
    atomic_int next;
} ParallelLoop;

static void loop_work(void *argument) {
    ParallelLoop *loop = argument;
    for (int i; (i = atomic_fetch_add(&loop->next, 1)) < loop->count;)
        loop->run(loop->context, i);
}

void parallel_for(int count, void (*run)(void *context, int index), void *context) {
    ParallelLoop loop = {run, context, count};
    Thread threads[MAX_PARALLEL_THREADS];
    int started = 0, processors = processor_count();
    while (started + 1 < count && started + 1 < processors && started < MAX_PARALLEL_THREADS &&
           thread_start(&threads[started], loop_work, &loop))
        started++;
    loop_work(&loop);
    while (started > 0)
        thread_join(&threads[--started]);
}

void lock_acquire(Lock *lock) {
    pthread_mutex_lock(&lock->mutex);
}

void lock_release(Lock *lock) {
    pthread_mutex_unlock(&lock->mutex);
}

void lock_wait(Lock *lock) {
    pthread_cond_wait(&lock->changed, &lock->mutex);
}

void lock_notify(Lock *lock) {
    pthread_cond_broadcast(&lock->changed);
}

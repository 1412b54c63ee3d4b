/* Threads, and the locks between them. */
#pragma once

#include <pthread.h>
#include <stdbool.h>

typedef struct {
    pthread_t handle;
    void (*run)(void *context);
    void *context;
} Thread;

/* The thread has a stack deep enough for the readers of models. The Thread must not move until it
 * is joined. False if the system has no thread to give. */
bool thread_start(Thread *thread, void (*run)(void *context), void *context);
void thread_join(Thread *thread);

int processor_count(void);

/* Calls `run` once with each index below `count`, on as many threads as there are processors, this
 * one included. */
void parallel_for(int count, void (*run)(void *context, int index), void *context);

/* A mutex with a condition variable. */
typedef struct {
    pthread_mutex_t mutex;
    pthread_cond_t changed;
} Lock;

#define LOCK_INITIALIZER                                                                           \
    { PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER }

void lock_acquire(Lock *lock);
void lock_release(Lock *lock);
/* Releases the lock until another thread calls lock_notify, or perhaps sooner. */
void lock_wait(Lock *lock);
void lock_notify(Lock *lock);

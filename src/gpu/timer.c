#include "gpu/timer.h"

#include "platform/clock.h"

#include <string.h>

void timer_free(FrameTimer *timer) {
    for (TimedFrame *frame = timer->frames; frame < timer->frames + TIMER_FRAMES; frame++) {
        for (int i = 0; i < frame->work.count; i++)
            glDeleteQueries(2, frame->work.items[i].queries);
        ARRAY_FREE(frame->work);
        fence_clear(&frame->fence);
    }
}

static TimedFrame *frame_current(FrameTimer *timer) {
    return &timer->frames[(timer->begun - 1) % TIMER_FRAMES];
}

uint64_t timer_begin_frame(FrameTimer *timer) {
    timer->read += timer_backlog(timer) == TIMER_FRAMES;
    timer->begun++;
    TimedFrame *frame = frame_current(timer);
    frame->behind = false;
    frame->work_count = 0;
    memset(frame->seconds, 0, sizeof frame->seconds);
    return timer->begun - 1;
}

double timer_end_frame(FrameTimer *timer, const struct Gpu *gpu) {
    TimedFrame *frame = frame_current(timer);
    if (!timer->software) {
        fence_set(&frame->fence, gpu);
        glFlush();
    }
    double seconds = 0;
    for (WorkKind kind = 0; kind < WORK_KINDS; kind++)
        seconds += frame->seconds[kind];
    return seconds;
}

void timer_begin_work(FrameTimer *timer) {
    if (!timer)
        return;
    if (timer->software) {
        timer->work_started = clock_seconds();
        return;
    }
    TimedFrame *frame = frame_current(timer);
    if (frame->work_count == frame->work.count) {
        TimedWork work = {0};
        glGenQueries(2, work.queries);
        ARRAY_PUSH(frame->work, work);
    }
    TimedWork *work = &frame->work.items[frame->work_count];
    work->kind = timer->kind;
    glQueryCounter(work->queries[0], GL_TIMESTAMP);
}

void timer_end_work(FrameTimer *timer) {
    if (!timer)
        return;
    TimedFrame *frame = frame_current(timer);
    if (timer->software)
        frame->seconds[timer->kind] += clock_seconds() - timer->work_started;
    else
        glQueryCounter(frame->work.items[frame->work_count++].queries[1], GL_TIMESTAMP);
}

/* A query's answer may come later than the fence behind it. */
static bool query_read(GLuint query, GLuint64 *nanoseconds) {
    GLuint available = GL_FALSE;
    glGetQueryObjectuiv(query, GL_QUERY_RESULT_AVAILABLE, &available);
    if (available)
        glGetQueryObjectui64v(query, GL_QUERY_RESULT, nanoseconds);
    return available;
}

static bool work_read(const TimedFrame *frame, double seconds[WORK_KINDS]) {
    for (const TimedWork *work = frame->work.items; work < frame->work.items + frame->work_count;
         work++) {
        GLuint64 start, end;
        if (!query_read(work->queries[0], &start) || !query_read(work->queries[1], &end))
            return false;
        seconds[work->kind] += start && end > start ? 1e-9 * (double)(end - start) : 0;
    }
    return true;
}

bool timer_read(FrameTimer *timer, const struct Gpu *gpu, DeviceTimes *times) {
    if (!timer->software && timer_backlog(timer) >= 2) {
        TimedFrame *before_last = &timer->frames[(timer->begun - 2) % TIMER_FRAMES];
        before_last->behind |= !fence_has_passed(&before_last->fence, gpu);
    }
    const TimedFrame *frame = &timer->frames[timer->read % TIMER_FRAMES];
    if (timer_backlog(timer) == 0 || (!timer->software && !fence_has_passed(&frame->fence, gpu)))
        return false;
    *times = (DeviceTimes){timer->read, .behind = frame->behind};
    memcpy(times->seconds, frame->seconds, sizeof times->seconds);
    if (!work_read(frame, times->seconds)) {
        if (timer_backlog(timer) < TIMER_FRAMES / 2)
            return false;
        memset(times->seconds, 0, sizeof times->seconds); /* the answers may never come */
    }
    timer->read++;
    return true;
}

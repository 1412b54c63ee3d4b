/* How long the device took over recent frames, found without waiting for it.
 *
 * Each piece of work lies between two timestamp queries, so the time in which the device waits for
 * the host does not count. The answers come a frame or more later, and some drivers answer 0. A
 * software renderer does its work inside the call, so the host's clock times it. */
#pragma once

#include "base/memory.h"
#include "gpu/fence.h"

/* What the cost of some work grows with. */
typedef enum {
    WORK_SAMPLES,
    WORK_PIXELS,  /* that are drawn */
    WORK_DISPLAY, /* the pixels that are shown */
    WORK_KINDS
} WorkKind;

enum { TIMER_FRAMES = 8 };

typedef struct {
    GLuint queries[2];
    WorkKind kind;
} TimedWork;

typedef struct {
    ARRAY(TimedWork) work; /* the queries are kept from one use of this slot to the next */
    int work_count;
    double seconds[WORK_KINDS]; /* of a software renderer */
    Fence fence;
    bool behind;
} TimedFrame;

/* Zero is a timer for a device that is not a software renderer. */
typedef struct {
    bool software;
    WorkKind kind; /* of the work that is being queued */
    TimedFrame frames[TIMER_FRAMES];
    uint64_t begun, read; /* counts of frames */
    double work_started;
} FrameTimer;

typedef struct {
    uint64_t frame;             /* counted from 0 */
    double seconds[WORK_KINDS]; /* all 0 if the driver would not tell */
    bool behind; /* the device was still at it when the host had queued the next frame too */
} DeviceTimes;

void timer_free(FrameTimer *timer);

/* Returns the frame's number. If the device is TIMER_FRAMES behind, the oldest goes unread. */
uint64_t timer_begin_frame(FrameTimer *timer);
/* Sends the frame to the device. Returns the seconds that a software renderer worked on it, or 0.
 */
double timer_end_frame(FrameTimer *timer, const struct Gpu *gpu);

/* These go around each call that gives the device work. They take NULL, and then do nothing. */
void timer_begin_work(FrameTimer *timer);
void timer_end_work(FrameTimer *timer);

/* Gives the oldest frame that has not been read. False if the device is not done with it. */
bool timer_read(FrameTimer *timer, const struct Gpu *gpu, DeviceTimes *times);

/* How many frames have ended and not been read. */
static inline int timer_backlog(const FrameTimer *timer) {
    return (int)(timer->begun - timer->read);
}

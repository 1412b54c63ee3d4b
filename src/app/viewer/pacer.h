/* Holds a frame rate: says how long drawing may take, and when the next frame is due. It reads no
 * clock of its own. Times are seconds. */
#pragma once

/* What a swap of the window's buffers does. */
typedef enum {
    SWAP_COPY,    /* a software renderer copies the picture, which takes the host's time */
    SWAP_VSYNC,   /* it joins a queue, from which the monitor takes one frame at each refresh */
    SWAP_MAILBOX, /* it replaces any frame that the compositor has not shown yet */
} SwapMode;

/* Zero, apart from the mode, is a pacer before its first frame. */
typedef struct {
    SwapMode mode;
    double period;
    double started;  /* this frame */
    double due;      /* the next */
    double overhead; /* what recent frames took apart from drawing and waiting */
} Pacer;

/* Returns how far this frame should move things on. */
double pacer_begin(Pacer *pacer, double now, double rate);

double pacer_allowance(const Pacer *pacer);

/* Takes note of this frame's costs besides drawing. `presenting` runs from the first use of the
 * window's back buffer to the end of the swap, and `preparing` is the rest. */
void pacer_learn(Pacer *pacer, double preparing, double presenting);

/* After a pause, so that the next frame does not make up for it. */
void pacer_rest(Pacer *pacer);

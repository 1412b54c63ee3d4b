/* Fits frames into their time, from what earlier ones cost. It gives up samples first; once a pixel
 * would get too few of them, the resolution that is drawn; and last the resolution that is shown.
 */
#pragma once

#include "gpu/timer.h"

typedef struct {
    /* The device works while the host prepares the next frame, so each has the whole time. A
     * software renderer shares the time with the host. */
    bool overlapped;
    double host;              /* seconds of a frame */
    double costs[WORK_KINDS]; /* seconds of the device for each sample or pixel */
    double allowed, fill;     /* the last frame's seconds, and the part of them to plan for */
    double host_slack;        /* the last frame's */
    int step, display_step;   /* of the two resolutions; 0 is full */
    double mean_step;         /* of recent frames */
    int frames;               /* whose device times it has learnt from */

    /* If the host is too slow, a coarser step is tried, and kept only if it helps. */
    int host_step, host_frames; /* the finest step allowed, and the frames since it was judged */
    int slow_frames;            /* in a row */
    int step_before_trial;      /* -1 unless a trial is under way */
    double host_before_trial;
} Governor;

typedef struct {
    double seconds, pixels;  /* the time allowed, and the size of the window */
    double min_spp, max_spp; /* of the pixels that are drawn */
    double max_upsampling;   /* a picture that is shown wider than this gains no more detail */
    double host_slack;       /* see LiveRequest */
} FrameBudget;

typedef struct {
    double scale, display_scale; /* of the window's sides: what is drawn, and what is shown */
    double samples;
} FramePlan;

/* What a frame did. */
typedef struct {
    double amounts[WORK_KINDS]; /* of samples and pixels */
    double host_seconds;
} FrameWork;

/* A software renderer is at first taken to be slow, and a GPU to afford a full frame. */
Governor governor_make(bool software);

/* Starts afresh, but takes the device to be as much faster or slower as it has proved to be. */
Governor governor_for_other_method(const Governor *last);

FramePlan governor_plan(Governor *governor, const FrameBudget *budget);
/* A resting camera is drawn at full size, however long that takes. */
double governor_resting_samples(const Governor *governor, double seconds, double pixels);

/* Call with each moving frame as it ends. */
void governor_learn_host(Governor *governor, double seconds);
/* Call when the device has done a moving frame. If it tells no times, the estimates rise while it
 * is `behind` the host and fall while it keeps up. */
void governor_learn_device(Governor *governor, const FrameWork *work,
                           const double seconds[WORK_KINDS], bool behind);

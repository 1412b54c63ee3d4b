/* Fits frames into their time, from what the last ones cost. It gives up samples first; once a
 * pixel would get too few of them, resolution. */
#pragma once

#include <stdbool.h>

typedef struct {
    double host, sample, pixel; /* seconds: a frame's on the host, and each one's on the device */
    double allowed, fill;       /* the last frame's seconds, and the part of them to plan for */
    int step;                   /* of the resolution; 0 is full */
    int frames;                 /* that it has learnt from */
    bool warm;                  /* the next frame will not be compiling shaders */
} Governor;

typedef struct {
    double scale; /* of the window's sides */
    double samples;
} FramePlan;

/* What a frame did, and the seconds that each part took. */
typedef struct {
    double pixels, samples;
    double host_seconds, sample_seconds, pixel_seconds;
} FrameTiming;

/* Starts by assuming a slow device. */
Governor governor_make(void);

FramePlan governor_plan(Governor *governor, double seconds, double pixels, double min_spp,
                        double max_spp);

/* A resting camera is drawn at full size, however long that takes. */
double governor_resting_samples(const Governor *governor, double seconds, double pixels);

void governor_learn(Governor *governor, const FrameTiming *timing);

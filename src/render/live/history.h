/* Temporal upsampling. The history is the picture that is shown. Each moving frame may be drawn
 * smaller than that, through another point of its pixels each time. It is blended into the history,
 * which is first moved to where its surfaces are now, so detail builds up over the frames. */
#pragma once

#include "gpu/resource.h"
#include "render/view.h"

/* Zero is an empty history. */
typedef struct {
    Resource images[2]; /* 8-bit sRGB with straight alpha */
    int newest;
} History;

typedef struct {
    Resource *picture; /* finished, as the history is */
    Resource *depth;   /* of the same size; NULL if all of it lies at the target */
    const View *view;  /* that it was drawn for, before the jitter */
    double jitter[2];  /* how many of its pixels it was shifted by */
    Affine motion;     /* of camera space since the last frame */
    double weight;     /* of its samples against the history, which 1 drops */
    bool changed;      /* the scene is not quite the last frame's */
    bool noisy;        /* neighbouring samples are then averaged, at some cost in detail */
} HistoryInput;

/* The weight that a frame of few samples should have. */
double history_weight(bool noisy);

/* How many times as wide as its frames the history can usefully be. */
double history_max_upsampling(bool noisy);

/* The shift for a frame, in its own pixels. */
void history_jitter(uint64_t number, double jitter[2]);
/* The view with its picture shifted so. The camera does it, so it works for every method. */
View view_jittered(const View *view, const double jitter[2]);

/* Returns the new history, which has this size. */
Resource *history_add(History *history, Gpu *gpu, const HistoryInput *input, int width, int height);
/* Returns a resting camera's picture, with the part `weight` of the history mixed in. The history
 * stays as it is. */
Resource *history_fade(History *history, Gpu *gpu, Resource *picture, double weight);
/* Makes a picture the history. */
void history_replace(History *history, Gpu *gpu, Resource *picture);
void history_free(History *history);

extern const Program history_programs[];

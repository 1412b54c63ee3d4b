/* What the options of `frond film` ask for: which frames, and of what format. */
#pragma once

#include "app/film/frame.h"
#include "app/options.h"

typedef struct {
    double fps;
    int first, last; /* the frames to draw */
    double period;   /* of the model's loops, which fill the film once */
    FrameFormat format;
} FilmPlan;

/* Checks all that it can before a model is read. `png` is whether the frames are PNG files. */
bool film_plan_begin(FilmPlan *plan, const Options *options, bool png, Error *error);

/* Takes in the model's own size and length, and gives the input the frames' size. */
bool film_plan_finish(FilmPlan *plan, const Options *options, Input *input, Error *error);

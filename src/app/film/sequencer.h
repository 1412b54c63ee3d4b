/* The scene and the camera of a film at any time: from the model's keys, or else the autopilot. */
#pragma once

#include "app/film/blend.h"
#include "app/film/timeline.h"
#include "engine/input.h"
#include "render/live/autopilot.h"

enum { FLIGHT_RATE = 60, FLIGHT_MEMORY = 1024 }; /* steps a second, and how many are remembered */

/* What a fitted camera would frame on one beat. */
typedef struct {
    int64_t beat;
    Subject subject; /* owns its points */
    bool tried, found;
} Pose;

typedef struct {
    const Input *input; /* borrowed */
    double aspect;
    Timeline timeline;
    Model model;     /* the input's with this moment's lets, if it morphs */
    Overrides asked; /* what makes this moment's scene of the input's model */
    Scene scene;
    bool staged; /* the scene is open */
    Rig rig;
    Autopilot *pilot;              /* NULL if there are keys */
    int64_t steps;                 /* that it has taken */
    Affine motions[FLIGHT_MEMORY]; /* of the latest steps */
    Pose poses[2 * BLEND_SPAN];    /* by their beat, modulo this many */
} Sequencer;

/* Stages the time 0. The Director must not move afterwards. Close it even on failure. */
bool sequencer_open(Sequencer *sequencer, const Input *input, double aspect, Error *error);
void sequencer_close(Sequencer *sequencer);

/* Flies on to this time, if there is an autopilot and it is not yet there. The scene's place
 * follows, and cameras can be had for the 15 seconds before. */
void sequencer_fly(Sequencer *sequencer, double time);

/* Makes the scene that of this time. If the timeline morphs, that is a new scene, so no renderer
 * may be open on the old one. */
bool sequencer_stage(Sequencer *sequencer, double time, Error *error);

/* The camera of any time, in the scene as it is staged. */
bool sequencer_camera(Sequencer *sequencer, double time, Camera *camera, Error *error);

/* Appends the options that draw the staged scene at this time as a still picture. */
void sequencer_describe(Sequencer *sequencer, double time, Text *recipe);

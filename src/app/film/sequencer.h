/* The scene and the camera of a film at any time: from the model's keys and loops, or else the
 * autopilot. */
#pragma once

#include "app/film/smoothing.h"
#include "app/film/timeline.h"
#include "engine/input.h"
#include "render/live/autopilot.h"

enum { FLIGHT_RATE = 60, FLIGHT_HISTORY = 1024 }; /* autopilot steps a second, and steps kept */

/* What a fitted camera would frame at one tick (smoothing.h). */
typedef struct {
    int64_t tick;
    Subject subject; /* owns its points */
    bool tried, found;
} SubjectSample;

typedef struct {
    const Input *input; /* borrowed */
    double aspect;
    Timeline timeline;
    Model model;     /* the input's with this moment's lets, if it morphs */
    Overrides asked; /* what makes this moment's scene of the input's model */
    Scene scene;
    bool scene_is_open; /* so it must be closed */
    Rig rig;
    Autopilot *pilot;                                  /* NULL if there are keys or loops */
    int64_t steps;                                     /* that it has taken */
    Affine motions[FLIGHT_HISTORY];                    /* of the latest steps */
    SubjectSample subject_samples[2 * SMOOTHING_TAPS]; /* a cache, indexed by tick */
} Sequencer;

/* Builds the scene for time 0. The model's loops take `period` seconds. The Sequencer must not move
 * afterwards. Close it even on failure. */
bool sequencer_open(Sequencer *sequencer, const Input *input, double aspect, double period,
                    Error *error);
void sequencer_close(Sequencer *sequencer);

/* Advances the autopilot, if there is one, to this time. The scene's floating origin follows it.
 * sequencer_camera can then be called for any of the last 15 seconds. */
void sequencer_advance_autopilot(Sequencer *sequencer, double time);

/* Makes the scene that of this time. If the timeline morphs, that is a new scene, so no renderer
 * may be open on the old one. */
bool sequencer_set_time(Sequencer *sequencer, double time, Error *error);

/* The camera of any time, in the coordinates of the current scene. */
bool sequencer_camera(Sequencer *sequencer, double time, Camera *camera, Error *error);

/* Appends the options that draw the current scene at this time as a still picture. */
void sequencer_describe(Sequencer *sequencer, double time, Text *stored);

/* Drawing in real time. A governor fits each frame into the time allowed, by samples first and
 * resolution second. While the camera moves, frames are blended into a history of the window's
 * size; when it stops, the picture converges at full size and then costs nothing more.
 *
 * The host never waits for the device here, so the two work at once. A moving frame is a draft
 * request: the method gets as many rounds as the time allows, and need not stop at one sample a
 * pixel. */
#pragma once

#include "gpu/programs.h"
#include "render/renderer.h"

typedef struct Live Live;

typedef struct {
    Camera camera;
    Affine motion;     /* from rig_settle */
    int width, height; /* of the window, in pixels */
    double seconds;    /* that drawing may take */
    bool changed;      /* the scene's settings, since the last frame */
    /* Further seconds that the host may take beside a GPU, because another picture in the same
     * frame leaves them unused. */
    double host_slack;
    /* The user made the change, so all of it shows in this frame, though that is noisier. */
    bool edited;
} LiveRequest;

typedef struct {
    /* 8-bit sRGB with straight alpha. It may be smaller than the window: stretch it. It lasts until
     * the next call. */
    Resource *picture;
    double samples;      /* drawn for this frame */
    double spp;          /* in the picture so far */
    int width, height;   /* that it was drawn at, before upsampling */
    double host_seconds; /* that the host spent on it, as against the device */
    bool converged;      /* until the camera or the size changes, further frames do no work */
} LiveFrame;

/* The scene is borrowed. A changed scene needs a new Live; `last`, if not NULL, passes on what was
 * learnt about the device's speed. */
Live *live_new(Gpu *gpu, const Scene *scene, const Live *last);
void live_free(Live *live);

/* Goes on with a scene that is nearly the last one, as in a morph. The last must still be open. Its
 * buffers and images serve the next frame. */
void live_replace_scene(Live *live, const Scene *scene);

/* Returns when the frame is queued. */
LiveFrame live_frame(Live *live, const LiveRequest *request);

/* For saving what is on show. */
Renderer *live_renderer(Live *live);

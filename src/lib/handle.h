/* What a handle holds, and how a call into the library is run. */
#pragma once

#include "engine/input.h"
#include "gpu/headless.h"
#include "lib/frond.h"

/* What has been set or loaded since the last live frame. */
enum { CHANGED_CAMERA = 1, CHANGED_LOOK = 2, CHANGED_MODEL = 4 };

struct Frond {
    Error error;
    struct Call *call; /* NULL unless one is running; its callbacks cannot make another */

    Overrides options; /* with a model loaded, only settings */
    Input input;       /* asks for a picture's stored options, the entry and the lets */
    bool loaded;
    char *info;

    char *device_name; /* or NULL */
    Headless *device;  /* NULL until a picture needs it; current only within a call */

    struct LiveSession *live; /* NULL unless there is live drawing */
    unsigned changed;

    void (*log)(void *user, const char *message);
    void (*progress)(void *user, double fraction);
    bool (*cancel)(void *user);
    void *log_user, *progress_user, *cancel_user;
};

typedef bool (*CallBody)(Frond *frond, void *arguments, Error *error);

/* Runs the body with the "C" locale, with the handle's log, and so that running out of memory is a
 * failure like any other. It runs on this thread, in whatever OpenGL context is current. */
bool call_here(Frond *frond, CallBody body, void *arguments);
/* The same on a thread of its own, which has a deep stack and no context, while this one waits. */
bool call_apart(Frond *frond, CallBody body, void *arguments);
/* From within a body: runs a function on the thread that made the call. */
void call_back(Frond *frond, void (*function)(Frond *frond, void *arguments), void *arguments);

/* The loaded model under all the options. It shares the model, so free only its `asked`. Fails if
 * no model is loaded. */
bool handle_input(const Frond *frond, Input *input, Error *error);

/* These need a thread with no context, unless the live session's own is current. */
void handle_close_device(Frond *frond);
void handle_close_live(Frond *frond);

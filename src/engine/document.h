/* A model on show: its scene, the camera in it, and the renderer that follows the camera.
 *
 * A document never changes its model or its settings. Each function that returns one makes a new
 * document and leaves the old one as it was, so a failure (NULL) loses nothing. */
#pragma once

#include "engine/input.h"
#include "render/live/autopilot.h"
#include "render/live/live.h"

typedef struct {
    const char *operand; /* as for input_open */
    Overrides overrides; /* what the user has asked for, by options or keys */
    Input input;         /* its settings have the camera to go home to */
    Scene scene;
    Rig rig;
    bool quiet; /* reading it again logs no warnings */
    double aspect;
    double log_zoom;  /* from home to where the rig opened */
    bool moved;       /* away from home; whoever moves the rig sets this */
    Live *live;       /* NULL until document_attach */
    Autopilot *pilot; /* NULL unless one is moving the rig */
} Document;

/* Both copy what they are given. */
Document *document_open(const char *operand, const Overrides *overrides, bool quiet, double aspect,
                        Error *error);
Document *document_of_input(const Input *input, double aspect, Error *error);
/* Likewise, for a text that stands in for the file `name`. */
Document *document_open_text(const char *name, bool from_file, const char *text,
                             const Overrides *overrides, double aspect, Error *error);
void document_free(Document *document);

/* Makes it ready to draw. `last` is the document that it replaces, or NULL. */
void document_attach(Document *document, Gpu *gpu, const Document *last);
/* Instead of that, for a scene that is nearly the last one: goes on with its renderer and history.
 */
void document_take_over(Document *document, Document *last);

/* The same text and camera, with one setting or one `let` changed. The camera follows an L-system
 * as it grows. */
Document *document_with_setting(const Document *document, SettingId id, const char *value,
                                Error *error);
Document *document_with_let(const Document *document, Parameter let, Error *error);

/* The same at its first camera, with these lets, and these settings where the user has overridden
 * none. */
Document *document_varied(const Document *document, const Overrides *changes, Error *error);

/* The same, back at the first camera. */
Document *document_at_home(const Document *document, double aspect, Error *error);

/* Another model, with the same look. */
Document *document_of_text(const Document *document, const char *name, const Text *text,
                           Error *error);

/* The same with another text in Frond's language. Overrides give way to the edit as they do for
 * document_reloaded. The camera keeps its place in the model if it is `held` and the edit has not
 * placed it; otherwise it is the text's own. */
Document *document_with_text(const Document *document, const char *text, bool held, Error *error);

/* These take back an override, for the documents that are made from this one. */
void document_release_setting(Document *document, SettingId id);
void document_release_let(Document *document, const char *name);

/* Its text is now that of this file. */
void document_set_path(Document *document, const char *path);

/* Reads the file again. The camera, a setting or a `let` that has been edited in the file takes the
 * file's value; all else is kept. */
Document *document_reloaded(const Document *document, Error *error);

/* What has been asked for beyond the model, with the camera where it is now. Free the result. */
Overrides document_describe(const Document *document);

/* Sets the camera's settings in the model's own coordinates, unless it is too deep for them. Then
 * they have an address, which goes into the arena. */
void document_describe_camera(const Document *document, Settings *settings, Arena *arena);

/* Since home, as a natural logarithm. */
double document_log_zoom(const Document *document);

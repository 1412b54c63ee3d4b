/* The text that is being edited, and its ties to the document on show and to its file.
 *
 * The text is the only truth: a panel proposes another text, and the document is built from that. A
 * proposal waits for workspace_apply, so that a pass of the interface sees one document throughout.
 */
#pragma once

#include "app/editor/recovery.h"
#include "app/viewer/viewer.h"
#include "edit/buffer.h"
#include "edit/edit.h"

typedef enum {
    CAMERA_FOLLOWS, /* it is fitted afresh, unless the user has moved it */
    CAMERA_HELD,
    CAMERA_HOME,
} CameraPolicy;

typedef struct {
    Text text;
    bool waiting;
    CameraPolicy camera;
    bool typed;  /* it is kept even if it has an error */
    bool forced; /* the document is built even if the text is the same */
} Proposal;

typedef struct {
    Viewer *viewer;
    int entries; /* the viewer's, when the buffer was opened */
    EditBuffer buffer;
    Proposal proposal;
    Text fault; /* not empty if the text has an error; the document is then of the last good text */
    bool typing;       /* the last change was typed, */
    double changed_at; /* at this time */

    Text origin, entry; /* the model's absolute path or its name, and its entry or "" */
    bool in_place;      /* the file is in Frond's language, and can be saved over */
    uint64_t file_hash; /* of its bytes as they were last read or saved */
    Recovery recovery;
    bool recovery_stale;
} Workspace;

/* Starts afresh if the viewer has gone on to another text, and returns whether it had. */
bool workspace_follow(Workspace *workspace);
/* Unsaved edits stay in their file for a later run, unless they are `abandoned`. */
void workspace_close(Workspace *workspace, bool abandoned);

static inline Document *workspace_document(const Workspace *workspace) {
    return workspace->viewer->document;
}

/* With no splices yet. */
Edit workspace_edit(const Workspace *workspace);
/* Takes over the edit's splices. */
void workspace_propose(Workspace *workspace, Edit *edit, CameraPolicy camera);
void workspace_propose_text(Workspace *workspace, const char *text, CameraPolicy camera,
                            bool typed);
/* These also take back any override of it. */
void workspace_propose_setting(Workspace *workspace, const Settings *settings, SettingId id);
void workspace_propose_let(Workspace *workspace, const char *name, double value);

/* Builds what has been proposed, or tells the user why not. While `gesture` is true, changes join
 * one step of the history. Call it often: it also keeps the file for recovery. */
void workspace_apply(Workspace *workspace, bool gesture);

void workspace_undo(Workspace *workspace);
void workspace_redo(Workspace *workspace);

/* Whether the file has bytes other than those that were last read or saved. */
bool workspace_file_has_changed(const Workspace *workspace);
/* Tells the user how it went. The file is the workspace's own from then on. */
bool workspace_save(Workspace *workspace, const char *path);

/* Opening and saving, and the questions that keep edits from being lost. */
#pragma once

#include "app/editor/browser.h"
#include "app/editor/recent.h"
#include "app/editor/workspace.h"

typedef enum {
    DIALOG_NONE,
    DIALOG_UNSAVED,  /* the viewer has a departure waiting */
    DIALOG_CONFLICT, /* the file has changed since it was read */
    DIALOG_REPLACE,  /* the name that was chosen is taken */
    DIALOG_RECOVER,
    DIALOG_OPEN,
    DIALOG_SAVE_AS,
} DialogKind;

typedef struct FileCommands FileCommands;
typedef void (*FileAction)(FileCommands *files);

struct FileCommands {
    Workspace *workspace;
    DialogKind dialog;
    FileAction action; /* that waits for the end of the pass; or NULL */
    Text path;         /* that it, or the dialog, is about */
    FileBrowser browser;
    RecentFiles recent;
    Orphans orphans;
    int orphan; /* that is offered */
};

/* Commands, for `action`. */
void files_save(FileCommands *files);
void files_save_as(FileCommands *files);
void files_new(FileCommands *files);
void files_new_solid(FileCommands *files);
void files_open(FileCommands *files);
void files_paste(FileCommands *files);

/* When another model has come on show: offers its unsaved edits, or with `any` the newest of all.
 */
void files_offer_recovery(FileCommands *files, bool any);

void files_describe_menu(FileCommands *files);
/* Returns false if there is none. A dialog takes all input. */
bool files_describe_dialog(FileCommands *files, const InputEvent *event);

/* Between passes. */
void files_act(FileCommands *files);
void files_free(FileCommands *files);

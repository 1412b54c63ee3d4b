/* Keeps unsaved edits in the user's folder of state, so that they can be offered back after a
 * crash. */
#pragma once

#include "edit/unsaved.h"

#include <stdio.h>

/* Zero has no file. A process that has one holds a lock beside it. */
typedef struct {
    Text path;
    FILE *lock;
    bool warned;
} Recovery;

/* Warns once if it cannot. */
void recovery_write(Recovery *recovery, const UnsavedEdits *edits);
/* Removes the file. */
void recovery_discard(Recovery *recovery);
/* Leaves the file for a later run. */
void recovery_close(Recovery *recovery);

/* Edits that no running process has. */
typedef struct {
    const char *path;
    UnsavedEdits edits;
} OrphanedEdits;

typedef struct {
    Arena arena;
    ARRAY(OrphanedEdits) all; /* the newest first */
} Orphans;

/* Replaces the list. */
void orphans_find(Orphans *orphans, const Recovery *own);
void orphans_free(Orphans *orphans);

/* Makes an orphan's file this one's, in place of its own. False if another process was sooner. */
bool recovery_adopt(Recovery *recovery, const char *path);

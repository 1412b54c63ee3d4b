/* The files that were last opened or saved, kept in the user's folder of state as a path a line. */
#pragma once

#include "platform/folder.h"

typedef struct {
    Arena arena;
    FolderNames paths; /* the newest first; only those that still exist */
} RecentFiles;

/* Replaces the list. */
void recent_read(RecentFiles *recent);
void recent_free(RecentFiles *recent);

/* A failure is of no consequence. */
void recent_add(const char *absolute_path);

/* Folders: what they hold, and the one in which Frond keeps its state between runs. */
#pragma once

#include "base/memory.h"
#include "base/text.h"

enum { FOLDER_MAX_ENTRIES = 10000 };

typedef ARRAY(const char *) FolderNames;

/* Appends the names that do not begin with a dot, sorted. They live in the arena. False if the
 * folder cannot be read. */
bool folder_list(const char *folder, Arena *arena, FolderNames *names);
/* The same in no order. */
bool folder_read(const char *folder, Arena *arena, FolderNames *names);

/* Offers the names of a folder's files. They live in the arena. */
void folder_offer_files(const char *folder, Suggestion *suggestion, Arena *arena);

/* Sets `absolute` to the path without links or dots, or if nothing is there to the path itself. */
void path_resolve(const char *path, Text *absolute);

/* Sets `path` to that of `name` in the user's folder of state, and makes the folders on the way.
 * False if the user has none. */
bool state_path(const char *name, Text *path);

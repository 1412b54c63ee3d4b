/* Choosing a file among folders. */
#pragma once

#include "platform/folder.h"

/* Zero has no folder. */
typedef struct {
    Text folder, name;
    Arena arena;
    FolderNames folders, files;
    bool readable, focused;
} FileBrowser;

/* Starts in the folder of this path, with this name in its field. */
void browser_open(FileBrowser *browser, const char *beside, const char *name);
void browser_free(FileBrowser *browser);

/* Returns whether the user has chosen, and then sets the path. With `saving`, a click on a file
 * only puts its name into the field. */
bool browser_describe(FileBrowser *browser, bool saving, Text *path);

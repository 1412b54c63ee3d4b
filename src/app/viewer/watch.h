/* Notices when a file has been saved, whether in place or by renaming another over it. It looks at
 * the path, so it also follows links and works on network file systems. */
#pragma once

#include "platform/file.h"

typedef struct {
    FileVersion read, seen;
    double seen_at;
} Watch;

/* Call before reading the file, so that no save is missed. */
Watch watch_start(const char *path);

/* True once for each save, when the file has been quiet for a moment. */
bool watch_poll(Watch *watch, const char *path);

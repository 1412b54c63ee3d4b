/* Adding up the shards of one render. */
#pragma once

#include "engine/still/still.h"

/* Writes the kind of file that holds the content to the path `output`. Of the host, only the device
 * is used. */
bool shards_merge(const char *const *paths, int count, Content content, const char *output,
                  const StillHost *host, Error *error);

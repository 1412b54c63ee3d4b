#include "engine/still/merge.h"
#include "app/commands.h"
#include "app/device.h"

#include <string.h>

bool command_merge(const Options *options, Error *error) {
    const char *path = options->output;
    bool values = path && text_ends_with(path, ".pfm");
    if (!path || !(values || text_ends_with(path, ".png") || strcmp(path, "-") == 0))
        return error_usage(error, "merge needs a file to write: -o OUT.png or -o OUT.pfm");
    LazyDevice device = {options};
    bool merged = shards_merge(options->operands.items, options->operands.count,
                               values ? PURPOSE_VALUES : PURPOSE_PICTURE, path,
                               &(StillHost){&device, lazy_device_get}, error);
    lazy_device_close(&device);
    return merged;
}

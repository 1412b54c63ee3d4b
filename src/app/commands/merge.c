#include "engine/still/merge.h"
#include "app/commands.h"
#include "app/device.h"

#include <string.h>

bool command_merge(const Options *options, Error *error) {
    const char *path = options->output;
    Content content = CONTENT_PICTURE;
    while (path && strcmp(path, "-") != 0 && content < CONTENT_COUNT &&
           !text_ends_with(path, content_ending(content)))
        content++;
    if (!path || content == CONTENT_COUNT)
        return error_usage(error, "merge needs a file to write: -o OUT.png, OUT.pfm or OUT.exr");
    LazyDevice device = {options};
    bool merged = shards_merge(options->operands.items, options->operands.count, content, path,
                               &(StillHost){&device, lazy_device_get}, error);
    lazy_device_close(&device);
    return merged;
}

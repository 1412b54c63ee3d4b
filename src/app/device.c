#include "app/device.h"

#include "platform/pages.h"

bool device_open(Headless *headless, const Options *options, Error *error) {
    if (!headless_open(headless, options->device, error))
        return false;
    if (headless->gpu.software)
        pages_use_huge();
    return true;
}

void device_close(Headless *headless) {
    headless_close(headless);
    context_unload_driver(&headless->context); /* which lets it finish writing its shader cache */
}

#include "app/device.h"

#include "base/log.h"
#include "platform/pages.h"

bool device_open(Headless *headless, const Options *options, Error *error) {
    if (!headless_open(headless, options->device, error))
        return false;
    if (*headless->warning.message && !options->quiet)
        log_warning("%s", headless->warning.message);
    if (headless->gpu.software)
        pages_use_huge();
    return true;
}

void device_close(Headless *headless) {
    headless_close(headless);
    context_unload_driver(&headless->context); /* which lets it finish writing its shader cache */
}

Gpu *lazy_device_get(void *device, Error *error) {
    LazyDevice *lazy = device;
    lazy->open = lazy->open || device_open(&lazy->headless, lazy->options, error);
    return lazy->open ? &lazy->headless.gpu : NULL;
}

void lazy_device_close(LazyDevice *device) {
    if (device->open)
        device_close(&device->headless);
    device->open = false;
}

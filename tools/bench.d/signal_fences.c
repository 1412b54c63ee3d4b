/* Preloaded before Mesa's shim for AMD, so that it acts as a GPU that takes no time.
 *
 * The driver takes a submission for finished once the GPU has written its sequence number to
 * memory. Behind the shim that memory stays 0, so each buffer seems busy long after its last use,
 * and the driver allocates new ones until the shim's 4 GiB are gone. This numbers every submission
 * 0. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for RTLD_NEXT */
#include <dlfcn.h>
#include <linux/ioctl.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>

/* DRM_IOCTL_AMDGPU_CS, whose answer begins with the sequence number */
enum { DRM_TYPE = 'd', AMDGPU_SUBMIT = 0x44 };

int ioctl(int descriptor, unsigned long request, ...);

int ioctl(int descriptor, unsigned long request, ...) {
    va_list rest;
    va_start(rest, request);
    void *argument = va_arg(rest, void *);
    va_end(rest);

    int (*next)(int, unsigned long, ...);
    void *found = dlsym(RTLD_NEXT, "ioctl");
    memcpy(&next, &found, sizeof next);
    int result = next(descriptor, request, argument);
    if (result == 0 && _IOC_TYPE(request) == DRM_TYPE && _IOC_NR(request) == AMDGPU_SUBMIT)
        memset(argument, 0, sizeof(uint64_t));
    return result;
}

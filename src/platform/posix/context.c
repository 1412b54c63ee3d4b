#include "platform/context_system.h"

#include "base/memory.h"

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <stdlib.h>
#include <string.h>

const char CONTEXT_ADVICE[] = "install your GPU's driver, or Mesa (libegl-mesa0 and "
                              "libgl1-mesa-dri) to render on the processor";

enum { MAX_DEVICES = 32 };

typedef struct {
    EGLenum platform;
    void *native;
} Device;

#ifdef FROND_SANITIZE
/* Closing a display unloads the driver, and what its globals held would then count as leaked. */
__attribute__((visibility("default"))) int dlclose(void *library) {
    (void)library;
    return 0;
}
#endif

static bool extension_listed(const char *list, const char *name) {
    return list && strstr(list, name);
}

/* Hardware first, then software; Mesa's surfaceless platform stands in where devices cannot be
 * listed, and goes first when the environment asks Mesa for a particular driver. */
static int devices_list(Device devices[MAX_DEVICES + 1]) {
    const char *client = eglQueryString(EGL_NO_DISPLAY, EGL_EXTENSIONS);
    PFNEGLQUERYDEVICESEXTPROC query =
        (PFNEGLQUERYDEVICESEXTPROC)eglGetProcAddress("eglQueryDevicesEXT");
    PFNEGLQUERYDEVICESTRINGEXTPROC describe =
        (PFNEGLQUERYDEVICESTRINGEXTPROC)eglGetProcAddress("eglQueryDeviceStringEXT");
    bool surfaceless = extension_listed(client, "EGL_MESA_platform_surfaceless");
    bool directed = surfaceless && (getenv("LIBGL_ALWAYS_SOFTWARE") || getenv("DRI_PRIME"));
    EGLDeviceEXT found[MAX_DEVICES];
    EGLint found_count = 0;
    if (!extension_listed(client, "EGL_EXT_platform_device") || !query || !describe ||
        !query(MAX_DEVICES, found, &found_count))
        found_count = 0;
    int count = 0;
    if (directed || (surfaceless && !found_count))
        devices[count++] = (Device){EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY};
    for (int software = 0; software < 2; software++)
        for (int i = 0; i < found_count; i++)
            if (extension_listed(describe(found[i], EGL_EXTENSIONS), "EGL_MESA_device_software") ==
                software)
                devices[count++] = (Device){EGL_PLATFORM_DEVICE_EXT, found[i]};
    return count;
}

int context_device_count(void) {
    Device devices[MAX_DEVICES + 1];
    return devices_list(devices);
}

/* Unless it is asked to tell, a driver may carry on after a reset of the device, with its memory
 * lost. Not all can be asked. Older versions come last, only to tell the user what is offered. */
void *context_create(const GlContext *like, void *shared) {
    enum { MAJOR = EGL_CONTEXT_MAJOR_VERSION, MINOR = EGL_CONTEXT_MINOR_VERSION };
    const EGLint debug = like->debug ? EGL_CONTEXT_OPENGL_DEBUG : EGL_NONE;
    const EGLint attempts[][9] = {{MAJOR, 4, MINOR, 3,
                                   EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY,
                                   EGL_LOSE_CONTEXT_ON_RESET, debug, EGL_TRUE, EGL_NONE},
                                  {MAJOR, 4, MINOR, 3, debug, EGL_TRUE, EGL_NONE},
                                  {MAJOR, 3, MINOR, 2, EGL_NONE},
                                  {EGL_NONE}};
    EGLContext context = EGL_NO_CONTEXT;
    for (int i = 0; i < COUNT_OF(attempts) && !context; i++)
        context = eglCreateContext(like->display, like->config, shared, attempts[i]);
    return context;
}

bool context_open(GlContext *context, int device, bool debug, Error *error) {
    Device devices[MAX_DEVICES + 1];
    *context = (GlContext){.debug = debug};
    if (device >= 0 && device < devices_list(devices))
        context->display =
            eglGetPlatformDisplay(devices[device].platform, devices[device].native, NULL);
    if (!context->display || !eglInitialize(context->display, NULL, NULL))
        return error_set(error, "the OpenGL driver did not start (EGL error 0x%04x)",
                         eglGetError());
    const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT,
                             EGL_NONE};
    EGLint configs = 0;
    eglChooseConfig(context->display, wanted, &context->config, 1, &configs);
    eglBindAPI(EGL_OPENGL_API);
    context->context = context_create(context, EGL_NO_CONTEXT);
    if (context_make_current(context, error))
        return true;
    context_close(context);
    return false;
}

void context_destroy(GlContext *context) {
    if (context->context)
        eglDestroyContext(context->display, context->context);
    context->context = NULL;
}

void context_unload_driver(GlContext *context) {
    eglTerminate(context->display);
}

long context_device_rank(const GlContext *context) {
    PFNEGLQUERYDISPLAYATTRIBEXTPROC display_query =
        (PFNEGLQUERYDISPLAYATTRIBEXTPROC)eglGetProcAddress("eglQueryDisplayAttribEXT");
    PFNEGLQUERYDEVICEATTRIBEXTPROC number_query =
        (PFNEGLQUERYDEVICEATTRIBEXTPROC)eglGetProcAddress("eglQueryDeviceAttribEXT");
    PFNEGLQUERYDEVICESTRINGEXTPROC string_query =
        (PFNEGLQUERYDEVICESTRINGEXTPROC)eglGetProcAddress("eglQueryDeviceStringEXT");
    union {
        EGLAttrib attribute;
        EGLDeviceEXT device;
    } handle;
    if (!display_query || !number_query || !string_query ||
        !display_query(context->display, EGL_DEVICE_EXT, &handle.attribute))
        return -1;
    EGLAttrib number;
    if (extension_listed(string_query(handle.device, EGL_EXTENSIONS), "EGL_NV_device_cuda"))
        return number_query(handle.device, EGL_CUDA_DEVICE_NV, &number) ? number : -1;
    const char *node = string_query(handle.device, EGL_DRM_RENDER_NODE_FILE_EXT);
    return node ? strtol(node + strcspn(node, "0123456789"), NULL, 10) : -1;
}

bool context_make_current(const GlContext *context, Error *error) {
    return (context->context && eglBindAPI(EGL_OPENGL_API) &&
            eglMakeCurrent(context->display, EGL_NO_SURFACE, EGL_NO_SURFACE, context->context)) ||
           error_set(error, "the driver gives no OpenGL 4.3 context (EGL error 0x%04x)",
                     eglGetError());
}

void context_release(const GlContext *context) {
    eglMakeCurrent(context->display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    eglReleaseThread();
}

GlFunction context_find_function(const char *name) {
    return eglGetProcAddress(name);
}

/* WGL gives a context only for a window. All contexts share one, which is never shown. It belongs
 * to a thread of its own, because a window dies with the thread that made it. Windows decides which
 * GPU serves the program, so there is one device. */
#include "platform/context_system.h"

#include "platform/windows/win32.h"

#include <GL/gl.h>
#include <GL/wglext.h>

const char CONTEXT_ADVICE[] = "install the newest driver from the maker of your GPU; a remote "
                              "desktop or a virtual machine may have no OpenGL";

static HDC surface;
static PFNWGLCREATECONTEXTATTRIBSARBPROC versioned_create;

/* The function that makes modern contexts can be had only from an old one. */
static void surface_make(void) {
    WNDCLASSW kind = {CS_OWNDC, DefWindowProcW, .hInstance = GetModuleHandleW(NULL),
                      .lpszClassName = L"FrondContext"};
    RegisterClassW(&kind);
    HWND window = CreateWindowW(kind.lpszClassName, L"", WS_POPUP, 0, 0, 1, 1, NULL, NULL,
                                kind.hInstance, NULL);
    HDC made = window ? GetDC(window) : NULL;
    PIXELFORMATDESCRIPTOR format = {sizeof format, 1,
                                    PFD_DRAW_TO_WINDOW | PFD_SUPPORT_OPENGL | PFD_DOUBLEBUFFER,
                                    PFD_TYPE_RGBA, 24};
    HGLRC old = made && SetPixelFormat(made, ChoosePixelFormat(made, &format), &format)
                    ? wglCreateContext(made)
                    : NULL;
    if (old && wglMakeCurrent(made, old)) {
        versioned_create =
            (PFNWGLCREATECONTEXTATTRIBSARBPROC)context_find_function("wglCreateContextAttribsARB");
        surface = made;
        wglMakeCurrent(NULL, NULL);
    }
    if (old)
        wglDeleteContext(old);
}

static DWORD WINAPI window_serve(void *ready) {
    surface_make();
    SetEvent(ready);
    for (MSG message; GetMessageW(&message, NULL, 0, 0) > 0;)
        DispatchMessageW(&message);
    return 0;
}

/* The library is pinned, since that thread runs its code for ever. */
static BOOL CALLBACK window_start(INIT_ONCE *once, void *parameter, void **result) {
    (void)once, (void)parameter, (void)result;
    HMODULE module;
    GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN,
                       (const wchar_t *)&surface, &module);
    HANDLE ready = CreateEventW(NULL, TRUE, FALSE, NULL),
           thread = ready ? CreateThread(NULL, 0, window_serve, ready, 0, NULL) : NULL;
    if (thread) {
        WaitForSingleObject(ready, INFINITE);
        CloseHandle(thread);
    }
    if (ready)
        CloseHandle(ready);
    return TRUE;
}

int context_device_count(void) {
    static INIT_ONCE once = INIT_ONCE_STATIC_INIT;
    InitOnceExecuteOnce(&once, window_start, NULL, NULL);
    return surface != NULL;
}

/* Older versions come last, only to tell the user what is offered. */
void *context_create(const GlContext *like, void *shared) {
    enum {
        MAJOR = WGL_CONTEXT_MAJOR_VERSION_ARB,
        MINOR = WGL_CONTEXT_MINOR_VERSION_ARB,
        FLAGS = WGL_CONTEXT_FLAGS_ARB
    };
    const int debug = like->debug ? WGL_CONTEXT_DEBUG_BIT_ARB : 0;
    const int attempts[][9] = {{MAJOR, 4, MINOR, 3, FLAGS, debug,
                                WGL_CONTEXT_RESET_NOTIFICATION_STRATEGY_ARB,
                                WGL_LOSE_CONTEXT_ON_RESET_ARB},
                               {MAJOR, 4, MINOR, 3, FLAGS, debug},
                               {MAJOR, 3, MINOR, 2}};
    HGLRC context = NULL;
    for (int i = 0; i < 3 && !context && versioned_create; i++)
        context = versioned_create(like->display, shared, attempts[i]);
    return context || shared ? context : wglCreateContext(like->display);
}

bool context_open(GlContext *context, int device, bool debug, Error *error) {
    if (device < 0 || device >= context_device_count())
        return error_set(error, "the OpenGL driver did not start");
    *context = (GlContext){surface, .debug = debug};
    context->context = context_create(context, NULL);
    if (context_make_current(context, error))
        return true;
    context_close(context);
    return false;
}

void context_destroy(GlContext *context) {
    if (context->context)
        wglDeleteContext(context->context);
    context->context = NULL;
}

void context_unload_driver(GlContext *context) {
    (void)context;
}

long context_device_rank(const GlContext *context) {
    (void)context;
    return -1;
}

bool context_make_current(const GlContext *context, Error *error) {
    return (context->context && wglMakeCurrent(context->display, context->context)) ||
           error_set(error, "the driver gives no OpenGL 4.3 context (error 0x%lx)", GetLastError());
}

void context_release(const GlContext *context) {
    (void)context;
    wglMakeCurrent(NULL, NULL);
}

/* The functions of OpenGL 1.1 are the system library's, and only the later ones the driver's. */
GlFunction context_find_function(const char *name) {
    FARPROC found = GetProcAddress(GetModuleHandleW(L"opengl32.dll"), name);
    return found ? (GlFunction)found : (GlFunction)wglGetProcAddress(name);
}

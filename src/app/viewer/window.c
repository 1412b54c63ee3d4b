#include "app/viewer/window.h"

#include "app/viewer/input.h"
#include "base/log.h"
#include "gpu/pass.h"
#include "platform/clock.h"
#include "platform/context.h"
#include "platform/desktop.h"
#include "platform/pages.h"
#include "platform/signals.h"

#include <stdlib.h>
#include <string.h>

const Program window_programs[] = {{"present", "present.glsl", .draws = true}, {0}};

enum { DEFAULT_WIDTH = 1280, DEFAULT_HEIGHT = 720 };
/* Any call may block for ever if the display server has stopped answering. */
enum { SIGNAL_WAIT_SECONDS = 8 };

/* A software renderer could hold a monitor's rate only with very few pixels. */
static const double SOFTWARE_RATE = 15;

static const char *glfw_error_text(void) {
    const char *description = NULL;
    glfwGetError(&description);
    return description ? description : "no reason was given";
}

static GLFWwindow *handle_create(const WindowRequest *request, Error *error) {
    int width = request->width, height = request->height;
    if (!width) {
        GLFWmonitor *monitor = glfwGetPrimaryMonitor();
        const GLFWvidmode *mode = monitor ? glfwGetVideoMode(monitor) : NULL;
        width = mode ? int_min(DEFAULT_WIDTH, mode->width * 9 / 10) : DEFAULT_WIDTH;
        height = mode ? int_min(DEFAULT_HEIGHT, mode->height * 9 / 10) : DEFAULT_HEIGHT;
        glfwWindowHint(GLFW_SCALE_TO_MONITOR, GLFW_TRUE);
    }
    glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 4);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
    glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
    glfwWindowHint(GLFW_OPENGL_DEBUG_CONTEXT, gpu_wants_debug());
    glfwWindowHint(GLFW_DEPTH_BITS, 0);
    glfwWindowHint(GLFW_STENCIL_BITS, 0);
    glfwWindowHint(GLFW_ALPHA_BITS, 0);
    glfwWindowHint(GLFW_AUTO_ICONIFY, GLFW_FALSE);
    glfwWindowHintString(GLFW_X11_CLASS_NAME, "Frond");
    glfwWindowHintString(GLFW_X11_INSTANCE_NAME, "frond");
    GLFWwindow *handle = NULL;
    for (int robust = request->robust; robust >= 0 && !handle; robust--) {
        glfwWindowHint(GLFW_CONTEXT_ROBUSTNESS,
                       robust ? GLFW_LOSE_CONTEXT_ON_RESET : GLFW_NO_ROBUSTNESS);
        handle = glfwCreateWindow(width, height, "Frond", NULL, NULL);
    }
    if (!handle)
        error_format(error,
                     "this display gives no window with OpenGL 4.3, which compute shaders need "
                     "(%s); `frond doctor` shows the devices that `frond render` can use. If it "
                     "shows none, %s",
                     glfw_error_text(), CONTEXT_ADVICE);
    return handle;
}

static bool shared_context_bind(void *handle, bool current) {
    glfwMakeContextCurrent(current ? handle : NULL);
    return !current || glfwGetCurrentContext() == handle;
}

/* The other hints are still the first window's, as sharing requires. Without a second context,
 * shaders are compiled on first use. */
static void precompiler_attach(Window *window) {
    glfwWindowHint(GLFW_VISIBLE, GLFW_FALSE);
    GLFWwindow *hidden = glfwCreateWindow(1, 1, "", NULL, window->handle);
    precompiler_open(&window->precompiler,
                     (SharedContext){hidden, shared_context_bind, glfwGetProcAddress});
    precompiler_start_all(&window->precompiler, &window->gpu);
}

static bool platform_is_wayland(void) {
#ifdef GLFW_PLATFORM_WAYLAND
    return glfwGetPlatform() == GLFW_PLATFORM_WAYLAND;
#else
    /* GLFW 3.3 is built for one platform. A later library may have both, and prefers Wayland. */
    const char *built = glfwGetVersionString();
    return strstr(built, "Wayland") && (!strstr(built, "X11") || getenv("WAYLAND_DISPLAY"));
#endif
}

/* On Wayland, a swap with vsync waits until the compositor asks for a frame, which it never does of
 * a hidden window. It shows whole frames without vsync too. */
static SwapMode swap_mode_choose(const Gpu *gpu) {
    return strstr(gpu->renderer, "llvmpipe") ? SWAP_COPY
           : platform_is_wayland()           ? SWAP_MAILBOX
                                             : SWAP_VSYNC;
}

/* Mesa draws in software, without a word, if the GPU's driver does not load. Its own software
 * device is always among those that are counted. */
static void fallback_warn(const Gpu *gpu) {
    if (!getenv("LIBGL_ALWAYS_SOFTWARE") && context_device_count() > 1)
        log_warning("this machine has a GPU, but the window is drawn by the processor, with %s; "
                    "`frond doctor` lists the devices",
                    gpu->renderer);
}

static void window_measure(Window *window) {
    int width, height;
    float scale;
    if (clock_seconds() > window->monitors_until) {
        placement_keep(&window->placement, window->handle);
        window->rate = monitor_rate(window->handle);
        window->monitors_until = clock_seconds() + 1;
    }
    glfwGetFramebufferSize(window->handle, &width, &height);
    glfwGetWindowContentScale(window->handle, &scale, NULL);
    window->minimized =
        width < 1 || height < 1 || glfwGetWindowAttrib(window->handle, GLFW_ICONIFIED) == GLFW_TRUE;
    if (window->minimized)
        return;
    window->events.damaged |= width != window->width || height != window->height;
    window->width = width;
    window->height = height;
    window->scale = clamp(scale, 0.5, 8);
    glfwGetWindowSize(window->handle, &window->span[0], &window->span[1]);
}

bool window_open(Window *window, const WindowRequest *request, Error *error) {
    *window =
        (Window){.width = 1, .height = 1, .scale = 1, .placement = {.wanted = request->monitor}};
    if (int_max(request->width, request->height) > WINDOW_MAX_SIDE)
        return error_set(error, "a window of %dx%d is past the limit of %d pixels a side",
                         request->width, request->height, WINDOW_MAX_SIDE);
    if (!glfwInit())
        return error_set(error,
                         "there is no display to open a window on (%s); `frond render MODEL -o "
                         "OUT.png` draws without one",
                         glfw_error_text());
    desktop_pin_gamepad_libraries();
    GLFWwindow *handle = window->handle = handle_create(request, error);
    if (handle)
        glfwMakeContextCurrent(handle);
    if (!handle || !gpu_start(&window->gpu, glfwGetProcAddress, error)) {
        glfwTerminate();
        return false;
    }
    window->swap_mode = swap_mode_choose(&window->gpu);
    if (window->gpu.software) {
        fallback_warn(&window->gpu);
        pages_use_huge();
    }
    glfwSwapInterval(window->swap_mode == SWAP_VSYNC);
    precompiler_attach(window);
    if (request->robust && glfwExtensionSupported("GL_ARB_robustness"))
        window->reset_status = (GLenum(*)(void))glfwGetProcAddress("glGetGraphicsResetStatusARB");
    glGenFramebuffers(1, &window->reader);
    glGenVertexArrays(1, &window->vertices);
    glBindVertexArray(window->vertices);
    glBlendFuncSeparate(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    interrupt_catch();
    interrupt_defer();
    interrupt_limit_wait(SIGNAL_WAIT_SECONDS);
    placement_check(&window->placement);
    if (request->fullscreen || request->monitor)
        window_toggle_fullscreen(window);
    window_measure(window);
    window_listen(window);
    return true;
}

void window_close(Window *window) {
    glDeleteFramebuffers(1, &window->reader);
    glDeleteVertexArrays(1, &window->vertices);
    for (int i = 0; i < MAX_QUEUED_FRAMES; i++)
        glDeleteSync(window->fences[i]);
    precompiler_close(&window->precompiler, &window->gpu);
    gpu_stop(&window->gpu);
    glfwTerminate();
    ARRAY_FREE(window->events.queue);
    ARRAY_FREE(window->events.presses);
    text_free(&window->events.dropped);
}

void window_poll(Window *window, double seconds) {
    events_gather(&window->events, seconds);
    precompiler_deliver(&window->precompiler, &window->gpu);
    window_measure(window);
}

bool window_take_close_request(Window *window) {
    bool asked = glfwWindowShouldClose(window->handle);
    glfwSetWindowShouldClose(window->handle, GLFW_FALSE);
    return asked;
}

void window_toggle_fullscreen(Window *window) {
    window->pointer_known = false;
    placement_toggle(&window->placement, window->handle);
}

void window_set_title(Window *window, const char *title) {
    Text text = {0};
    text_printf(&text, "%.200s - Frond", title);
    glfwSetWindowTitle(window->handle, text.bytes);
    text_free(&text);
}

void window_hide_cursor(Window *window, bool hidden) {
    window->captured = false;
    glfwSetInputMode(window->handle, GLFW_CURSOR, hidden ? GLFW_CURSOR_HIDDEN : GLFW_CURSOR_NORMAL);
}

void window_capture(Window *window, bool captured) {
    window->captured = captured;
    window->pointer_known = false;
    glfwSetInputMode(window->handle, GLFW_CURSOR,
                     captured ? GLFW_CURSOR_DISABLED : GLFW_CURSOR_NORMAL);
}

void window_clear(Window *window) {
    if (!window->gpu.failed)
        glClear(GL_COLOR_BUFFER_BIT);
}

void window_draw(Window *window, Resource *picture, bool opaque, double opacity) {
    Gpu *gpu = &window->gpu;
    if (gpu->failed)
        return;
    int width = window_picture_width(window);
    glViewport(0, 0, width, window->height);
    if (opaque && opacity == 1) {
        bool stretched = picture->width != width || picture->height != window->height;
        resource_await(gpu, picture, GL_FRAMEBUFFER_BARRIER_BIT, false);
        glBindFramebuffer(GL_READ_FRAMEBUFFER, window->reader);
        glFramebufferTexture(GL_READ_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, picture->texture, 0);
        glBlitFramebuffer(0, 0, picture->width, picture->height, 0, 0, width, window->height,
                          GL_COLOR_BUFFER_BIT, stretched ? GL_LINEAR : GL_NEAREST);
        glBindFramebuffer(GL_READ_FRAMEBUFFER, 0);
        return;
    }
    float backdrop[4] = {0.09f, 0.095f, 0.11f, (float)opacity};
    if (!pass_bind(gpu, &(Pass){window_programs, PASS_PARAMETERS(backdrop), .textures = {picture}}))
        return;
    glEnable(GL_BLEND);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glDisable(GL_BLEND);
}

/* A driver would queue many frames, and each would add to the delay between a move and its picture.
 */
static void queued_frames_limit(Window *window) {
    enum { POLL_NANOSECONDS = 100000000 };
    GLsync *fences = window->fences, oldest = fences[0];
    memmove(fences, fences + 1, (MAX_QUEUED_FRAMES - 1) * sizeof(GLsync));
    fences[MAX_QUEUED_FRAMES - 1] = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    for (bool waiting = oldest; waiting && !interrupt_received();)
        waiting = glClientWaitSync(oldest, GL_SYNC_FLUSH_COMMANDS_BIT, POLL_NANOSECONDS) ==
                  GL_TIMEOUT_EXPIRED;
    glDeleteSync(oldest);
}

double window_swap(Window *window) {
    double started = clock_seconds();
    glfwSwapBuffers(window->handle);
    /* Mesa on X11 waits for the monitor at the next use of the back buffer. This brings that wait
     * here, ahead of the next frame's input and outside the time of its drawing. */
    if (window->swap_mode == SWAP_VSYNC)
        window_clear(window);
    if (!window->gpu.failed)
        queued_frames_limit(window);
    if (window->reset_status && window->reset_status() != GL_NO_ERROR) {
        Error failure;
        error_format(&failure, "the device was reset, and its OpenGL context is lost");
        gpu_fail(&window->gpu, &failure);
    }
    return window->swap_mode == SWAP_COPY ? 0 : clock_seconds() - started;
}

double window_frame_rate(const Window *window, double asked) {
    return asked > 0 ? asked : window->swap_mode == SWAP_COPY ? SOFTWARE_RATE : window->rate;
}

#include "app/viewer/monitor.h"

#include "base/log.h"
#include "base/vector.h"

#include <string.h>
#include <strings.h>

enum { DEFAULT_RATE = 60 };

static GLFWmonitor *monitor_under(GLFWwindow *handle) {
    GLFWmonitor *best = glfwGetWindowMonitor(handle);
    if (best)
        return best;
    int count, x, y, width, height, best_area = -1;
    glfwGetWindowPos(handle, &x, &y);
    glfwGetWindowSize(handle, &width, &height);
    GLFWmonitor **monitors = glfwGetMonitors(&count);
    for (int i = 0; i < count; i++) {
        const GLFWvidmode *mode = glfwGetVideoMode(monitors[i]);
        if (!mode)
            continue;
        int left, top;
        glfwGetMonitorPos(monitors[i], &left, &top);
        int area = int_max(int_min(x + width, left + mode->width) - int_max(x, left), 0) *
                   int_max(int_min(y + height, top + mode->height) - int_max(y, top), 0);
        if (area > best_area) {
            best_area = area;
            best = monitors[i];
        }
    }
    return best;
}

double monitor_rate(GLFWwindow *handle) {
    GLFWmonitor *monitor = monitor_under(handle);
    const GLFWvidmode *mode = monitor ? glfwGetVideoMode(monitor) : NULL;
    return mode && mode->refreshRate > 0 ? mode->refreshRate : DEFAULT_RATE;
}

/* A whole name wins over the start of one, or DP-1 could not be told from DP-10. */
static GLFWmonitor *monitor_find(const char *wanted) {
    int count;
    GLFWmonitor **monitors = glfwGetMonitors(&count), *best = NULL;
    char *end;
    long number = strtol(wanted, &end, 10);
    if (end > wanted && !*end)
        return number >= 0 && number < count ? monitors[number] : NULL;
    for (int i = 0; i < count; i++) {
        const char *name = glfwGetMonitorName(monitors[i]);
        if (strcasecmp(name, wanted) == 0)
            return monitors[i];
        if (!best && strncasecmp(name, wanted, strlen(wanted)) == 0)
            best = monitors[i];
    }
    return best;
}

void placement_check(const WindowPlacement *placement) {
    if (!placement->wanted || monitor_find(placement->wanted))
        return;
    int count;
    GLFWmonitor **monitors = glfwGetMonitors(&count);
    Text names = {0};
    for (int i = 0; i < count; i++)
        text_printf(&names, "%s%d (%s)", i ? ", " : "", i, glfwGetMonitorName(monitors[i]));
    log_warning("there is no monitor '%s', so another is used until it comes; connected: %s",
                placement->wanted, count ? names.bytes : "none");
    text_free(&names);
}

void placement_toggle(WindowPlacement *placement, GLFWwindow *handle) {
    int *box = placement->windowed;
    placement->fullscreen = !placement->fullscreen;
    if (!placement->fullscreen) {
        glfwSetWindowMonitor(handle, NULL, box[0], box[1], box[2], box[3], GLFW_DONT_CARE);
        return;
    }
    glfwGetWindowPos(handle, &box[0], &box[1]);
    glfwGetWindowSize(handle, &box[2], &box[3]);
    placement_keep(placement, handle);
}

/* GLFW turns a window whose monitor has gone into an ordinary one. */
void placement_keep(WindowPlacement *placement, GLFWwindow *handle) {
    if (!placement->fullscreen)
        return;
    GLFWmonitor *monitor = placement->wanted ? monitor_find(placement->wanted) : NULL;
    monitor = monitor ? monitor : monitor_under(handle);
    const GLFWvidmode *mode = monitor ? glfwGetVideoMode(monitor) : NULL;
    if (!mode || mode->width < 1 || mode->height < 1)
        return;
    int box[4] = {0, 0, mode->width, mode->height};
    glfwGetMonitorPos(monitor, &box[0], &box[1]);
    if (glfwGetWindowMonitor(handle) == monitor && memcmp(box, placement->filled, sizeof box) == 0)
        return;
    memcpy(placement->filled, box, sizeof box);
    glfwSetWindowMonitor(handle, monitor, 0, 0, box[2], box[3], mode->refreshRate);
}

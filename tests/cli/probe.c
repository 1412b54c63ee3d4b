/* Preloaded into the program, to watch a show from outside and to play a failing driver.
 *   PROBE_LOG    gets a line for each new title. It has the counts of OpenGL programs and of other
 *                objects; the KiB that are resident, anonymous, and in use on the heap; the title.
 *   PROBE_RESET  when this file appears it is removed, and the context reports a reset */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for RTLD_NEXT */
#include <dlfcn.h>
#include <malloc.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef void (*Function)(void);

enum { GUILTY_CONTEXT_RESET = 0x8253 };

static atomic_long programs, objects; /* shaders are compiled on a second thread */

static Function function_next(const char *name) {
    Function function;
    *(void **)&function = dlsym(RTLD_NEXT, name);
    return function;
}

static Function gl_function(const char *name) {
    return ((Function(*)(const char *))function_next("glfwGetProcAddress"))(name);
}

#define COUNTED(name, sign)                                                                        \
    static void counted_##name(int count, unsigned *names) {                                       \
        ((void (*)(int, unsigned *))gl_function(#name))(count, names);                             \
        for (int i = 0; i < count; i++)                                                            \
            objects += names[i] ? (sign) : 0;                                                      \
    }
#define KINDS(EACH)                                                                                \
    EACH(Textures) EACH(Buffers) EACH(Framebuffers) EACH(VertexArrays) EACH(Queries) EACH(Samplers)
#define DEFINE(kind) COUNTED(glGen##kind, 1) COUNTED(glDelete##kind, -1)
KINDS(DEFINE)

static unsigned program_create(void) {
    programs++;
    return ((unsigned (*)(void))gl_function("glCreateProgram"))();
}

static void program_delete(unsigned program) {
    programs -= program != 0;
    ((void (*)(unsigned))gl_function("glDeleteProgram"))(program);
}

static void *sync_create(unsigned condition, unsigned flags) {
    objects++;
    return ((void *(*)(unsigned, unsigned))gl_function("glFenceSync"))(condition, flags);
}

static void sync_delete(void *fence) {
    objects -= fence != NULL;
    ((void (*)(void *))gl_function("glDeleteSync"))(fence);
}

static unsigned reset_status(void) {
    const char *path = getenv("PROBE_RESET");
    return path && unlink(path) == 0 ? GUILTY_CONTEXT_RESET : 0;
}

Function glfwGetProcAddress(const char *name) {
#define LIST(kind)                                                                                 \
    {"glGen" #kind, (Function)counted_glGen##kind},                                                \
        {"glDelete" #kind, (Function)counted_glDelete##kind},
    static const struct {
        const char *name;
        Function function;
    } replaced[] = {{"glCreateProgram", (Function)program_create},
                    {"glDeleteProgram", (Function)program_delete},
                    {"glFenceSync", (Function)sync_create},
                    {"glDeleteSync", (Function)sync_delete},
                    {"glGetGraphicsResetStatusARB", (Function)reset_status},
                    KINDS(LIST)};
    for (size_t i = 0; i < sizeof replaced / sizeof *replaced; i++)
        if (strcmp(name, replaced[i].name) == 0)
            return replaced[i].function;
    return gl_function(name);
}

static long status_kibibytes(const char *field) {
    char line[256];
    long resident = 0;
    FILE *status = fopen("/proc/self/status", "r");
    while (status && fgets(line, sizeof line, status))
        if (strncmp(line, field, strlen(field)) == 0)
            resident = strtol(line + strlen(field), NULL, 10);
    if (status)
        fclose(status);
    return resident;
}

void glfwSetWindowTitle(void *window, const char *title) {
    const char *path = getenv("PROBE_LOG");
    FILE *log = path ? fopen(path, "a") : NULL;
    if (log) {
        struct mallinfo2 heap = mallinfo2();
        fprintf(log, "%ld %ld %ld %ld %zu %s\n", (long)programs, (long)objects,
                status_kibibytes("VmRSS:"), status_kibibytes("RssAnon:"),
                (heap.uordblks + heap.hblkhd) / 1024, title);
        fclose(log);
    }
    ((void (*)(void *, const char *))function_next("glfwSetWindowTitle"))(window, title);
}

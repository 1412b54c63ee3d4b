/* Has the GPU's driver compile every program, and the generated one of each bundled formula, within
 * a limit of processor time. Prints the slowest. Run it under tools/with-driver.
 *
 * A driver may put off making machine code until a program is used, so each is also run, with
 * nothing bound. Mesa's drivers report that code's size as debug output, which proves that it was
 * made. */
#include "app/programs.h"
#include "base/log.h"
#include "engine/input.h"
#include "gpu/headless.h"
#include "gpu/resource.h"
#include "kinds/formula/glsl.h"
#include "kinds/formula/kind.h"
#include "kinds/formula/walkers.h"

#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

enum { MAX_SECONDS = 5 };

static char overdue[256];
static atomic_int code_reports;

static struct {
    int count;
    double most_seconds;
    char slowest[128];
} results;

static void on_overdue(int number) {
    (void)number;
    _exit(write(STDERR_FILENO, overdue, strlen(overdue)) < 0 ? 2 : 1);
}

static void GLAD_API_PTR on_debug_message(GLenum source, GLenum type, GLuint id, GLenum severity,
                                          GLsizei length, const GLchar *message, const void *user) {
    (void)source, (void)type, (void)id, (void)severity, (void)length, (void)user;
    code_reports += strstr(message, "Code Size:") || strstr(message, " inst, ") ||
                    strstr(message, " inst: "); /* radeonsi, iris and nouveau */
}

static void program_run(Gpu *gpu, const Program *program) {
    GLuint name = gpu_program(gpu, program);
    if (!name)
        return;
    glUseProgram(name);
    if (program->draws)
        glDrawArrays(GL_TRIANGLES, 0, 3);
    else
        glDispatchCompute(1, 1, 1);
    glFinish();
}

/* The timer counts the processor time of all threads, the driver's included. */
static bool program_check(Gpu *gpu, const Program *program, const char *generated, const char *name,
                          Error *error) {
    snprintf(overdue, sizeof overdue, "%s takes over %d s to compile\n", name, MAX_SECONDS);
    setitimer(ITIMER_PROF, &(struct itimerval){.it_value = {MAX_SECONDS}}, NULL);
    clock_t started = clock();
    int reports = code_reports;
    if (generated)
        gpu_use_generated(gpu, program, generated);
    program_run(gpu, program);
    double seconds = (double)(clock() - started) / CLOCKS_PER_SEC;
    setitimer(ITIMER_PROF, &(struct itimerval){0}, NULL);
    results.count++;
    if (seconds > results.most_seconds) {
        results.most_seconds = seconds;
        snprintf(results.slowest, sizeof results.slowest, "%s", name);
    }
    return gpu_check(gpu, error) &&
           (code_reports > reports ||
            error_set(error, "the driver reported no machine code for %s", name));
}

static bool formula_check(Gpu *gpu, const Program *walk, const char *name, Error *error) {
    Input input;
    if (!input_open(&input, name, &(Overrides){0}, true, error))
        return false;
    Text generated = {0};
    WalkVariant variant = {TINT_PALETTE, .resampling = walk != walker_programs};
    glsl_write(model_formulas(&input.model), variant, &generated);
    const char *text = text_string(&generated);
    bool passed = strstr(text, "double") || strstr(text, "dvec")
                      ? error_set(error, "the shader of %s has a double", name)
                      : program_check(gpu, walk, text, name, error);
    text_free(&generated);
    input_close(&input);
    return passed;
}

static bool formulas_check(Gpu *gpu, const Program *walk, Error *error) {
    Arena arena = {0};
    bool passed = true;
    for (int i = 0; i < gallery_count() && passed; i++) {
        const char *name = gallery_name(i, &arena);
        bool has_formulas = !strncmp(name, "formula-", 8) || !strncmp(name, "flame-", 6);
        passed = !has_formulas || formula_check(gpu, walk, name, error);
    }
    arena_free(&arena);
    return passed;
}

/* Drawing needs a target and a vertex array. */
static void target_bind(Gpu *gpu, Resource *image) {
    GLuint framebuffer, vertices;
    image_reserve(gpu, image, GL_RGBA8, 16, 16);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, image->texture, 0);
    glGenVertexArrays(1, &vertices);
    glBindVertexArray(vertices);
}

static bool programs_check(Gpu *gpu, Error *error) {
    if (gpu->software)
        return error_set(error, "the device is %s, not a GPU's driver", gpu->renderer);
    glDisable(GL_DEBUG_OUTPUT_SYNCHRONOUS); /* or drivers that have threads would report nothing */
    glDebugMessageCallback(on_debug_message, NULL);
    glDebugMessageControl(GL_DONT_CARE, GL_DONT_CARE, GL_DONT_CARE, 0, NULL, GL_TRUE);
    Resource target = {0};
    target_bind(gpu, &target);
    ProgramList programs = {0};
    programs_list_all(&programs);
    bool passed = true;
    for (int i = 0; i < programs.count && passed; i++) {
        const Program *program = programs.items[i];
        passed = program_check(gpu, program, NULL, program->name, error) &&
                 (!strchr(program->files, '*') || formulas_check(gpu, program, error));
    }
    passed = passed && (results.count > programs.count ||
                        error_set(error, "no generated program was compiled"));
    ARRAY_FREE(programs);
    resource_free(&target);
    return passed;
}

int main(void) {
    log_set_default(log_to_standard_error());
    setenv("FROND_GL_DEBUG", "1", 1);
    signal(SIGPROF, on_overdue);
    static Headless headless;
    Error error;
    if (!headless_open(&headless, NULL, &error) || !programs_check(&headless.gpu, &error))
        return log_error(&error), 1;
    printf("%s: %d programs; the slowest is %s, at %.2f s\n", headless.gpu.renderer, results.count,
           results.slowest, results.most_seconds);
    headless_close(&headless);
    return 0;
}

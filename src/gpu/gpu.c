#include "gpu/gpu.h"

#include "base/vector.h"
#include "platform/clock.h"
#include "platform/thread.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_THREADS = 32 };      /* as in llvmpipe */
enum { CONTEXT_LOST = 0x0507 }; /* an error of OpenGL 4.5 and KHR_robustness */

static const double SLICE_SECONDS = 0.05;

bool gpu_wants_debug(void) {
    const char *value = getenv("FROND_GL_DEBUG");
    return value && *value && strcmp(value, "0") != 0;
}

static void GLAD_API_PTR debug_message_handle(GLenum source, GLenum type, GLuint id,
                                              GLenum severity, GLsizei length,
                                              const GLchar *message, const void *gpu) {
    (void)source, (void)id, (void)severity, (void)length;
    if (type != GL_DEBUG_TYPE_ERROR && type != GL_DEBUG_TYPE_UNDEFINED_BEHAVIOR)
        return;
    Error failure;
    error_format(&failure, "OpenGL reports: %s", message);
    gpu_fail((Gpu *)gpu, &failure);
}

/* The functions serve every context, so once all are there they are never written again, and other
 * threads may use them. */
static bool functions_load(GLADloadfunc load) {
    static Lock lock = LOCK_INITIALIZER;
    lock_acquire(&lock);
    bool loaded = GLAD_GL_VERSION_4_3 || gladLoadGL(load);
    lock_release(&lock);
    return loaded;
}

static bool version_suffices(const char *version) {
    char *end;
    long major = strtol(version, &end, 10);
    return major > 4 || (major == 4 && *end == '.' && strtol(end + 1, NULL, 10) >= 3);
}

bool gpu_context_suffices(GLADloadfunc load) {
    const char *version = functions_load(load) ? (const char *)glGetString(GL_VERSION) : NULL;
    return version && version_suffices(version);
}

bool gpu_start_borrowed(Gpu *gpu, GLADloadfunc load, Error *error) {
    *gpu = (Gpu){0};
    if (!functions_load(load) || !glGetString(GL_VERSION))
        return error_set(error, "no OpenGL context is current on this thread");
    gpu->vendor = (const char *)glGetString(GL_VENDOR);
    gpu->renderer = (const char *)glGetString(GL_RENDERER);
    gpu->version = (const char *)glGetString(GL_VERSION);
    if (!version_suffices(gpu->version))
        return error_set(error,
                         "compute shaders need OpenGL 4.3, but the device '%s' offers only %s",
                         gpu->renderer, gpu->version);
    gpu->audited = gpu_wants_debug();
    GpuLimits *limits = &gpu->limits;
    glGetInteger64v(GL_MAX_SHADER_STORAGE_BLOCK_SIZE, &limits->storage_bytes);
    glGetIntegerv(GL_MAX_TEXTURE_BUFFER_SIZE, &limits->buffer_texels);
    glGetIntegerv(GL_MAX_TEXTURE_SIZE, &limits->texture_side);
    glGetIntegeri_v(GL_MAX_COMPUTE_WORK_GROUP_COUNT, 0, &limits->groups);
    glGetIntegerv(GL_MAX_COMPUTE_SHARED_MEMORY_SIZE, &limits->shared_bytes);
    /* llvmpipe runs eight lanes at a time, and pays a group's set-up again for each eight. */
    gpu->software = strncmp(gpu->renderer, "llvmpipe", 8) == 0;
    gpu->lanes = gpu->software ? 8 : 64;
    gpu->threads = gpu->software ? int_min(processor_count(), MAX_THREADS) : 1;
    profile_start(&gpu->profile);
    glGenBuffers(1, &gpu->parameters);
    glGenBuffers(1, &gpu->staging);
    return true;
}

bool gpu_start(Gpu *gpu, GLADloadfunc load, Error *error) {
    if (!gpu_start_borrowed(gpu, load, error))
        return false;
    gpu->listening = gpu->audited;
    if (gpu->listening) {
        glEnable(GL_DEBUG_OUTPUT);
        glEnable(GL_DEBUG_OUTPUT_SYNCHRONOUS);
        glDebugMessageCallback(debug_message_handle, gpu);
    }
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    return gpu_check(gpu, error);
}

static void compiled_free(CompiledProgram *compiled) {
    if (!compiled->exported)
        glDeleteProgram(compiled->name);
    text_free(&compiled->generated);
}

void gpu_stop(Gpu *gpu) {
    profile_finish(&gpu->profile);
    for (int i = 0; i < gpu->programs.count; i++)
        compiled_free(&gpu->programs.items[i]);
    ARRAY_FREE(gpu->programs);
    for (int i = 0; i < GENERATED_CACHE_SIZE; i++)
        compiled_free(&gpu->generated[i]);
    glDeleteBuffers(1, &gpu->parameters);
    glDeleteBuffers(1, &gpu->staging);
    if (gpu->listening)
        glDebugMessageCallback(NULL, NULL);
}

void gpu_fail(Gpu *gpu, const Error *failure) {
    if (!gpu->failed)
        gpu->failure = *failure;
    gpu->failed = true;
}

bool gpu_check(Gpu *gpu, Error *error) {
    GLenum code = glGetError();
    if (code != GL_NO_ERROR) {
        Error failure;
        if (code == GL_OUT_OF_MEMORY)
            error_format(&failure, "the device '%s' is out of memory", gpu->renderer);
        else if (code == CONTEXT_LOST)
            error_format(&failure, "the device '%s' was reset, and its work is lost",
                         gpu->renderer);
        else
            error_format(&failure, "the device '%s' failed with OpenGL error 0x%04x", gpu->renderer,
                         code);
        gpu_fail(gpu, &failure);
    }
    if (gpu->failed)
        *error = gpu->failure;
    return !gpu->failed;
}

static GLuint program_build(Gpu *gpu, const Program *variant, const char *generated) {
    static const GLenum kinds[STAGE_COUNT] = {GL_COMPUTE_SHADER, GL_VERTEX_SHADER,
                                              GL_FRAGMENT_SHADER};
    profile_charge(&gpu->profile, &gpu->profile.host);
    GLuint program = glCreateProgram();
    gpu->compiled_count++;
    char log[1500] = "";
    GLint built = GL_TRUE;
    for (ShaderStage stage = 0; stage < STAGE_COUNT && built; stage++) {
        Text source = {0};
        if (!program_source(variant, stage, gpu->lanes, generated, &source))
            continue;
        GLuint shader = glCreateShader(kinds[stage]);
        glShaderSource(shader, 1, &(const char *){text_string(&source)}, NULL);
        glCompileShader(shader);
        glGetShaderiv(shader, GL_COMPILE_STATUS, &built);
        glGetShaderInfoLog(shader, sizeof log, NULL, log);
        glAttachShader(program, shader);
        glDeleteShader(shader);
        text_free(&source);
    }
    if (built) {
        glLinkProgram(program);
        glGetProgramiv(program, GL_LINK_STATUS, &built);
        glGetProgramInfoLog(program, sizeof log, NULL, log);
    }
    profile_charge(&gpu->profile, &gpu->profile.compiling);
    if (built)
        return program;
    glDeleteProgram(program);
    Error failure;
    error_format(&failure, "the device '%s' rejects the shader '%s':\n%s", gpu->renderer,
                 variant->name, log);
    gpu->failed = false; /* the log says more than a debug message about it did */
    gpu_fail(gpu, &failure);
    return 0;
}

/* The program's place in the cache, or GENERATED_CACHE_SIZE. */
static int generated_find(const Gpu *gpu, const Program *program, const char *text) {
    const CompiledProgram *kept = gpu->generated;
    int at = 0;
    while (at < GENERATED_CACHE_SIZE && !(kept[at].name && kept[at].program == program &&
                                          strcmp(text_string(&kept[at].generated), text) == 0))
        at++;
    return at;
}

void gpu_use_generated(Gpu *gpu, const Program *program, const char *text) {
    if (gpu->failed)
        return;
    CompiledProgram *kept = gpu->generated;
    int at = generated_find(gpu, program, text);
    if (at == GENERATED_CACHE_SIZE) {
        compiled_free(&kept[--at]);
        kept[at] = (CompiledProgram){program, program_build(gpu, program, text)};
        text_add(&kept[at].generated, text, strlen(text));
    }
    CompiledProgram chosen = kept[at];
    memmove(kept + 1, kept, (size_t)at * sizeof *kept);
    kept[0] = chosen;
}

GLuint gpu_program(Gpu *gpu, const Program *program) {
    if (gpu->failed)
        return 0;
    for (int i = 0; i < GENERATED_CACHE_SIZE; i++)
        if (gpu->generated[i].name && gpu->generated[i].program == program)
            return gpu->generated[i].name;
    for (int i = 0; i < gpu->programs.count; i++)
        if (gpu->programs.items[i].program == program)
            return gpu->programs.items[i].name;
    GLuint name = program_build(gpu, program, NULL);
    if (name)
        ARRAY_PUSH(gpu->programs, (CompiledProgram){program, name});
    return name;
}

bool gpu_export_program(Gpu *gpu, CompiledProgram *compiled) {
    for (int i = 0; i < gpu->programs.count; i++) {
        if (!gpu->programs.items[i].exported) {
            *compiled = gpu->programs.items[i];
            gpu->programs.items[i].exported = true;
            return true;
        }
    }
    for (int i = 0; i < GENERATED_CACHE_SIZE; i++) {
        if (gpu->generated[i].name) {
            *compiled = gpu->generated[i];
            gpu->generated[i] = (CompiledProgram){0};
            return true;
        }
    }
    return false;
}

/* A generated program takes the second place in the cache, since the first is the one in use. */
void gpu_import_program(Gpu *gpu, CompiledProgram compiled) {
    CompiledProgram *kept = gpu->generated;
    if (!compiled.generated.length) {
        ARRAY_PUSH(gpu->programs, compiled);
        return;
    }
    int at = generated_find(gpu, compiled.program, text_string(&compiled.generated));
    if (at < GENERATED_CACHE_SIZE) {
        compiled_free(&compiled);
        compiled = kept[at];
    } else {
        compiled_free(&kept[--at]);
    }
    if (at == 0)
        return;
    memmove(kept + 2, kept + 1, (size_t)(at - 1) * sizeof *kept);
    kept[1] = compiled;
}

void gpu_wait(Gpu *gpu) {
    gpu->waits++;
    if (!gpu->failed)
        glFinish();
}

void slicer_begin(Slicer *slicer) {
    slicer->started = clock_seconds();
}

void slicer_pace(Slicer *slicer, Gpu *gpu, double done) {
    if (gpu_is_live(gpu)) {
        glFlush();
        slicer->amount = double_min(4 * slicer->amount, 1e12);
        return;
    }
    gpu_wait(gpu);
    double seconds = double_max(clock_seconds() - slicer->started, 1e-6);
    slicer->amount = clamp(done * SLICE_SECONDS / seconds, 1, 4 * slicer->amount);
    slicer_begin(slicer);
}

#include "gpu/audit.h"

#include "base/memory.h"

static const uint32_t POISON = 0x7fc17e55; /* a NaN, and also two of half precision */

static GLint property(GLuint program, GLenum interface, GLuint index, GLenum name) {
    GLint value = 0;
    glGetProgramResourceiv(program, interface, index, 1, &name, 1, NULL, &value);
    return value;
}

static const Resource *slot_at(Resource *const *slots, GLint binding) {
    return binding < PASS_SLOTS ? slots[binding] : NULL;
}

static bool pass_writes(const Pass *pass, const Resource *resource) {
    for (int slot = 0; slot < PASS_SLOTS; slot++)
        if (pass->storage[slot] == resource || pass->images[slot] == resource)
            return true;
    return false;
}

static GLint sampler_type(const Resource *resource) {
    bool integers = resource->format == GL_R8UI || resource->format == GL_R32UI ||
                    resource->format == GL_RG32UI || resource->format == GL_RGBA32UI;
    if (resource->buffer)
        return integers ? GL_UNSIGNED_INT_SAMPLER_BUFFER : GL_SAMPLER_BUFFER;
    return integers ? GL_UNSIGNED_INT_SAMPLER_2D : GL_SAMPLER_2D;
}

/* Each of these returns what is wrong, or NULL. */

static const char *uniform_fault(const Pass *pass, GLuint program, GLuint index) {
    GLint type = property(program, GL_UNIFORM, index, GL_TYPE);
    GLint location = property(program, GL_UNIFORM, index, GL_LOCATION), binding = 0;
    if (location < 0) { /* a member of the block */
        bool scalar = type == GL_FLOAT || type == GL_INT || type == GL_UNSIGNED_INT;
        bool vectors = type == GL_FLOAT_VEC4 || type == GL_INT_VEC4 ||
                       type == GL_UNSIGNED_INT_VEC4 || type == GL_FLOAT_MAT4;
        return vectors || (scalar && property(program, GL_UNIFORM, index, GL_ARRAY_SIZE) == 1)
                   ? NULL
                   : "has a type that std140 and C lay out differently";
    }
    glGetUniformiv(program, location, &binding);
    bool flat = type == GL_IMAGE_2D || type == GL_UNSIGNED_INT_IMAGE_2D;
    bool image = flat || type == GL_UNSIGNED_INT_IMAGE_BUFFER;
    const Resource *given = slot_at(image ? pass->images : pass->textures, binding);
    bool written = image && given;
    given = image && !given ? slot_at(pass->loads, binding) : given;
    if (!given || !given->texture)
        return "is missing";
    if (image ? !given->buffer != flat : sampler_type(given) != type)
        return "is of another kind";
    return !written && pass_writes(pass, given) ? "is both fetched and written" : NULL;
}

static const char *storage_fault(const Pass *pass, GLuint program, GLuint index) {
    const Resource *given = slot_at(
        pass->storage, property(program, GL_SHADER_STORAGE_BLOCK, index, GL_BUFFER_BINDING));
    return given && given->buffer ? NULL : "is missing";
}

static const char *block_fault(const Pass *pass, GLuint program, GLuint index) {
    /* Drivers differ in whether they count the padding at the end. */
    size_t bytes = (size_t)property(program, GL_UNIFORM_BLOCK, index, GL_BUFFER_DATA_SIZE);
    return pass->parameter_bytes == (bytes + 15) / 16 * 16 ? NULL : "is of another size";
}

void audit_pass(Gpu *gpu, const Pass *pass, GLuint program) {
    static const struct {
        GLenum interface;
        const char *(*fault)(const Pass *pass, GLuint program, GLuint index);
    } checks[] = {{GL_UNIFORM, uniform_fault},
                  {GL_SHADER_STORAGE_BLOCK, storage_fault},
                  {GL_UNIFORM_BLOCK, block_fault}};
    for (int i = 0; i < COUNT_OF(checks); i++) {
        GLint count = 0;
        glGetProgramInterfaceiv(program, checks[i].interface, GL_ACTIVE_RESOURCES, &count);
        for (GLuint index = 0; index < (GLuint)count; index++) {
            const char *fault = checks[i].fault(pass, program, index);
            if (!fault)
                continue;
            char name[64] = "";
            glGetProgramResourceName(program, checks[i].interface, index, sizeof name, NULL, name);
            Error failure;
            error_format(&failure, "in the pass '%s', '%s' %s", pass->program->name, name, fault);
            gpu_fail(gpu, &failure);
        }
    }
}

void audit_poison(Gpu *gpu, Resource *resource) {
    if (resource->buffer) {
        buffer_fill(gpu, resource, resource->bytes / sizeof POISON * sizeof POISON, POISON);
        return;
    }
    GLenum format = resource->format;
    GLenum type = format == GL_RGBA16F                        ? GL_HALF_FLOAT
                  : format == GL_RGBA32F || format == GL_R32F ? GL_FLOAT
                                                              : GL_UNSIGNED_BYTE;
    size_t words = (size_t)resource->width * (size_t)resource->height * (type == GL_FLOAT ? 4 : 2);
    uint32_t *poison = NEW(uint32_t, words);
    for (size_t i = 0; i < words; i++)
        poison[i] = POISON;
    bool integers = sampler_type(resource) == GL_UNSIGNED_INT_SAMPLER_2D;
    image_upload(gpu, resource, integers ? GL_RGBA_INTEGER : GL_RGBA, type, poison);
    free(poison);
}

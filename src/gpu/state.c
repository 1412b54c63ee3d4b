#include "gpu/state.h"

enum { MAX_PENDING_ERRORS = 32 }; /* a lost context reports one for ever */

/* Each target, and the name of its binding. */
static const GLenum buffer_targets[STATE_BUFFER_TARGETS][2] = {
    {GL_UNIFORM_BUFFER, GL_UNIFORM_BUFFER_BINDING},
    {GL_SHADER_STORAGE_BUFFER, GL_SHADER_STORAGE_BUFFER_BINDING},
    {GL_DISPATCH_INDIRECT_BUFFER, GL_DISPATCH_INDIRECT_BUFFER_BINDING},
    {GL_COPY_READ_BUFFER, GL_COPY_READ_BUFFER_BINDING},
    {GL_COPY_WRITE_BUFFER, GL_COPY_WRITE_BUFFER_BINDING},
    {GL_PIXEL_PACK_BUFFER, GL_PIXEL_PACK_BUFFER_BINDING},
    {GL_PIXEL_UNPACK_BUFFER, GL_PIXEL_UNPACK_BUFFER_BINDING}};

/* Each parameter, and the value that Frond needs. */
static const GLenum pixel_stores[STATE_PIXEL_STORES][2] = {
    {GL_PACK_ALIGNMENT, 1},     {GL_PACK_ROW_LENGTH, 0},    {GL_PACK_SKIP_ROWS, 0},
    {GL_PACK_SKIP_PIXELS, 0},   {GL_PACK_SKIP_IMAGES, 0},   {GL_PACK_SWAP_BYTES, 0},
    {GL_UNPACK_ALIGNMENT, 1},   {GL_UNPACK_ROW_LENGTH, 0},  {GL_UNPACK_SKIP_ROWS, 0},
    {GL_UNPACK_SKIP_PIXELS, 0}, {GL_UNPACK_SKIP_IMAGES, 0}, {GL_UNPACK_SWAP_BYTES, 0}};

static BufferRange range_save(GLenum binding, GLenum start, GLenum size, GLuint index) {
    BufferRange range = {0};
    glGetIntegeri_v(binding, index, &range.name);
    glGetInteger64i_v(start, index, &range.start);
    glGetInteger64i_v(size, index, &range.size);
    return range;
}

static void range_restore(GLenum target, GLuint index, BufferRange range) {
    if (range.name && range.size)
        glBindBufferRange(target, index, (GLuint)range.name, range.start, range.size);
    else
        glBindBufferBase(target, index, (GLuint)range.name);
}

static void slot_save(GlState *state, GLuint slot) {
    glActiveTexture(GL_TEXTURE0 + slot);
    glGetIntegerv(GL_TEXTURE_BINDING_2D, &state->textures[slot]);
    glGetIntegerv(GL_TEXTURE_BINDING_BUFFER, &state->buffer_textures[slot]);
    glGetIntegerv(GL_SAMPLER_BINDING, &state->samplers[slot]);
    glBindSampler(slot, 0);
    ImageUnit *image = &state->images[slot];
    glGetIntegeri_v(GL_IMAGE_BINDING_NAME, slot, &image->name);
    glGetIntegeri_v(GL_IMAGE_BINDING_LEVEL, slot, &image->level);
    glGetIntegeri_v(GL_IMAGE_BINDING_LAYERED, slot, &image->layered);
    glGetIntegeri_v(GL_IMAGE_BINDING_LAYER, slot, &image->layer);
    glGetIntegeri_v(GL_IMAGE_BINDING_ACCESS, slot, &image->access);
    glGetIntegeri_v(GL_IMAGE_BINDING_FORMAT, slot, &image->format);
    state->storage[slot] =
        range_save(GL_SHADER_STORAGE_BUFFER_BINDING, GL_SHADER_STORAGE_BUFFER_START,
                   GL_SHADER_STORAGE_BUFFER_SIZE, slot);
}

/* The caller may have left the last frame's texture bound, and that may be gone by now. */
static GLuint texture_if_alive(GLint name) {
    return glIsTexture((GLuint)name) ? (GLuint)name : 0;
}

static void slot_restore(const GlState *state, GLuint slot) {
    const ImageUnit *image = &state->images[slot];
    glActiveTexture(GL_TEXTURE0 + slot);
    glBindTexture(GL_TEXTURE_2D, texture_if_alive(state->textures[slot]));
    glBindTexture(GL_TEXTURE_BUFFER, (GLuint)state->buffer_textures[slot]);
    glBindSampler(slot, (GLuint)state->samplers[slot]);
    glBindImageTexture(slot, texture_if_alive(image->name), image->level, image->layered != 0,
                       image->layer, (GLenum)image->access, (GLenum)image->format);
    range_restore(GL_SHADER_STORAGE_BUFFER, slot, state->storage[slot]);
}

bool gl_state_save(GlState *state, GLADloadfunc load) {
    if (!gpu_context_suffices(load))
        return false;
    for (int i = 0; i < MAX_PENDING_ERRORS && glGetError() != GL_NO_ERROR;)
        i++;
    glGetIntegerv(GL_CURRENT_PROGRAM, &state->program);
    glGetIntegerv(GL_ACTIVE_TEXTURE, &state->active_texture);
    for (GLuint slot = 0; slot < PASS_SLOTS; slot++)
        slot_save(state, slot);
    state->uniforms =
        range_save(GL_UNIFORM_BUFFER_BINDING, GL_UNIFORM_BUFFER_START, GL_UNIFORM_BUFFER_SIZE, 0);
    for (int i = 0; i < STATE_BUFFER_TARGETS; i++) {
        glGetIntegerv(buffer_targets[i][1], &state->buffers[i]);
        glBindBuffer(buffer_targets[i][0], 0);
    }
    for (int i = 0; i < STATE_PIXEL_STORES; i++) {
        glGetIntegerv(pixel_stores[i][0], &state->pixel_stores[i]);
        glPixelStorei(pixel_stores[i][0], (GLint)pixel_stores[i][1]);
    }
    return true;
}

void gl_state_restore(const GlState *state) {
    for (GLuint slot = 0; slot < PASS_SLOTS; slot++)
        slot_restore(state, slot);
    range_restore(GL_UNIFORM_BUFFER, 0, state->uniforms);
    for (int i = 0; i < STATE_BUFFER_TARGETS; i++)
        glBindBuffer(buffer_targets[i][0], (GLuint)state->buffers[i]);
    for (int i = 0; i < STATE_PIXEL_STORES; i++)
        glPixelStorei(pixel_stores[i][0], state->pixel_stores[i]);
    glActiveTexture((GLenum)state->active_texture);
    glUseProgram(glIsProgram((GLuint)state->program) ? (GLuint)state->program : 0);
}

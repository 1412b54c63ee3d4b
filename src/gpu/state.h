/* Drawing in a context that belongs to someone else: all of its state that passes and resources
 * use. */
#pragma once

#include "gpu/pass.h"

enum { STATE_BUFFER_TARGETS = 7, STATE_PIXEL_STORES = 12 };

typedef struct {
    GLint name;
    GLint64 start, size;
} BufferRange;

typedef struct {
    GLint name, level, layered, layer, access, format;
} ImageUnit;

typedef struct {
    GLint program, active_texture;
    GLint textures[PASS_SLOTS], buffer_textures[PASS_SLOTS], samplers[PASS_SLOTS];
    ImageUnit images[PASS_SLOTS];
    BufferRange storage[PASS_SLOTS], uniforms;
    GLint buffers[STATE_BUFFER_TARGETS], pixel_stores[STATE_PIXEL_STORES];
} GlState;

/* Saves the state, clears pending errors, and sets what passes take for granted. False, with
 * nothing to restore, unless a context with OpenGL 4.3 is current. */
bool gl_state_save(GlState *state, GLADloadfunc load);
void gl_state_restore(const GlState *state);

/* Checks under FROND_GL_DEBUG, for mistakes that OpenGL leaves undefined without reporting them. A
 * software renderer forgives most of these, and a GPU does not. */
#pragma once

#include "gpu/pass.h"

/* Fails the Gpu unless the pass gives the program all that it uses, each of the right kind; fetches
 * from nothing that it writes; and has parameters that C and std140 lay out alike. */
void audit_pass(Gpu *gpu, const Pass *pass, GLuint program);

/* Fills a new resource with a poison value, since a GPU's recycled memory is not zeroed. Floats
 * become NaNs. */
void audit_poison(Gpu *gpu, Resource *resource);

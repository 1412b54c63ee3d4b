/* Shader programs and their sources. Nothing here needs a context. */
#pragma once

#include "base/memory.h"
#include "base/text.h"

/* One variant of a shader. Each module keeps its own in an array, which ends with a NULL name. */
typedef struct {
    const char *name;
    const char *files;       /* of shaders/, between spaces; they are joined in this order */
    const char *definitions; /* macros to define, between spaces; or NULL */
    bool draws;              /* it has vertex and fragment stages, told apart by the macro VERTEX */
} Program;

typedef ARRAY(const Program *) ProgramList;

/* Adds those programs of a module's array that the list does not have yet. */
void program_list_add(ProgramList *list, const Program *programs);

typedef enum { STAGE_COMPUTE, STAGE_VERTEX, STAGE_FRAGMENT, STAGE_COUNT } ShaderStage;

/* Appends the whole source of a stage: the variant's definitions, shaders/layouts.h,
 * shaders/common.glsl and its own files. Unless `generated` is NULL, that text stands where the
 * files have a star, and the macro GENERATED is defined. False if the program has no such stage. */
bool program_source(const Program *program, ShaderStage stage, int lanes, const char *generated,
                    Text *source);

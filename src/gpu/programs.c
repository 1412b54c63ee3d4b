#include "gpu/programs.h"

#include "base/embedded.h"

#include <assert.h>
#include <string.h>

void program_list_add(ProgramList *list, const Program *programs) {
    for (int i = 0; i < list->count; i++)
        if (list->items[i] == programs)
            return;
    for (; programs->name; programs++)
        ARRAY_PUSH(*list, programs);
}

/* Steps through words between spaces; returns the length of the next, or 0. */
static int word_next(const char **at, int length) {
    *at += length;
    *at += strspn(*at, " ");
    return (int)strcspn(*at, " ");
}

/* `generated`, unless it is NULL, goes where the names have a star. */
static void source_add_files(Text *source, const char *names, const char *generated) {
    for (int length = 0; (length = word_next(&names, length));) {
        if (*names == '*') {
            text_printf(source, "%s", generated ? generated : "");
            continue;
        }
        const Embedded *file = embedded_shaders;
        while (file->name &&
               (strncmp(file->name, names, (size_t)length) != 0 || file->name[length] != '\0'))
            file++;
        assert(file->name);
        text_printf(source, "#line 1 %d\n%s", (int)(file - embedded_shaders), file->text);
    }
}

bool program_source(const Program *program, ShaderStage stage, int lanes, const char *generated,
                    Text *source) {

    if (program->draws == (stage == STAGE_COMPUTE))
        return false;
    text_printf(source, "#version 430 core\n#define GLSL\n#define LANES %d\n%s", lanes,
                stage == STAGE_VERTEX    ? "#define VERTEX\n"
                : stage == STAGE_COMPUTE ? "#define COMPUTE\n"
                                         : "");
    if (generated)
        text_printf(source, "#define GENERATED\n");
    const char *macro = program->definitions ? program->definitions : "";
    for (int length = 0; (length = word_next(&macro, length));)
        text_printf(source, "#define %.*s\n", length, macro);
    source_add_files(source, "layouts.h common.glsl", NULL);
    source_add_files(source, program->files, generated);
    return true;
}

/* Has glslangValidator, the reference compiler, check every stage of every program. */
#include "app/programs.h"
#include "base/embedded.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

/* GLSL 4.30, section 3.1, allows only these outside comments, in skipped lines too. The reference
 * compiler and Mesa's let others pass there. */
static bool characters_pass(const char *at) {
    for (; *at; at++) {
        if (at[0] == '/' && at[1] == '/')
            at = strchr(at, '\n');
        else if (at[0] == '/' && at[1] == '*')
            at = strstr(at + 2, "*/");
        else if (!isalnum((unsigned char)*at) && !strchr("_.+-/*%<>[](){}^|&~=!:;,?# \t\n", *at) &&
                 !(at[0] == '\\' && at[1] == '\n'))
            return fprintf(stderr, "GLSL has no such character: %.20s\n", at), false;
        if (!at)
            return false;
        at += at[0] == '*' && at[1] == '/';
    }
    return true;
}

static bool source_passes(const Text *source, ShaderStage stage) {
    static const char *const commands[STAGE_COUNT] = {"glslangValidator --stdin -l -S comp",
                                                      "glslangValidator --stdin -l -S vert",
                                                      "glslangValidator --stdin -l -S frag"};
    FILE *validator = popen(commands[stage], "w");
    if (!validator)
        return false;
    fputs(text_string(source), validator);
    return pclose(validator) == 0;
}

/* A file that no listed program uses belongs to one that its method has left out. */
static bool files_are_used(const ProgramList *programs) {
    Text used = {0};
    text_printf(&used, " layouts.h common.glsl ");
    for (int i = 0; i < programs->count; i++)
        text_printf(&used, "%s ", programs->items[i]->files);
    bool all = true;
    for (const Embedded *file = embedded_shaders; file->name; file++) {
        char word[64];
        snprintf(word, sizeof word, " %s ", file->name);
        if (!strstr(used.bytes, word))
            all = fprintf(stderr, "no program uses %s\n", file->name) < 0;
    }
    text_free(&used);
    return all;
}

int main(void) {
    ProgramList programs = {0};
    programs_list_all(&programs);
    int checked = 0, failed = 0;
    for (int lanes = 8; lanes <= 64; lanes *= 8) {
        for (int i = 0; i < programs.count; i++) {
            const Program *program = programs.items[i];
            for (ShaderStage stage = 0; stage < STAGE_COUNT; stage++) {
                Text source = {0};
                bool exists = program_source(program, stage, lanes, NULL, &source);
                checked += exists;
                if (exists &&
                    !(characters_pass(text_string(&source)) && source_passes(&source, stage))) {
                    fprintf(stderr, "%s fails with %d lanes\n", program->name, lanes);
                    failed++;
                }
                text_free(&source);
            }
        }
    }
    printf("%d of %d stages fail\n", failed, checked);
    bool complete = checked >= 2 * programs.count && files_are_used(&programs);
    ARRAY_FREE(programs);
    return failed > 0 || !complete;
}

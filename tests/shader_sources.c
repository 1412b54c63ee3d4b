/* Has glslangValidator, the reference compiler, check every stage of every program. */
#include "gpu/programs.h"

#include <stdio.h>

static bool source_passes(const Text *source, Stage stage) {
    static const char *const commands[STAGE_COUNT] = {"glslangValidator --stdin -l -S comp",
                                                      "glslangValidator --stdin -l -S vert",
                                                      "glslangValidator --stdin -l -S frag"};
    FILE *validator = popen(commands[stage], "w");
    if (!validator)
        return false;
    fputs(text_string(source), validator);
    return pclose(validator) == 0;
}

int main(void) {
    int checked = 0, failed = 0;
    for (int lanes = 8; lanes <= 64; lanes *= 8) {
        for (ProgramId id = 0; id < PROGRAM_COUNT; id++) {
            for (Stage stage = 0; stage < STAGE_COUNT; stage++) {
                Text source = {0};
                bool exists = program_source(id, stage, lanes, &source);
                checked += exists;
                if (exists && !source_passes(&source, stage)) {
                    fprintf(stderr, "%s fails with %d lanes\n", program_name(id), lanes);
                    failed++;
                }
                text_free(&source);
            }
        }
    }
    printf("%d of %d stages fail\n", failed, checked);
    return failed > 0 || checked < 2 * PROGRAM_COUNT;
}

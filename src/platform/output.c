#include "platform/output.h"

#include "platform/file.h"
#include "platform/output_system.h"
#include "platform/path.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* Reports errno. */
static bool output_fail(Output *output, Error *error) {
    error_format(error, "cannot write %s: %s", output->name, strerror(errno));
    output_discard(output);
    return false;
}

bool output_open(Output *output, const char *path, Error *error) {
    bool standard = strcmp(path, "-") == 0;
    Text name = {0};
    text_printf(&name, standard ? "to standard output" : "'%s'", path);
    *output = (Output){.name = name.bytes};
    output->file = standard ? stdout : output_open_file(output, path);
    return output->file || output_fail(output, error);
}

void output_divert(Output *output, const char *path) {
    Text name = {0};
    text_printf(&name, "'%s'", path);
    free(output->name);
    free(output->target);
    output->name = name.bytes;
    output->target = path_beside("", path);
}

/* After a failed write the stream remembers the failure but not its cause. In a file that is about
 * to be thrown away, one more byte finds that out. */
static bool output_flush(Output *output) {
    if (fflush(output->file) != 0)
        return false;
    if (!ferror(output->file))
        return true;
    if (output->target ? output_takes_a_byte(output) : errno != ENOSPC && errno != EPIPE)
        errno = EIO;
    return false;
}

bool output_commit(Output *output, Error *error) {
    if (!output_flush(output) || (output->target && !output_settle(output)))
        return output_fail(output, error);
    FILE *file = output->file;
    output->file = NULL;
    if (file != stdout && fclose(file) != 0)
        return output_fail(output, error);
    if (output->target && !output_rename(output))
        return output_fail(output, error);
    free(output->temporary);
    output->temporary = NULL;
    output_discard(output);
    return true;
}

void output_discard(Output *output) {
    if (output->file && output->file != stdout)
        fclose(output->file);
    if (output->temporary)
        file_remove(output->temporary);
    free(output->name);
    free(output->target);
    free(output->temporary);
    *output = (Output){0};
}

bool output_write_whole(const char *path, const Text *bytes, Error *error) {
    Output output = {0};
    if (!output_open(&output, path, error))
        return false;
    fwrite(text_string(bytes), 1, bytes->length, output.file);
    return output_commit(&output, error);
}

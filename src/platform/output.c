#define _GNU_SOURCE /* for O_TMPFILE. NOLINT(bugprone-reserved-identifier) */

#include "platform/output.h"

#include "base/text.h"
#include "platform/path.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_LINKS = 40, MAX_NAME_TRIES = 1000, DESCRIPTOR_PATH_SIZE = 32 };

static char *path_copy(const char *path) {
    return path_beside("", path);
}

/* Unlike realpath, this follows a link to a file that does not exist yet. */
static char *path_follow(const char *path) {
    char *current = path_copy(path), link[PATH_MAX];
    ssize_t length;
    for (int i = 0; i < MAX_LINKS && (length = readlink(current, link, sizeof link - 1)) > 0; i++) {
        link[length] = '\0';
        char *next = path_beside(current, link);
        free(current);
        current = next;
    }
    return current;
}

static const char *descriptor_path(int descriptor, char path[DESCRIPTOR_PATH_SIZE]) {
    snprintf(path, DESCRIPTOR_PATH_SIZE, "/proc/self/fd/%d", descriptor);
    return path;
}

/* A file with no name, which vanishes if the process dies; -1 where it could not be named later. */
static int open_nameless(const char *target) {
    char *folder = path_beside(target, "."), path[DESCRIPTOR_PATH_SIZE];
    int descriptor = open(folder, O_TMPFILE | O_RDWR | O_CLOEXEC, 0666);
    free(folder);
    if (descriptor < 0 || access(descriptor_path(descriptor, path), F_OK) == 0)
        return descriptor;
    close(descriptor);
    return -1;
}

/* Gives an unused name to the nameless file, or to a new one when `nameless` is -1. Returns the
 * file's descriptor, or -1. */
static int output_claim_name(Output *output, int nameless) {
    for (int i = 0; i < MAX_NAME_TRIES; i++) {
        char name[64], from[DESCRIPTOR_PATH_SIZE];
        snprintf(name, sizeof name, ".frond-%ld-%d.tmp", (long)getpid(), i);
        char *path = path_beside(output->target, name);
        int result = nameless < 0 ? open(path, O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, 0666)
                                  : linkat(AT_FDCWD, descriptor_path(nameless, from), AT_FDCWD,
                                           path, AT_SYMLINK_FOLLOW);
        if (result >= 0) {
            output->temporary = path;
            return nameless < 0 ? result : nameless;
        }
        free(path);
        if (errno != EEXIST)
            break;
    }
    return -1;
}

static FILE *output_open_beside(Output *output, const char *path, const struct stat *old) {
    if (old && access(path, W_OK) != 0)
        return NULL;
    output->target = path_follow(path);
    int descriptor = open_nameless(output->target);
    if (descriptor < 0)
        descriptor = output_claim_name(output, -1);
    if (descriptor < 0)
        return NULL;
    if (old)
        fchmod(descriptor, old->st_mode & 0777); /* some file systems have no permissions */
    FILE *file = fdopen(descriptor, "wb");
    if (!file)
        close(descriptor);
    return file;
}

/* As /dev/stdout is. Replacing that file would leave the caller holding the old one. */
static bool is_standard_output(const struct stat *file) {
    struct stat standard;
    return fstat(STDOUT_FILENO, &standard) == 0 && standard.st_dev == file->st_dev &&
           standard.st_ino == file->st_ino;
}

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
    struct stat old;
    bool exists = !standard && stat(path, &old) == 0;
    if (standard || (exists && is_standard_output(&old)))
        output->file = stdout;
    else if (exists && !S_ISREG(old.st_mode))
        output->file = fopen(path, "wbe");
    else if (exists || (errno == ENOENT && *path))
        output->file = output_open_beside(output, path, exists ? &old : NULL);
    return output->file || output_fail(output, error);
}

void output_divert(Output *output, const char *path) {
    Text name = {0};
    text_printf(&name, "'%s'", path);
    free(output->name);
    free(output->target);
    output->name = name.bytes;
    output->target = path_copy(path);
}

/* After a failed write the stream remembers the failure but not its cause. In a file that is about
 * to be thrown away, one more byte finds that out. */
static bool output_flush(Output *output) {
    if (fflush(output->file) != 0)
        return false;
    if (!ferror(output->file))
        return true;
    if (output->target ? write(fileno(output->file), "", 1) >= 0
                       : errno != ENOSPC && errno != EPIPE)
        errno = EIO;
    return false;
}

bool output_commit(Output *output, Error *error) {
    if (!output_flush(output))
        return output_fail(output, error);
    /* The name must not reach the disk before the bytes, and some disks only now prove full. */
    if (output->target && fdatasync(fileno(output->file)) != 0 && errno != EINVAL)
        return output_fail(output, error);
    if (output->target && !output->temporary && output_claim_name(output, fileno(output->file)) < 0)
        return output_fail(output, error);
    FILE *file = output->file;
    output->file = NULL;
    if (file != stdout && fclose(file) != 0)
        return output_fail(output, error);
    if (output->target && rename(output->temporary, output->target) != 0)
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
        unlink(output->temporary);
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

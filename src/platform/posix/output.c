#define _GNU_SOURCE /* for O_TMPFILE. NOLINT(bugprone-reserved-identifier) */

#include "platform/output_system.h"
#include "platform/path.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_LINKS = 40, MAX_NAME_TRIES = 1000, DESCRIPTOR_PATH_SIZE = 32 };

/* Unlike realpath, this follows a link to a file that does not exist yet. */
static char *path_follow(const char *path) {
    char *current = path_beside("", path), link[PATH_MAX];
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

FILE *output_open_file(Output *output, const char *path) {
    struct stat old;
    bool exists = stat(path, &old) == 0;
    if (exists && is_standard_output(&old))
        return stdout;
    if (exists && !S_ISREG(old.st_mode))
        return fopen(path, "wbe");
    return exists || (errno == ENOENT && *path)
               ? output_open_beside(output, path, exists ? &old : NULL)
               : NULL;
}

bool output_takes_a_byte(Output *output) {
    return write(fileno(output->file), "", 1) >= 0;
}

/* The name must not reach the disk before the bytes, and some disks only now prove full. */
bool output_settle(Output *output) {
    return (fdatasync(fileno(output->file)) == 0 || errno == EINVAL) &&
           (output->temporary || output_claim_name(output, fileno(output->file)) >= 0);
}

bool output_rename(Output *output) {
    return rename(output->temporary, output->target) == 0;
}

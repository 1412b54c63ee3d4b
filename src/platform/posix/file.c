#include "platform/file.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

FileType file_type(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0)
        return errno == ENOENT ? FILE_MISSING : FILE_HIDDEN;
    return S_ISREG(status.st_mode)    ? FILE_REGULAR
           : S_ISDIR(status.st_mode)  ? FILE_FOLDER
           : S_ISFIFO(status.st_mode) ? FILE_PIPE
                                      : FILE_DEVICE;
}

bool file_name_is_taken(const char *path) {
    struct stat status;
    return lstat(path, &status) == 0;
}

void file_remove(const char *path) {
    unlink(path);
}

FileVersion file_version(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return (FileVersion){0};
    return (FileVersion){(int64_t)status.st_ino, status.st_size, status.st_ctim.tv_sec,
                         status.st_ctim.tv_nsec};
}

FILE *file_open(const char *path) {
    return fopen(path, "rbe");
}

bool stream_is_terminal(FILE *stream) {
    return isatty(fileno(stream));
}

int64_t stream_size(FILE *stream) {
    struct stat status;
    return fstat(fileno(stream), &status) == 0 && S_ISREG(status.st_mode) ? status.st_size : -1;
}

size_t stream_read_at(FILE *stream, int64_t offset, void *bytes, size_t count) {
    ssize_t length = pread(fileno(stream), bytes, count, (off_t)offset);
    return length > 0 ? (size_t)length : 0;
}

FILE *file_lock(const char *path) {
    FILE *file = fopen(path, "abe");
    struct flock whole = {.l_type = F_WRLCK};
    if (!file || fcntl(fileno(file), F_SETLK, &whole) == 0 || (errno != EACCES && errno != EAGAIN))
        return file;
    fclose(file);
    return NULL;
}

FILE *file_temporary(void) {
    FILE *file = tmpfile();
    if (file)
        fcntl(fileno(file), F_SETFD, FD_CLOEXEC);
    return file;
}

/* Finding and reading files. To write one, see output.h. */
#pragma once

#include "base/source.h"

#include <stdint.h>
#include <stdio.h>

typedef enum {
    FILE_MISSING,
    FILE_HIDDEN, /* the path cannot be followed, as through a folder without permission */
    FILE_REGULAR,
    FILE_FOLDER,
    FILE_PIPE,
    FILE_DEVICE,
} FileType;

/* Follows symbolic links. */
FileType file_type(const char *path);

static inline bool file_exists(const char *path) {
    return file_type(path) > FILE_HIDDEN;
}

/* Whether anything has this name, a link that leads nowhere included. */
bool file_name_is_taken(const char *path);
void file_remove(const char *path);

/* Changes whenever the file is written or replaced. It is all 0 unless the file is a regular one.
 */
typedef struct {
    int64_t inode, size, seconds, nanoseconds;
} FileVersion;

FileVersion file_version(const char *path);

static inline bool file_versions_equal(FileVersion a, FileVersion b) {
    return a.inode == b.inode && a.size == b.size && a.seconds == b.seconds &&
           a.nanoseconds == b.nanoseconds;
}

/* Opens a file to read bytes from. Child processes do not inherit it. NULL sets errno. */
FILE *file_open(const char *path);
/* Appends a file's bytes, undecoded; "-" is standard input. Fails past `limit` bytes. */
bool file_read(const char *path, size_t limit, Text *bytes, Error *error);
/* Reads and decodes a text. Its name and its text live in the arena. */
bool file_read_source(Source *source, Arena *arena, const char *path, Error *error);

/* Splits FILE:ENTRY at the first colon that follows the name of a file. If the whole is a file's
 * name, or no part is, that is returned and `*entry` becomes NULL. */
const char *file_split_entry(Arena *arena, const char *name, const char **entry);

/* If the file `*name` lies beside the one at `path`, `*name` becomes its path there, in the arena.
 * It may be NULL, or name an entry too. */
void file_locate(Arena *arena, const char *path, const char **name);

/* Makes the file if need be, and holds a lock on it until it is closed or the process ends. NULL if
 * another process holds one. */
FILE *file_lock(const char *path);
/* An empty file to write and read, which is gone once every process has closed it; or NULL. */
FILE *file_temporary(void);

bool stream_is_terminal(FILE *stream);
/* The size of an open regular file, or -1 for anything else. */
int64_t stream_size(FILE *stream);
/* Reads from an offset without moving the stream, and returns how many bytes there were. */
size_t stream_read_at(FILE *stream, int64_t offset, void *bytes, size_t count);

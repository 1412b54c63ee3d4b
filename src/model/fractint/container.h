/* The container that Fractint's .ifs, .l and .par files share: named entries in braces, with
 * comments after semicolons. */
#pragma once

#include "base/source.h"

enum { CONTAINER_MAX_ENTRIES = 100000 };

typedef enum { ENTRY_IFS, ENTRY_LSYSTEM, ENTRY_OTHER } EntryKind;

typedef struct {
    const char *name; /* whole, without the "ifs:" or "lsys:" of a .par file */
    EntryKind kind;   /* by that prefix, else by the body */
    size_t offset;    /* of the name */
    size_t body, end; /* just after the opening brace, and at the closing one */
    bool closed;      /* else it ends at the next entry, or with the text */
    bool marked_3d;
    bool prefixed;
} FractintEntry;

typedef ARRAY(FractintEntry) FractintEntries;

/* Finds the entries, other than comments and the parameter sets beside "ifs:" or "lsys:" ones.
 * Names are put in the arena. */
bool container_scan(const Source *source, Arena *arena, FractintEntries *entries, Error *error);

/* The first closed entry with this name in any letter case, or the first of all for NULL. The part
 * of a name that Fractint keeps will do too. */
const FractintEntry *container_find(const Source *source, const FractintEntries *entries,
                                    const char *name, bool quiet, Error *error);

/* The next offset that is not white space or a comment; at most `end`. */
size_t container_skip(const Source *source, size_t offset, size_t end);

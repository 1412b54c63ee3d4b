/* The blocks of an IFStile file, and their definitions. Expressions are read only when they are
 * needed, since a parent's may be templates that its children replace. */
#pragma once

#include "base/source.h"
#include "model/reading/names.h"

enum { AIFS_MAX_BLOCKS = 100000, AIFS_MAX_DEFINITIONS = 1 << 20, AIFS_MAX_NAME_BYTES = 200 };

typedef struct {
    const char *name; /* with any `$`, but without the `&` of one that is evaluated afresh */
    size_t offset, start, end;   /* of its name, and of its expression */
    const struct AifsNode *tree; /* NULL until it has been parsed */
} AifsDefinition;

typedef struct {
    const char *name, *parent; /* each may be empty */
    size_t offset;
    int first, count; /* of its own definitions */
} AifsBlock;

typedef struct {
    const Source *source;
    Arena arena;
    ARRAY(AifsBlock) blocks;
    ARRAY(AifsDefinition) definitions;
    Names block_names;       /* the first block of a name keeps it */
    ARRAY(int) named_blocks; /* for each of those names */
} AifsFile;

/* Free the file even on failure. */
bool aifs_scan(AifsFile *file, const Source *source, Error *error);
void aifs_free(AifsFile *file);

/* Where a line `@@` ends a program in JavaScript, or NULL. */
const char *aifs_script_end(const char *text);

/* NULL if there is none of that name. */
const AifsBlock *aifs_block_find(const AifsFile *file, const char *name);
/* The raw text of a block's own definition, such as `$n`, in the file's arena; "" if it has none.
 */
const char *aifs_own_text(AifsFile *file, const AifsBlock *block, const char *name);

/* The length of the name, perhaps with `$`, that the text begins with; or 0. */
size_t aifs_name_length(const char *text);
/* The next offset that is not white space or a comment; at most `end`. */
size_t aifs_skip(const char *text, size_t at, size_t end);

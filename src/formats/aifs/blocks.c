#include "formats/aifs/blocks.h"

#include <ctype.h>
#include <string.h>

size_t aifs_name_length(const char *text) {
    size_t length = *text == '$';
    if (isdigit((unsigned char)text[length]))
        return 0;
    while (isalnum((unsigned char)text[length]) || text[length] == '_')
        length++;
    return length > (*text == '$') ? length : 0;
}

size_t aifs_skip(const char *text, size_t at, size_t end) {
    while (at < end && (isspace((unsigned char)text[at]) || text[at] == '#'))
        at += text[at] == '#' ? strcspn(text + at, "\n") : 1;
    return at < end ? at : end;
}

const char *aifs_script_end(const char *text) {
    for (const char *line = text; *(line += strspn(line, " \t\n")); line += strcspn(line, "\n"))
        if (strncmp(line, "@@", 2) == 0 && strchr("\n", line[2 + strspn(line + 2, " \t")]))
            return line;
    return NULL;
}

static const char *trimmed_copy(Arena *arena, const char *text, size_t length) {
    for (; length && isspace((unsigned char)*text); length--)
        text++;
    while (length && isspace((unsigned char)text[length - 1]))
        length--;
    char *copy = arena_text(arena, text, length);
    for (char *tab = copy; (tab = strchr(tab, '\t'));)
        *tab = ' ';
    return copy;
}

/* `head` is what follows the `@`. */
static bool block_add(AifsFile *file, size_t offset, const char *head, Error *error) {
    if (file->blocks.count == AIFS_MAX_BLOCKS)
        return source_error(file->source, offset, error, "the file is past the limit of %d blocks",
                            AIFS_MAX_BLOCKS);
    size_t name = strcspn(head, ":#\n");
    const char *parent = head + name + (head[name] == ':');
    AifsBlock block = {trimmed_copy(&file->arena, head, name),
                       trimmed_copy(&file->arena, parent, strcspn(parent, "#\n")), offset,
                       file->definitions.count};
    if (*block.name && names_find(&file->block_names, block.name) < 0) {
        names_add(&file->block_names, block.name);
        ARRAY_PUSH(file->named_blocks, file->blocks.count);
    }
    ARRAY_PUSH(file->blocks, block);
    return true;
}

/* A line that is no definition goes on with the last one. The `@` of a file's only block may have
 * been lost in copying. */
static bool line_add(AifsFile *file, size_t at, size_t end, Error *error) {
    const Source *source = file->source;
    const char *name = source->text + at + (source->text[at] == '&');
    size_t length = aifs_name_length(name);
    const char *equals = name + length + strspn(name + length, " \t");
    if (!file->blocks.count && !block_add(file, at, "", error))
        return false;
    AifsBlock *block = &file->blocks.items[file->blocks.count - 1];
    if (!length || *equals != '=') {
        if (!block->count)
            return source_error(source, at, error, "expected a definition, such as '$dim=2'");
        file->definitions.items[file->definitions.count - 1].end = end;
        return true;
    }
    if (length > AIFS_MAX_NAME_BYTES)
        return source_error(source, at, error, "this name is past the limit of %d bytes",
                            AIFS_MAX_NAME_BYTES);
    if (file->definitions.count == AIFS_MAX_DEFINITIONS)
        return source_error(source, at, error, "the file is past the limit of %d definitions",
                            AIFS_MAX_DEFINITIONS);
    AifsDefinition definition = {arena_text(&file->arena, name, length), at,
                                 (size_t)(equals + 1 - source->text), end};
    ARRAY_PUSH(file->definitions, definition);
    block->count++;
    return true;
}

bool aifs_scan(AifsFile *file, const Source *source, Error *error) {
    const char *text = source->text, *script_end = aifs_script_end(text);
    *file = (AifsFile){source};
    if (script_end && aifs_skip(text, 0, source->length) < (size_t)(script_end - text))
        return source_error(source, (size_t)(script_end - text), error,
                            "what stands before this line is JavaScript, which Frond does not run");
    bool read = true;
    for (size_t at = 0, end; read && (at = aifs_skip(text, at, source->length)) < source->length;
         at = end) {
        end = at + strcspn(text + at, "\n");
        if (strncmp(text + at, "@@import", strlen("@@import")) == 0)
            read = source_error(source, at, error,
                                "Frond opens no file that a model names; paste its blocks in place "
                                "of this '@@import'");
        else if (text[at] != '@')
            read = line_add(file, at, end, error);
        else if (text[at + 1] != '@')
            read = block_add(file, at, text + at + 1, error);
    }
    return read && (file->blocks.count ||
                    source_error(source, 0, error, "this IFStile file has no blocks"));
}

void aifs_free(AifsFile *file) {
    arena_free(&file->arena);
    ARRAY_FREE(file->blocks);
    ARRAY_FREE(file->definitions);
    ARRAY_FREE(file->named_blocks);
    names_free(&file->block_names);
}

const AifsBlock *aifs_block_find(const AifsFile *file, const char *name) {
    int index = names_find(&file->block_names, name);
    return index < 0 ? NULL : &file->blocks.items[file->named_blocks.items[index]];
}

const char *aifs_own_text(AifsFile *file, const AifsBlock *block, const char *name) {
    for (int i = block->first + block->count; i-- > block->first;) {
        const char *text = file->source->text + file->definitions.items[i].start;
        if (strcmp(file->definitions.items[i].name, name) == 0)
            return trimmed_copy(&file->arena, text, strcspn(text, "#\n"));
    }
    return "";
}

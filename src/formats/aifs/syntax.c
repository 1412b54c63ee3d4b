#include "formats/aifs/syntax.h"

#include "model/reading/lexer.h"

#include <string.h>

enum { MAX_NODES = 1 << 20 }; /* of one definition */

/* From the loosest to the tightest. A sign binds more loosely than a power. */
static const char *const OPERATORS[] = {"|", "+-", "*/%", "^", "["};
enum { LEVEL_POWER = 3, LEVEL_INDEX, LEVEL_PRIMARY };

typedef struct {
    AifsFile *file;
    const char *text;
    size_t at, end;
    int nesting, nodes;
    Error *error;
} TreeReader;

static AifsNode *level_read(TreeReader *reader, int level);

/* The next character, or NUL at the definition's end. */
static char reader_peek(TreeReader *reader) {
    size_t next = aifs_skip(reader->text, reader->at, reader->end);
    reader->at = next < reader->end ? next : reader->at;
    return *(next < reader->end ? reader->text + next : "");
}

static bool reader_accept(TreeReader *reader, char wanted) {
    bool found = reader_peek(reader) == wanted;
    reader->at += found;
    return found;
}

static AifsNode *reader_refuse(TreeReader *reader, const char *expected) {
    char next = reader_peek(reader);
    if (next == '$' || next == ':')
        source_format_error(reader->file->source, reader->at, reader->error,
                            "this is part of a list program, which Frond does not read");
    else
        source_format_error(reader->file->source, reader->at, reader->error, "expected %s%s",
                            expected, next ? " here" : ", found the end of the definition");
    return NULL;
}

static AifsNode *node_new(TreeReader *reader, AifsNodeKind kind, size_t offset) {
    AifsNode *node = ARENA_NEW(&reader->file->arena, AifsNode, 1);
    *node = (AifsNode){kind, offset};
    reader->nodes++;
    return node;
}

/* A comma may follow the last part. */
static AifsNode *parts_read(TreeReader *reader, AifsNode *node, char closer) {
    for (AifsNode **link = &node->parts; !reader_accept(reader, closer); link = &(*link)->next) {
        if (!(*link = level_read(reader, 0)))
            return NULL;
        if (!reader_accept(reader, ',') && reader_peek(reader) != closer)
            return reader_refuse(reader, closer == ']' ? "',' or ']'" : "',' or ')'");
    }
    return node;
}

static AifsNode *enclosed_read(TreeReader *reader, char closer) {
    if (closer == ']' && reader_peek(reader) == ']') {
        source_format_error(reader->file->source, reader->at, reader->error,
                            "this flattens a list, as list programs do, which Frond does not read");
        return NULL;
    }
    AifsNode *inner = level_read(reader, 0);
    return !inner || reader_accept(reader, closer)
               ? inner
               : reader_refuse(reader, closer == ']' ? "']'" : "')'");
}

static AifsNode *primary_read(TreeReader *reader) {
    if (!reader_peek(reader))
        return reader_refuse(reader, "a value");
    size_t offset = reader->at, name = aifs_name_length(reader->text + offset);
    size_t digits = number_scan(reader->text + offset, &(double){0});
    if (reader_accept(reader, '('))
        return enclosed_read(reader, ')');
    if (reader_accept(reader, '['))
        return parts_read(reader, node_new(reader, AIFS_LIST, offset), ']');
    if (!name && !digits)
        return reader_refuse(reader, "a value");
    AifsNode *node = node_new(reader, name ? AIFS_NAME : AIFS_NUMBER, offset);
    node->name = arena_text(&reader->file->arena, reader->text + offset, name + digits);
    node->number = digits ? strtold(node->name, NULL) : 0;
    reader->at += name + digits;
    if (!name || !reader_accept(reader, '('))
        return node;
    node->kind = AIFS_CALL;
    return parts_read(reader, node, ')');
}

/* Reads any signs, and then an operand of this level. */
static AifsNode *signed_read(TreeReader *reader, int level) {
    bool negative = false;
    reader_peek(reader);
    size_t offset = reader->at;
    for (char sign; (sign = reader_peek(reader)) == '-' || sign == '+'; reader->at++)
        negative ^= sign == '-';
    AifsNode *operand = level_read(reader, level);
    if (!operand || !negative)
        return operand;
    AifsNode *negation = node_new(reader, AIFS_NEGATION, offset);
    negation->parts = operand;
    return negation;
}

static AifsNode *operand_read(TreeReader *reader, int level, bool first) {
    if (level == LEVEL_INDEX && !first)
        return enclosed_read(reader, ']');
    return level + 1 == LEVEL_POWER || (level == LEVEL_POWER && !first)
               ? signed_read(reader, level + 1)
               : level_read(reader, level + 1);
}

static AifsNode *chain_read(TreeReader *reader, int level) {
    AifsNode *first = operand_read(reader, level, true), *last = first;
    for (char joint; last && (joint = reader_peek(reader)) && strchr(OPERATORS[level], joint);
         last = last->next) {
        size_t offset = reader->at++;
        if (!(last->next = operand_read(reader, level, false)))
            return NULL;
        last->next->joint = joint;
        last->next->joint_offset = offset;
    }
    if (last == first)
        return first;
    AifsNode *chain = node_new(reader, AIFS_CHAIN, first->offset);
    chain->parts = first;
    return chain;
}

static AifsNode *level_read(TreeReader *reader, int level) {
    reader->nesting += level == 0;
    bool deep = reader->nesting > AIFS_MAX_NESTING;
    AifsNode *node = NULL;
    if (deep || reader->nodes > MAX_NODES)
        source_format_error(reader->file->source, reader->at, reader->error,
                            "this definition is past the limit of %d %s",
                            deep ? AIFS_MAX_NESTING : MAX_NODES,
                            deep ? "levels of nesting" : "terms");
    else
        node = level < LEVEL_PRIMARY ? chain_read(reader, level) : primary_read(reader);
    reader->nesting -= level == 0;
    return node;
}

const AifsNode *aifs_parse(AifsFile *file, AifsDefinition *definition, Error *error) {
    if (definition->tree)
        return definition->tree;
    TreeReader reader = {file, file->source->text, definition->start, definition->end,
                         .error = error};
    AifsNode *tree = level_read(&reader, 0);
    if (tree && strcmp(definition->name, "$subspace") == 0 && reader_peek(&reader)) {
        AifsNode *last = tree;
        tree = node_new(&reader, AIFS_LIST, last->offset);
        for (tree->parts = last; last && reader_peek(&reader); last = last->next)
            last->next = signed_read(&reader, LEVEL_PRIMARY);
        tree = last ? tree : NULL;
    }
    if (tree && reader_peek(&reader))
        tree = reader_refuse(&reader, "an operator");
    return definition->tree = tree;
}

#include "io/blocks.h"

#include "base/memory.h"
#include "platform/file.h"

#include <errno.h>
#include <string.h>
#include <zlib.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "numbers are stored as they lie");

enum { BLOCKS_VERSION = 1, PACKED_BYTES = BLOCK_BYTES + 1024, LINE_BYTES = 64 };

static void checksum_add(Blocks *blocks, const void *data, size_t bytes) {
    blocks->checksum = (uint32_t)crc32(blocks->checksum, data, (uInt)bytes);
}

static void checked_write(Blocks *blocks, const void *data, size_t bytes) {
    checksum_add(blocks, data, bytes);
    fwrite(data, 1, bytes, blocks->file);
}

void blocks_start(Blocks *blocks, FILE *file, const char *kind) {
    *blocks = (Blocks){file, .block = NEW(unsigned char, BLOCK_BYTES)};
    char line[LINE_BYTES];
    snprintf(line, sizeof line, "frond %s %d\n", kind, BLOCKS_VERSION);
    checked_write(blocks, line, strlen(line));
}

static void block_write(Blocks *blocks) {
    unsigned char packed[PACKED_BYTES];
    uLongf room = sizeof packed;
    bool full = blocks->length > 0 && compress2(packed, &room, blocks->block, (uLong)blocks->length,
                                                Z_BEST_SPEED) == Z_OK;
    uint32_t length = full ? (uint32_t)room : 0;
    checked_write(blocks, &length, sizeof length);
    checked_write(blocks, packed, length);
    fwrite(&blocks->checksum, sizeof blocks->checksum, 1, blocks->file);
    blocks->length = 0;
}

void blocks_write(Blocks *blocks, const void *data, size_t bytes) {
    for (size_t done = 0, step; done < bytes; done += step) {
        size_t room = BLOCK_BYTES - blocks->length;
        step = bytes - done < room ? bytes - done : room;
        memcpy(blocks->block + blocks->length, (const char *)data + done, step);
        blocks->length += step;
        if (blocks->length == BLOCK_BYTES)
            block_write(blocks);
    }
}

void blocks_finish(Blocks *blocks) {
    if (blocks->length)
        block_write(blocks);
    block_write(blocks);
}

bool blocks_damaged(const Blocks *blocks, Error *error) {
    return error_set(error, "%s: this %s is damaged or cut short", blocks->path, blocks->kind);
}

bool blocks_open(Blocks *blocks, const char *path, const char *kind, Error *error) {
    *blocks = (Blocks){file_open(path), path, kind, NEW(unsigned char, BLOCK_BYTES)};
    char line[LINE_BYTES] = "", start[LINE_BYTES];
    if (!blocks->file || (!fgets(line, sizeof line, blocks->file) && ferror(blocks->file)))
        return error_set(error, "cannot read '%s': %s", path, strerror(errno));
    snprintf(start, sizeof start, "frond %s ", kind);
    if (strncmp(line, start, strlen(start)) != 0)
        return error_set(error, "%s: this is not a %s, or it is damaged", path, kind);
    long version = strtol(line + strlen(start), NULL, 10);
    if (version > BLOCKS_VERSION)
        return error_set(error, "%s: this %s is from a newer Frond (it has version %ld)", path,
                         kind, version);
    checksum_add(blocks, line, strlen(line));
    return true;
}

static bool block_read(Blocks *blocks) {
    unsigned char packed[PACKED_BYTES];
    uint32_t length, stored;
    if (blocks->ended || fread(&length, sizeof length, 1, blocks->file) != 1 ||
        length > sizeof packed || fread(packed, 1, length, blocks->file) != length ||
        fread(&stored, sizeof stored, 1, blocks->file) != 1)
        return false;
    checksum_add(blocks, &length, sizeof length);
    checksum_add(blocks, packed, length);
    if (stored != blocks->checksum)
        return false;
    blocks->at = blocks->length = 0;
    blocks->ended = length == 0;
    if (blocks->ended)
        return fgetc(blocks->file) == EOF;
    uLongf room = BLOCK_BYTES;
    if (uncompress(blocks->block, &room, packed, length) != Z_OK)
        return false;
    blocks->length = room;
    return true;
}

bool blocks_read(Blocks *blocks, void *data, size_t bytes, Error *error) {
    for (size_t done = 0, step; done < bytes; done += step) {
        if (blocks->at == blocks->length && !block_read(blocks))
            return blocks_damaged(blocks, error);
        size_t left = blocks->length - blocks->at;
        step = bytes - done < left ? bytes - done : left;
        if (data)
            memcpy((char *)data + done, blocks->block + blocks->at, step);
        blocks->at += step;
    }
    return true;
}

bool blocks_drain(Blocks *blocks, Error *error) {
    while (!blocks->ended)
        if (!block_read(blocks))
            return blocks_damaged(blocks, error);
    return true;
}

void blocks_close(Blocks *blocks) {
    if (blocks->path && blocks->file)
        fclose(blocks->file);
    free(blocks->block);
    *blocks = (Blocks){0};
}

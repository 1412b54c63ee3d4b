/* A stream of bytes, compressed and checksummed, in bounded memory.
 *
 * The file is a line "frond KIND 1", then blocks. A block is its packed length, a zlib stream of at
 * most BLOCK_BYTES, and the CRC-32 of all earlier bytes of the file but the checksums. Both numbers
 * are little-endian, of 32 bits. A block of length 0 ends the file. */
#pragma once

#include "base/error.h"

#include <stdint.h>
#include <stdio.h>

enum { BLOCK_BYTES = 1 << 17 };

/* Zero is closed. */
typedef struct {
    FILE *file;
    const char *path, *kind; /* borrowed, when reading */
    unsigned char *block;
    size_t length, at;
    uint32_t checksum;
    bool ended;
} Blocks;

/* The file stays the caller's, and a failed write shows in its ferror. */
void blocks_start(Blocks *blocks, FILE *file, const char *kind);
void blocks_write(Blocks *blocks, const void *data, size_t bytes);
void blocks_finish(Blocks *blocks);

/* No byte is handed out before its block has been checked. Close the stream even on failure. */
bool blocks_open(Blocks *blocks, const char *path, const char *kind, Error *error);
/* With no `data`, skips. */
bool blocks_read(Blocks *blocks, void *data, size_t bytes, Error *error);
/* Checks all that is left. */
bool blocks_drain(Blocks *blocks, Error *error);
/* Says so, and returns false. */
bool blocks_damaged(const Blocks *blocks, Error *error);

/* For either direction. */
void blocks_close(Blocks *blocks);

#include "io/deflater.h"

#include "base/memory.h"
#include "base/vector.h"
#include "platform/thread.h"

#include <zlib.h>

enum { BATCH_BYTES = 2 << 20, PARTS = 16, MIN_PART_BYTES = 64 << 10, FLUSH_BYTES = 16 };

/* A stretch of the input that one thread compresses. */
typedef struct {
    const char *bytes;
    size_t length;
    z_stream stream;
    Bytef *packed;
    uLong checksum;
} DeflatePart;

static voidpf block_new(voidpf context, uInt count, uInt size) {
    (void)context;
    return memory_resize(NULL, count, size);
}

/* A picture is an even background, which differences turn into runs, and sampling noise, in which a
 * search for matches finds nothing: zlib's defaults take 3 to 8 times as long to save 5 to 7
 * percent. Runs need no history, so parts lose nothing by being packed apart, and a flush ends each
 * on a byte, so that they can be joined. */
static void part_open(DeflatePart *part, const char *bytes, size_t length) {
    *part = (DeflatePart){
        bytes, length, {.next_in = (Bytef *)bytes, .avail_in = (uInt)length, .zalloc = block_new}};
    z_stream *stream = &part->stream;
    deflateInit2(stream, 1, Z_DEFLATED, -MAX_WBITS, 8, Z_RLE);
    stream->avail_out = (uInt)deflateBound(stream, (uLong)length) + FLUSH_BYTES;
    stream->next_out = part->packed = memory_resize(NULL, stream->avail_out, 1);
}

/* Allocates nothing, since another thread has no handler for running out of memory. */
static void part_pack(void *parts, int index) {
    DeflatePart *part = (DeflatePart *)parts + index;
    deflate(&part->stream, Z_SYNC_FLUSH);
    part->checksum = adler32(1, (const Bytef *)part->bytes, (uInt)part->length);
}

static void deflater_pack(Deflater *deflater, Text *packed) {
    if (!deflater->begun) {
        text_add(packed, "\x78\x01", 2); /* deflate, with a window of 32 KiB */
        deflater->checksum = 1;
        deflater->begun = true;
    }
    size_t length = deflater->waiting.length;
    if (!length)
        return;
    DeflatePart parts[PARTS];
    size_t count = (size_t)clamp((double)length / MIN_PART_BYTES, 1, PARTS);
    for (size_t i = 0; i < count; i++) {
        size_t first = length * i / count, end = length * (i + 1) / count;
        part_open(&parts[i], deflater->waiting.bytes + first, end - first);
    }
    parallel_for((int)count, part_pack, parts);
    for (DeflatePart *part = parts; part < parts + count; part++) {
        text_add(packed, (const char *)part->packed, part->stream.total_out);
        deflateEnd(&part->stream);
        deflater->checksum =
            (uint32_t)adler32_combine(deflater->checksum, part->checksum, (z_off_t)part->length);
        free(part->packed);
    }
    deflater->waiting.length = 0;
}

void deflater_add(Deflater *deflater, const void *bytes, size_t length, Text *packed) {
    text_add(&deflater->waiting, bytes, length);
    if (deflater->waiting.length >= BATCH_BYTES)
        deflater_pack(deflater, packed);
}

void deflater_finish(Deflater *deflater, Text *packed) {
    deflater_pack(deflater, packed);
    text_add(packed, "\x03\x00", 2); /* an empty last block */
    for (int shift = 24; shift >= 0; shift -= 8)
        text_add(packed, &(char){(char)(deflater->checksum >> shift)}, 1);
}

void deflater_free(Deflater *deflater) {
    text_free(&deflater->waiting);
}

/* The chunks are walked here because libpng reaches text that follows the pixels, where other
 * programs may move it, only by inflating them all. */
#include "io/png_read.h"

#include "base/source.h"
#include "io/png_write.h"

#include <png.h>
#include <string.h>

#define ZLIB_CONST
#include <zlib.h>

/* A chunk is a length, a type, the data, and a checksum of type and data. */
enum { SIGNATURE_BYTES = 8, FIELD_BYTES = 4, FRAME_BYTES = 3 * FIELD_BYTES };

typedef struct {
    const unsigned char *type, *data, *end;
} PngChunk;

bool png_is(const char *bytes, size_t length) {
    return length >= SIGNATURE_BYTES && !png_sig_cmp((png_const_bytep)bytes, 0, SIGNATURE_BYTES);
}

static bool chunk_is(const PngChunk *chunk, const char *type) {
    return memcmp(chunk->type, type, FIELD_BYTES) == 0;
}

/* Takes the chunk that begins at `*at`, and moves on. If its data run past `end`, it has no end of
 * its own. Fails where not even a chunk's frame is left. */
static bool chunk_take(PngChunk *chunk, const unsigned char **at, const unsigned char *end) {
    if (end - *at < FRAME_BYTES)
        return false;
    size_t size = png_get_uint_32(*at);
    *chunk = (PngChunk){.type = *at + FIELD_BYTES, .data = *at + 2 * FIELD_BYTES};
    chunk->end = size <= (size_t)(end - *at) - FRAME_BYTES ? chunk->data + size : NULL;
    *at = chunk->end ? chunk->end + FIELD_BYTES : end;
    return true;
}

size_t png_strip(char *bytes, size_t length) {
    static const char *const kept[] = {"IHDR", "PLTE", "tRNS", "gAMA", "cHRM",
                                       "sRGB", "iCCP", "sBIT", "IDAT", "IEND"};
    if (!png_is(bytes, length))
        return length;
    const unsigned char *start = (const unsigned char *)bytes, *at = start + SIGNATURE_BYTES;
    size_t stripped = SIGNATURE_BYTES;
    for (PngChunk chunk; chunk_take(&chunk, &at, start + length) && chunk.end;) {
        bool wanted = false;
        for (int i = 0; i < COUNT_OF(kept); i++)
            wanted |= chunk_is(&chunk, kept[i]);
        size_t size = wanted ? (size_t)(chunk.end - chunk.data) + FRAME_BYTES : 0;
        memmove(bytes + stripped, at - size, size);
        stripped += size;
    }
    return stripped;
}

static bool chunk_has_key(const PngChunk *chunk, const char *key) {
    size_t size = strlen(key) + 1;
    return (chunk_is(chunk, "iTXt") || chunk_is(chunk, "tEXt") || chunk_is(chunk, "zTXt")) &&
           (size_t)(chunk->end - chunk->data) >= size && memcmp(chunk->data, key, size) == 0;
}

/* Stops once more than `limit` bytes have come out. */
static bool text_inflate(Text *text, const unsigned char *from, size_t length, size_t limit) {
    z_stream stream = {.next_in = from, .avail_in = (uInt)length};
    int status = inflateInit(&stream);
    while (status == Z_OK && stream.total_out <= limit) {
        unsigned char block[1 << 14];
        stream.next_out = block;
        stream.avail_out = sizeof block;
        status = inflate(&stream, Z_NO_FLUSH);
        text_add(text, (const char *)block, sizeof block - stream.avail_out);
    }
    inflateEnd(&stream);
    return status == Z_OK || status == Z_STREAM_END;
}

/* Between keyword and text, zTXt has a method byte; iTXt has a flag, a method and two strings.
 * NULL if the chunk ends first. */
static const unsigned char *chunk_find_text(const PngChunk *chunk, bool *compressed) {
    const unsigned char *at = chunk->data + strlen((const char *)chunk->data) + 1;
    *compressed = chunk_is(chunk, "zTXt");
    if (!chunk_is(chunk, "iTXt"))
        return chunk->end - at >= *compressed ? at + *compressed : NULL;
    if (chunk->end - at < 2)
        return NULL;
    *compressed = at[0];
    at += 2;
    for (int i = 0; i < 2 && at; i++) {
        at = memchr(at, 0, (size_t)(chunk->end - at));
        at = at ? at + 1 : NULL;
    }
    return at;
}

static bool chunk_read_text(const PngChunk *chunk, Text *text, Error *error) {
    bool compressed;
    const unsigned char *from = chunk_find_text(chunk, &compressed);
    uLong checksum = crc32_z(0, chunk->type, (size_t)(chunk->end - chunk->type));
    if (!from || checksum != png_get_uint_32(chunk->end))
        return error_set(error, "the model in this PNG is damaged");
    size_t length = (size_t)(chunk->end - from), before = text->length;
    if (length <= SOURCE_MAX_BYTES) {
        if (!compressed)
            text_add(text, (const char *)from, length);
        else if (!text_inflate(text, from, length, SOURCE_MAX_BYTES))
            return error_set(error, "the model in this PNG is damaged");
        length = text->length - before;
    }
    return length <= SOURCE_MAX_BYTES ||
           error_set(error, "the model in this PNG is larger than the limit of %d MiB",
                     SOURCE_MAX_BYTES >> 20);
}

bool png_read_stored_options(const char *bytes, size_t length, Text *model, Text *options,
                             Error *error) {
    if (!png_is(bytes, length))
        return error_set(error, "this is not a PNG");
    const unsigned char *at = (const unsigned char *)bytes + SIGNATURE_BYTES;
    PngChunk model_chunk = {0}, options_chunk = {0};
    for (PngChunk chunk;;) {
        if (!chunk_take(&chunk, &at, (const unsigned char *)bytes + length))
            return error_set(error, "this PNG is cut short");
        if (chunk_is(&chunk, "IEND") || (chunk_is(&chunk, "IDAT") && model_chunk.type))
            break;
        if (chunk.end && chunk_has_key(&chunk, PNG_KEY_MODEL))
            model_chunk = chunk;
        if (chunk.end && chunk_has_key(&chunk, PNG_KEY_OPTIONS))
            options_chunk = chunk;
    }
    if (!model_chunk.type)
        return error_set(error, "this PNG has no model in it: Frond did not make it, or another "
                                "program has removed its text");
    return chunk_read_text(&model_chunk, model, error) &&
           (!options_chunk.type || chunk_read_text(&options_chunk, options, error));
}

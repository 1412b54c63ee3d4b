#include "io/video_file.h"

#include "platform/file.h"

#include <string.h>

static uint64_t big_endian_read(const unsigned char *bytes, int count) {
    uint64_t number = 0;
    for (int i = 0; i < count; i++)
        number = number << 8 | bytes[i];
    return number;
}

/* An MP4 is a row of boxes,
 * each starting with its length and type; a length of 1 says that a longer one follows the type.
 * In a whole film they fill the file exactly, and hold both the index and the frames. */
bool mp4_is_cut_short(FILE *file, uint64_t size) {
    bool index = false, frames = false;
    for (uint64_t at = 0, length; at < size; at += length) {
        unsigned char head[16] = {0};
        bool read = stream_read_at(file, (int64_t)at, head, sizeof head) >= 8;
        if (at == 0 && (read ? memcmp(head + 4, "ftyp", 4) != 0 : head[0] != 0))
            return false;
        length = big_endian_read(head, 4);
        length = length == 1 ? big_endian_read(head + 8, 8) : length;
        if (!read || length < 8 || length > size - at)
            return true;
        index |= memcmp(head + 4, "moov", 4) == 0;
        frames |= memcmp(head + 4, "mdat", 4) == 0;
    }
    return !index || !frames;
}

/* A WebM is two elements, a header and a segment. Each has an identifier of four bytes, and a
 * length whose leading zeros count its further bytes. The segment's is filled in last. */
bool webm_is_cut_short(FILE *file, uint64_t size) {
    uint64_t at = 0;
    for (int element = 0; element < 2 && at < size; element++) {
        unsigned char head[12] = {0};
        stream_read_at(file, (int64_t)at, head, sizeof head);
        if (at == 0 && head[0] != 0x1a)
            return false;
        int bytes = 1;
        while (bytes < 8 && !(head[4] & 0x100 >> bytes))
            bytes++;
        head[4] &= (unsigned char)(0xff >> bytes);
        at += 4 + (uint64_t)bytes + big_endian_read(head + 4, bytes);
        if (element == 1 && at == size)
            return false;
    }
    return true;
}

static uint64_t color_table_bytes(unsigned char flags) {
    return flags & 0x80 ? 6u << (flags & 7) : 0;
}

/* After a GIF's header come extensions and images, and then a trailer. Each of those ends in a
 * chain of pieces, which begin with their lengths. */
bool gif_is_cut_short(FILE *file, uint64_t size) {
    enum { HEADER = 13, IMAGE_HEADER = 10, IMAGE = 0x2c, TRAILER = 0x3b };
    unsigned char head[HEADER] = {0};
    stream_read_at(file, 0, head, sizeof head);
    if (head[0] != 'G')
        return false;
    for (uint64_t at = HEADER + color_table_bytes(head[10]); at < size;) {
        stream_read_at(file, (int64_t)at, head, IMAGE_HEADER);
        if (head[0] == TRAILER)
            return false;
        at += head[0] == IMAGE ? IMAGE_HEADER + color_table_bytes(head[9]) + 1 : 2;
        for (unsigned char length = 1; length && at < size; at += 1u + length)
            stream_read_at(file, (int64_t)at, &length, 1);
    }
    return true;
}

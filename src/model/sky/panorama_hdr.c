/* Greg Ward's RGBE pictures. stb_image reads them too, but takes a file that is cut short for a
 * whole one. */
#include "model/sky/panorama.h"

#include <string.h>

enum { MAX_LINE = 128 };

typedef struct {
    const unsigned char *start, *at, *end;
} HdrReader;

/* A longer line is cut. False at the end of the file. */
static bool line_read(HdrReader *reader, char line[MAX_LINE]) {
    size_t length = 0;
    for (; reader->at < reader->end && *reader->at != '\n'; reader->at++)
        if (length + 1 < MAX_LINE && *reader->at != '\r')
            line[length++] = (char)*reader->at;
    line[length] = '\0';
    if (reader->at == reader->end)
        return false;
    reader->at++;
    return true;
}

static bool header_read(HdrReader *reader, PanoramaBuilder *builder, bool *upward, Error *error) {
    char line[MAX_LINE] = "#";
    while (*line && line_read(reader, line))
        if (strncmp(line, "FORMAT=", 7) == 0 && !strstr(line, "32-bit_rle_rgbe"))
            return error_set(error, "this picture's pixels are not RGBE");
    if (!line_read(reader, line))
        return error_set(error, "this picture ends inside its header");
    char *end = line;
    long height = strncmp(line + 1, "Y ", 2) == 0 ? strtol(line + 3, &end, 10) : 0;
    *upward = *line == '+';
    if (strncmp(end, " +X ", 4) != 0)
        return error_set(error, "this picture's size is not given as '-Y HEIGHT +X WIDTH'");
    return panorama_begin(builder, strtol(end + 4, NULL, 10), height, error);
}

/* Each of the four channels comes by itself, as runs and as stretches of plain bytes. */
static bool runs_read(HdrReader *reader, unsigned char (*row)[4], int width) {
    for (int channel = 0; channel < 4; channel++) {
        for (int x = 0; x < width;) {
            if (reader->at == reader->end)
                return false;
            int code = *reader->at++, count = code > 128 ? code - 128 : code;
            int bytes = code > 128 ? 1 : count;
            if (count == 0 || count > width - x || bytes > reader->end - reader->at)
                return false;
            for (int i = 0; i < count; i++)
                row[x++][channel] = reader->at[code > 128 ? 0 : i];
            reader->at += bytes;
        }
    }
    return true;
}

static bool row_read(HdrReader *reader, unsigned char (*row)[4], int width) {
    const unsigned char *at = reader->at;
    if (reader->end - at >= 4 && width >= 8 && at[0] == 2 && at[1] == 2 && at[2] < 128) {
        reader->at += 4;
        return at[2] * 256 + at[3] == width && runs_read(reader, row, width);
    }
    if ((reader->end - at) / 4 < width)
        return false;
    memcpy(row, at, 4 * (size_t)width);
    reader->at += 4 * (size_t)width;
    return true;
}

bool hdr_parse(PanoramaBuilder *builder, const char *bytes, size_t length, Error *error) {
    const unsigned char *start = (const unsigned char *)bytes;
    HdrReader reader = {start, start, start + length};
    bool upward = false;
    if (!header_read(&reader, builder, &upward, error))
        return false;
    unsigned char(*row)[4] = memory_new((size_t)builder->width, sizeof *row);
    int y = 0;
    for (; y < builder->height && row_read(&reader, row, builder->width); y++) {
        for (int x = 0; x < builder->width; x++) {
            float unit = row[x][3] ? ldexpf(1, row[x][3] - 136) : 0;
            panorama_add(builder, x, upward ? builder->height - 1 - y : y,
                         (float[]){unit * (float)row[x][0], unit * (float)row[x][1],
                                   unit * (float)row[x][2]});
        }
    }
    free(row);
    return y == builder->height ||
           error_set(error, "this picture is damaged or cut short at byte %td, in row %d of %d",
                     reader.at - reader.start, y + 1, builder->height);
}

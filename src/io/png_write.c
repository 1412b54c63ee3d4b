#include "io/png_write.h"

#include "base/memory.h"
#include "io/deflater.h"
#include "platform/file.h"

#include <errno.h>
#include <png.h>
#include <string.h>

/* Shorter texts are stored as they are, where `strings` and `grep` find them. */
enum { MAX_PLAIN_TEXT = 16 << 10 };

/* libpng writes the chunks, but would compress the rows on one thread. */
struct PngWriter {
    png_structp png;
    png_infop info;
    size_t width, sample_bytes, channels; /* those that are kept */
    uint8_t *filtered;                    /* one row */
    Deflater deflater;
    Text packed;
    int rows_left;
    bool failed; /* libpng cannot go on after an error */
    Error failure;
};

static void on_error(png_structp png, png_const_charp message) {
    PngWriter *writer = png_get_error_ptr(png);
    writer->failed = true;
    error_format(&writer->failure, "cannot write the PNG: %s", message);
    png_longjmp(png, 1);
}

static void on_warning(png_structp png, png_const_charp message) {
    (void)png;
    (void)message;
}

static void on_write(png_structp png, png_bytep bytes, size_t length) {
    if (fwrite(bytes, 1, length, png_get_io_ptr(png)) != length)
        png_error(png, strerror(errno));
}

static bool writer_report(const PngWriter *writer, Error *error) {
    *error = writer->failure;
    return false;
}

static void writer_add_text(PngWriter *writer, const char *key, const char *text) {
    if (!text)
        return;
    png_text chunk = {.compression = strlen(text) > MAX_PLAIN_TEXT ? PNG_ITXT_COMPRESSION_zTXt
                                                                   : PNG_ITXT_COMPRESSION_NONE,
                      .key = (char *)key,
                      .text = (char *)text};
    png_set_text(writer->png, writer->info, &chunk, 1);
}

static bool writer_begin(PngWriter *writer, FILE *file, const PngFormat *format, Error *error) {
    png_structp png = writer->png;
    if (setjmp(png_jmpbuf(png)))
        return writer_report(writer, error);
    png_set_write_fn(png, file, on_write, NULL);
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_set_IHDR(png, writer->info, (png_uint_32)format->width, (png_uint_32)format->height,
                 format->bits, format->alpha ? PNG_COLOR_TYPE_RGBA : PNG_COLOR_TYPE_RGB,
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_BASE, PNG_FILTER_TYPE_BASE);
    png_set_sRGB(png, writer->info, PNG_sRGB_INTENT_PERCEPTUAL);
    writer_add_text(writer, PNG_KEY_MODEL, format->model);
    writer_add_text(writer, PNG_KEY_OPTIONS, format->options);
    writer_add_text(writer, PNG_KEY_FRAME, format->frame);
    png_write_info(png, writer->info);
    return true;
}

PngWriter *png_writer_start(FILE *file, const PngFormat *format, Error *error) {
    if (format->width < 1 || format->height < 1 || (format->bits != 8 && format->bits != 16)) {
        error_format(error, "cannot write a PNG of %d x %d pixels and %d bits a channel",
                     format->width, format->height, format->bits);
        return NULL;
    }
    PngWriter *writer = NEW(PngWriter, 1);
    writer->width = (size_t)format->width;
    writer->sample_bytes = (size_t)format->bits / 8;
    writer->channels = format->alpha ? 4 : 3;
    writer->filtered = memory_new(writer->width + 1, 4 * writer->sample_bytes);
    writer->rows_left = format->height;
    writer->png = png_create_write_struct(PNG_LIBPNG_VER_STRING, writer, on_error, on_warning);
    writer->info = png_create_info_struct(writer->png);
    if (writer->info ? writer_begin(writer, file, format, error)
                     : error_set(error, "cannot start libpng"))
        return writer;
    png_writer_free(writer);
    return NULL;
}

/* The filter Sub: each byte less the same one of the pixel before, high bytes first. All four
 * channels are written, and the next pixel covers an alpha that is not kept. Returns the length. */
static inline size_t row_filter(uint8_t *restrict out, const uint8_t *restrict row, size_t width,
                                size_t sample_bytes, size_t channels) {
    size_t size = 4 * sample_bytes, kept = channels * sample_bytes;
    size_t swap = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? sample_bytes - 1 : 0;
    *out++ = PNG_FILTER_VALUE_SUB;
    for (size_t i = 0; i < size; i++)
        out[i] = row[i ^ swap];
    for (size_t x = 1; x < width; x++)
        for (size_t i = 0; i < size; i++)
            out[x * kept + i] =
                (uint8_t)(row[x * size + (i ^ swap)] - row[(x - 1) * size + (i ^ swap)]);
    return 1 + width * kept;
}

static void writer_flush(PngWriter *writer) {
    if (writer->packed.length)
        png_write_chunk(writer->png, (png_const_bytep) "IDAT",
                        (png_const_bytep)writer->packed.bytes, writer->packed.length);
    writer->packed.length = 0;
}

static void writer_add_row(PngWriter *writer, const uint8_t *row) {
    /* With a constant size the inner loops are unrolled. */
    size_t length = writer->sample_bytes == 1
                        ? row_filter(writer->filtered, row, writer->width, 1, writer->channels)
                        : row_filter(writer->filtered, row, writer->width, 2, writer->channels);
    deflater_add(&writer->deflater, writer->filtered, length, &writer->packed);
    writer_flush(writer);
}

bool png_writer_rows(PngWriter *writer, const void *rgba, int count, Error *error) {
    if (writer->failed)
        return writer_report(writer, error);
    if (setjmp(png_jmpbuf(writer->png)))
        return writer_report(writer, error);
    if (count < 0 || count > writer->rows_left)
        png_error(writer->png, "more rows than its height");
    for (int i = 0; i < count; i++)
        writer_add_row(writer, (const uint8_t *)rgba +
                                   (size_t)i * writer->width * 4 * writer->sample_bytes);
    writer->rows_left -= count;
    return true;
}

bool png_writer_finish(PngWriter *writer, Error *error) {
    if (writer->failed)
        return writer_report(writer, error);
    if (setjmp(png_jmpbuf(writer->png)))
        return writer_report(writer, error);
    if (writer->rows_left)
        png_error(writer->png, "fewer rows than its height");
    deflater_finish(&writer->deflater, &writer->packed);
    writer_flush(writer);
    png_write_chunk(writer->png, (png_const_bytep) "IEND", NULL, 0);
    return true;
}

void png_writer_free(PngWriter *writer) {
    if (!writer)
        return;
    png_destroy_write_struct(&writer->png, &writer->info);
    deflater_free(&writer->deflater);
    text_free(&writer->packed);
    free(writer->filtered);
    free(writer);
}

static bool file_continues_with(FILE *file, const char *bytes, size_t length) {
    size_t same = 0;
    while (same < length && fgetc(file) == (unsigned char)bytes[same])
        same++;
    return same == length;
}

bool png_is_written(FILE *file, const PngFormat *format) {
    static const char ending[] = "IEND\xae\x42\x60\x82";
    FILE *scratch = file_temporary();
    if (!scratch)
        return false;
    PngWriter *writer = png_writer_start(scratch, format, &(Error){0});
    size_t length = writer && fflush(scratch) == 0 ? (size_t)stream_size(scratch) : 0;
    char *head = NEW(char, length + 1);
    bool written = length && stream_read_at(scratch, 0, head, length) == length &&
                   file_continues_with(file, head, length) &&
                   fseek(file, -(long)strlen(ending), SEEK_END) == 0 &&
                   file_continues_with(file, ending, strlen(ending));
    png_writer_free(writer);
    fclose(scratch);
    free(head);
    return written;
}

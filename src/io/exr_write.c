#include "io/exr_write.h"

#include "base/memory.h"

#include <openexr.h>
#include <string.h>

enum { CHUNK_ROWS = 16 }; /* of ZIP compression */

static const char CHANNELS[] = "RGBA";

struct ExrWriter {
    FILE *file;
    exr_context_t context;
    exr_result_t result; /* of the last call */
    int width, height, rows;
    float *planes; /* a chunk of each channel */
};

static int64_t bytes_write(exr_const_context_t context, void *data, const void *bytes,
                           uint64_t count, uint64_t offset, exr_stream_error_func_ptr_t report) {
    (void)context, (void)report;
    FILE *file = ((ExrWriter *)data)->file;
    return file && fseeko(file, (off_t)offset, SEEK_SET) == 0 &&
                   fwrite(bytes, 1, count, file) == count
               ? (int64_t)count
               : -1;
}

/* Without a handler, the library would print. */
static void message_drop(exr_const_context_t context, exr_result_t code, const char *message) {
    (void)context, (void)code, (void)message;
}

static bool succeeded(ExrWriter *writer, exr_result_t result) {
    writer->result = result;
    return result == EXR_ERR_SUCCESS;
}

static bool failure_report(const ExrWriter *writer, Error *error) {
    return error_set(error, "cannot write the .exr, which must be a plain file (OpenEXR says: %s)",
                     exr_get_default_error_message(writer->result));
}

ExrWriter *exr_writer_start(FILE *file, int width, int height, Error *error) {
    ExrWriter *writer = NEW(ExrWriter, 1);
    *writer = (ExrWriter){file, .width = width, .height = height,
                          .planes = NEW(float, 4 * CHUNK_ROWS * width)};
    exr_context_initializer_t setup = EXR_DEFAULT_CONTEXT_INITIALIZER;
    setup.error_handler_fn = message_drop;
    setup.user_data = writer;
    setup.write_fn = bytes_write;
    int part = 0;
    bool started =
        succeeded(writer,
                  exr_start_write(&writer->context, "picture", EXR_WRITE_FILE_DIRECTLY, &setup)) &&
        succeeded(writer, exr_add_part(writer->context, NULL, EXR_STORAGE_SCANLINE, &part)) &&
        succeeded(writer, exr_initialize_required_attr_simple(writer->context, part, width, height,
                                                              EXR_COMPRESSION_ZIP));
    for (int i = 0; i < 4 && started; i++)
        started =
            succeeded(writer, exr_add_channel(writer->context, part, (char[]){CHANNELS[i], '\0'},
                                              EXR_PIXEL_HALF, EXR_PERCEPTUALLY_LOGARITHMIC, 1, 1));
    if (started && succeeded(writer, exr_write_header(writer->context)))
        return writer;
    failure_report(writer, error);
    exr_writer_free(writer);
    return NULL;
}

static float *plane_row(const ExrWriter *writer, ptrdiff_t channel, int row) {
    return writer->planes + (channel * CHUNK_ROWS + row) * writer->width;
}

static bool chunk_write(ExrWriter *writer, int first_row) {
    exr_chunk_info_t chunk;
    exr_encode_pipeline_t encoder = EXR_ENCODE_PIPELINE_INITIALIZER;
    bool written =
        succeeded(writer, exr_write_scanline_chunk_info(writer->context, 0, first_row, &chunk)) &&
        succeeded(writer, exr_encoding_initialize(writer->context, 0, &chunk, &encoder));
    for (int i = 0; written && i < encoder.channel_count; i++) {
        exr_coding_channel_info_t *channel = &encoder.channels[i];
        channel->user_data_type = EXR_PIXEL_FLOAT;
        channel->user_bytes_per_element = sizeof(float);
        channel->user_pixel_stride = sizeof(float);
        channel->user_line_stride = writer->width * (int)sizeof(float);
        channel->encode_from_ptr = (const uint8_t *)plane_row(
            writer, strchr(CHANNELS, channel->channel_name[0]) - CHANNELS, 0);
    }
    written =
        written &&
        succeeded(writer, exr_encoding_choose_default_routines(writer->context, 0, &encoder)) &&
        succeeded(writer, exr_encoding_run(writer->context, 0, &encoder));
    exr_encoding_destroy(writer->context, &encoder);
    return written;
}

bool exr_writer_row(ExrWriter *writer, const float *rgba, Error *error) {
    int row = writer->rows++ % CHUNK_ROWS;
    for (int x = 0; x < writer->width; x++)
        for (int channel = 0; channel < 4; channel++)
            plane_row(writer, channel, row)[x] = *rgba++;
    return (row + 1 < CHUNK_ROWS && writer->rows < writer->height) ||
           chunk_write(writer, writer->rows - 1 - row) || failure_report(writer, error);
}

bool exr_writer_finish(ExrWriter *writer, Error *error) {
    return succeeded(writer, exr_finish(&writer->context)) || failure_report(writer, error);
}

void exr_writer_free(ExrWriter *writer) {
    if (!writer)
        return;
    writer->file = NULL;
    if (writer->context)
        exr_finish(&writer->context);
    free(writer->planes);
    free(writer);
}

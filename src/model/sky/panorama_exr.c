/* OpenEXR pictures in rows or in tiles, through the library's C core. */
#include "model/sky/panorama.h"

#include <openexr.h>
#include <string.h>

enum { MAX_CHUNK_PIXELS = 1 << 23, MAX_CHUNK_BYTES = 1 << 28 };

typedef struct {
    const char *bytes;
    size_t length;
    PanoramaBuilder *builder;
    exr_context_t file;
    exr_result_t result; /* of the last call */
} ExrReader;

static int64_t bytes_read(exr_const_context_t file, void *data, void *buffer, uint64_t count,
                          uint64_t offset, exr_stream_error_func_ptr_t report) {
    (void)file, (void)report;
    const ExrReader *reader = data;
    if (offset >= reader->length)
        return 0;
    count = count < reader->length - offset ? count : reader->length - offset;
    memcpy(buffer, reader->bytes + offset, count);
    return (int64_t)count;
}

static int64_t bytes_count(exr_const_context_t file, void *data) {
    (void)file;
    return (int64_t)((const ExrReader *)data)->length;
}

/* Without a handler, the library would print. */
static void message_drop(exr_const_context_t file, exr_result_t code, const char *message) {
    (void)file, (void)code, (void)message;
}

static bool succeeded(ExrReader *reader, exr_result_t result) {
    reader->result = result;
    return result == EXR_ERR_SUCCESS;
}

/* The place of a channel in a pixel, or -1. Grey goes into the first. */
static int channel_place(const char *name) {
    const char *found = name[0] && !name[1] ? strchr("RGBY", name[0]) : NULL;
    return !found ? -1 : *found == 'G' ? 1 : *found == 'B' ? 2 : 0;
}

/* Each channel is decoded into a plane of its own, and those that are not wanted into a spare one.
 */
static bool chunk_read(ExrReader *reader, const exr_chunk_info_t *chunk, int left, int top) {
    PanoramaBuilder *builder = reader->builder;
    int width = chunk->width, height = chunk->height;
    if (width < 1 || height < 1 || width > builder->width - left ||
        height > builder->height - top || width * height > MAX_CHUNK_PIXELS ||
        chunk->unpacked_size > MAX_CHUNK_BYTES)
        return succeeded(reader, EXR_ERR_BAD_CHUNK_LEADER);
    size_t count = (size_t)width * (size_t)height;
    float *planes = NEW(float, 4 * count);
    exr_decode_pipeline_t decoder = EXR_DECODE_PIPELINE_INITIALIZER;
    bool read = succeeded(reader, exr_decoding_initialize(reader->file, 0, chunk, &decoder));
    bool grey = false;
    for (int i = 0; read && i < decoder.channel_count; i++) {
        exr_coding_channel_info_t *channel = &decoder.channels[i];
        int place = channel_place(channel->channel_name);
        grey |= strcmp(channel->channel_name, "Y") == 0;
        channel->user_data_type = EXR_PIXEL_FLOAT;
        channel->user_bytes_per_element = sizeof(float);
        channel->user_pixel_stride = sizeof(float);
        channel->user_line_stride = width * (int)sizeof(float);
        channel->decode_to_ptr = (uint8_t *)(planes + (size_t)(place < 0 ? 3 : place) * count);
    }
    read = read &&
           succeeded(reader, exr_decoding_choose_default_routines(reader->file, 0, &decoder)) &&
           succeeded(reader, exr_decoding_run(reader->file, 0, &decoder));
    for (int i = 0; read && i < width * height; i++) {
        const float *red = planes + i;
        size_t step = grey ? 0 : count;
        panorama_add(builder, left + i % width, top + i / width,
                     (float[]){red[0], red[step], red[2 * step]});
    }
    exr_decoding_destroy(reader->file, &decoder);
    free(planes);
    return read;
}

static bool rows_read(ExrReader *reader, int first_row) {
    int32_t rows = 0;
    bool read = succeeded(reader, exr_get_scanlines_per_chunk(reader->file, 0, &rows));
    for (int y = 0; read && y < reader->builder->height; y += rows) {
        exr_chunk_info_t chunk;
        read = succeeded(reader,
                         exr_read_scanline_chunk_info(reader->file, 0, first_row + y, &chunk)) &&
               chunk_read(reader, &chunk, 0, y);
    }
    return read;
}

static bool tiles_read(ExrReader *reader) {
    int32_t width = 0, height = 0;
    bool read = succeeded(reader, exr_get_tile_sizes(reader->file, 0, 0, 0, &width, &height)) &&
                ((width > 0 && height > 0) || succeeded(reader, EXR_ERR_FILE_BAD_HEADER));
    for (int y = 0; read && y < reader->builder->height; y += height) {
        for (int x = 0; read && x < reader->builder->width; x += width) {
            exr_chunk_info_t chunk;
            read = succeeded(reader, exr_read_tile_chunk_info(reader->file, 0, x / width,
                                                              y / height, 0, 0, &chunk)) &&
                   chunk_read(reader, &chunk, x, y);
        }
    }
    return read;
}

static bool channels_check(const exr_attr_chlist_t *channels, Error *error) {
    bool colored = false;
    for (int i = 0; i < channels->num_channels; i++) {
        const exr_attr_chlist_entry_t *channel = &channels->entries[i];
        if (channel->x_sampling != 1 || channel->y_sampling != 1)
            return error_set(error, "this picture's channels are subsampled; save it as plain RGB");
        colored |= channel_place(channel->name.str) >= 0;
    }
    return colored || error_set(error, "this picture has none of the channels R, G, B and Y");
}

/* After a failure of the library, the error is left for the caller to fill. */
static bool part_read(ExrReader *reader, Error *error) {
    exr_attr_box2i_t window;
    exr_storage_t storage;
    exr_compression_t compression;
    const exr_attr_chlist_t *channels;
    if (!succeeded(reader, exr_get_data_window(reader->file, 0, &window)) ||
        !succeeded(reader, exr_get_storage(reader->file, 0, &storage)) ||
        !succeeded(reader, exr_get_compression(reader->file, 0, &compression)) ||
        !succeeded(reader, exr_get_channels(reader->file, 0, &channels)))
        return false;
    if (storage != EXR_STORAGE_SCANLINE && storage != EXR_STORAGE_TILED)
        return error_set(error, "a deep picture cannot be a sky");
    if (compression >= EXR_COMPRESSION_DWAA)
        return error_set(error, "DWA compression cannot be read; save the picture with ZIP or PIZ");
    return channels_check(channels, error) &&
           panorama_begin(reader->builder, (long long)window.max.x - window.min.x + 1,
                          (long long)window.max.y - window.min.y + 1, error) &&
           (storage == EXR_STORAGE_TILED ? tiles_read(reader) : rows_read(reader, window.min.y));
}

bool exr_parse(PanoramaBuilder *builder, const char *bytes, size_t length, Error *error) {
    ExrReader reader = {bytes, length, builder};
    exr_context_initializer_t setup = EXR_DEFAULT_CONTEXT_INITIALIZER;
    setup.error_handler_fn = message_drop;
    setup.user_data = &reader;
    setup.read_fn = bytes_read;
    setup.size_fn = bytes_count;
    setup.max_image_width = setup.max_image_height = PANORAMA_MAX_FILE_SIDE;
    setup.max_tile_width = setup.max_tile_height = PANORAMA_MAX_FILE_SIDE;
    setup.flags = EXR_CONTEXT_FLAG_STRICT_HEADER | EXR_CONTEXT_FLAG_DISABLE_CHUNK_RECONSTRUCTION;
    bool read = succeeded(&reader, exr_start_read(&reader.file, "sky", &setup)) &&
                part_read(&reader, error);
    if (reader.result != EXR_ERR_SUCCESS)
        error_format(error, "this picture is damaged or cut short (OpenEXR says: %s)",
                     exr_get_default_error_message(reader.result));
    exr_finish(&reader.file);
    return read;
}

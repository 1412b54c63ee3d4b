#include "fuzz/readers.h"

#include "app/commands.h"
#include "engine/still/shard.h"
#include "engine/stored_options.h"
#include "io/png_mask.h"
#include "io/png_read.h"
#include "model/sky/panorama.h"

#include <png.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

enum { MAX_SHARDS = 3, MAX_PIXELS = 4096, MAX_SPP = 64, MASK_SIDE = 16, PATH_BYTES = 4096 };

typedef enum { FILE_PNG = MAX_SHARDS, FILE_PFM, FILE_COUNT } ScratchFile;

static char folder[PATH_BYTES], paths[FILE_COUNT][PATH_BYTES + 16];

static void scratch_remove(void) {
    for (int i = 0; i < FILE_COUNT; i++)
        unlink(paths[i]);
    rmdir(folder);
}

/* The files before FILE_PNG are for shards. */
static char *scratch_path(int file) {
    if (*folder)
        return paths[file];
    const char *parent = getenv("TMPDIR");
    snprintf(folder, sizeof folder, "%s/frond-fuzz-XXXXXX", parent ? parent : "/tmp");
    if (!mkdtemp(folder))
        invariant_failed("there is a folder for temporary files", folder);
    for (int i = 0; i < FILE_COUNT; i++)
        snprintf(paths[i], sizeof paths[i], "%s/%d.%s", folder, i,
                 i == FILE_PNG   ? "png"
                 : i == FILE_PFM ? "pfm"
                                 : "shard");
    atexit(scratch_remove);
    return paths[file];
}

/* With a `kind`, as a stream of blocks. */
static char *scratch_write(int index, const char *kind, const char *bytes, size_t length) {
    FILE *file = fopen(scratch_path(index), "wb");
    if (!file)
        invariant_failed("temporary files can be written", scratch_path(index));
    if (kind) {
        Blocks blocks;
        blocks_start(&blocks, file, kind);
        blocks_write(&blocks, bytes, length);
        blocks_finish(&blocks);
        blocks_close(&blocks);
    } else {
        fwrite(bytes, 1, length, file);
    }
    fclose(file);
    return scratch_path(index);
}

static bool stored_options_exercise(const char *options, size_t length, FuzzInput model,
                                    Overrides *asked, Error *error) {
    Source stored;
    return source_decode(&stored, &asked->arena, "options", options, length, error) &&
           stored_options_read(&stored, asked, error) && model_exercise(model, asked, error);
}

/* After the signature, a chunk is a length, a type, the data, and a checksum of type and data. */
static void chunks_fix_checksums(unsigned char *bytes, size_t length) {
    for (size_t at = 8, size; at + 12 <= length; at += size + 12) {
        size = png_get_uint_32(bytes + at);
        if (size > length - at - 12)
            return;
        png_save_uint_32(bytes + at + 8 + size, (png_uint_32)crc32_z(0, bytes + at + 4, size + 4));
    }
}

bool read_png(FuzzInput sample, Error *error) {
    Overrides asked = {0};
    Text model = {0}, options = {0};
    char *bytes = memory_new(sample.length, 1);
    memcpy(bytes, sample.bytes, sample.length);
    chunks_fix_checksums((unsigned char *)bytes, sample.length);
    if (sample.thorough)
        png_read_mask(scratch_write(FILE_PNG, NULL, bytes, sample.length), MASK_SIDE, &(Mask){0},
                      &(MaskPlace){0}, &asked.arena, &(Error){0});
    bool read = png_read_stored_options(bytes, sample.length, &model, &options, error) &&
                stored_options_exercise(
                    text_string(&options), options.length,
                    (FuzzInput){text_string(&model), model.length, sample.thorough}, &asked, error);
    free(bytes);
    text_free(&model);
    text_free(&options);
    overrides_free(&asked);
    return read;
}

bool read_sky(FuzzInput sample, Error *error) {
    Arena arena = {0};
    Panorama panorama;
    bool read = panorama_parse(&panorama, sample.bytes, sample.length, &arena, error);
    for (int i = 0; read && i < 3 * panorama.width * panorama.height; i++)
        if (!(panorama.pixels[i / 3][i % 3] >= 0) || isinf(panorama.pixels[i / 3][i % 3]))
            invariant_failed("a sky's radiances are finite and at least 0", "");
    arena_free(&arena);
    return read;
}

static bool command_run(bool (*command)(const Options *, Error *), int count, char **arguments,
                        Error *error) {
    Options options = {0};
    bool done = options_parse(&options, ~0u, count, arguments, error) && command(&options, error);
    options_free(&options);
    return done;
}

static size_t sample_find(FuzzInput sample, const char *text) {
    size_t at = 0, length = strlen(text);
    while (at + length <= sample.length && memcmp(sample.bytes + at, text, length) != 0)
        at++;
    return at + length <= sample.length ? at : sample.length;
}

/* Reads a stream as far as can be done without a device. `cheap` is whether it could be drawn in a
 * moment, and with no other file. */
static bool stream_preview(const char *path, const char *kind, Content *content, bool *cheap,
                           Error *error) {
    Blocks blocks;
    Layer layer = {0};
    Overrides asked = {0};
    ShardRecord first = {0};
    bool read = blocks_open(&blocks, path, kind, error) &&
                blocks_read(&blocks, &first, sizeof first, error);
    *content = first.content == CONTENT_VALUES ? CONTENT_VALUES : CONTENT_PICTURE;
    blocks_close(&blocks);
    read = read && blocks_open(&blocks, path, kind, error) &&
           layer_find(&blocks, *content, &layer, error) &&
           stored_options_exercise(layer_options(&layer), strlen(layer_options(&layer)),
                                   (FuzzInput){layer_model(&layer), strlen(layer_model(&layer))},
                                   &asked, error) &&
           blocks_drain(&blocks, error);
    const Settings *settings = &asked.settings;
    *cheap = read && settings_has(settings, SETTING_SIZE) && settings->spp <= MAX_SPP &&
             (double)settings->size[0] * settings->size[1] <= MAX_PIXELS && !settings->palette &&
             !settings->shape && !settings->sky && !strstr(layer_model(&layer), "sky") &&
             !strstr(layer_model(&layer), "palette");
    blocks_close(&blocks);
    text_free(&layer.text);
    overrides_free(&asked);
    return read;
}

static char *output_path(Content content) {
    return scratch_path(content == CONTENT_VALUES ? FILE_PFM : FILE_PNG);
}

bool read_shard(FuzzInput sample, Error *error) {
    char *arguments[2 + MAX_SHARDS] = {"-o"};
    int count = 0;
    do {
        size_t length = sample_find(sample, SHARD_DIVIDER);
        arguments[2 + count] = scratch_write(count, "shard", sample.bytes, length);
        length += length < sample.length ? strlen(SHARD_DIVIDER) : 0;
        sample.bytes += length;
        sample.length -= length;
    } while (++count < MAX_SHARDS && sample.length);
    Content content;
    bool cheap;
    if (!stream_preview(arguments[2], "shard", &content, &cheap, error))
        return false;
    arguments[1] = output_path(content);
    return !sample.thorough || !cheap || command_run(command_merge, 2 + count, arguments, error);
}

/* Resumes the render that tools/fuzz makes its seeds from. */
bool read_checkpoint(FuzzInput sample, Error *error) {
    char *path = scratch_write(0, "checkpoint", sample.bytes, sample.length);
    Content content;
    bool cheap, tiled = sample_find(sample, "tile 32") < sample.length;
    if (!stream_preview(path, "checkpoint", &content, &cheap, error))
        return false;
    char *arguments[] = {"-",  "--size=40x2",        "--spp=2",  "--checkpoint", path,
                         "-o", output_path(content), "--tile=32"};
    const char *model = "map a = s(0.5)\nmap b = a t(1, 0)\n";
    arguments[0] = scratch_write(1, NULL, model, strlen(model));
    return !sample.thorough ||
           command_run(command_render, COUNT_OF(arguments) - !tiled, arguments, error);
}

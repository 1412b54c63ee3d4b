#include "engine/still/checkpoint.h"

#include "base/log.h"
#include "engine/stored_options.h"
#include "formats/formats.h"
#include "platform/clock.h"
#include "platform/file.h"

#include <string.h>

/* The first save comes at once, so that a disk with no room shows early. The rest come a second
 * apart at first, then a minute, and take at most a twentieth of the time. */
static const double MIN_WAIT = 1, MAX_WAIT = 60, WAIT_OVER_COST = 20;

static bool old_advance(Checkpoint *checkpoint, Error *error) {
    return blocks_read(&checkpoint->old, &checkpoint->ahead, sizeof(ShardRecord), error);
}

static bool old_open(Checkpoint *checkpoint, Error *error) {
    Layer found = {0};
    blocks_close(&checkpoint->old);
    bool read =
        blocks_open(&checkpoint->old, checkpoint->path, "checkpoint", error) &&
        layer_find(&checkpoint->old, (Content)checkpoint->layer->record.content, &found, error);
    const char *difference = read ? layer_difference(checkpoint->layer, &found) : NULL;
    if (read && !difference && !checkpoint->resumed &&
        strcmp(layer_version(&found), FROND_VERSION) != 0)
        log_warning(
            "%s: Frond %s saved this checkpoint, so what it holds may look different from the rest",
            checkpoint->path, layer_version(&found));
    checkpoint->resumed = true;
    text_free(&found.text);
    if (difference)
        return error_set(error,
                         "%s: this checkpoint is of another render: they differ in %s. Remove it "
                         "to start afresh",
                         checkpoint->path, difference);
    return read && old_advance(checkpoint, error);
}

static bool next_open(Checkpoint *checkpoint, Error *error) {
    if (!output_open(&checkpoint->output, checkpoint->path, error))
        return false;
    blocks_close(&checkpoint->next);
    blocks_start(&checkpoint->next, checkpoint->output.file, "checkpoint");
    record_write(&checkpoint->next, &checkpoint->layer->record, checkpoint->layer->text.bytes);
    return true;
}

bool checkpoint_open(Checkpoint *checkpoint, const char *path, const Layer *layer, Error *error) {
    double now = clock_seconds();
    *checkpoint = (Checkpoint){path, layer, .started = now, .due = now};
    if (!file_exists(path))
        return next_open(checkpoint, error);
    if (file_type(path) != FILE_REGULAR)
        return error_set(error, "%s: a checkpoint must be a plain file", path);
    return old_open(checkpoint, error) && blocks_drain(&checkpoint->old, error) &&
           old_open(checkpoint, error) && next_open(checkpoint, error);
}

void checkpoint_close(Checkpoint *checkpoint) {
    blocks_close(&checkpoint->old);
    blocks_close(&checkpoint->next);
    output_discard(&checkpoint->output);
}

bool checkpoint_has_tile(const Checkpoint *checkpoint) {
    return checkpoint->ahead.kind == RECORD_PIXELS;
}

static bool old_read(Checkpoint *checkpoint, void *data, size_t bytes, Error *error) {
    if (checkpoint->ahead.bytes != bytes)
        return blocks_damaged(&checkpoint->old, error);
    return blocks_read(&checkpoint->old, data, bytes, error) && old_advance(checkpoint, error);
}

bool checkpoint_read_tile(Checkpoint *checkpoint, char *pixels, size_t bytes, Error *error) {
    return old_read(checkpoint, pixels, bytes, error);
}

bool checkpoint_restore(Checkpoint *checkpoint, Renderer *renderer, Error *error) {
    ShardRecord record = checkpoint->ahead;
    if (record.kind != RECORD_SUMS || !renderer->method->resumable)
        return true;
    if (!record_is_valid(&record))
        return blocks_damaged(&checkpoint->old, error);
    size_t bytes = sums_bytes(&renderer->cell_request.view);
    uint32_t *words = memory_new(bytes, 1);
    bool read = old_read(checkpoint, words, bytes, error);
    if (read) {
        renderer_restore(renderer, &record.progress, words, record.samples);
    }
    free(words);
    return read;
}

void checkpoint_add_tile(Checkpoint *checkpoint, const char *pixels, size_t bytes) {
    if (checkpoint->path)
        record_write_pixels(&checkpoint->next, pixels, bytes);
}

/* Starts the next checkpoint with the tiles of the one just saved. */
static bool tiles_carry_over(Checkpoint *checkpoint, Error *error) {
    bool ok = old_open(checkpoint, error) && next_open(checkpoint, error);
    while (ok && checkpoint_has_tile(checkpoint)) {
        size_t bytes = checkpoint->ahead.bytes;
        char *pixels = memory_new(bytes, 1);
        ok = old_read(checkpoint, pixels, bytes, error);
        checkpoint_add_tile(checkpoint, pixels, bytes);
        free(pixels);
    }
    checkpoint->ahead.kind = RECORD_END;
    blocks_close(&checkpoint->old);
    return ok;
}

bool checkpoint_save(Checkpoint *checkpoint, Renderer *renderer, bool last, Error *error) {
    double began = clock_seconds();
    if (!checkpoint->path || (!last && began < checkpoint->due))
        return true;
    if (renderer->method->resumable && renderer->samples > 0)
        record_write_sums(&checkpoint->next, renderer);
    records_finish(&checkpoint->next);
    blocks_close(&checkpoint->old); /* Windows would not replace an open file */
    if (!gpu_check(renderer->context.gpu, error) || !output_commit(&checkpoint->output, error) ||
        (!last && !tiles_carry_over(checkpoint, error)))
        return false;
    double now = clock_seconds();
    checkpoint->due = now + double_max(clamp(now - checkpoint->started, MIN_WAIT, MAX_WAIT),
                                       WAIT_OVER_COST * (now - began));
    return true;
}

static void model_recover(const Layer *layer, const Input *input, const Overrides *asked,
                          Model *older) {
    const Model *model = &input->model;
    const char *text = layer_model(layer);
    ModelRequest request = overrides_request(asked, true);
    if (!input->bundled ||
        !model_parse(older, model->source.name, text, strlen(text), &request, &(Error){0}))
        *older = (Model){0};
    else if (!older->title || !model->title || strcmp(older->title, model->title) != 0)
        model_free(older);
}

bool checkpoint_adopt_look(const char *path, Content content, const Input *input, Overrides *asked,
                           Model *older, Error *error) {
    if (!path || file_type(path) != FILE_REGULAR)
        return true;
    Blocks blocks;
    Layer layer = {0};
    bool read = blocks_open(&blocks, path, "checkpoint", error) &&
                layer_find(&blocks, content, &layer, error);
    if (read && stored_options_are_first(layer_options(&layer))) {
        settings_keep_first_look(&asked->settings);
        model_recover(&layer, input, asked, older);
    }
    blocks_close(&blocks);
    text_free(&layer.text);
    return read;
}

#include "engine/still/shard.h"

#include <string.h>

static const char *string_after(const char *string) {
    return string + strlen(string) + 1;
}

const char *layer_version(const Layer *layer) {
    return layer->text.bytes;
}

const char *layer_options(const Layer *layer) {
    return string_after(layer->text.bytes);
}

const char *layer_model(const Layer *layer) {
    return string_after(layer_options(layer));
}

void layer_describe(Layer *layer, const char *stored, const char *model) {
    const char *parts[] = {FROND_VERSION, stored, model};
    for (int i = 0; i < COUNT_OF(parts); i++)
        text_add(&layer->text, parts[i], strlen(parts[i]) + 1);
    layer->record.kind = RECORD_LAYER;
    layer->record.bytes = (uint32_t)layer->text.length;
}

static bool layer_read_text(Blocks *blocks, Layer *layer, Error *error) {
    const ShardRecord *record = &layer->record;
    if (record->bytes > 3 * (size_t)SOURCE_MAX_BYTES || record->index < 0 ||
        record->index >= record->count || record->count > SHARD_MAX_COUNT)
        return blocks_damaged(blocks, error);
    int ends = 0;
    for (uint32_t i = 0; i < record->bytes; i++) {
        char byte;
        if (!blocks_read(blocks, &byte, 1, error))
            return false;
        text_add(&layer->text, &byte, 1);
        ends += byte == '\0';
    }
    return ends == 3 || blocks_damaged(blocks, error);
}

bool layer_find(Blocks *blocks, Content content, Layer *layer, Error *error) {
    ShardRecord *record = &layer->record;
    Content other = CONTENT_COUNT;
    while (blocks_read(blocks, record, sizeof *record, error)) {
        if (record->kind == RECORD_LAYER && other == CONTENT_COUNT && record->content >= 0 &&
            record->content < CONTENT_COUNT)
            other = (Content)record->content;
        if (record->kind == RECORD_END && other == CONTENT_COUNT)
            return blocks_damaged(blocks, error);
        if (record->kind == RECORD_END)
            return error_set(error, "%s: this %s was made only for a %s file", blocks->path,
                             blocks->kind, content_ending(other));
        if (record->kind == RECORD_LAYER && record->content == (int32_t)content)
            return layer_read_text(blocks, layer, error);
        if (!blocks_read(blocks, NULL, record->bytes, error))
            break;
    }
    return false;
}

const char *layer_difference(const Layer *one, const Layer *other) {
    if (strcmp(layer_model(one), layer_model(other)) != 0)
        return "the model";
    if (strcmp(layer_options(one), layer_options(other)) != 0)
        return "the options";
    if (one->record.count != other->record.count)
        return "the number of shards";
    if (one->record.tile_width != other->record.tile_width ||
        one->record.tile_height != other->record.tile_height)
        return "the size of the tiles";
    return NULL;
}

bool record_is_valid(const ShardRecord *record) {
    const SumsProgress *progress = &record->progress;
    return record->samples >= 0 && progress->total >= 0 && !isnan(progress->log_unit) &&
           progress->cut_round >= 0 && progress->rounds >= 0 && progress->rounds <= INT32_MAX / 2;
}

void record_write(Blocks *blocks, const ShardRecord *record, const void *data) {
    blocks_write(blocks, record, sizeof *record);
    blocks_write(blocks, data, record->bytes);
}

void record_write_pixels(Blocks *blocks, const char *pixels, size_t bytes) {
    record_write(blocks, &(ShardRecord){RECORD_PIXELS, (uint32_t)bytes}, pixels);
}

void record_write_sums(Blocks *blocks, Renderer *renderer) {
    ShardRecord record = {RECORD_SUMS, (uint32_t)sums_bytes(&renderer->cell_request.view),
                          .lanes = renderer->context.gpu->lanes, .samples = renderer->samples};
    uint32_t *words = renderer->method->resumable->save(renderer->instance, &record.progress);
    record_write(blocks, &record, words);
    free(words);
}

void records_finish(Blocks *blocks) {
    blocks_write(blocks, &(ShardRecord){RECORD_END}, sizeof(ShardRecord));
    blocks_finish(blocks);
}

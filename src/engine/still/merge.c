#include "engine/still/merge.h"

#include "engine/still/shard.h"
#include "engine/stored_options.h"
#include "formats/formats.h"
#include "platform/output.h"

#include <string.h>

typedef struct {
    const char *first_path;
    const StillHost *host;
    Content content;
    Layer layer;                    /* of the first shard named */
    Blocks shards[SHARD_MAX_COUNT]; /* by index */
    ShardRecord first;              /* the header of shard 0's first record after the layer */
    Overrides asked;
    Renderer renderer;
    RenderRequest whole;
    Raster raster;
    Output output;
} Merge;

static bool shard_add(Merge *merge, const char *path, Error *error) {
    Blocks blocks;
    Layer other = {0}, *layer = merge->layer.text.length ? &other : &merge->layer;
    bool ok = blocks_open(&blocks, path, "shard", error) &&
              layer_find(&blocks, merge->content, layer, error);
    const char *difference = ok ? layer_difference(&merge->layer, layer) : NULL;
    if (ok && !difference && strcmp(layer_version(&merge->layer), layer_version(layer)) != 0)
        difference = "the version of Frond";
    if (difference)
        ok = error_set(error, "%s: this shard is of another render than %s: they differ in %s",
                       path, merge->first_path, difference);
    int index = layer->record.index;
    if (ok && merge->shards[index].file)
        ok = error_set(error, "%s: shard %d/%d is repeated; %s is the same one", path, index,
                       layer->record.count, merge->shards[index].path);
    if (ok)
        merge->shards[index] = blocks;
    else
        blocks_close(&blocks);
    text_free(&other.text);
    return ok;
}

/* Long runs are named by their ends. */
static bool shards_are_complete(const Merge *merge, Error *error) {
    int count = merge->layer.record.count, missing = 0;
    Text names = {0};
    for (int i = 0; i < count; i++) {
        int end = i;
        while (end < count && !merge->shards[end].file)
            end++;
        if (end == i)
            continue;
        text_printf(&names, "%s%d/%d", missing ? ", " : "", i, count);
        if (end - i > 8) {
            text_printf(&names, " to %d/%d", end - 1, count);
            missing += end - 1 - i;
            i = end - 1;
        }
        missing++;
    }
    if (missing)
        error_format(error, "missing shard%s: %s", missing > 1 ? "s" : "", names.bytes);
    text_free(&names);
    return !missing;
}

static bool record_check(Blocks *shard, const ShardRecord *record, ShardRecordKind kind,
                         size_t bytes, Error *error) {
    return (record->kind == kind && record->bytes == bytes && record_is_valid(record)) ||
           blocks_damaged(shard, error);
}

/* The header of a shard's next record. That of the very first has been read ahead. */
static bool record_next(Merge *merge, int index, ShardRecord *record, Error *error) {
    *record = merge->first;
    return index == 0 || blocks_read(&merge->shards[index % merge->layer.record.count], record,
                                     sizeof *record, error);
}

/* Leaves the sums of all the shards in the renderer. */
static bool sums_gather(Merge *merge, Error *error) {
    View cells = renderer_cell_request(&merge->renderer, &merge->whole).view;
    size_t bytes = sums_bytes(&cells);
    uint32_t *words = memory_new(bytes, 1), *more = memory_new(bytes, 1);
    ShardRecord first = merge->first, record;
    bool ok = true;
    for (int i = 0; i < merge->layer.record.count && ok; i++) {
        Blocks *shard = &merge->shards[i];
        ok = record_next(merge, i, &record, error) &&
             record_check(shard, &record, RECORD_SUMS, bytes, error) &&
             blocks_read(shard, more, bytes, error);
        if (ok && (record.lanes != first.lanes || record.samples != first.samples))
            ok = error_set(error,
                           "%s: this shard is from another kind of device than %s, which shares "
                           "out the samples differently",
                           shard->path, merge->shards[0].path);
        sums_add_words(&cells, words, more);
    }
    free(more);
    if (ok) {
        renderer_begin(&merge->renderer, &merge->whole);
        renderer_restore(&merge->renderer, &first.progress, words, first.samples);
    }
    free(words);
    return ok;
}

static bool tile_copy(Merge *merge, PictureWriter *picture, int index, Error *error) {
    const ShardRecord *layer = &merge->layer.record;
    Blocks *shard = &merge->shards[index % layer->count];
    Box part = raster_tile(&merge->raster, layer->tile_width, layer->tile_height, index);
    size_t bytes = raster_bytes(&merge->raster, part);
    ShardRecord record;
    if (!record_next(merge, index, &record, error) ||
        !record_check(shard, &record, RECORD_PIXELS, bytes, error))
        return false;
    char *pixels = memory_new(bytes, 1);
    bool copied =
        blocks_read(shard, pixels, bytes, error) && picture_put(picture, part, pixels, error);
    free(pixels);
    return copied;
}

static bool tiles_copy(Merge *merge, int count, Error *error) {
    PictureTarget target = {merge->output.file};
    PictureWriter picture;
    bool ok = picture_open(&picture, target, &merge->raster, merge->renderer.context.scene,
                           &merge->asked, error);
    for (int i = 0; i < count && ok && !target_has_failed(target); i++)
        ok = tile_copy(merge, &picture, i, error);
    return picture_close(&picture, ok, error);
}

static bool picture_assemble(Merge *merge, Error *error) {
    const ShardRecord *layer = &merge->layer.record;
    Renderer *renderer = &merge->renderer;
    if (layer->tile_width < 1 || layer->tile_width > merge->whole.view.width ||
        layer->tile_height < 1 || layer->tile_height > merge->whole.view.height)
        return blocks_damaged(&merge->shards[0], error);
    int count = raster_tile_count(&merge->raster, layer->tile_width, layer->tile_height);
    if (!blocks_read(&merge->shards[0], &merge->first, sizeof merge->first, error))
        return false;
    /* A method that is resumable now may have stored pixels in an earlier release. */
    bool ok = count == 1 && renderer->method->resumable && merge->first.kind == RECORD_SUMS
                  ? sums_gather(merge, error) && picture_write(merge->output.file, renderer,
                                                               merge->content, &merge->asked, error)
                  : tiles_copy(merge, count, error);
    for (int i = 0; i < layer->count && ok; i++)
        ok = blocks_drain(&merge->shards[i], error);
    return ok;
}

static bool scene_merge(Merge *merge, const Scene *scene, Error *error) {
    RenderRequest *whole = &merge->whole;
    *whole = (RenderRequest){.purpose = content_purpose(merge->content, scene),
                             .seed = scene->settings.seed};
    if (!still_view(scene, merge->content, &whole->view, error))
        return false;
    Gpu *gpu = merge->host->device(merge->host->context, error);
    if (!gpu)
        return false;
    merge->raster = raster_make(scene, &whole->view, merge->content);
    whole->samples = ceil(scene->settings.spp * view_pixels(&whole->view));
    renderer_open(&merge->renderer, gpu, scene);
    bool merged = picture_assemble(merge, error);
    renderer_close(&merge->renderer);

    return merged;
}

static bool model_merge(Merge *merge, Error *error) {
    const char *name = merge->first_path;
    const char *options = layer_options(&merge->layer), *text = layer_model(&merge->layer);
    Overrides *asked = &merge->asked;
    Source stored;
    if (!source_decode(&stored, &asked->arena, name, options, strlen(options), error) ||
        !stored_options_read(&stored, asked, error))
        return false;
    Model model;
    ModelRequest request = overrides_request(asked, true);
    if (!model_parse(&model, name, text, strlen(text), &request, error))
        return false;
    Scene scene;
    bool merged = scene_open(&scene, &model, &asked->settings, error);
    if (merged) {
        merged = scene_merge(merge, &scene, error);
        scene_close(&scene);
    }
    model_free(&model);
    return merged;
}

bool shards_merge(const char *const *paths, int count, Content content, const char *output,
                  const StillHost *host, Error *error) {
    Merge merge = {paths[0], host, content};
    bool ok = shard_add(&merge, paths[0], error);
    for (int i = 1; i < count && ok; i++)
        ok = shard_add(&merge, paths[i], error);
    ok = ok && shards_are_complete(&merge, error) && output_open(&merge.output, output, error) &&
         model_merge(&merge, error) && output_commit(&merge.output, error);
    output_discard(&merge.output);
    for (int i = 0; i < SHARD_MAX_COUNT; i++)
        blocks_close(&merge.shards[i]);
    text_free(&merge.layer.text);
    overrides_free(&merge.asked);
    return ok;
}

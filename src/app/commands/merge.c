#include "app/commands.h"
#include "app/device.h"
#include "engine/still/picture.h"
#include "engine/still/shard.h"
#include "engine/still/still.h"
#include "engine/stored_options.h"
#include "platform/output.h"

#include <string.h>

typedef struct {
    const Options *options;
    Purpose purpose;
    Layer layer;                    /* of the first shard named */
    Blocks shards[SHARD_MAX_COUNT]; /* by index */
    Options asked;
    Renderer renderer;
    RenderRequest whole;
    Output output;
} Merge;

static bool shard_admit(Merge *merge, const char *path, Error *error) {
    Blocks blocks;
    Layer other = {0}, *layer = merge->layer.text.length ? &other : &merge->layer;
    bool well = blocks_open(&blocks, path, "shard", error) &&
                layer_find(&blocks, merge->purpose, layer, error);
    const char *difference = well ? layer_difference(&merge->layer, layer) : NULL;
    if (well && !difference && strcmp(layer_version(&merge->layer), layer_version(layer)) != 0)
        difference = "the version of Frond";
    if (difference)
        well = error_set(error, "%s: this shard is of another render than %s: they differ in %s",
                         path, merge->options->operands.items[0], difference);
    int index = layer->record.index;
    if (well && merge->shards[index].file)
        well = error_set(error, "%s: shard %d/%d is repeated; %s is the same one", path, index,
                         layer->record.count, merge->shards[index].path);
    if (well)
        merge->shards[index] = blocks;
    else
        blocks_close(&blocks);
    text_free(&other.text);
    return well;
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

static bool record_expect(Blocks *shard, Record *record, RecordKind kind, size_t bytes,
                          Error *error) {
    return blocks_read(shard, record, sizeof *record, error) &&
           ((record->kind == kind && record->bytes == bytes && record_is_sound(record)) ||
            blocks_damaged(shard, error));
}

/* Leaves the sums of all the shards in the renderer. */
static bool sums_gather(Merge *merge, Error *error) {
    const View *view = &merge->whole.view;
    size_t bytes = sums_bytes(view);
    uint32_t *words = memory_new(bytes, 1), *more = memory_new(bytes, 1);
    Record first = {0}, record;
    bool well = true;
    for (int i = 0; i < merge->layer.record.count && well; i++) {
        Blocks *shard = &merge->shards[i];
        well = record_expect(shard, i ? &record : &first, RECORD_SUMS, bytes, error) &&
               blocks_read(shard, more, bytes, error);
        if (well && i && (record.lanes != first.lanes || record.samples != first.samples))
            well = error_set(error,
                             "%s: this shard is from another kind of device than %s, which deals "
                             "out the samples differently",
                             shard->path, merge->shards[0].path);
        sums_add_words(view, words, more);
    }
    free(more);
    if (well) {
        renderer_begin(&merge->renderer, &merge->whole);
        density_restore(merge->renderer.instance, &first.mark, words);
    }
    free(words);
    return well;
}

static bool tile_copy(Merge *merge, PictureFile *picture, int index, Error *error) {
    const Record *layer = &merge->layer.record;
    Blocks *shard = &merge->shards[index % layer->count];
    Box part = picture_tile(&merge->whole, layer->tile_width, layer->tile_height, index);
    size_t bytes = picture_bytes(&merge->renderer, part);
    if (!record_expect(shard, &(Record){0}, RECORD_PIXELS, bytes, error))
        return false;
    char *pixels = memory_new(bytes, 1);
    bool copied =
        blocks_read(shard, pixels, bytes, error) && picture_put(picture, part, pixels, error);
    free(pixels);
    return copied;
}

static bool picture_assemble(Merge *merge, Error *error) {
    const Record *layer = &merge->layer.record;
    Renderer *renderer = &merge->renderer;
    FILE *file = merge->output.file;
    if (layer->tile_width < 1 || layer->tile_width > merge->whole.view.width ||
        layer->tile_height < 1 || layer->tile_height > merge->whole.view.height)
        return blocks_damaged(&merge->shards[0], error);
    int count = picture_tile_count(&merge->whole, layer->tile_width, layer->tile_height);
    bool summed = count == 1 && renderer->method == &density_method;
    renderer->request = merge->whole;
    if (summed && !sums_gather(merge, error))
        return false;
    PictureFile picture;
    bool well = picture_open(&picture, file, renderer, &merge->asked, error);
    for (int i = 0; i < count && well && !ferror(file); i++)
        well = summed ? picture_add(&picture, merge->whole.view.window, error)
                      : tile_copy(merge, &picture, i, error);
    for (int i = 0; i < layer->count && well; i++)
        well = blocks_drain(&merge->shards[i], error);
    /* A failed write is for the output to report, with its cause. */
    bool failed = ferror(file);
    return picture_close(&picture, well && !failed, error) || failed;
}

static bool scene_merge(Merge *merge, const Scene *scene, Error *error) {
    RenderRequest *whole = &merge->whole;
    *whole = (RenderRequest){.purpose = merge->purpose, .seed = scene->settings.seed};
    Headless headless;
    if (!still_view(scene, merge->purpose, &whole->view, error) ||
        !device_open(&headless, merge->options, error))
        return false;
    whole->samples = ceil(scene->settings.spp * view_pixels(&whole->view));
    renderer_open(&merge->renderer, &headless.gpu, scene);
    bool merged = picture_assemble(merge, error);
    renderer_close(&merge->renderer);
    device_close(&headless);
    return merged;
}

static bool model_merge(Merge *merge, Error *error) {
    const char *name = merge->options->operands.items[0];
    const char *options = layer_options(&merge->layer), *text = layer_model(&merge->layer);
    Options *asked = &merge->asked;
    Source recipe;
    if (!source_decode(&recipe, &asked->arena, name, options, strlen(options), error) ||
        !stored_options_read(&recipe, asked, error))
        return false;
    Model model;
    ModelRequest request = {asked->entry, asked->overrides.items, asked->overrides.count, true};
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

bool command_merge(const Options *options, Error *error) {
    const char *path = options->output;
    bool values = path && text_ends_with(path, ".pfm");
    if (!path || !(values || text_ends_with(path, ".png") || strcmp(path, "-") == 0))
        return error_usage(error, "merge needs a file to write: -o OUT.png or -o OUT.pfm");
    Merge merge = {options, values ? PURPOSE_VALUES : PURPOSE_PICTURE};
    bool well = shard_admit(&merge, options->operands.items[0], error);
    for (int i = 1; i < options->operands.count && well; i++)
        well = shard_admit(&merge, options->operands.items[i], error);
    well = well && shards_are_complete(&merge, error) && output_open(&merge.output, path, error) &&
           model_merge(&merge, error) && output_commit(&merge.output, error);
    output_discard(&merge.output);
    for (int i = 0; i < SHARD_MAX_COUNT; i++)
        blocks_close(&merge.shards[i]);
    text_free(&merge.layer.text);
    options_free(&merge.asked);
    return well;
}

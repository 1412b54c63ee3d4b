#include "fuzz/readers.h"

#include "app/show/playlist.h"
#include "edit/unsaved.h"
#include "formats/formats.h"
#include "formats/model_write.h"
#include "kinds/affine/model.h"
#include "kinds/formula/kind.h"
#include "kinds/lsystem/model.h"
#include "lsystem/growth/growth.h"
#include "model/palette/palette_file.h"
#include "render/scene.h"

#include <string.h>

enum { MAX_ENTRIES = 4, FEW_STEPS = 3, MAX_MODULES = 1000, MAX_STATES = 200, MAX_OPERATIONS = 12 };

static void model_rewrite(const Model *model, const ModelRequest *request) {
    Text text = {0};
    model_write(
        model,
        &(ModelEdits){.overrides = request->overrides, .override_count = request->override_count},
        &text);
    Model again;
    Error error;
    if (!model_parse(&again, "written", text_string(&text), text.length,
                     &(ModelRequest){.quiet = true}, &error))
        invariant_failed("a written model reads back", error.message);
    if (again.kind != model->kind ||
        (model->words && again.words->state_count != model->words->state_count))
        invariant_failed("a written model is the same model", text_string(&text));
    model_free(&again);
    text_free(&text);
}

/* Whether the word is short enough to draw. */
static bool word_format(const Lsystem *system, int steps) {
    Derivation derivation;
    Error error;
    DeriveRequest request = {steps, .interpret = true};
    if (!growth_check(system, request, MAX_MODULES, &error) ||
        !derivation_open(&derivation, system, request, &error))
        return false;
    Text word = {0};
    for (const Module *module; (module = derivation_next_leaf(&derivation));)
        module_format(system, module, &word);
    text_free(&word);
    derivation_close(&derivation);
    return true;
}

/* Analysis takes a fixed, large number of steps of the formulas, and seconds over many states. */
static bool model_is_light(const Model *model) {
    int operations = 0;
    for (int i = 0; model_formulas(model) && i < model_formulas(model)->graph.map_count; i++)
        if (model_formulas(model)->chains[i])
            operations += model_formulas(model)->codes[i].count;
    return operations <= MAX_OPERATIONS &&
           (!model->words || model->words->state_count <= MAX_STATES);
}

static bool scene_try(const Model *model, Settings settings, Error *error) {
    const char *palette = settings.palette ? settings.palette : model->settings.palette;
    if (palette && *palette != '#') {
        settings.palette = "ember";
        settings_mark(&settings, SETTING_PALETTE);
    }
    if (model_lsystem(model)) {
        settings.steps = FEW_STEPS;
        settings_mark(&settings, SETTING_STEPS);
        if (!word_format(model_lsystem(model), FEW_STEPS))
            return true;
    }
    const char *shape = settings.shape ? settings.shape : model->settings.shape;
    if (!model_is_light(model) || (shape && start_shape_find(shape) == START_FILE))
        return true;
    Scene scene;
    Camera camera;
    const char *sky = settings.sky ? settings.sky : model->settings.sky;
    if (sky && panorama_is_path(sky)) {
        settings.sky = "day";
        settings_mark(&settings, SETTING_SKY);
    }
    if (!scene_open(&scene, model, &settings, error))
        return false;
    bool seen = scene_camera(&scene, 1, &camera, error);
    scene_close(&scene);
    return seen;
}

bool model_exercise(FuzzInput sample, const Overrides *asked, Error *error) {
    Model model;
    ModelRequest request = {asked->entry, asked->lets.items, asked->lets.count};
    if (!model_parse(&model, "sample", sample.bytes, sample.length, &request, error))
        return false;
    if (sample.thorough)
        model_rewrite(&model, &request);
    bool drawable = !sample.thorough || scene_try(&model, asked->settings, error);
    model_free(&model);
    return drawable;
}

bool read_model(FuzzInput sample, Error *error) {
    return model_exercise(sample, &(Overrides){0}, error);
}

/* Also checks that a second decoding changes nothing, as stored models rely on that. */
static bool sample_decode(FuzzInput sample, Source *source, Arena *arena, Error *error) {
    Source again;
    if (!source_decode(source, arena, "sample", sample.bytes, sample.length, error))
        return false;
    if (!source_decode(&again, arena, "again", source->text, source->length, error) ||
        strcmp(again.text, source->text) != 0)
        invariant_failed("decoding a decoded text changes nothing", source->text);
    return true;
}

bool read_entries(FuzzInput sample, Error *error) {
    Arena arena = {0};
    Source source;
    EntryNames names = {0};
    bool read = sample_decode(sample, &source, &arena, error);
    if (read && model_list_entries(&source, &arena, &names, error)) {
        for (int i = 0; i < names.count && i < MAX_ENTRIES; i++)
            read &= model_exercise(sample, &(Overrides){.entry = names.items[i]}, error);
    } else if (read) {
        read = read_model(sample, error);
    }
    ARRAY_FREE(names);
    arena_free(&arena);
    return read;
}

static void palette_round_trip(const Palette *palette) {
    Text formatted = {0};
    Palette again;
    Error error;
    palette_format(palette, &formatted);
    if (!palette_load(&again, text_string(&formatted), &error))
        invariant_failed("a formatted palette reads back", error.message);
    for (int i = 0; i < PALETTE_SIZE; i++)
        if (!(vec_distance(palette->colors[i], again.colors[i]) < 1e-9))
            invariant_failed("a formatted palette is the same palette", text_string(&formatted));
    text_free(&formatted);
}

bool read_palette(FuzzInput sample, Error *error) {
    Arena arena = {0};
    Source source;
    Palette palette;
    bool read = sample_decode(sample, &source, &arena, error) &&
                palette_parse(&palette, &source, NULL, error);
    if (read && sample.thorough)
        palette_round_trip(&palette);
    arena_free(&arena);
    return read;
}

bool read_gradients(FuzzInput sample, Error *error) {
    Arena arena = {0};
    Source source;
    Names names = {0};
    bool read = sample_decode(sample, &source, &arena, error) &&
                (palette_is_ugr(&source) || error_set(error, "not a file of gradients")) &&
                palette_list_ugr(&source, &arena, &names, error);
    for (int i = 0; read && i < names.list.count && i < MAX_ENTRIES; i++) {
        Palette palette;
        read = palette_parse_ugr(&palette, &source, names.list.items[i], error);
        if (read && sample.thorough)
            palette_round_trip(&palette);
    }
    names_free(&names);
    arena_free(&arena);
    return read;
}

bool read_playlist(FuzzInput sample, Error *error) {
    Playlist playlist;
    if (!playlist_parse(&playlist, "sample", sample.bytes, sample.length, error))
        return false;
    playlist_is(&playlist.source);
    Text formatted = {0};
    for (int i = 0; i < playlist.items.count; i++) {
        const PlaylistItem *item = &playlist.items.items[i];
        if (!item->fault && !(*item->operand && item->seconds > 0 && item->fade >= 0))
            invariant_failed("an item without a fault can be shown", item->operand);
        for (SettingId id = 0; id < SETTING_COUNT; id++)
            if (settings_has(&item->settings, id))
                settings_format(&item->settings, id, &formatted);
    }
    text_free(&formatted);
    playlist_free(&playlist);
    return true;
}

bool read_unsaved(FuzzInput sample, Error *error) {
    Arena arena = {0};
    UnsavedEdits edits, again;
    Text bytes = {0};
    bool read = unsaved_parse(&edits, sample.bytes, sample.length, &arena, error);
    if (read) {
        unsaved_format(&edits, &bytes);
        if (!unsaved_parse(&again, bytes.bytes, bytes.length, &arena, error) ||
            strcmp(again.text, edits.text) != 0 || strcmp(again.model, edits.model) != 0 ||
            again.file_hash != edits.file_hash)
            invariant_failed("unsaved edits are read as they were written", bytes.bytes);
    }
    text_free(&bytes);
    arena_free(&arena);
    return read;
}

#include "engine/input.h"

#include "base/embedded.h"
#include "engine/stored_options.h"
#include "formats/formats.h"
#include "io/png_mask.h"
#include "io/png_read.h"
#include "platform/file.h"
#include "platform/folder.h"
#include "platform/path.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { SHAPE_SIDE = 512 };

int gallery_count(void) {
    int count = 0;
    while (embedded_models[count].name)
        count++;
    return count;
}

const char *gallery_name(int index, Arena *arena) {
    const char *file = embedded_models[index].name;
    return arena_text(arena, file, strcspn(file, "."));
}

static bool path_is_file(const char *path) {
    FileType type = file_type(path);
    return type != FILE_MISSING && type != FILE_FOLDER;
}

static bool bundled_read(const char *name, Arena *arena, Text *bytes, Error *error) {
    Suggestion suggestion = {name};
    for (int i = 0; embedded_models[i].name; i++) {
        const char *candidate = gallery_name(i, arena);
        if (strcasecmp(candidate, name) == 0) {
            text_add(bytes, embedded_models[i].text, embedded_models[i].length);
            return true;
        }
        suggestion_offer(&suggestion, candidate);
    }
    folder_offer_files(".", &suggestion, arena);
    if (!suggestion.best && text_ends_with(name, ".frond")) {
        suggestion.word = arena_text(arena, name, strlen(name) - strlen(".frond"));
        for (int i = 0; embedded_models[i].name; i++)
            suggestion_offer(&suggestion, gallery_name(i, arena));
    }
    return error_set(error, "%s: no such file, and no bundled model of that name%s", name,
                     suggestion.best ? suggestion_hint(&suggestion) : " (see `frond list`)");
}

/* A picture may be far larger than any model, but its model and stored options come before the
 * pixels. */
static bool picture_read_head(const char *path, Text *bytes) {
    FILE *file = file_type(path) == FILE_REGULAR ? file_open(path) : NULL;
    if (!file)
        return false;
    char block[1 << 14];
    size_t length = fread(block, 1, sizeof block, file);
    bool picture = png_is(block, length);
    for (; picture && length && bytes->length < 3 * (size_t)SOURCE_MAX_BYTES;
         length = fread(block, 1, sizeof block, file))
        text_add(bytes, block, length);
    fclose(file);
    return picture;
}

/* Replaces a picture's bytes by its model's. */
static bool picture_unpack(Input *input, const char *name, Text *bytes, Error *error) {
    Text model = {0}, options = {0};
    Source stored;
    input->from_picture = true;
    bool read = png_read_stored_options(bytes->bytes, bytes->length, &model, &options, error) &&
                source_decode(&stored, &input->asked.arena, name, text_string(&options),
                              options.length, error) &&
                stored_options_read(&stored, &input->asked, error);
    if (!read)
        error_prefix(error, name);
    text_free(&options);
    text_free(bytes);
    *bytes = model;
    return read;
}

bool overrides_embed_shape(Overrides *asked, const char *shape, Error *error) {
    if (!shape || start_shape_find(shape) != START_FILE)
        return true;
    Mask mask;
    if (!png_read_mask(shape, SHAPE_SIDE, &mask, NULL, &asked->arena, error))
        return false;
    Text formatted = {0};
    mask_format(&mask, &formatted);
    bool set = settings_set(&asked->settings, &asked->arena, SETTING_SHAPE, formatted.bytes, error);
    text_free(&formatted);
    return set;
}

/* The bytes may be a picture's, and are replaced. Files that the model names are looked for beside
 * `name` if the input is from a file. */
static bool input_parse(Input *input, const char *name, Text *bytes, const Overrides *asked,
                        bool quiet, Error *error) {
    if (png_is(text_string(bytes), bytes->length) && !picture_unpack(input, name, bytes, error))
        return false;
    overrides_overlay(&input->asked, asked);
    ModelRequest request = overrides_request(&input->asked, quiet);
    if (!model_parse(&input->model, name, text_string(bytes), bytes->length, &request, error))
        return false;
    if (input->from_file)
        settings_locate_files(&input->model.settings, &input->model.arena, name);
    return overrides_embed_shape(&input->asked, input_settings(input).shape, error);
}

bool input_open(Input *input, const char *operand, const Overrides *asked, bool quiet,
                Error *error) {
    bool piped = strcmp(operand, "-") == 0;
    *input = (Input){.from_file = !piped && (path_has_folder(operand) || path_is_file(operand))};
    input->bundled = !piped && !input->from_file;
    Text bytes = {0};
    bool read = input->from_file || piped
                    ? (!piped && picture_read_head(operand, &bytes)) ||
                          file_read(operand, SOURCE_MAX_BYTES, &bytes, error)
                    : bundled_read(operand, &input->asked.arena, &bytes, error);
    read = read && input_parse(input, piped ? "<stdin>" : operand, &bytes, asked, quiet, error);
    text_free(&bytes);
    if (!read)
        input_close(input);
    return read;
}

static bool input_parse_copy(Input *input, const char *name, const char *bytes, size_t length,
                             const Overrides *asked, bool quiet, Error *error) {
    Text copy = {0};
    text_add(&copy, bytes, length);
    bool read = input_parse(input, name, &copy, asked, quiet, error);
    text_free(&copy);
    if (!read)
        input_close(input);
    return read;
}

bool input_open_bytes(Input *input, const char *name, const char *bytes, size_t length,
                      const Overrides *asked, bool quiet, Error *error) {
    *input = (Input){0};
    return input_parse_copy(input, name, bytes, length, asked, quiet, error);
}

bool input_open_text(Input *input, const char *name, bool from_file, const char *text,
                     const Overrides *asked, Error *error) {
    *input = (Input){.from_file = from_file};
    return input_parse_copy(input, name, text, strlen(text), asked, true, error);
}

Settings input_settings(const Input *input) {
    Settings settings = input->model.settings;
    settings_overlay(&settings, &input->asked.settings);
    return settings;
}

bool model_reparse(Model *model, const Model *from, const Overrides *asked, Error *error) {
    ModelRequest request = {from->entry, asked->lets.items, asked->lets.count, true};
    const Source *source = &from->source;
    if (!model_parse(model, source->name, source->text, source->length, &request, error))
        return false;
    for (SettingId id = 0; id < SETTING_COUNT;
         id++) { /* these may have been found beside the file */
        Settings located = from->settings;
        if (setting_table[id].flags & SETTING_NAMES_FILE)
            *(const char **)settings_field(&model->settings, id) =
                arena_string(&model->arena, *(const char **)settings_field(&located, id));
    }
    return true;
}

void input_close(Input *input) {
    model_free(&input->model);
    overrides_free(&input->asked);
}

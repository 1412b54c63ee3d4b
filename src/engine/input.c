#include "engine/input.h"

#include "base/embedded.h"
#include "engine/stored_options.h"
#include "io/png_mask.h"
#include "io/png_read.h"
#include "platform/file.h"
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

/* A picture may be far larger than any model, but its recipe comes first. */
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
    Source recipe;
    bool read = png_read_stored_options(bytes->bytes, bytes->length, &model, &options, error) &&
                source_decode(&recipe, &input->asked.arena, name, text_string(&options),
                              options.length, error) &&
                stored_options_read(&recipe, &input->asked, error);
    if (!read)
        error_prefix(error, name);
    text_free(&options);
    text_free(bytes);
    *bytes = model;
    return read;
}

static void asked_overlay(Options *asked, const Options *options) {
    settings_overlay(&asked->settings, &options->settings);
    asked->entry = options->entry ? options->entry : asked->entry;
    for (int i = 0; i < options->overrides.count; i++)
        options_override(asked, options->overrides.items[i]);
}

void file_locate(Arena *arena, const char *path, const char **name) {
    if (!*name || !path_is_evident(*name))
        return;
    char *beside = path_beside(path, *name);
    if (file_exists(beside))
        *name = arena_string(arena, beside);
    free(beside);
}

/* A shape's file is asked for as its pixels from here on, so pictures and saved views hold them. */
static bool shape_read(Input *input, Error *error) {
    Options *asked = &input->asked;
    const char *shape = asked->settings.shape ? asked->settings.shape : input->model.settings.shape;
    if (!shape || start_shape_find(shape) != START_FILE)
        return true;
    Mask mask;
    if (!png_read_mask(shape, SHAPE_SIDE, &mask, NULL, &asked->arena, error))
        return false;
    Text spelling = {0};
    mask_format(&mask, &spelling);
    bool set = settings_set(&asked->settings, &asked->arena, SETTING_SHAPE, spelling.bytes, error);
    text_free(&spelling);
    return set;
}

bool input_open(Input *input, const char *operand, const Options *options, Error *error) {
    bool piped = strcmp(operand, "-") == 0;
    *input = (Input){.from_file = !piped && (path_has_folder(operand) || path_is_file(operand))};
    const char *name = piped ? "<stdin>" : operand;
    Text bytes = {0};
    bool read = input->from_file || piped
                    ? (!piped && picture_read_head(operand, &bytes)) ||
                          file_read(operand, SOURCE_MAX_BYTES, &bytes, error)
                    : bundled_read(operand, &input->asked.arena, &bytes, error);
    if (read && png_is(text_string(&bytes), bytes.length))
        read = picture_unpack(input, name, &bytes, error);
    asked_overlay(&input->asked, options);
    ModelRequest request = {input->asked.entry, input->asked.overrides.items,
                            input->asked.overrides.count, options->quiet};
    read = read &&
           model_parse(&input->model, name, text_string(&bytes), bytes.length, &request, error);
    text_free(&bytes);
    if (!read) {
        options_free(&input->asked);
        return false;
    }
    if (input->from_file) {
        file_locate(&input->model.arena, operand, &input->model.settings.palette);
        file_locate(&input->model.arena, operand, &input->model.settings.shape);
    }
    if (shape_read(input, error))
        return true;
    input_close(input);
    return false;
}

void input_close(Input *input) {
    model_free(&input->model);
    options_free(&input->asked);
}

#include "app/commands.h"
#include "engine/input.h"
#include "formats/convert/lrifs.h"
#include "formats/convert/turtle_vector.h"
#include "formats/dot.h"
#include "formats/flame/export.h"
#include "formats/model_write.h"
#include "platform/output.h"

#include <string.h>

typedef struct {
    const char *kind;
    /* Appends the whole result. NULL for the model's own text. */
    bool (*convert)(const Model *model, Text *out, Error *error);
} Converter;

static const Converter converters[] = {
    {"frond", NULL},
    {"lrifs", convert_to_lrifs},
    {"turtle", lsystem_to_turtle},
    {"vector", lsystem_to_vectors},
    {"dot", dot_write},
    {"flame", flame_export},
};

static const Converter *converter_find(const char *kind, Error *error) {
    for (int i = 0; kind && i < COUNT_OF(converters); i++)
        if (strcmp(converters[i].kind, kind) == 0)
            return &converters[i];
    Suggestion suggestion = {kind ? kind : ""};
    Text kinds = {0};
    for (int i = 0; i < COUNT_OF(converters); i++) {
        text_printf(&kinds, "%s%s", i ? "|" : "", converters[i].kind);
        suggestion_offer(&suggestion, converters[i].kind);
    }
    if (kind)
        error_format(error, "--to takes %s, not '%s'%s", kinds.bytes, kind,
                     suggestion_hint(&suggestion));
    else
        error_format(error, "convert needs --to %s", kinds.bytes);
    error->usage = true;
    text_free(&kinds);
    return NULL;
}

static bool input_convert(Input *input, const Converter *converter, Text *out, Error *error) {
    const Overrides *asked = &input->asked;
    if (!converter->convert) {
        ModelEdits edits = {asked->settings, asked->lets.items, asked->lets.count};
        model_write(&input->model, &edits, out);
        return true;
    }
    settings_overlay(&input->model.settings, &asked->settings);
    if (converter->convert(&input->model, out, error))
        return true;
    error_prefix(error, input->model.source.name);
    return false;
}

bool command_convert(const Options *options, Error *error) {
    const Converter *converter = converter_find(options->to, error);
    Input input;
    if (!converter ||
        !input_open(&input, options->operands.items[0], &options->asked, options->quiet, error))
        return false;
    Output output = {0};
    Text text = {0};
    bool done = output_open(&output, options->output ? options->output : "-", error) &&
                input_convert(&input, converter, &text, error);
    if (done)
        fwrite(text_string(&text), 1, text.length, output.file);
    done = done && output_commit(&output, error);
    output_discard(&output);
    text_free(&text);
    input_close(&input);
    return done;
}

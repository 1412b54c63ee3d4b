#include "formats/formats.h"

#include "platform/path.h"

#define MODEL_FORMATS(ROW)                                                                         \
    ROW(flame_format)                                                                              \
    ROW(gradients_format)                                                                          \
    ROW(aifs_format)                                                                               \
    ROW(published_lsystem_format)                                                                  \
    ROW(frond_format)                                                                              \
    ROW(fractint_format)                                                                           \
    ROW(bare_formulas_format)                                                                      \
    ROW(table_format)

#define DECLARE(format) extern const ModelFormat format;
MODEL_FORMATS(DECLARE)

#define ADDRESS(format) &(format),
static const ModelFormat *const formats[] = {MODEL_FORMATS(ADDRESS)};

static const ModelFormat *format_detect(const Source *source) {
    const ModelFormat *best = &frond_format;
    FormatMatch best_match = MATCH_NONE;
    for (int i = 0; i < COUNT_OF(formats) && best_match != MATCH_CERTAIN; i++) {
        FormatMatch match = formats[i]->detect(source);
        if (match > best_match) {
            best = formats[i];
            best_match = match;
        }
    }
    return best;
}

bool model_parse(Model *model, const char *name, const char *bytes, size_t length,
                 const ModelRequest *request, Error *error) {
    *model = (Model){0};
    if (source_decode(&model->source, &model->arena, name, bytes, length, error))
        model->format = format_detect(&model->source);
    if (!model->format ||
        !model->format->read(model, request ? request : &(ModelRequest){0}, error)) {
        model_free(model);
        return false;
    }
    if (!model->title)
        model->title =
            arena_text(&model->arena, path_name(name), path_stem_length(path_name(name)));
    return true;
}

bool model_list_entries(const Source *source, Arena *arena, EntryNames *names, Error *error) {
    const ModelFormat *format = format_detect(source);
    return format->list
               ? format->list(source, arena, names, error)
               : error_set(error, "%s has no entries: %s", source->name, format->description);
}

bool format_refuse_entry(const Model *model, const ModelRequest *request, Error *error) {
    return !request->entry ||
           error_set(error, "%s has no entry '%s': it holds one model, without a name",
                     model->source.name, request->entry);
}

bool format_refuse_lets(const Model *model, const ModelRequest *request, const char *file_kind,
                        Error *error) {
    return !request->override_count ||
           error_set(error, "%s has no 'let %s' to set: it is %s", model->source.name,
                     request->overrides[0].name, file_kind);
}

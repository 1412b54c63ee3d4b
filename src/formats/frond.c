/* Frond's own language. */
#include "formats/formats.h"
#include "kinds/kinds.h"
#include "model/reading/grammar.h"
#include "model/reading/statements.h"

#include <string.h>

/* A line such as `map a = ...` or `map f(x) = ...`, from after its keyword. */
static bool definition_follows(const char *rest) {
    size_t name = strcspn(rest, " \t\n=;{(");
    size_t opener = name + strspn(rest + name, " \t");
    size_t closer = opener + strcspn(rest + opener, ")\n");
    if (name && rest[opener] == '(' && rest[closer] == ')')
        name = closer + 1;
    return name && rest[name + strspn(rest + name, " \t")] == '=';
}

/* Whether some line belongs to no other format: a definition, or the first `lsystem {`. A Fractint
 * entry may be named lsystem too, but its rules have no arrows. */
static bool own_line_exists(const char *text) {
    bool block_seen = false;
    for (const char *line = text; *line; line += strcspn(line, "\n")) {
        line += strspn(line, " \t\n");
        size_t word = strcspn(line, " \t\n{");
        const char *rest = line + word + strspn(line + word, " \t");
        if (statement_exists(model_kinds, line, word) && definition_follows(rest))
            return true;
        if (block_seen || *rest != '{' || word != strlen("lsystem") ||
            strncmp(line, "lsystem", word) != 0)
            continue;
        if (text_has_rule_arrow(line) || !(strstr(line, "Axiom") || strstr(line, "AXIOM")))
            return true;
        block_seen = true;
    }
    return false;
}

static FormatMatch frond_detect(const Source *source) {
    return own_line_exists(source->text) ? MATCH_CERTAIN : MATCH_FALLBACK;
}

static bool source_read(Model *model, const ModelRequest *request, Error *error) {
    Arena scratch = {0};
    Draft draft = {.source = &model->source, .materials = &model->materials, .space = 2};
    bool read = statements_read(model_kinds, model, request, &draft, &scratch, error);
    draft_free(&draft);
    arena_free(&scratch);
    model->statements = model->source;
    return read;
}

static bool frond_read(Model *model, const ModelRequest *request, Error *error) {
    return format_refuse_entry(model, request, error) && source_read(model, request, error);
}

bool model_read_translation(Model *model, const Text *text, const int *origins,
                            const ModelRequest *request, Error *error) {
    Source original = model->source;
    Text name = {0};
    text_printf(&name, origins ? "%s" : "%s, as converted", original.name);
    model->source = (Source){arena_string(&model->arena, name.bytes),
                             arena_text(&model->arena, text->bytes, text->length), text->length};
    text_free(&name);
    if (origins) {
        model->source.original = arena_copy(&model->arena, &original, 1, sizeof original);
        model->source.origins =
            arena_copy(&model->arena, origins, text->length + 1, sizeof *origins);
    }
    ModelRequest quiet = *request;
    quiet.quiet |= !origins;
    bool read = source_read(model, &quiet, error);
    model->source = original;
    return read;
}

const ModelFormat frond_format = {"it is not a Fractint file", frond_detect, frond_read};

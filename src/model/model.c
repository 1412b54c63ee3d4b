#include "model/model.h"

#include "model/automata/compile.h"
#include "model/fractint/fractint_ifs.h"
#include "model/fractint/fractint_lsystem.h"
#include "model/reading/statements_formula.h"

#include <string.h>

typedef enum {
    FORMAT_FROND,
    FORMAT_ENTRIES,
    FORMAT_BARE_ROWS,
    FORMAT_FORMULAS,
    FORMAT_FAILED
} Format;

static bool statement_begins(const char *line) {
    return statement_exists(line, strspn(line, "abcdefghijklmnopqrstuvwxyz"));
}

/* A line such as `map a = ...` belongs to no other format. */
static bool definition_exists(const char *text) {
    for (const char *line = text; *line; line += strcspn(line, "\n")) {
        line += strspn(line, " \t\n");
        size_t word = strcspn(line, " \t\n");
        if (!statement_exists(line, word))
            continue;
        const char *rest = line + word + strspn(line + word, " \t");
        size_t name = strcspn(rest, " \t\n=;{(");
        size_t opener = name + strspn(rest + name, " \t");
        size_t closer = opener + strcspn(rest + opener, ")\n");
        if (name && rest[opener] == '(' && rest[closer] == ')')
            name = closer + 1;
        if (name && rest[name + strspn(rest + name, " \t")] == '=')
            return true;
    }
    return false;
}

/* A Fractint entry may be named lsystem too, but its rules have no arrows. */
static bool lsystem_block_exists(const char *text) {
    for (const char *line = text; *line; line += strcspn(line, "\n")) {
        line += strspn(line, " \t\n");
        size_t word = strcspn(line, " \t\n{");
        if (word == strlen("lsystem") && strncmp(line, "lsystem", word) == 0 &&
            line[word + strspn(line + word, " \t")] == '{')
            return strstr(line, "->") || strstr(line, "::=") ||
                   !(strstr(line, "Axiom") || strstr(line, "AXIOM"));
    }
    return false;
}

/* Braces also follow `automaton` and stand in expressions; but then no row of numbers follows. */
static bool entry_is_fractint(const Source *source, const Entry *entry) {
    size_t line_end = entry->body + strcspn(source->text + entry->body, "\n}");
    size_t first = container_skip(source, line_end, entry->end);
    double number;
    if (*entry->name == '#')
        return false;
    /* No other statement has a brace straight after its keyword. */
    if (!strpbrk(entry->name, " \t") && strcmp(entry->name, "automaton") != 0 &&
        strcmp(entry->name, "lsystem") != 0)
        return true;
    return !statement_exists(entry->name, strcspn(entry->name, " \t")) ||
           (first < entry->end && fractint_number_scan(source->text + first, &number) &&
            strcmp(entry->name, "automaton") != 0);
}

static Format format_detect(const Source *source, Arena *arena, Entries *entries, Error *error) {
    if (definition_exists(source->text) || lsystem_block_exists(source->text))
        return FORMAT_FROND;
    if (!container_scan(source, arena, entries, error))
        return FORMAT_FAILED;
    for (int i = 0; i < entries->count; i++)
        if (entry_is_fractint(source, &entries->items[i]))
            return FORMAT_ENTRIES;
    const char *line = source->text + container_skip(source, 0, source->length);
    double number;
    size_t length = strcspn(line, "\n");
    if (*line != '#' && !statement_begins(line) && memchr(line, ',', length) &&
        memchr(line, 'x', length) && memchr(line, 'y', length) && !memchr(line, '=', length))
        return FORMAT_FORMULAS;
    if (fractint_number_scan(line, &number))
        return FORMAT_BARE_ROWS;
    return source->text[strspn(source->text, " \t\n")] == ';' ? FORMAT_ENTRIES : FORMAT_FROND;
}

static bool entry_read(Model *model, const Entries *entries, const ModelRequest *request,
                       Draft *draft, Arena *scratch, Error *error) {
    const Source *source = &model->source;
    const Entry *entry = container_find(source, entries, request->entry, request->quiet, error);
    if (!entry)
        return false;
    if (entry->kind == ENTRY_OTHER)
        return source_error(source, entry->offset, error,
                            "'%s' is not an IFS: it holds Fractint parameters or a formula",
                            entry->name);
    model->title = model->entry = arena_text(&model->arena, entry->name, strlen(entry->name));
    if (entry->kind == ENTRY_LSYSTEM) {
        model->kind = MODEL_LSYSTEM;
        return fractint_lsystem_read(&model->lsystem, source, entry, &model->arena, request->quiet,
                                     error);
    }
    return fractint_ifs_read(draft, entry, scratch, request->quiet, error);
}

static bool draft_read(Model *model, const ModelRequest *request, Entries *entries, Draft *draft,
                       Arena *scratch, Error *error) {
    const Source *source = &model->source;
    Format format = format_detect(source, scratch, entries, error);
    if (format == FORMAT_FAILED)
        return false;
    if (format == FORMAT_FORMULAS)
        return source_error(source, container_skip(source, 0, source->length), error,
                            "this is not a Frond model or a Fractint file, but perhaps another "
                            "program's: its maps are bare formulas in x and y");
    if (format != FORMAT_ENTRIES && request->entry)
        return error_set(error, "%s has no entry '%s': it holds one model, without a name",
                         source->name, request->entry);
    if (format == FORMAT_FROND)
        return statements_read(model, request, draft, scratch, error);
    if (request->override_count)
        return error_set(error, "%s has no 'let %s' to set: it is a Fractint file", source->name,
                         request->overrides[0].name);
    if (format == FORMAT_BARE_ROWS)
        return fractint_ifs_read(draft, NULL, scratch, request->quiet, error);
    return entry_read(model, entries, request, draft, scratch, error);
}

/* The file's name without its folder and ending. */
static const char *title_from_name(Arena *arena, const char *name) {
    const char *slash = strrchr(name, '/'), *base = slash ? slash + 1 : name;
    const char *dot = strrchr(base, '.');
    return arena_text(arena, base, dot && dot > base ? (size_t)(dot - base) : strlen(base));
}

bool model_parse(Model *model, const char *name, const char *bytes, size_t length,
                 const ModelRequest *request, Error *error) {
    static const ModelRequest plain = {0};
    *model = (Model){.kind = MODEL_IFS};
    Arena scratch = {0};
    Entries entries = {0};
    Draft draft = {.source = &model->source, .space = 2};
    bool parsed =
        source_decode(&model->source, &model->arena, name, bytes, length, error) &&
        draft_read(model, request ? request : &plain, &entries, &draft, &scratch, error) &&
        (model->kind != MODEL_IFS || draft_compile(&draft, model, error));
    model->space = model_has_graph(model) ? model->graph.space : draft.space;
    if (parsed && model_has_graph(model))
        formula_system_make(model, &draft);
    if (model->kind == MODEL_LSYSTEM)
        model->space = model->lsystem.space;
    if (!parsed)
        model_free(model);
    else if (!model->title)
        model->title = title_from_name(&model->arena, name);
    draft_free(&draft);
    ARRAY_FREE(entries);
    arena_free(&scratch);
    return parsed;
}

Vec3 model_apply(const Model *model, int map, Vec3 point, Random *random) {
    if (model_has_formulas(model))
        return formula_system_apply(&model->system, map, point, random);
    return map == MAP_NONE ? point : affine_apply(&model->graph.maps[map].transform, point);
}

void model_free(Model *model) {
    arena_free(&model->arena);
    *model = (Model){0};
}

bool model_list_entries(const Source *source, Text *names, Error *error) {
    Arena scratch = {0};
    Entries entries = {0};
    Format format = format_detect(source, &scratch, &entries, error);
    bool listed = format == FORMAT_ENTRIES && container_find(source, &entries, NULL, true, error);
    if (format != FORMAT_ENTRIES && format != FORMAT_FAILED)
        error_format(error, "%s has no entries: %s", source->name,
                     format == FORMAT_BARE_ROWS ? "it holds only rows of numbers"
                                                : "it is not a Fractint file");
    for (int i = 0; listed && i < entries.count; i++)
        if (entries.items[i].closed)
            text_printf(names, "%s\n", entries.items[i].name);
    ARRAY_FREE(entries);
    arena_free(&scratch);
    return listed;
}

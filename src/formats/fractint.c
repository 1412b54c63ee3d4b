/* Fractint's files of named entries. */
#include "formats/formats.h"
#include "kinds/affine/model.h"
#include "kinds/kinds.h"
#include "kinds/lsystem/model.h"
#include "model/fractint/fractint_ifs.h"
#include "model/fractint/fractint_lsystem.h"
#include "model/reading/grammar.h"
#include "model/reading/statements.h"
#include "model/table/cell.h"

#include <string.h>

static const char FILE_KIND[] = "a Fractint file";

/* `automaton {` is always a statement, and other words that a brace follows are always entries, but
 * for `lsystem`. That, and any longer text that begins with a keyword, is an entry only if a row of
 * numbers comes next. */
static bool entry_is_fractint(const Source *source, const FractintEntry *entry) {
    const char *name = entry->name;
    if (*name == '#' || strcmp(name, "automaton") == 0)
        return false;
    size_t word = strcspn(name, " \t");
    if ((!name[word] && strcmp(name, "lsystem") != 0) || !statement_exists(model_kinds, name, word))
        return true;
    size_t line_end = entry->body + strcspn(source->text + entry->body, "\n}");
    size_t first = container_skip(source, line_end, entry->end);
    double number;
    return first < entry->end && signed_number_scan(source->text + first, &number);
}

/* A text whose entries cannot be scanned is taken too, so that reading it says why. */
static FormatMatch entries_detect(const Source *source) {
    Arena scratch = {0};
    FractintEntries entries = {0};
    bool found = !container_scan(source, &scratch, &entries, &(Error){0});
    for (int i = 0; i < entries.count && !found; i++)
        found = entry_is_fractint(source, &entries.items[i]);
    ARRAY_FREE(entries);
    arena_free(&scratch);
    bool commented = source->text[strspn(source->text, " \t\n")] == ';';
    return found ? MATCH_STRONG : commented ? MATCH_WEAK : MATCH_NONE;
}

static bool maps_read(Model *model, const FractintEntry *entry, const ModelRequest *request,
                      Error *error) {
    MapRows rows = {0};
    bool read = fractint_ifs_read(&rows, &model->source, entry, request->quiet, error) &&
                ifs_compile_rows(model, &rows, request->quiet, error);
    map_rows_free(&rows);
    return read;
}

static bool rules_read(Model *model, const FractintEntry *entry, const ModelRequest *request,
                       Error *error) {
    const Source *source = &model->source;
    Lsystem *system = ARENA_NEW(&model->arena, Lsystem, 1);
    if (fractint_lsystem_read(system, source, entry, &model->arena, request->quiet, error)) {
        model->kind = &lsystem_kind;
        model->data = system;
        model->space = system->space;
        return true;
    }
    /* A block whose keyword is misspelt looks like an entry. */
    Suggestion suggestion = {entry->name};
    suggestion_offer(&suggestion, "lsystem");
    if (suggestion.best && text_has_rule_arrow(source->text + entry->body))
        return source_error(source, entry->offset, error, "unknown statement '%s'%s", entry->name,
                            suggestion_hint(&suggestion));
    return false;
}

static bool entry_read(Model *model, const FractintEntries *entries, const ModelRequest *request,
                       Error *error) {
    const Source *source = &model->source;
    const FractintEntry *entry =
        container_find(source, entries, request->entry, request->quiet, error);
    if (!entry)
        return false;
    if (entry->kind == ENTRY_OTHER)
        return source_error(source, entry->offset, error,
                            "'%s' is not an IFS: it holds Fractint parameters or a formula",
                            entry->name);
    model->title = model->entry = arena_string(&model->arena, entry->name);
    return (entry->kind == ENTRY_IFS ? maps_read : rules_read)(model, entry, request, error);
}

static bool entries_read(Model *model, const ModelRequest *request, Error *error) {
    Arena scratch = {0};
    FractintEntries entries = {0};
    bool read = container_scan(&model->source, &scratch, &entries, error) &&
                format_refuse_lets(model, request, FILE_KIND, error) &&
                entry_read(model, &entries, request, error);
    ARRAY_FREE(entries);
    arena_free(&scratch);
    return read;
}

static bool entries_list(const Source *source, Arena *arena, EntryNames *names, Error *error) {
    FractintEntries entries = {0};
    bool listed = container_scan(source, arena, &entries, error) &&
                  container_find(source, &entries, NULL, true, error);
    for (int i = 0; listed && i < entries.count; i++)
        if (entries.items[i].closed)
            ARRAY_PUSH(*names, entries.items[i].name);
    ARRAY_FREE(entries);
    return listed;
}

const ModelFormat fractint_format = {
    .detect = entries_detect, .read = entries_read, .list = entries_list};

#include "app/viewer/model_list.h"

#include "formats/formats.h"

#include <string.h>
#include <strings.h>

static void entries_add(ModelList *shelf, const char *operand, const Model *model) {
    EntryNames names = {0};
    Error unused;
    model_list_entries(&model->source, &shelf->arena, &names, &unused);
    for (int i = 0; i < names.count; i++) {
        Title title = {operand, names.items[i]};
        if (strcmp(title.entry, model->entry) == 0)
            shelf->current = shelf->titles.count;
        ARRAY_PUSH(shelf->titles, title);
    }
    ARRAY_FREE(names);
}

void model_list_fill(ModelList *shelf, const Document *document) {
    model_list_free(shelf);
    const char *operand = arena_text(&shelf->arena, document->operand, strlen(document->operand));
    bool from_file = document->input.from_file;
    if (from_file && document->input.model.entry)
        entries_add(shelf, operand, &document->input.model);
    if (shelf->titles.count > 1)
        return;
    if (from_file && !shelf->titles.count)
        ARRAY_PUSH(shelf->titles, (Title){operand});
    for (int i = 0; i < gallery_count(); i++) {
        Title title = {gallery_name(i, &shelf->arena)};
        if (!from_file && strcasecmp(title.operand, operand) == 0)
            shelf->current = shelf->titles.count;
        ARRAY_PUSH(shelf->titles, title);
    }
}

void model_list_free(ModelList *shelf) {
    arena_free(&shelf->arena);
    ARRAY_FREE(shelf->titles);
    *shelf = (ModelList){0};
}

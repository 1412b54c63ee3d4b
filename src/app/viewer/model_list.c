#include "app/viewer/model_list.h"

#include "formats/formats.h"

#include <string.h>
#include <strings.h>

static void entries_add(ModelList *list, const char *operand, const Model *model) {
    EntryNames names = {0};
    Error unused;
    model_list_entries(&model->source, &list->arena, &names, &unused);
    for (int i = 0; i < names.count; i++) {
        ModelListEntry item = {operand, names.items[i]};
        if (strcmp(item.entry, model->entry) == 0)
            list->current = list->entries.count;
        ARRAY_PUSH(list->entries, item);
    }
    ARRAY_FREE(names);
}

void model_list_fill(ModelList *list, const Document *document) {
    model_list_free(list);
    const char *operand = arena_text(&list->arena, document->operand, strlen(document->operand));
    bool from_file = document->input.from_file;
    if (from_file && document->input.model.entry)
        entries_add(list, operand, &document->input.model);
    if (list->entries.count > 1)
        return;
    if (from_file && !list->entries.count)
        ARRAY_PUSH(list->entries, (ModelListEntry){operand});
    for (int i = 0; i < gallery_count(); i++) {
        ModelListEntry item = {gallery_name(i, &list->arena)};
        if (!from_file && strcasecmp(item.operand, operand) == 0)
            list->current = list->entries.count;
        ARRAY_PUSH(list->entries, item);
    }
}

void model_list_free(ModelList *list) {
    arena_free(&list->arena);
    ARRAY_FREE(list->entries);
    *list = (ModelList){0};
}

#include "platform/folder.h"

#include <string.h>
#include <strings.h>

static int names_compare(const void *a, const void *b) {
    return strcasecmp(*(const char *const *)a, *(const char *const *)b);
}

bool folder_list(const char *folder, Arena *arena, FolderNames *names) {
    if (!folder_read(folder, arena, names))
        return false;
    if (names->count)
        qsort(names->items, (size_t)names->count, sizeof *names->items, names_compare);
    return true;
}

void folder_offer_files(const char *folder, Suggestion *suggestion, Arena *arena) {
    FolderNames names = {0};
    folder_list(folder, arena, &names);
    for (int i = 0; i < names.count; i++)
        if (strcmp(names.items[i], suggestion->word) != 0)
            suggestion_offer(suggestion, names.items[i]);
    ARRAY_FREE(names);
}

#include "app/commands.h"
#include "engine/input.h"
#include "formats/formats.h"
#include "platform/file.h"

#include <stdio.h>

bool command_list(const Options *options, Error *error) {
    Arena arena = {0};
    EntryNames names = {0};
    bool listed = true;
    if (options->operands.count > 0) {
        Source source;
        listed = file_read_source(&source, &arena, options->operands.items[0], error) &&
                 model_list_entries(&source, &arena, &names, error);
    } else {
        for (int i = 0; i < gallery_count(); i++)
            ARRAY_PUSH(names, gallery_name(i, &arena));
    }
    for (int i = 0; listed && i < names.count; i++)
        puts(names.items[i]);
    ARRAY_FREE(names);
    arena_free(&arena);
    return listed;
}

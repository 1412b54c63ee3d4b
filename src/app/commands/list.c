#include "app/commands.h"
#include "engine/input.h"
#include "platform/file.h"

#include <stdio.h>

bool command_list(const Options *options, Error *error) {
    Arena arena = {0};
    Text names = {0};
    bool listed = true;
    if (options->operands.count > 0) {
        Source source;
        listed = file_read_source(&source, &arena, options->operands.items[0], error) &&
                 model_list_entries(&source, &names, error);
    } else {
        for (int i = 0; i < gallery_count(); i++)
            text_printf(&names, "%s\n", gallery_name(i, &arena));
    }
    if (listed)
        fputs(text_string(&names), stdout);
    text_free(&names);
    arena_free(&arena);
    return listed;
}

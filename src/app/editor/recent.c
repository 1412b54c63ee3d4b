#include "app/editor/recent.h"

#include "platform/file.h"
#include "platform/output.h"

#include <string.h>

static const char NAME[] = "recent";

enum { MAX_RECENT = 10, MAX_RECENT_BYTES = 1 << 16 };

void recent_read(RecentFiles *recent) {
    recent_free(recent);
    Text path = {0}, lines = {0};
    if (state_path(NAME, &path) && file_type(path.bytes) == FILE_REGULAR)
        file_read(path.bytes, MAX_RECENT_BYTES, &lines, &(Error){0});
    for (const char *at = text_string(&lines); *at && recent->paths.count < MAX_RECENT;
         at += *at == '\n') {
        const char *line = arena_text(&recent->arena, at, strcspn(at, "\n"));
        if (file_type(line) == FILE_REGULAR)
            ARRAY_PUSH(recent->paths, line);
        at += strlen(line);
    }
    text_free(&path);
    text_free(&lines);
}

void recent_free(RecentFiles *recent) {
    ARRAY_FREE(recent->paths);
    arena_free(&recent->arena);
}

void recent_add(const char *absolute_path) {
    RecentFiles recent = {0};
    Text path = {0}, lines = {0};
    recent_read(&recent);
    text_printf(&lines, "%s\n", absolute_path);
    for (int i = 0; i < recent.paths.count; i++)
        if (strcmp(recent.paths.items[i], absolute_path) != 0)
            text_printf(&lines, "%s\n", recent.paths.items[i]);
    bool first = recent.paths.count && strcmp(recent.paths.items[0], absolute_path) == 0;
    if (!first && state_path(NAME, &path))
        output_write_whole(path.bytes, &lines, &(Error){0});
    recent_free(&recent);
    text_free(&path);
    text_free(&lines);
}

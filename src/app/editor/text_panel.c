#include "app/editor/text_panel.h"

#include <ctype.h>
#include <string.h>

static const double MESSAGE_HEIGHT = 62;

/* Returns the message after "name:line:column: ", or all of it if it has no place. */
static const char *place_read(const char *fault, int *line, int *column) {
    for (const char *at = fault; *(at += strcspn(at, ":\n")) == ':';) {
        char *end;
        long first = strtol(++at, &end, 10);
        if (!isdigit((unsigned char)*at) || *end != ':' || !isdigit((unsigned char)end[1]))
            continue;
        *line = (int)first;
        *column = (int)strtol(end + 1, &end, 10);
        return end + strspn(end, ": ");
    }
    return fault;
}

void text_panel_describe(Workspace *workspace) {
    int line = 0, column = 0;
    const char *reason = place_read(text_string(&workspace->fault), &line, &column);
    const char *typed =
        ui_text_area("##text", edit_buffer_text(&workspace->buffer),
                     double_max(ui_room().height - MESSAGE_HEIGHT, 40), line, column);
    if (typed)
        workspace_propose_text(workspace, typed, CAMERA_FOLLOWS, true);
    Text message = {0};
    if (line)
        text_printf(&message, "Line %d: ", line);
    text_printf(&message, "%.*s", (int)strcspn(reason, "\n"), reason);
    ui_scroll_begin("message", 0);
    ui_text(UI_BODY, *reason ? UI_ALARM : UI_DIM, 0,
            *reason ? message.bytes : "The picture follows as you type.");
    if (*reason)
        ui_name_place(message.bytes, ui_last_rect());
    ui_scroll_end();
    text_free(&message);
}

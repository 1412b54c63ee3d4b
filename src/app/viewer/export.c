#include "app/viewer/export.h"

#include "engine/still/picture.h"
#include "formats/model_write.h"
#include "platform/file.h"
#include "platform/output.h"
#include "platform/path.h"

#include <ctype.h>
#include <string.h>

enum { MAX_STEM_LENGTH = 100, NUMBER_DIGITS = 3 };

/* The entry's or the file's name, without the number that an earlier save gave it. */
static void stem_add(const Document *document, Text *path) {
    const char *name = document->input.model.entry;
    size_t length = name ? strlen(name) : 0;
    if (!name) {
        name = path_name(document->operand);
        length = path_stem_length(name);
    }
    if (length > NUMBER_DIGITS && name[length - NUMBER_DIGITS - 1] == '-' &&
        strspn(name + length - NUMBER_DIGITS, "0123456789") == NUMBER_DIGITS)
        length -= NUMBER_DIGITS + 1;
    if (!length || length > MAX_STEM_LENGTH || *name == '-') {
        text_printf(path, "view");
        return;
    }
    for (size_t i = 0; i < length; i++) {
        unsigned char byte = (unsigned char)name[i];
        text_add(path, isalnum(byte) || byte == '-' || byte >= 0x80 ? name + i : "_", 1);
    }
}

void export_name(const Document *document, const char *ending, Text *path) {
    stem_add(document, path);
    size_t stem = path->length;
    int number = 0;
    do {
        path->length = stem;
        text_printf(path, "-%0*d%s", NUMBER_DIGITS, ++number, ending);
    } while (file_name_is_taken(path->bytes));
}

bool export_picture(const Document *document, const LiveFrame *frame, Text *path, Error *error) {
    Renderer *renderer = live_renderer(document->live);
    Overrides asked = document_describe(document);
    Settings *settings = &asked.settings;
    settings_set_size(settings, renderer->request.view.width, renderer->request.view.height);
    settings->spp = clamp(frame->spp, 1, 1e6);

    settings_mark(settings, SETTING_SPP);
    settings_drop(settings, SETTING_TIME);
    Output output = {0};
    export_name(document, ".png", path);
    bool saved = output_open(&output, path->bytes, error) &&
                 picture_write(output.file, renderer, CONTENT_PICTURE, &asked, error) &&
                 output_commit(&output, error);
    output_discard(&output);
    overrides_free(&asked);
    return saved;
}

void export_text(const Document *document, Text *text) {
    Overrides asked = document_describe(document);
    Settings shown = document->scene.settings;
    Text colors = {0};
    if (shown.palette &&
        path_is_evident(shown.palette)) { /* a file, which the model must do without */
        palette_format(&document->scene.look.given_palette, &colors);
        asked.settings.palette = text_string(&colors);
        settings_mark(&asked.settings, SETTING_PALETTE);
    }
    if (shown.sky && file_exists(shown.sky)) { /* it may have been found beside the model */
        asked.settings.sky = shown.sky;
        settings_mark(&asked.settings, SETTING_SKY);
    }
    model_write(&document->input.model,
                &(ModelEdits){asked.settings, asked.lets.items, asked.lets.count}, text);
    text_free(&colors);
    overrides_free(&asked);
}

bool export_model(const Document *document, Text *path, Error *error) {
    Text text = {0};
    export_text(document, &text);
    export_name(document, ".frond", path);
    bool saved = output_write_whole(path->bytes, &text, error);
    text_free(&text);
    return saved;
}

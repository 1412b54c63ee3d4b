/* The files of flam3, Apophysis, Fractorium and JWildfire. A flame is translated into Frond's
 * language, and then read as that. */
#include "formats/flame/flame.h"
#include "formats/formats.h"
#include "formats/model_write.h"

#include <string.h>

/* Any XML is taken, so that reading it can say what it lacks. */
static FormatMatch flame_detect(const Source *source) {
    const char *first = source->text + strspn(source->text, " \t\n");
    return *first != '<'                                ? MATCH_NONE
           : flame_tag_find(source, 0) < source->length ? MATCH_CERTAIN
                                                        : MATCH_LIKELY;
}

typedef struct {
    FlameSpans spans;
    Names names;   /* one for each, all different */
    bool *unnamed; /* its name is only its number */
} FlameEntries;

static void entries_free(FlameEntries *entries) {
    ARRAY_FREE(entries->spans);
    names_free(&entries->names);
}

static void entry_name(FlameEntries *entries, const Source *source, int index, Arena *arena) {
    Arena scratch = {0};
    const XmlElement *head =
        flame_xml_parse(source, entries->spans.items[index], true, &scratch, &(Error){0});
    const XmlAttribute *attribute = head ? xml_attribute(head, "name") : NULL;
    Text name = {0};
    for (const char *at = attribute ? attribute->value : ""; *at && name.length < 1024;) {
        size_t length = strcspn(at += strspn(at, " \t\n\r"), " \t\n\r");
        text_printf(&name, "%s%.*s", name.length && length ? " " : "", (int)length, at);
        at += length;
    }
    entries->unnamed[index] = !name.length;
    names_add_distinct(&entries->names, &name, arena);
    text_free(&name);
    arena_free(&scratch);
}

static bool entries_find(FlameEntries *entries, const Source *source, Arena *arena, Error *error) {
    if (!flame_spans_find(source, &entries->spans, error))
        return false;
    entries->unnamed = ARENA_NEW(arena, bool, entries->spans.count);
    for (int i = 0; i < entries->spans.count; i++)
        entry_name(entries, source, i, arena);
    return entries->spans.count > 0 || source_error(source, strspn(source->text, " \t\n"), error,
                                                    "this looks like XML, but it holds no <flame>");
}

static bool flame_list(const Source *source, Arena *arena, EntryNames *names, Error *error) {
    FlameEntries entries = {0};
    bool found = entries_find(&entries, source, arena, error);
    for (int i = 0; found && i < entries.names.list.count; i++)
        ARRAY_PUSH(*names, entries.names.list.items[i]);
    entries_free(&entries);
    return found;
}

/* `title` may be NULL. The settings get those that the text cannot hold. */
static bool flame_translate(Flame *flame, const char *title, Settings *own, Text *text) {
    Settings settings = {0};
    bool upright;
    library_list_variations(&flame->arena, &flame->variation_names);
    if (!flame_read_xforms(flame) || !flame_read_view(flame, &settings, &upright) ||
        !flame_read_palette(flame, &settings))
        return false;
    settings_set_size(own, settings.size[0], settings.size[1]);
    own->spp = settings.spp;
    settings_mark(own, SETTING_SPP);
    text_printf(text, "# The flame's own picture has --size %dx%d --spp %g.\n", settings.size[0],
                settings.size[1], settings.spp);
    if (title) {
        text_printf(text, "title ");
        string_write(text, title);
        text_printf(text, "\n");
    }
    if (!flame_write_maps(flame, upright, text))
        return false;
    settings_write(&settings, &settings, text);
    return true;
}

static bool entry_read(Model *model, FlameSpan span, const char *title, const ModelRequest *request,
                       Error *error) {
    Flame flame = {&model->source, .quiet = request->quiet, .error = error};
    flame.library.arena = &flame.arena;
    flame.element = flame_xml_parse(&model->source, span, false, &flame.arena, error);
    Text text = {0};
    bool read = flame.element && flame_translate(&flame, title, &model->settings, &text) &&
                model_read_translation(model, &text, NULL, request, error);
    text_free(&text);
    ARRAY_FREE(flame.xforms);
    ARRAY_FREE(flame.finals);
    names_free(&flame.variation_names);
    library_free(&flame.library);
    arena_free(&flame.arena);
    return read;
}

static bool flame_read(Model *model, const ModelRequest *request, Error *error) {
    FlameEntries entries = {0};
    int index = 0;
    bool read = entries_find(&entries, &model->source, &model->arena, error) &&
                (!request->entry ||
                 names_choose(&entries.names, request->entry, model->source.name, &index, error));
    if (read) {
        model->entry = entries.names.list.items[index];
        read = entry_read(model, entries.spans.items[index],
                          entries.unnamed[index] ? NULL : model->entry, request, error);
    }
    entries_free(&entries);
    return read;
}

const ModelFormat flame_format = {.detect = flame_detect, .read = flame_read, .list = flame_list};

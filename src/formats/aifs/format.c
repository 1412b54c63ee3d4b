/* IFStile's .aifs files. Each block that is not hidden is an entry, which is translated into
 * Frond's language. */
#include "formats/aifs/system.h"
#include "formats/formats.h"
#include "formats/model_write.h"

#include <string.h>

/* The name of a Fractint entry may begin with `@` too. */
static FormatMatch aifs_detect(const Source *source) {
    const char *first = source->text + aifs_skip(source->text, 0, source->length);
    bool opens = (*first == '@' || *first == '$') && first[strcspn(first, "{\n")] != '{';
    if (strstr(source->text, "$dim") && (opens || aifs_script_end(source->text)))
        return MATCH_CERTAIN;
    return (opens && *first == '@') || aifs_script_end(source->text) ? MATCH_STRONG : MATCH_NONE;
}

typedef struct {
    AifsFile file;
    Names names; /* all different */
    ARRAY(const AifsBlock *) blocks;
} AifsEntries;

static void entries_free(AifsEntries *entries) {
    aifs_free(&entries->file);
    names_free(&entries->names);
    ARRAY_FREE(entries->blocks);
}

static const char *block_title(AifsFile *file, const AifsBlock *block) {
    const char *title = aifs_own_text(file, block, "$n");
    return *title ? title : block->name;
}

/* The block named IFStile holds that program's settings. The names go into the arena. */
static bool entries_find(AifsEntries *entries, const Source *source, Arena *arena, Error *error) {
    AifsFile *file = &entries->file;
    if (!aifs_scan(file, source, error))
        return false;
    Text name = {0};
    for (const AifsBlock *block = file->blocks.items;
         block < file->blocks.items + file->blocks.count; block++) {
        if (strchr(aifs_own_text(file, block, "$a"), 'h') || strcmp(block->name, "IFStile") == 0)
            continue;
        name.length = 0;
        text_printf(&name, "%s", block_title(file, block));
        names_add_distinct(&entries->names, &name, arena);
        ARRAY_PUSH(entries->blocks, block);
    }
    text_free(&name);
    return entries->blocks.count > 0 ||
           source_error(source, file->blocks.items[0].offset, error,
                        "every block of this file is hidden; take '$a=h' out of the one to draw");
}

static bool aifs_list(const Source *source, Arena *arena, EntryNames *names, Error *error) {
    AifsEntries entries = {0};
    bool found = entries_find(&entries, source, arena, error);
    for (int i = 0; found && i < entries.names.list.count; i++)
        ARRAY_PUSH(*names, entries.names.list.items[i]);
    entries_free(&entries);
    return found;
}

/* What Frond's language finds wrong with the translation is placed at the block. */
static bool block_read(Model *model, AifsFile *file, const AifsBlock *block,
                       const ModelRequest *request, Error *error) {
    Text text = {0};
    if (*block_title(file, block)) {
        text_printf(&text, "title ");
        string_write(&text, block_title(file, block));
        text_printf(&text, "\n");
    }
    bool read = aifs_block_write(file, block, &text, error);
    int *origins = NEW(int, text.length + 1);
    for (size_t i = 0; i <= text.length; i++)
        origins[i] = (int)block->offset;
    read = read && model_read_translation(model, &text, origins, request, error);
    free(origins);
    text_free(&text);
    return read;
}

static bool aifs_read(Model *model, const ModelRequest *request, Error *error) {
    AifsEntries entries = {0};
    int index = 0;
    bool read = format_refuse_lets(model, request, "an IFStile file", error) &&
                entries_find(&entries, &model->source, &model->arena, error) &&
                (!request->entry ||
                 names_choose(&entries.names, request->entry, model->source.name, &index, error));
    if (read) {
        model->entry = entries.names.list.items[index];
        read = block_read(model, &entries.file, entries.blocks.items[index], request, error);
    }
    entries_free(&entries);
    return read;
}

const ModelFormat aifs_format = {.detect = aifs_detect, .read = aifs_read, .list = aifs_list};

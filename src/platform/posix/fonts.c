#include "platform/fonts.h"

#include "platform/file.h"

#include <fontconfig/fontconfig.h>
#include <sys/mman.h>

struct FontList {
    FcConfig *configuration;
    FcFontSet **families;
    int count;
};

static FcFontSet *family_find(FcConfig *configuration, const char *name) {
    FcPattern *pattern = FcNameParse((const FcChar8 *)name);
    if (!pattern)
        return NULL;
    FcConfigSubstitute(configuration, pattern, FcMatchPattern);
    FcDefaultSubstitute(pattern);
    FcResult result;
    FcFontSet *family = FcFontSort(configuration, pattern, FcTrue, NULL, &result);
    FcPatternDestroy(pattern);
    return family;
}

/* The configuration is the list's own, so that fontconfig's global one is left to the host program.
 * It is loaded in steps because FcInitLoadConfigAndFonts prints its complaints. */
FontList *font_list_new(const char *const *patterns, int count) {
    FontList *list = NEW(FontList, 1);
    list->families = NEW(FcFontSet *, count);
    list->configuration = FcConfigCreate();
    if (!list->configuration || !FcConfigParseAndLoad(list->configuration, NULL, FcFalse) ||
        !FcConfigBuildFonts(list->configuration)) {
        font_list_free(list);
        return NULL;
    }
    for (; list->count < count; list->count++)
        list->families[list->count] = family_find(list->configuration, patterns[list->count]);
    return list;
}

void font_list_free(FontList *list) {
    if (!list)
        return;
    for (int i = 0; i < list->count; i++)
        if (list->families[i])
            FcFontSetDestroy(list->families[i]);
    if (list->configuration)
        FcConfigDestroy(list->configuration);
    free(list->families);
    free(list);
}

int font_list_count(const FontList *list, int family) {
    return list->families[family] ? list->families[family]->nfont : 0;
}

bool font_list_may_have(const FontList *list, int family, int index, uint32_t code) {
    FcCharSet *characters;
    return FcPatternGetCharSet(list->families[family]->fonts[index], FC_CHARSET, 0, &characters) ==
               FcResultMatch &&
           FcCharSetHasChar(characters, code);
}

FontFile font_list_map(const FontList *list, int family, int index) {
    FcPattern *font = list->families[family]->fonts[index];
    FcChar8 *path;
    FILE *file = FcPatternGetString(font, FC_FILE, 0, &path) == FcResultMatch
                     ? file_open((const char *)path)
                     : NULL;
    if (!file)
        return (FontFile){0};
    FontFile mapped = {.size = (size_t)stream_size(file)};
    FcPatternGetInteger(font, FC_INDEX, 0, &mapped.face);
    mapped.bytes = mmap(NULL, mapped.size, PROT_READ, MAP_PRIVATE, fileno(file), 0);
    fclose(file);
    return mapped.bytes == MAP_FAILED ? (FontFile){0}
                                      : mapped; /* NOLINT(performance-no-int-to-ptr) */
}

void font_file_unmap(FontFile file) {
    if (file.bytes)
        munmap(file.bytes, file.size);
}

/* DejaVu comes with Frond, so that a chart's lettering is as it is on Linux. The fonts of Windows
 * stand in if it has been left behind, and supply the scripts that it lacks. */
#include "platform/fonts.h"

#include "platform/file.h"
#include "platform/path.h"
#include "platform/windows/win32.h"

#include <string.h>

enum { OWN_FILES = 2, MAX_FAMILIES = 8 };

static const struct {
    const char *pattern, *files[OWN_FILES];
} FAMILIES[] = {{"sans-serif", {"DejaVuSans.ttf", "segoeui.ttf"}},
                {"sans-serif:bold", {"DejaVuSans-Bold.ttf", "segoeuib.ttf"}},
                {"monospace", {"DejaVuSansMono.ttf", "consola.ttf"}}};

static const char *const FALLBACKS[] = {"arial.ttf",    "msyh.ttc",    "YuGothR.ttc",
                                        "malgun.ttf",   "simsun.ttc",  "Nirmala.ttf",
                                        "LeelawUI.ttf", "seguisym.ttf"};

struct FontList {
    Arena arena;
    ARRAY(const char *) paths[MAX_FAMILIES];
};

static void font_add(FontList *list, int family, const char *folder, const char *name) {
    Text path = {0};
    text_printf(&path, "%s\\fonts\\%s", folder, name);
    if (file_type(path.bytes) == FILE_REGULAR)
        ARRAY_PUSH(list->paths[family], arena_string(&list->arena, path.bytes));
    text_free(&path);
}

FontList *font_list_new(const char *const *patterns, int count) {
    if (count > MAX_FAMILIES)
        return NULL;
    FontList *list = NEW(FontList, 1);
    wchar_t wide[MAX_PATH] = L"";
    Text own = {0}, system = {0};
    GetWindowsDirectoryW(wide, MAX_PATH);
    text_add_wide(&system, wide);
    module_path(true, &own);
    char *beside = path_beside(own.bytes, ".");
    for (int family = 0; family < count; family++) {
        int known = COUNT_OF(FAMILIES) - 1;
        while (known > 0 && strcmp(FAMILIES[known].pattern, patterns[family]) != 0)
            known--;
        font_add(list, family, beside, FAMILIES[known].files[0]);
        font_add(list, family, system.bytes, FAMILIES[known].files[1]);
        for (int i = 0; i < COUNT_OF(FALLBACKS); i++)
            font_add(list, family, system.bytes, FALLBACKS[i]);
    }
    free(beside);
    text_free(&own);
    text_free(&system);
    return list;
}

void font_list_free(FontList *list) {
    if (!list)
        return;
    for (int i = 0; i < MAX_FAMILIES; i++)
        ARRAY_FREE(list->paths[i]);
    arena_free(&list->arena);
    free(list);
}

int font_list_count(const FontList *list, int family) {
    return list->paths[family].count;
}

bool font_list_may_have(const FontList *list, int family, int index, uint32_t code) {
    (void)code;
    return index < font_list_count(list, family);
}

FontFile font_list_map(const FontList *list, int family, int index) {
    FILE *file = file_open(list->paths[family].items[index]);
    if (!file)
        return (FontFile){0};
    HANDLE mapping = CreateFileMappingW(stream_handle(file), NULL, PAGE_READONLY, 0, 0, NULL);
    FontFile mapped = {mapping ? MapViewOfFile(mapping, FILE_MAP_READ, 0, 0, 0) : NULL,
                       (size_t)stream_size(file)};
    if (mapping)
        CloseHandle(mapping);
    fclose(file);
    return mapped;
}

void font_file_unmap(FontFile file) {
    if (file.bytes)
        UnmapViewOfFile(file.bytes);
}

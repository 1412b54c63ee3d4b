#include "app/editor/browser.h"

#include "app/ui/ui.h"
#include "platform/file.h"
#include "platform/path.h"

#include <string.h>

static void listing_free(FileBrowser *browser) {
    ARRAY_FREE(browser->folders);
    ARRAY_FREE(browser->files);
    arena_free(&browser->arena);
}

/* An absolute name stays as it is. */
static void path_within(const FileBrowser *browser, const char *name, Text *path) {
    Text inside = {0};
    text_printf(&inside, "%s/", browser->folder.bytes);
    char *joined = path_beside(inside.bytes, name);
    text_set(path, joined);
    free(joined);
    text_free(&inside);
}

static void folder_enter(FileBrowser *browser, const char *folder) {
    path_resolve(folder, &browser->folder);
    listing_free(browser);
    FolderNames names = {0};
    Text path = {0};
    browser->readable = folder_list(browser->folder.bytes, &browser->arena, &names);
    ARRAY_PUSH(browser->folders, "..");
    for (int i = 0; i < names.count; i++) {
        path_within(browser, names.items[i], &path);
        FileType type = file_type(path.bytes);
        if (type == FILE_FOLDER)
            ARRAY_PUSH(browser->folders, names.items[i]);
        else if (type == FILE_REGULAR)
            ARRAY_PUSH(browser->files, names.items[i]);
    }
    ARRAY_FREE(names);
    text_free(&path);
}

void browser_open(FileBrowser *browser, const char *beside, const char *name) {
    char *folder = path_beside(beside, ".");
    folder_enter(browser, folder);
    text_set(&browser->name, name);
    browser->focused = false;
    free(folder);
}

void browser_free(FileBrowser *browser) {
    listing_free(browser);
    text_free(&browser->folder);
    text_free(&browser->name);
}

static const char *listing_describe(const FileBrowser *browser) {
    const char *clicked = NULL;
    ui_scroll_begin(browser->folder.bytes, 70);
    ui_group_begin("file");
    for (int i = 0; i < browser->folders.count + browser->files.count; i++) {
        bool folder = i < browser->folders.count;
        const char *name =
            folder ? browser->folders.items[i] : browser->files.items[i - browser->folders.count];
        if (ui_item(name,
                    !folder ? NULL
                    : i     ? "folder"
                            : "up",
                    strcmp(name, browser->name.bytes) == 0))
            clicked = name;
    }
    if (!browser->readable)
        ui_text(UI_BODY, UI_ALARM, 0, "This folder cannot be read.");
    ui_group_end();
    ui_scroll_end();
    return clicked;
}

bool browser_describe(FileBrowser *browser, bool saving, Text *path) {
    ui_text(UI_BODY, UI_DIM, 0, browser->folder.bytes);
    const char *clicked = listing_describe(browser);
    UiField field = {"A file's name, or a whole path", !browser->focused};
    const char *typed = ui_field("##Name", browser->name.bytes, &field);
    browser->focused = true;
    if (typed)
        text_set(&browser->name, typed);
    bool confirmed =
        (ui_button(saving ? "Save" : "Open", UI_PRIMARY) || field.entered) && browser->name.length;
    if (!clicked && !confirmed)
        return false;
    path_within(browser, clicked ? clicked : browser->name.bytes, path);
    if (file_type(path->bytes) == FILE_FOLDER) {
        folder_enter(browser, path->bytes);
        if (!clicked)
            text_set(&browser->name, "");
        browser->focused = false;
        return false;
    }
    if (clicked)
        text_set(&browser->name, clicked);
    return confirmed || !saving;
}

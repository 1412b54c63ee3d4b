#include "app/editor/gallery.h"

#include "app/editor/tile.h"
#include "app/show/playlist.h"
#include "kinds/complex/kind.h"
#include "kinds/formula/kind.h"
#include "kinds/lsystem/model.h"
#include "platform/path.h"

#include <string.h>

static const double LEAST_TILE_WIDTH = 184, TILE_ASPECT = 4.0 / 3, GAP = 6;

enum {
    CATEGORY_ALL,
    CATEGORY_FLAT,
    CATEGORY_SPACE,
    CATEGORY_FLAMES,
    CATEGORY_LSYSTEMS,
    CATEGORY_COMPLEX,
    CATEGORY_ENTRIES,
    CATEGORY_COUNT
};

static const char *const CATEGORY_NAMES[CATEGORY_ENTRIES] = {
    "All", "2D", "3D", "Flames and formulas", "L-systems", "Julia sets"};

static int category_of(const Model *model) {
    if (model->kind == &lsystem_kind)
        return CATEGORY_LSYSTEMS;
    if (model->kind == &complex_kind)
        return CATEGORY_COMPLEX;
    if (model->kind == &formula_kind || settings_want_flame_tone(&model->settings))
        return CATEGORY_FLAMES;
    return model->space == 3 ? CATEGORY_SPACE : CATEGORY_FLAT;
}

static void bundled_add(GalleryItems *list, const char *name) {
    for (int i = 0; i < list->count; i++)
        if (strcmp(list->items[i].model.operand, name) == 0)
            return;
    Input input;
    if (!input_open(&input, name, &(Overrides){0}, true, &(Error){0}))
        return;
    list->items[list->count++] = (GalleryItem){{arena_string(&list->arena, name)},
                                               arena_string(&list->arena, input.model.title),
                                               arena_string(&list->arena, input.model.caption),
                                               category_of(&input.model)};
    input_close(&input);
}

/* Those of the default show come first. */
static void bundled_list(GalleryItems *list) {
    list->items = ARENA_NEW(&list->arena, GalleryItem, gallery_count());
    Playlist best;
    if (playlist_parse_default(&best, &(Error){0})) {
        for (int i = 0; i < best.items.count; i++)
            bundled_add(list, best.items.items[i].operand);
        playlist_free(&best);
    }
    for (int i = 0; i < gallery_count(); i++)
        bundled_add(list, gallery_name(i, &list->arena));
}

static void items_free(GalleryItems *list, Thumbnailer *thumbnailer) {
    for (int i = 0; i < list->count; i++)
        thumbnail_free(thumbnailer, &list->items[i].thumbnail);
    arena_free(&list->arena);
    *list = (GalleryItems){0};
}

static bool items_match(const GalleryItems *list, const ModelList *models, int count) {
    bool same = list->count == count;
    for (int i = 0; same && i < count; i++)
        same = strcmp(list->items[i].model.operand, models->entries.items[i].operand) == 0 &&
               strcmp(list->items[i].model.entry, models->entries.items[i].entry) == 0;
    return same;
}

void gallery_show(Gallery *gallery, Thumbnailer *thumbnailer, const ModelList *models) {
    gallery->focused = false;
    text_free(&gallery->search);
    if (!gallery->bundled.count)
        bundled_list(&gallery->bundled);
    GalleryItems *list = &gallery->entries;
    int count = 0;
    while (count < models->entries.count && models->entries.items[count].entry)
        count++;
    if (items_match(list, models, count))
        return;
    items_free(list, thumbnailer);
    list->items = ARENA_NEW(&list->arena, GalleryItem, count);
    for (; list->count < count; list->count++) {
        ModelListEntry model = models->entries.items[list->count];
        model = (ModelListEntry){arena_string(&list->arena, model.operand),
                                 arena_string(&list->arena, model.entry)};
        list->items[list->count] = (GalleryItem){model, model.entry, NULL, CATEGORY_ENTRIES};
    }
    gallery->category = count > 1 ? CATEGORY_ENTRIES : CATEGORY_ALL;
}

void gallery_free(Gallery *gallery, Thumbnailer *thumbnailer) {
    items_free(&gallery->bundled, thumbnailer);
    items_free(&gallery->entries, thumbnailer);
    text_free(&gallery->search);
}

static const char *item_name(const GalleryItem *item) {
    return item->model.entry ? item->model.entry : item->model.operand;
}

static const Embedded *item_stored_picture(const GalleryItem *item) {
    size_t length = strlen(item->model.operand);
    for (const Embedded *file = embedded_thumbnails; file->name && !item->model.entry; file++)
        if (strncmp(file->name, item->model.operand, length) == 0 &&
            strcmp(file->name + length, ".jpg") == 0)
            return file;
    return NULL;
}

static bool item_is_wanted(const Gallery *gallery, const GalleryItem *item) {
    const char *search = text_string(&gallery->search);
    return (gallery->category == CATEGORY_ALL || gallery->category == item->category) &&
           (!*search || string_contains_folded(item->title, search) ||
            string_contains_folded(item_name(item), search) ||
            (item->caption && string_contains_folded(item->caption, search)));
}

/* Returns whether Enter was pressed. */
static bool filters_describe(Gallery *gallery) {
    for (int i = 0; i < (gallery->entries.count ? CATEGORY_COUNT : CATEGORY_ENTRIES); i++) {
        const char *name = i < CATEGORY_ENTRIES ? CATEGORY_NAMES[i]
                                                : path_name(gallery->entries.items->model.operand);
        if (ui_button(name, gallery->category == i ? UI_CHOSEN : UI_QUIET))
            gallery->category = i;
        ui_same_line_if_room(140);
    }
    UiField field = {"Search", !gallery->focused};
    const char *typed = ui_field("##Search", text_string(&gallery->search), &field);
    if (typed)
        text_set(&gallery->search, typed);
    gallery->focused = true;
    return field.entered;
}

const ModelListEntry *gallery_describe(Gallery *gallery, Thumbnailer *thumbnailer,
                                       const ModelList *models) {
    bool entered = filters_describe(gallery);
    const GalleryItems *list =
        gallery->category == CATEGORY_ENTRIES ? &gallery->entries : &gallery->bundled;
    const ModelListEntry *picked = NULL, *current = &models->entries.items[models->current];
    ui_space(2);
    double room = ui_room().width - 14;
    ui_scroll_begin("tiles", 0);
    int columns = int_max((int)(room / LEAST_TILE_WIDTH), 1), shown = 0;
    UiPoint size = {floor((room + GAP) / columns - GAP)};
    size.y = floor(size.x / TILE_ASPECT);
    for (GalleryItem *item = list->items; item < list->items + list->count; item++) {
        if (!item_is_wanted(gallery, item)) {
            if (item->thumbnail.state == THUMBNAIL_BUSY)
                thumbnail_free(thumbnailer, &item->thumbnail);
            continue;
        }
        if (shown++ % columns)
            ui_same_line();
        UiArea area = tile_describe(
            item_name(item), &item->thumbnail, size, item->title,
            !models->unlisted &&
                strcmp(item_name(item), current->entry ? current->entry : current->operand) == 0);
        ui_tooltip(item->caption);
        if (area.clicked || (entered && (shown == 1 || strcmp(item_name(item),
                                                              text_string(&gallery->search)) == 0)))
            picked = &item->model;
        if (area.visible && item->thumbnail.state == THUMBNAIL_BLANK &&
            thumbnailer_has_room(thumbnailer))
            thumbnail_start(thumbnailer, &item->thumbnail,
                            &(ThumbnailRequest){item->model.operand, NULL,
                                                &(Overrides){.entry = item->model.entry},
                                                tile_pixels(size.x), tile_pixels(size.y),
                                                .stored = item_stored_picture(item)});
    }
    if (!shown)
        ui_text(UI_BODY, UI_DIM, 0, "No model here has those words.");
    ui_scroll_end();
    return picked;
}

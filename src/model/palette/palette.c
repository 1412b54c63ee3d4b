#include "model/palette/palette.h"

#include "base/color.h"
#include "base/color_names.h"
#include "model/palette/palette_file.h"
#include "platform/file.h"
#include "platform/path.h"

#include <string.h>
#include <strings.h>

#define SEPARATORS " ,\t\r\n"

/* A picture's brightness comes from density, so these vary in hue and stay luminous throughout.
 * Neighbouring stops are close in hue, which keeps their mixtures saturated. */
static const struct {
    const char *name, *colors;
} BUILT_IN[] = {
    {"aurora", "#5cf08c #14dcb4 #14bce8 #3c8cff #7c6cff #bc5cf8 #f85cbc #ff8c70 #ffd060"},
    {"ember", "#dc2858 #f03034 #ff5420 #ff8414 #ffb020 #ffd448 #ffec90"},
    {"fern", "#08a8c0 #08b8a8 #08c480 #48d838 #b0ec20 #d4f430 #e4f850"},
    {"ocean", "#5460f4 #2c7cfc #10a0f4 #08c4e0 #18dcc0 #58eca8 #a8f8b8"},
    {"orchid", "#6c74ff #9060fc #bc54f4 #e850d8 #ff60ac #ff8ca4 #ffbcac"},
    {"sunset", "#7c58f4 #b44ce0 #ec48a8 #ff5c6c #ff843c #ffb034 #ffdc60"},
    {"gold", "#cc5428 #e46c1c #f48c18 #fcb424 #fcd844 #fce870 #fff0a4"},
    {"ice", "#9c84ff #7c90ff #60acff #4cd0ff #64e8f8 #90f8ec #b8fcec"},
    {"coral", "#e040a0 #fc4c84 #ff6468 #ff8458 #ffa860 #ffc880 #ffe0a0"},
    {"autumn", "#c43458 #e04430 #f0701c #f8a01c #e8c428 #b0c434 #6cac40"},
    {"spectrum", "#ff4858 #ff8828 #fcd428 #8ce434 #1cdc94 #14c4ec #4888ff #9864ff #ec58dc"},
    {"stone", "#b05450 #c86050 #d87c54 #e4a064 #e8c078 #ecd498 #f4e4b0"},
    {"ink", "#0c6058 #0c506c #1c3c80 #302c7c #54246c #741c54 #842438"},
    {"mono", "#ffffff"},
};

const char *palette_name(int index) {
    return index >= 0 && index < COUNT_OF(BUILT_IN) ? BUILT_IN[index].name : NULL;
}

Vec3 palette_round(Vec3 color) {
    Vec3 srgb = color_to_srgb(color);
    for (int i = 0; i < 3; i++)
        srgb.at[i] = round(srgb.at[i] * 255) / 255;
    return color_from_srgb(srgb);
}

void palette_spread(Palette *palette, const Vec3 *colors, int count) {
    for (int i = 0; i < PALETTE_SIZE; i++) {
        double place = (double)i * (count - 1) / (PALETTE_SIZE - 1);
        int left = (int)place, right = int_min(left + 1, count - 1);
        Vec3 lab =
            vec_mix(color_to_oklab(colors[left]), color_to_oklab(colors[right]), place - left);
        palette->colors[i] = palette_round(color_from_oklab(lab));
    }
}

static int stop_compare(const void *first, const void *second) {
    const PaletteStop *a = first, *b = second;
    double gap = a->index != b->index ? a->index - b->index
                                      : color_luminance(a->color) - color_luminance(b->color);
    return (gap > 0) - (gap < 0);
}

void palette_from_stops(Palette *palette, PaletteStops *stops, double period) {
    int count = stops->count, next = 0;
    for (int i = 0; i < count; i++)
        stops->items[i].index -= period * floor(stops->items[i].index / period);
    qsort(stops->items, (size_t)count, sizeof *stops->items, stop_compare);
    for (int i = 0; i < PALETTE_SIZE; i++) {
        double place = i * period / PALETTE_SIZE;
        while (next < count && stops->items[next].index <= place)
            next++;
        PaletteStop left = stops->items[(next + count - 1) % count],
                    right = stops->items[next % count];
        left.index -= next == 0 ? period : 0;
        right.index += next == count ? period : 0;
        Vec3 srgb =
            vec_mix(left.color, right.color, (place - left.index) / (right.index - left.index));
        palette->colors[i] =
            palette_round(color_from_srgb(vec_min(vec_max(srgb, vec(0, 0, 0)), vec(1, 1, 1))));
    }
}

static bool palette_from_list(Palette *palette, const char *list, Error *error) {
    ARRAY(Vec3) colors = {0};
    bool ok = true;
    while (ok && *(list += strspn(list, SEPARATORS))) {
        size_t length = strcspn(list, SEPARATORS);
        Vec3 color;
        if (color_parse(list, length, &color))
            ARRAY_PUSH(colors, color);
        else
            ok = error_set(
                error,
                "'%.*s' in the palette is not a colour; write #rgb, #rrggbb or a name of CSS",
                length < 40 ? (int)length : 40, list);
        list += length;
    }
    if (ok && colors.count)
        palette_spread(palette, colors.items, colors.count);
    else if (ok)
        ok = error_set(error, "the palette is empty");
    ARRAY_FREE(colors);
    return ok;
}

static bool refuse_name(const char *name, Error *error) {
    Suggestion suggestion = {.word = name};
    Text names = {0};
    for (int i = 0; i < COUNT_OF(BUILT_IN); i++) {
        suggestion_offer(&suggestion, BUILT_IN[i].name);
        text_printf(&names, "%s%s", i ? ", " : "; the built-in ones are ", BUILT_IN[i].name);
    }
    error_format(error, "unknown palette '%s'%s", name,
                 suggestion.best ? suggestion_hint(&suggestion) : text_string(&names));
    text_free(&names);
    return false;
}

/* As in "red sky.map", whose first word is a colour too. */
static bool palette_file_is_meant(const char *description) {
    return path_is_evident(description) || file_exists(description) || strchr(description, ':');
}

bool palette_load(Palette *palette, const char *description, Error *error) {
    for (int i = 0; i < COUNT_OF(BUILT_IN); i++)
        if (strcasecmp(description, BUILT_IN[i].name) == 0)
            return palette_from_list(palette, BUILT_IN[i].colors, error);
    const char *first = description + strspn(description, SEPARATORS);
    bool named = color_name_find(first, strcspn(first, SEPARATORS)) >= 0;
    if (*first == '#' || !*first || (named && !palette_file_is_meant(description)))
        return palette_from_list(palette, description, error);
    Arena arena = {0};
    Source source;
    const char *entry, *path = file_split_entry(&arena, description, &entry);
    bool ok = !path_is_evident(path) && !file_exists(path)
                  ? refuse_name(description, error)
                  : file_read_source(&source, &arena, path, error) &&
                        palette_parse(palette, &source, entry, error);
    arena_free(&arena);
    return ok;
}

bool palette_parse(Palette *palette, const Source *source, const char *entry, Error *error) {
    if (palette_is_ugr(source))
        return palette_parse_ugr(palette, source, entry, error);
    if (entry)
        return error_set(error, "%s has no entry '%s': it holds one palette", source->name, entry);
    return palette_is_ggr(source) ? palette_parse_ggr(palette, source, error)
                                  : palette_parse_map(palette, source, error);
}

void palette_format(const Palette *palette, Text *text) {
    for (int i = 0; i < PALETTE_SIZE; i++) {
        char color[8];
        color_format(palette->colors[i], color);
        text_printf(text, "%s%s", i ? " " : "", color);
    }
}

Vec3 palette_at(const Palette *palette, double position) {
    double place = clamp(position, 0, 1) * (PALETTE_SIZE - 1);
    int left = int_min((int)place, PALETTE_SIZE - 2);
    return vec_mix(palette->colors[left], palette->colors[left + 1], place - left);
}

bool palette_is_builtin(const char *description) {
    for (int i = 0; palette_name(i); i++)
        if (strcmp(palette_name(i), description) == 0)
            return true;
    return false;
}

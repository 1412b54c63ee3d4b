#include "model/palette/palette_file.h"

#include <string.h>

#define SECTION "gradient:"
#define SPACES " \t\n"

enum { USUAL_PERIOD = 400, MAX_INDEX = 65535, MAX_GRADIENTS = 100000, MAX_STOPS = 65536 };

/* What follows the section's name in the next entry, or NULL. `*brace` becomes its opening brace.
 */
static const char *entry_find(const char *at, const char **brace) {
    for (; (*brace = strchr(at, '{')); at = *brace + 1) {
        const char *first = *brace + 1 + strspn(*brace + 1, SPACES);
        if (strncmp(first, SECTION, strlen(SECTION)) == 0)
            return first + strlen(SECTION);
    }
    return NULL;
}

bool palette_is_ugr(const Source *source) {
    const char *brace;
    return entry_find(source->text, &brace) && brace == strchr(source->text, '{');
}

/* The name stands before the brace, on its line or the one before. A repeated one gets its number.
 */
static void name_add(Names *names, const char *start, const char *brace, Arena *arena) {
    const char *end = brace;
    while (end > start && strchr(SPACES, end[-1]))
        end--;
    const char *first = end;
    while (first > start && !strchr("\n}", first[-1]))
        first--;
    while (first < end && strchr(SPACES, *first))
        first++;
    Text name = {0};
    text_add(&name, first, (size_t)(end - first));
    names_add_distinct(names, &name, arena);
    text_free(&name);
}

bool palette_list_ugr(const Source *source, Arena *arena, Names *names, Error *error) {
    const char *brace;
    for (const char *at = source->text, *body; (body = entry_find(at, &brace)); at = body) {
        if (names->list.count == MAX_GRADIENTS)
            return source_error(source, (size_t)(brace - source->text), error,
                                "the file is past the limit of %d gradients", MAX_GRADIENTS);
        name_add(names, at, brace, arena);
    }
    return true;
}

/* Steps over a word, in which quotes may hold anything but a line's end. */
static const char *word_skip(const char *at) {
    for (bool quoted = false; *at && *at != '\n' && (quoted || !strchr(" \t}", *at)); at++)
        quoted ^= *at == '"';
    return at;
}

/* The pairs `index=I color=C` of one gradient, up to its next section. C is R + 256 G + 65536 B. */
static bool stops_read(const Source *source, const char *at, PaletteStops *stops, Error *error) {
    size_t start = (size_t)(at - source->text);
    double index = NAN;
    for (const char *end; *(at += strspn(at, SPACES)) && *at != '}'; at = end) {
        end = word_skip(at);
        bool placing = strncmp(at, "index=", 6) == 0;
        if (end[-1] == ':')
            break;
        if (!placing && strncmp(at, "color=", 6) != 0)
            continue;
        char *rest;
        long long value = strtoll(at + 6, &rest, 10);
        if (rest != end || rest == at + 6 || stops->count == MAX_STOPS ||
            (placing ? value < -MAX_INDEX || value > MAX_INDEX : isnan(index)))
            return source_error(
                source, (size_t)(at - source->text), error,
                "expected 'index=' and then 'color=', each with a whole number; the "
                "limits are %d for an index, and %d pairs",
                MAX_INDEX, MAX_STOPS);
        unsigned long long bits = (unsigned long long)value;
        Vec3 color =
            vec((double)(bits & 255), (double)(bits >> 8 & 255), (double)(bits >> 16 & 255));
        if (placing)
            index = (double)value;
        else
            ARRAY_PUSH(*stops, (PaletteStop){index, vec_scale(color, 1 / 255.0)});
    }
    return stops->count > 0 || source_error(source, start, error, "this gradient has no colours");
}

bool palette_parse_ugr(Palette *palette, const Source *source, const char *entry, Error *error) {
    Arena arena = {0};
    Names names = {0};
    PaletteStops stops = {0};
    int index = 0;
    bool read = !entry || (palette_list_ugr(source, &arena, &names, error) &&
                           names_choose(&names, entry, source->name, &index, error));
    const char *body = source->text, *brace;
    for (int i = 0; i <= index && body; i++)
        body = entry_find(body, &brace);
    read = read && body && stops_read(source, body, &stops, error);
    double period = USUAL_PERIOD;
    for (int i = 0; i < stops.count; i++)
        period = double_max(period, stops.items[i].index + 1);
    if (read)
        palette_from_stops(palette, &stops, period);
    ARRAY_FREE(stops);
    names_free(&names);
    arena_free(&arena);
    return read;
}

/* The forms of a flame's palette. */
#include "base/color.h"
#include "formats/flame/flame.h"
#include "model/palette/palette_file.h"
#include "platform/file.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

enum { MAX_COLORS = 65536, MAX_BLENDS = 8 };

/* flam3's numbered palettes are not Frond's to pass on, so they are read where it installs them. */
static const char *const COLLECTIONS[] = {"/usr/share/flam3/flam3-palettes.xml",
                                          "/usr/local/share/flam3/flam3-palettes.xml"};

/* Reads colours of `digits` hexadecimal digits each, up to anything else. Red begins at the digit
 * `first`. Returns where it stopped, which is inside the text if a colour is incomplete. */
static const char *hex_read(const char *text, int digits, int first, PaletteStops *stops) {
    while (*(text += strspn(text, " \t\n\r")) && stops->count < MAX_COLORS) {
        char pair[3] = {0};
        Vec3 color;
        for (int i = 0; i < digits; i++)
            if (!isxdigit((unsigned char)text[i]))
                return text;
        for (int channel = 0; channel < 3; channel++)
            color.at[channel] =
                (double)strtol(memcpy(pair, text + first + 2 * channel, 2), NULL, 16) / 255;
        PaletteStop stop = {stops->count, color};
        ARRAY_PUSH(*stops, stop);
        text += digits;
    }
    return text;
}

static bool listed_read(Flame *flame, const XmlElement *element, const char *text, int digits,
                        int first, PaletteStops *stops) {
    stops->count = 0;
    const char *rest = hex_read(text, digits, first, stops);
    return (!*rest && stops->count) ||
           flame_error(flame, element->offset,
                       "this palette is damaged: its colour %d is not %d hexadecimal digits",
                       stops->count + 1, digits);
}

/* Leaves `stops` as they are, with a warning, if the palette cannot be found. */
static void numbered_read(Flame *flame, size_t offset, double number, double hue,
                          PaletteStops *stops) {
    const char *path = getenv("flam3_palettes");
    for (int i = 0; i < COUNT_OF(COLLECTIONS) && !path; i++)
        path = file_exists(COLLECTIONS[i]) ? COLLECTIONS[i] : NULL;
    char opening[64];
    snprintf(opening, sizeof opening, "<palette number=\"%.0f\"", clamp(number, 0, 1e9));
    Text collection = {0};
    bool installed = path && file_type(path) == FILE_REGULAR &&
                     file_read(path, SOURCE_MAX_BYTES, &collection, &(Error){0});
    const char *entry = strstr(text_string(&collection), opening);
    const char *data = entry ? strstr(entry, "data=\"") : NULL;
    if (data) {
        stops->count = 0;
        hex_read(data + strlen("data=\""), 8, 2, stops);
    } else if (path && !installed) {
        flame_warn(flame, offset, "flam3's palette %.0f is left out, since '%s' cannot be read",
                   number, path);
    } else {
        flame_warn(flame, offset, "flam3's palette %.0f is left out, since %s", number,
                   installed ? "its collection has none of that number"
                             : "its collection is not installed (Debian's flam3-palette)");
    }
    for (int i = 0; data && i < stops->count; i++) {
        Vec3 hsv = color_to_hsv(stops->items[i].color);
        hsv.x += 6 * fmod(hue, 1);
        stops->items[i].color = color_from_hsv(hsv);
    }
    text_free(&collection);
}

static bool blend_read(Flame *flame, const XmlElement *element, PaletteStops *stops) {
    static const char *const names[] = {"index0", "hue0", "index1", "hue1", "blend"};
    double values[COUNT_OF(names)] = {0};
    for (int i = 0; i < COUNT_OF(names); i++)
        if (!flame_read_numbers(flame, element, names[i], &values[i], 1))
            return false;
    PaletteStops other = {0};
    stops->count = 0;
    numbered_read(flame, element->offset, values[0], values[1], stops);
    if (stops->count && xml_attribute(element, "index1"))
        numbered_read(flame, element->offset, values[2], values[3], &other);
    for (int i = 0; i < stops->count && i < other.count; i++)
        stops->items[i].color =
            vec_mix(stops->items[i].color, other.items[i].color, clamp(values[4], 0, 1));
    ARRAY_FREE(other);
    return true;
}

static bool color_read(Flame *flame, const XmlElement *element, PaletteStops *stops) {
    PaletteStop stop = {-1};
    const char *name = xml_attribute(element, "rgba") ? "rgba" : "rgb";
    if (!flame_read_numbers(flame, element, "index", &stop.index, 1) ||
        !flame_read_numbers(flame, element, name, stop.color.at, 3))
        return false;
    if (stop.index < 0 || stop.index >= MAX_COLORS)
        return flame_error(flame, element->offset, "a colour needs an index from 0 to %d",
                           MAX_COLORS - 1);
    stop.color = vec_scale(stop.color, 1 / 255.0);
    if (xml_attribute(element, name))
        ARRAY_PUSH(*stops, stop);
    return true;
}

/* `*period` becomes the number of entries that the stops are places among. `*blends` counts the
 * blends, each of which reads the collection. */
static bool children_read(Flame *flame, const XmlElement *parent, PaletteStops *stops,
                          double *period, int *blends) {
    bool read = true;
    for (const XmlElement *child = parent->children; child && read; child = child->next) {
        const XmlAttribute *data = xml_attribute(child, "data"),
                           *format = xml_attribute(child, "format");
        bool whole = strcmp(child->name, "palette") == 0;
        if (strcmp(child->name, "layer") == 0) {
            read = children_read(flame, child, stops, period, blends);
        } else if (strcmp(child->name, "color") == 0) {
            read = color_read(flame, child, stops);
            if (stops->count)
                *period = double_max(*period, floor(stops->items[stops->count - 1].index) + 1);
        } else if (whole && xml_attribute(child, "index0")) {
            read = ++*blends <= MAX_BLENDS
                       ? blend_read(flame, child, stops)
                       : flame_error(flame, child->offset,
                                     "this flame is past the limit of %d blended palettes",
                                     MAX_BLENDS);
        } else if (whole || (data && strcmp(child->name, "colors") == 0)) {
            read = whole
                       ? listed_read(flame, child, child->text,
                                     format && strcmp(format->value, "RGBA") == 0 ? 8 : 6, 0, stops)
                       : listed_read(flame, child, data->value, 8, 2, stops);
            *period = stops->count;
        }
    }
    return read;
}

bool flame_read_palette(Flame *flame, Settings *settings) {
    const XmlElement *element = flame->element;
    PaletteStops stops = {0}, numbered = {0};
    double period = PALETTE_SIZE, number = -1, hue = 0;
    bool read = children_read(flame, element, &stops, &period, &(int){0}) &&
                flame_read_numbers(flame, element, "palette", &number, 1) &&
                flame_read_numbers(flame, element, "hue", &hue, 1);
    if (read && number >= 0)
        numbered_read(flame, xml_attribute(element, "palette")->offset, number, hue, &numbered);
    if (read && (numbered.count || stops.count)) {
        Palette palette;
        Text list = {0};
        palette_from_stops(&palette, numbered.count ? &numbered : &stops,
                           numbered.count ? numbered.count : period);
        palette_format(&palette, &list);
        read = settings_set(settings, &flame->arena, SETTING_PALETTE, list.bytes, flame->error);
        text_free(&list);
    }
    ARRAY_FREE(stops);
    ARRAY_FREE(numbered);
    return read;
}

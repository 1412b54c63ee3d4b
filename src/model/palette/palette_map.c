#include "model/palette/palette_file.h"

#include "base/color.h"

#include <ctype.h>
#include <string.h>

/* Fractint's own maps have at least this many colours. Shorter ones are used without corrections.
 */
enum { MIN_FRACTINT_COLORS = 16 };

typedef struct {
    int levels[PALETTE_SIZE][3];
    int count;
} ColorMap;

/* Three integers, taken modulo 256 as Fractint does; the rest of the line is a comment. */
static bool line_read(const char *text, int levels[3]) {
    for (int i = 0; i < 3; i++) {
        text += strspn(text, i ? " \t," : " \t");
        if (!isdigit((unsigned char)*text))
            return false;
        for (levels[i] = 0; isdigit((unsigned char)*text); text++)
            levels[i] = (levels[i] * 10 + *text - '0') % 256;
    }
    return true;
}

/* Lines without a colour keep their place and repeat the colour before them. A file that is
 * mostly such lines is no map. */
static bool map_read(ColorMap *map, const Source *source, Error *error) {
    const char *line = source->text, *first_bad = NULL;
    int good = 0, bad = 0;
    for (int i = 0; i < PALETTE_SIZE && *line; i++) {
        int levels[3];
        if (line_read(line, levels)) {
            for (; map->count < i; map->count++)
                memcpy(map->levels[map->count], good ? map->levels[map->count - 1] : levels,
                       sizeof levels);
            memcpy(map->levels[map->count++], levels, sizeof levels);
            good++;
        } else if (strspn(line, " \t") < strcspn(line, "\n") && bad++ == 0) {
            first_bad = line;
        }
        line += strcspn(line, "\n");
        line += *line == '\n';
    }
    if (good && good >= bad)
        return true;
    return source_error(source, first_bad ? (size_t)(first_bad - source->text) : 0, error,
                        "expected a colour, as three whole numbers from 0 to 255; a palette file "
                        "is a Fractint .map or a GIMP .ggr, or holds .ugr gradients");
}

/* VGA's levels, 0 to 63, were saved times four. Repeating the top two bits below makes 252 white.
 */
static void map_widen(ColorMap *map) {
    for (int i = 0; i < map->count * 3; i++)
        if (map->levels[i / 3][i % 3] % 4)
            return;
    for (int i = 0; i < map->count * 3; i++)
        map->levels[i / 3][i % 3] += map->levels[i / 3][i % 3] / 64;
}

/* Colour 0 is Fractint's background. Where it is black and starts no ramp, it would only hide a
 * part of the set. */
static void map_drop_background(ColorMap *map) {
    int *first = map->levels[0], *second = map->levels[1];
    if (first[0] + first[1] + first[2] == 0 && second[0] + second[1] + second[2] > 64)
        memcpy(first, second, sizeof map->levels[0]);
}

bool palette_parse_map(Palette *palette, const Source *source, Error *error) {
    ColorMap map = {0};
    if (!map_read(&map, source, error))
        return false;
    if (map.count >= MIN_FRACTINT_COLORS) {
        map_widen(&map);
        map_drop_background(&map);
    }
    Vec3 colors[PALETTE_SIZE];
    for (int i = 0; i < map.count; i++) {
        const int *level = map.levels[i];
        colors[i] = color_from_srgb(vec_scale(vec(level[0], level[1], level[2]), 1 / 255.0));
    }
    palette_spread(palette, colors, map.count);
    return true;
}

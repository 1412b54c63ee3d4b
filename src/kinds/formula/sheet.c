#include "kinds/formula/sheet.h"

#include <string.h>

/* Strokes through points of a grid, as pairs of digits; a space lifts the pen. A numeral is 5 wide
 * and 9 high. */
static const char characters[] = "0123456789.-+e%";
static const char *const strokes[] = {"20110306182939485653413020",
                                      "173930",
                                      "07182939485756450050",
                                      "08293948574635253544535241302001",
                                      "40490353",
                                      "591905263645534130201101",
                                      "4839291806021120304152544536261503",
                                      "095920",
                                      "25160718293948574635251403021120304152534435",
                                      "112030415357483929180706142333445656",
                                      "1010",
                                      "1444",
                                      "0444 2226",
                                      "035354453626150402112040",
                                      "0059 0819281708 3142514031"};

static const double GLYPH_HEIGHT = 9, PEN_RADIUS = 0.5;

Sheet sheet_new(Box window) {
    return (Sheet){window,
                   memory_new((size_t)window.width * (size_t)window.height, sizeof(float[4]))};
}

static void pixel_blend(Sheet *sheet, int x, int y, Ink ink, double cover) {
    const Box *window = &sheet->window;
    float *pixel =
        sheet->pixels[(size_t)(y - window->y) * (size_t)window->width + (size_t)(x - window->x)];
    for (int i = 0; i < 4; i++)
        pixel[i] += (float)(ink.opacity * cover * ((i < 3 ? ink.color.at[i] : 1) - pixel[i]));
}

/* The pixels of the window that a rectangle touches. */
static Box sheet_clip(const Sheet *sheet, Vec3 low, Vec3 high) {
    const Box *window = &sheet->window;
    int right = window->x + window->width, top = window->y + window->height;
    Box box = {(int)clamp(floor(low.x), window->x, right),
               (int)clamp(floor(low.y), window->y, top)};
    box.width = (int)clamp(ceil(high.x), box.x, right) - box.x;
    box.height = (int)clamp(ceil(high.y), box.y, top) - box.y;
    return box;
}

void sheet_fill(Sheet *sheet, Vec3 low, Vec3 high, Ink ink, double foot) {
    if (!(high.x > low.x && high.y > low.y))
        return;
    Box box = sheet_clip(sheet, low, high);
    for (int y = box.y; y < box.y + box.height; y++) {
        double rise = clamp((y + 0.5 - low.y) / (high.y - low.y), 0, 1);
        double row =
            (double_min(y + 1, high.y) - double_max(y, low.y)) * (foot + (1 - foot) * rise * rise);
        for (int x = box.x; x < box.x + box.width; x++)
            pixel_blend(sheet, x, y, ink, row * (double_min(x + 1, high.x) - double_max(x, low.x)));
    }
}

static double stroke_distance(const char *stroke, Vec3 point) {
    double nearest = INFINITY;
    for (const char *at = stroke; at[2]; at += at[2] == ' ' ? 3 : 2) {
        if (at[2] == ' ')
            continue;
        Vec3 from = vec(at[0] - '0', at[1] - '0', 0);
        Vec3 along = vec_sub(vec(at[2] - '0', at[3] - '0', 0), from);
        double part = vec_dot(vec_sub(point, from), along) / double_max(vec_dot(along, along), 1);
        double distance = vec_distance(point, vec_add_scaled(from, along, clamp(part, 0, 1)));
        nearest = double_min(distance - (stroke[4] || along.x != 0 ? 0 : 0.3), nearest);
    }
    return nearest;
}

static double character_advance(char character) {
    return character == '.' ? 4 : 7.2;
}

double sheet_measure(const char *text, double size) {
    double width = -2.2;
    for (; *text; text++)
        width += character_advance(*text);
    return width * size / GLYPH_HEIGHT;
}

void sheet_write(Sheet *sheet, const char *text, Vec3 place, double size, double anchor, Ink ink) {
    double unit = size / GLYPH_HEIGHT;
    Vec3 pen = vec(place.x - anchor * sheet_measure(text, size), place.y - size / 2, 0);
    for (; *text; pen.x += unit * character_advance(*text++)) {
        const char *known = strchr(characters, *text);
        Box box = sheet_clip(sheet, vec_add_scaled(pen, vec(-2, -2, 0), unit),
                             vec_add_scaled(pen, vec(7, 11, 0), unit));
        for (int i = 0; known && i < box.width * box.height; i++) {
            int x = box.x + i % box.width, y = box.y + i / box.width;
            Vec3 point = vec_scale(vec_sub(vec(x + 0.5, y + 0.5, 0), pen), 1 / unit);
            double distance = stroke_distance(strokes[known - characters], point);
            pixel_blend(sheet, x, y, ink, clamp(0.5 + (PEN_RADIUS - distance) * unit, 0, 1));
        }
    }
}

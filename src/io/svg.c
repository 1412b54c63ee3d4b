#include "io/svg.h"

#include "base/color.h"

#include <string.h>

/* XML readers refuse very long attributes. A path ends at the first pen lift past the lower count.
 */
enum { PATH_POINTS = 4096, PATH_MAX_POINTS = 200000, LINE_POINTS = 8 };

static void xml_write(FILE *file, const char *text) {
    for (; *text; text++) {
        if (strchr("&<>", *text))
            fputs(*text == '&' ? "&amp;" : (*text == '<' ? "&lt;" : "&gt;"), file);
        else
            fputc((unsigned char)*text < ' ' ? ' ' : *text, file);
    }
}

Svg svg_begin(FILE *file, int width, int height, int decimals, const char *title,
              const Vec3 *background) {
    fprintf(file,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
            "viewBox=\"0 0 %d %d\" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n<title>",
            width, height, width, height);
    xml_write(file, title);
    fputs("</title>\n", file);
    if (background) {
        char color[8];
        color_format(*background, color);
        fprintf(file, "<rect width=\"%d\" height=\"%d\" fill=\"%s\"/>\n", width, height, color);
    }
    return (Svg){file, width, height, decimals};
}

static void path_close(Svg *svg) {
    if (svg->path != SVG_NOTHING)
        fputs("\"/>\n", svg->file);
    svg->path = SVG_NOTHING;
}

/* Returns whether the open path goes on. */
static bool path_open(Svg *svg, SvgPath path, double width, Vec3 color, int max_points) {
    char formatted[8];
    color_format(color, formatted);
    if (svg->path == path && fabs(svg->pen_width - width) <= 0.02 * width &&
        strcmp(svg->color, formatted) == 0 && svg->points < max_points)
        return true;
    path_close(svg);
    if (path == SVG_FILL)
        fprintf(svg->file, "<path fill=\"%s\" d=\"", formatted);
    else
        fprintf(svg->file, "<path fill=\"none\" stroke=\"%s\" stroke-width=\"%.3g\" d=\"",
                formatted, width);
    svg->path = path;
    svg->pen_width = width;
    svg->points = 0;
    memcpy(svg->color, formatted, sizeof formatted);
    return false;
}

static void path_add(Svg *svg, char command, Vec3 point) {
    if (svg->points++)
        fputc(svg->points % LINE_POINTS == 1 ? '\n' : ' ', svg->file);
    fprintf(svg->file, "%c%.*f %.*f", command, svg->decimals, point.x, svg->decimals,
            svg->height - point.y);
    svg->pen = point;
}

/* Liang and Barsky's: each edge of the page cuts the range of t in from + t (to - from). */
static bool segment_clip(const Svg *svg, Vec3 *from, Vec3 *to) {
    Vec3 start = *from, along = vec_sub(*to, *from);
    double first = 0, last = 1, sides[2] = {svg->width, svg->height};
    for (int axis = 0; axis < 2; axis++) {
        if (along.at[axis] == 0) {
            if (start.at[axis] < 0 || start.at[axis] > sides[axis])
                return false;
            continue;
        }
        double a = -start.at[axis] / along.at[axis],
               b = (sides[axis] - start.at[axis]) / along.at[axis];
        first = double_max(first, double_min(a, b));
        last = double_min(last, double_max(a, b));
    }
    *from = vec_add_scaled(start, along, first);
    *to = vec_add_scaled(start, along, last);
    return first < last;
}

void svg_stroke(Svg *svg, Vec3 from, Vec3 to, double width, Vec3 color) {
    if (!segment_clip(svg, &from, &to))
        return;
    bool meets = hypot(from.x - svg->pen.x, from.y - svg->pen.y) < pow(10, -svg->decimals);
    if (!path_open(svg, SVG_LINES, width, color, meets ? PATH_MAX_POINTS : PATH_POINTS) || !meets)
        path_add(svg, 'M', from);
    path_add(svg, 'L', to);
}

/* Triangles that turn the same way in one path are filled as their union, with no seams. */
void svg_triangle(Svg *svg, const Vec3 corners[3], Vec3 color) {
    Vec3 low = vec_min(vec_min(corners[0], corners[1]), corners[2]);
    Vec3 high = vec_max(vec_max(corners[0], corners[1]), corners[2]);
    if (high.x < 0 || high.y < 0 || low.x > svg->width || low.y > svg->height)
        return;
    bool left = vec_cross(vec_sub(corners[1], corners[0]), vec_sub(corners[2], corners[0])).z > 0;
    path_open(svg, SVG_FILL, 0, color, PATH_MAX_POINTS);
    path_add(svg, 'M', corners[0]);
    path_add(svg, 'L', corners[left ? 1 : 2]);
    path_add(svg, 'L', corners[left ? 2 : 1]);
    fputc('Z', svg->file);
}

void svg_end(Svg *svg) {
    path_close(svg);
    fputs("</svg>\n", svg->file);
}

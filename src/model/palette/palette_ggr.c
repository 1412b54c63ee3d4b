#include "model/palette/palette_file.h"

#include "base/color.h"

#include <string.h>
#include <strings.h>

#define SIGNATURE "GIMP Gradient"

enum { BLEND_LINEAR, BLEND_CURVED, BLEND_SINE, BLEND_SPHERE_UP, BLEND_SPHERE_DOWN, BLEND_STEP };
enum { MIX_RGB, MIX_HUE_UP, MIX_HUE_DOWN };

/* Positions are saved to six places. */
static const double SLACK = 1e-5;

typedef struct {
    double left, middle, right;
    Vec3 from, to; /* sRGB, in which GIMP mixes */
    int blend, mix;
} GradientSegment;

typedef struct {
    const Source *source;
    const char *at;
    Error *error;
} GradientReader;

#define reader_error(reader, ...)                                                                  \
    source_error((reader)->source, (size_t)((reader)->at - (reader)->source->text),                \
                 (reader)->error, __VA_ARGS__)

static const char *skip_space(const char *text) {
    return text + strspn(text, " \t\n");
}

static void reader_next_line(GradientReader *reader) {
    reader->at = skip_space(reader->at + strcspn(reader->at, "\n"));
}

static bool reader_number(GradientReader *reader, const char *what, double low, double high,
                          double *number) {
    reader->at += strspn(reader->at, " \t");
    char *end;
    *number = strtod(reader->at, &end);
    if (*reader->at == '\n' || end == reader->at)
        return reader_error(reader, "expected %s", what);
    if (*end == ',')
        return reader_error(reader, "a decimal comma is not read; write a point, as in 0.5");
    if (!(*number >= low - SLACK && *number <= high + SLACK))
        return reader_error(reader, "%s must be from %g to %g", what, low, high);
    *number = clamp(*number, low, high);
    reader->at = end;
    return true;
}

static bool reader_integer(GradientReader *reader, const char *what, int low, int high,
                           int *integer) {
    double number;
    if (!reader_number(reader, what, low, high, &number))
        return false;
    *integer = (int)number;
    return *integer == number || reader_error(reader, "%s must be a whole number", what);
}

/* GIMP can save colours from outside sRGB; they are clipped. */
static bool reader_color(GradientReader *reader, Vec3 *srgb) {
    for (int i = 0; i < 3; i++) {
        if (!reader_number(reader, "a colour's level", -10, 10, &srgb->at[i]))
            return false;
        srgb->at[i] = clamp(srgb->at[i], 0, 1);
    }
    double opacity;
    return reader_number(reader, "an opacity", -10, 10, &opacity);
}

static bool reader_segment(GradientReader *reader, double start, GradientSegment *segment) {
    return reader_number(reader, "a segment's left end", start, 1, &segment->left) &&
           reader_number(reader, "a segment's middle", segment->left, 1, &segment->middle) &&
           reader_number(reader, "a segment's right end", segment->middle, 1, &segment->right) &&
           reader_color(reader, &segment->from) && reader_color(reader, &segment->to) &&
           reader_integer(reader, "the kind of blend", 0, BLEND_STEP, &segment->blend) &&
           reader_integer(reader, "the kind of colouring", 0, MIX_HUE_DOWN, &segment->mix);
}

/* How far the colour has gone from one end to the other. `even` runs straight from 0 through 1/2
 * at the middle to 1; the curved blend is the power of t that passes through the same points. */
static double segment_progress(const GradientSegment *segment, double position) {
    double length = segment->right - segment->left;
    if (length <= 0)
        return 0.5;
    double t = clamp((position - segment->left) / length, 0, 1);
    double middle = clamp((segment->middle - segment->left) / length, 1e-9, 1 - 1e-9);
    double even = t <= middle ? t / middle / 2 : 1 - (1 - t) / (1 - middle) / 2;
    switch (segment->blend) {
    case BLEND_CURVED:
        return pow(t, log(0.5) / log(middle));
    case BLEND_SINE:
        return (1 - cos(PI * even)) / 2;
    case BLEND_SPHERE_UP:
        return sqrt(even * (2 - even));
    case BLEND_SPHERE_DOWN:
        return 1 - sqrt(1 - even * even);
    case BLEND_STEP:
        return t >= middle;
    default:
        return even;
    }
}

/* Between equal hues, the hue makes a whole turn. */
static Vec3 segment_color(const GradientSegment *segment, double position) {
    double progress = segment_progress(segment, position);
    if (segment->mix == MIX_RGB)
        return vec_mix(segment->from, segment->to, progress);
    Vec3 from = color_to_hsv(segment->from), to = color_to_hsv(segment->to);
    if (segment->mix == MIX_HUE_UP && to.x <= from.x)
        to.x += 6;
    if (segment->mix == MIX_HUE_DOWN && to.x >= from.x)
        to.x -= 6;
    return color_from_hsv(vec_mix(from, to, progress));
}

bool palette_is_ggr(const Source *source) {
    return strncasecmp(skip_space(source->text), SIGNATURE, strlen(SIGNATURE)) == 0;
}

bool palette_parse_ggr(Palette *palette, const Source *source, Error *error) {
    GradientReader reader = {source, skip_space(source->text), error};
    reader_next_line(&reader);
    if (strncasecmp(reader.at, "Name:", 5) == 0)
        reader_next_line(&reader);
    int count, filled = 0;
    if (!reader_integer(&reader, "the number of segments", 1, 100000, &count))
        return false;
    Palette result = {0};
    GradientSegment segment = {0};
    for (int i = 0; i < count; i++) {
        reader_next_line(&reader);
        if (!*reader.at)
            return reader_error(&reader, "the gradient ends after %d of its %d segments", i, count);
        if (!reader_segment(&reader, segment.left, &segment))
            return false;
        for (; filled < PALETTE_SIZE; filled++) {
            double position = filled / (PALETTE_SIZE - 1.0);
            if (position > segment.right && i < count - 1)
                break;
            Vec3 srgb = segment_color(&segment, position);
            result.colors[filled] = palette_round(color_from_srgb(srgb));
        }
    }
    *palette = result;
    return true;
}

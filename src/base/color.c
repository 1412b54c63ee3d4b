#include "base/color.h"

#include "base/affine.h"
#include "base/color_names.h"

#include <ctype.h>
#include <stdio.h>

Vec3 color_from_srgb(Vec3 srgb) {
    for (int i = 0; i < 3; i++) {
        double v = srgb.at[i];
        srgb.at[i] = v <= 0.04045 ? v / 12.92 : pow((v + 0.055) / 1.055, 2.4);
    }
    return srgb;
}

Vec3 color_to_srgb(Vec3 color) {
    for (int i = 0; i < 3; i++) {
        double v = clamp(color.at[i], 0, 1);
        color.at[i] = v <= 0.0031308 ? v * 12.92 : 1.055 * pow(v, 1 / 2.4) - 0.055;
    }
    return color;
}

Vec3 color_to_oklab(Vec3 color) {
    static const Affine to_cones = {.row = {{{0.4122214708, 0.5363325363, 0.0514459929}},
                                            {{0.2119034982, 0.6806995451, 0.1073969566}},
                                            {{0.0883024619, 0.2817188376, 0.6299787005}}}};
    static const Affine to_lab = {.row = {{{0.2104542553, 0.7936177850, -0.0040720468}},
                                          {{1.9779984951, -2.4285922050, 0.4505937099}},
                                          {{0.0259040371, 0.7827717662, -0.8086757660}}}};
    Vec3 cones = affine_apply_linear(&to_cones, color);
    return affine_apply_linear(&to_lab, vec(cbrt(cones.x), cbrt(cones.y), cbrt(cones.z)));
}

Vec3 color_from_oklab(Vec3 lab) {
    static const Affine to_cones = {.row = {{{1, 0.3963377774, 0.2158037573}},
                                            {{1, -0.1055613458, -0.0638541728}},
                                            {{1, -0.0894841775, -1.2914855480}}}};
    static const Affine to_rgb = {.row = {{{4.0767416621, -3.3077115913, 0.2309699292}},
                                          {{-1.2684380046, 2.6097574011, -0.3413193965}},
                                          {{-0.0041960863, -0.7034186147, 1.7076147010}}}};
    Vec3 c = affine_apply_linear(&to_cones, lab);
    Vec3 color =
        affine_apply_linear(&to_rgb, vec(c.x * c.x * c.x, c.y * c.y * c.y, c.z * c.z * c.z));
    return vec_min(vec_max(color, vec(0, 0, 0)), vec(1, 1, 1));
}

double color_luminance(Vec3 color) {
    return vec_dot(color, vec(0.2126, 0.7152, 0.0722));
}

static int hex_value(char digit) {
    return isdigit((unsigned char)digit) ? digit - '0' : tolower((unsigned char)digit) - 'a' + 10;
}

bool color_parse(const char *text, size_t length, Vec3 *color) {
    int named = length && text[0] != '#' ? color_name_find(text, length) : -1;
    if (named >= 0)
        *color = color_from_srgb(
            vec((named >> 16) / 255.0, (named >> 8 & 255) / 255.0, (named & 255) / 255.0));
    if (named >= 0 || (length != 4 && length != 7) || text[0] != '#')
        return named >= 0;
    for (size_t i = 1; i < length; i++)
        if (!isxdigit((unsigned char)text[i]))
            return false;
    size_t digits = length / 3;
    Vec3 srgb;
    for (size_t i = 0; i < 3; i++) {
        const char *channel = text + 1 + i * digits;
        srgb.at[i] = (hex_value(channel[0]) * 16 + hex_value(channel[digits - 1])) / 255.0;
    }
    *color = color_from_srgb(srgb);
    return true;
}

void color_format(Vec3 color, char text[8]) {
    Vec3 srgb = vec_scale(color_to_srgb(color), 255);
    snprintf(text, 8, "#%02hhx%02hhx%02hhx", (unsigned char)lround(srgb.x),
             (unsigned char)lround(srgb.y), (unsigned char)lround(srgb.z));
}

Vec3 color_to_hsv(Vec3 rgb) {
    int top = rgb.x >= double_max(rgb.y, rgb.z) ? 0 : rgb.y >= rgb.z ? 1 : 2;
    double value = rgb.at[top], range = value - double_min(rgb.x, double_min(rgb.y, rgb.z));
    if (range <= 0)
        return vec(0, 0, value);
    double hue = 2 * top + (rgb.at[(top + 1) % 3] - rgb.at[(top + 2) % 3]) / range;
    return vec(fmod(hue + 6, 6), range / value, value);
}

/* A channel is full within 1 of its own hue and least beyond 2. */
Vec3 color_from_hsv(Vec3 hsv) {
    Vec3 rgb;
    for (int i = 0; i < 3; i++)
        rgb.at[i] = hsv.z * (1 - hsv.y * clamp(fabs(remainder(hsv.x - 2 * i, 6)) - 1, 0, 1));
    return rgb;
}

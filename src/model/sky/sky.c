#include "model/sky/sky.h"

#include "base/color.h"
#include "base/text.h"

#include <string.h>
#include <strings.h>

/* A spot is a sun if it is this many times as bright as the mean of the whole sky. What passes
 * SUN_FLOOR times that mean, within SUN_DEGREES of it, is the sun's light. */
static const double SUN_CONTRAST = 60, SUN_FLOOR = 8, SUN_DEGREES = 10;

#define RGB(red, green, blue)                                                                      \
    {                                                                                              \
        { red, green, blue }                                                                       \
    }

static const struct {
    const char *name;
    Sky sky;
} skies[] = {
    {"day",
     {RGB(0.07, 0.19, 0.58), RGB(0.56, 0.69, 0.88), RGB(0.16, 0.2, 0.3), RGB(0.55, 0.45, 0.3),
      RGB(-0.55, 0.6, 0.58), RGB(2.3, 2.0, 1.55), RGB(0.21, 0.26, 0.35), 1.1}},
    {"sunset",
     {RGB(0.05, 0.08, 0.27), RGB(0.74, 0.4, 0.3), RGB(0.06, 0.05, 0.1), RGB(1.5, 0.62, 0.14),
      RGB(-0.85, 0.24, 0.47), RGB(3.3, 1.75, 0.72), RGB(0.11, 0.11, 0.13), 1.05}},
    {"overcast",
     {RGB(1, 1.03, 1.08), RGB(0.6, 0.64, 0.7), RGB(0.25, 0.26, 0.28), RGB(0.25, 0.24, 0.2),
      RGB(0, 0, 0), RGB(0.8, 0.76, 0.68), RGB(0.3, 0.3, 0.29), 1.1}},
    {"night",
     {RGB(0.003, 0.006, 0.024), RGB(0.022, 0.04, 0.1), RGB(0.003, 0.005, 0.012),
      RGB(0.03, 0.05, 0.09), RGB(-0.6, 0.55, 0.45), RGB(0.2, 0.3, 0.52), RGB(0.2, 0.21, 0.24),
      0.2}},
    {"studio",
     {RGB(0.13, 0.19, 0.36), RGB(0.008, 0.012, 0.028), RGB(0.004, 0.005, 0.012), RGB(0, 0, 0),
      RGB(-0.55, 0.66, 0.5), RGB(2.4, 2.15, 1.8), RGB(0.01, 0.014, 0.028), 1.2}},
};

const char *sky_name(int index) {
    return index < COUNT_OF(skies) ? skies[index].name : NULL;
}

static int sky_find(const char *text) {
    for (int i = 0; i < COUNT_OF(skies); i++)
        if (strcasecmp(text, skies[i].name) == 0)
            return i;
    return -1;
}

static bool uniform_parse(const char *text, Vec3 *color) {
    text = strcasecmp(text, "none") == 0 ? "black" : text;
    return color_parse(text, strlen(text), color);
}

bool sky_check(const char *text, Error *error) {
    if (sky_find(text) >= 0 || uniform_parse(text, &(Vec3){0}) || panorama_is_path(text))
        return true;
    Suggestion suggestion = {text};
    Text names = {0};
    for (int i = 0; i < COUNT_OF(skies); i++) {
        suggestion_offer(&suggestion, skies[i].name);
        text_printf(&names, "%s, ", skies[i].name);
    }
    error_format(error,
                 "sky takes %snone, a colour such as #a0c0ff, or a file that ends in .hdr or "
                 ".exr, not '%s'%s",
                 names.bytes, text, suggestion_hint(&suggestion));
    text_free(&names);
    return false;
}

typedef struct {
    Vec3 direction, color;
    double solid_angle;
} SkyPixel;

/* The middle of a panorama lies toward -z, and its top row is straight up. */
static SkyPixel pixel_at(const Panorama *panorama, int index) {
    int row = index / panorama->width;
    double longitude = 2 * PI * ((index % panorama->width + 0.5) / panorama->width - 0.5);
    double polar = PI * (row + 0.5) / panorama->height, ring = sin(polar);
    const float *pixel = panorama->pixels[index];
    return (SkyPixel){vec(ring * sin(longitude), cos(polar), -ring * cos(longitude)),
                      vec(pixel[0], pixel[1], pixel[2]),
                      ring * 2 * PI * PI / panorama->width / panorama->height};
}

/* As in shaders/light_sky.glsl. */
static int light_map_cell(Vec3 direction) {
    Vec3 p = vec_scale(direction, 1 / (fabs(direction.x) + fabs(direction.y) + fabs(direction.z)));
    if (p.y < 0)
        p = vec(copysign(1 - fabs(p.z), p.x), 0, copysign(1 - fabs(p.x), p.z));
    return int_min((int)((p.z + 1) / 2 * SKY_MAP_SIDE), SKY_MAP_SIDE - 1) * SKY_MAP_SIDE +
           int_min((int)((p.x + 1) / 2 * SKY_MAP_SIDE), SKY_MAP_SIDE - 1);
}

static bool pixel_is_sun(SkyPixel pixel, Vec3 middle, double floor) {
    return color_luminance(pixel.color) > floor &&
           vec_dot(pixel.direction, middle) > cos(radians(SUN_DEGREES));
}

/* The brightest pixel of a wide sun may lie at its rim, so a mean shift goes on from there. */
static Vec3 sun_middle(const Panorama *panorama, Vec3 middle, double floor) {
    for (int step = 0; step < 3; step++) {
        Vec3 sum = {0};
        for (int i = 0; i < panorama->width * panorama->height; i++) {
            SkyPixel pixel = pixel_at(panorama, i);
            if (pixel_is_sun(pixel, middle, floor))
                sum = vec_add_scaled(sum, pixel.direction,
                                     color_luminance(pixel.color) * pixel.solid_angle);
        }
        middle = vec_scale(sum, 1 / vec_length(sum));
    }
    return middle;
}

/* Returns the luminance above which light near `peak` belongs to the sun, or infinity. */
static double sun_find(const Panorama *panorama, Vec3 *peak) {
    double mean = 0, brightest = 0;
    for (int i = 0; i < panorama->width * panorama->height; i++) {
        SkyPixel pixel = pixel_at(panorama, i);
        double luminance = color_luminance(pixel.color);
        mean += luminance * pixel.solid_angle / (4 * PI);
        *peak = luminance > brightest ? pixel.direction : *peak;
        brightest = double_max(luminance, brightest);
    }
    if (brightest <= SUN_CONTRAST * mean)
        return INFINITY;
    *peak = sun_middle(panorama, *peak, SUN_FLOOR * mean);
    return SUN_FLOOR * mean;
}

/* The panorama is first brought to a size at which each cell of the map has several pixels. */
static void light_map_make(Sky *sky, bool finds_sun, Arena *arena) {
    Arena scratch = {0};
    Panorama source =
        panorama_resized(&sky->panorama, 8 * SKY_MAP_SIDE, 4 * SKY_MAP_SIDE, &scratch);
    Vec3 peak = {0}, sun = {0}, sun_color = {0};
    double floor = finds_sun ? sun_find(&source, &peak) : INFINITY;
    float(*map)[4] = arena_new(arena, (size_t)SKY_MAP_SIDE * SKY_MAP_SIDE, sizeof *map);
    for (int i = 0; i < source.width * source.height; i++) {
        SkyPixel pixel = pixel_at(&source, i);
        double luminance = color_luminance(pixel.color);
        if (pixel_is_sun(pixel, peak, floor)) {
            double part = (1 - floor / luminance) * pixel.solid_angle / PI;
            sun_color = vec_add_scaled(sun_color, pixel.color, part);
            sun = vec_add_scaled(sun, pixel.direction, part * luminance);
            pixel.color = vec_scale(pixel.color, floor / luminance);
        }
        float *cell = map[light_map_cell(pixel.direction)];
        for (int k = 0; k < 4; k++)
            cell[k] += (float)(pixel.solid_angle * (k < 3 ? pixel.color.at[k] : 1));
        sky->mean = vec_add_scaled(sky->mean, pixel.color,
                                   double_max(pixel.direction.y, 0) * pixel.solid_angle / PI);
    }
    for (int i = 0; i < SKY_MAP_SIDE * SKY_MAP_SIDE; i++)
        for (int k = 0; k < 4; k++)
            map[i][k] /= fmaxf(map[i][3], 1e-30f);
    sky->light_map = map;
    sky->sun = sun;
    sky->sun_color = vec_length(sun) > 0
                         ? sun_color
                         : vec_scale(skies[0].sky.sun_color, color_luminance(sky->mean));
    arena_free(&scratch);
}

bool sky_load(Sky *sky, const char *text, bool finds_sun, Arena *arena, Error *error) {
    int named = sky_find(text);
    if (named >= 0) {
        *sky = skies[named].sky;
        sky->shows_sun = sky->has_ground = true;
        sky->mean = vec_mix(sky->zenith, sky->horizon, 0.1); /* for light_sky.glsl's gradient */
        return true;
    }
    *sky = (Sky){.ground = vec(0.3, 0.3, 0.3)};
    if (uniform_parse(text, &sky->mean)) {
        sky->zenith = sky->horizon = sky->nadir = sky->mean;
        sky->sun = skies[0].sky.sun;
        sky->sun_color = vec(2, 2, 2);
        return true;
    }
    if (!panorama_read(&sky->panorama, text, arena, error))
        return false;
    light_map_make(sky, finds_sun, arena);
    sky->key = 1.2;
    return true;
}

/* The light from all around: a named sky, a uniform colour, or a panorama from a file.
 *
 * Colours are radiances, on a scale where a white matte surface under a sky of 1 has 1. Directions
 * are in the model's axes, with y up. */
#pragma once

#include "base/error.h"
#include "model/sky/panorama.h"

#include <stdint.h>

/* The side of a sky's light map, which is the whole sphere in the octahedral projection. */
enum { SKY_MAP_SIDE = 64 };

typedef struct {
    Vec3 zenith, horizon, nadir; /* a gradient; all 0 for a panorama */
    Vec3 glow;                   /* around the sun */
    Vec3 sun;                    /* toward it, of any length; or 0 if this sky has none */
    Vec3 sun_color;              /* what a white matte surface that faces it gets */
    Vec3 ground;                 /* the colour that suits it */
    double key;                  /* what its typical light is exposed to; 0 leaves it as it is */
    bool has_ground;             /* unless told otherwise */
    bool shows_sun;              /* as a disc that is not part of the panorama */
    Panorama panorama;           /* what is seen; it has no pixels unless it is from a file */
    float (*light_map)[4];       /* the panorama's light; NULL if there is none */
    Vec3 mean;                   /* what a white matte floor gets from it, without the sun */
    uint64_t serial;             /* tells the panoramas of sky_cache.h apart; otherwise 0 */
} Sky;

/* The named skies, counted from 0, until NULL. */
const char *sky_name(int index);

/* Whether the text is a name, a colour, "none" or the path of a file of a known format. */
bool sky_check(const char *text, Error *error);

/* If `finds_sun`, a panorama's one very bright spot is taken out of its light map, and becomes the
 * sun. The pixels live in the arena. */
bool sky_load(Sky *sky, const char *text, bool finds_sun, Arena *arena, Error *error);

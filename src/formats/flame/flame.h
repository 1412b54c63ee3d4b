/* A flame as its file gives it, in flam3's terms: y runs down, and `coefs` are listed by columns.
 */
#pragma once

#include "formats/flame/xml.h"
#include "model/formulas/chain.h"
#include "model/graph.h"
#include "model/palette/palette.h"
#include "model/reading/library.h"
#include "model/settings.h"

enum { FLAME_MAX_XFORMS = 512 };

/* A flame's depth of field spreads a point by up to a tenth of cam_dof times its depth, with a mean
 * of half that. A lens's mean is two thirds of its radius. */
#define APERTURE_PER_DOF 0.075

/* When a variation acts, beside the sum of the plain ones. */
typedef enum { PLACE_PRE, PLACE_SUM, PLACE_POST, PLACE_COUNT } VariationPlace;

typedef struct {
    const char *key;  /* its attribute's name */
    const char *name; /* in Frond's language */
    VariationPlace place;
    const Function *function;
    double arguments[FUNCTION_MAX_PARAMETERS];
} FlameVariation;

typedef struct {
    size_t offset;
    double weight, opacity;
    ColorBlend color;
    bool animated, flattened;
    double coefs[6], post[6];
    FlameVariation *variations;
    int variation_count;
    const XmlAttribute *chaos; /* or NULL */
} Xform;

typedef struct {
    const Source *source;
    const XmlElement *element;
    bool quiet;
    int warnings; /* so far */
    Arena arena;
    Library library;
    Names variation_names; /* of the library */
    ARRAY(Xform) xforms, finals;
    Error *error;
} Flame;

#define flame_error(flame, offset, ...)                                                            \
    source_error((flame)->source, offset, (flame)->error, __VA_ARGS__)
enum { FLAME_MAX_WARNINGS = 20 }; /* that are printed */

#define flame_warn(flame, offset, ...)                                                             \
    ((flame)->quiet || ++(flame)->warnings > FLAME_MAX_WARNINGS                                    \
         ? (void)0                                                                                 \
         : source_warn((flame)->source, offset, __VA_ARGS__))

static inline bool flame_read_numbers(Flame *flame, const XmlElement *element, const char *name,
                                      double *numbers, int count) {
    return xml_read(flame->source, element, name, numbers, count, flame->error);
}

/* Fills `xforms` and `finals`. There is at least one of the first with a weight. */
bool flame_read_xforms(Flame *flame);

/* Fills the xform's variations from the attributes of its element, and of any group in that. */
bool xform_read_variations(Flame *flame, const XmlElement *element, Xform *xform);

/* Gives the settings the flame's palette, if it has one. Strings go into its arena. */
bool flame_read_palette(Flame *flame, Settings *settings);

/* Likewise for its size, quality, tone mapping and camera. `*upright` becomes whether the camera is
 * one in space, which needs the flame's z to be the model's y. */
bool flame_read_view(Flame *flame, Settings *settings, bool *upright);

/* Appends the statements of its maps and their order. */
bool flame_write_maps(Flame *flame, bool upright, Text *text);

/* The attribute's name for a setting that a flame holds as one number, or NULL. */
const char *flame_setting_attribute(SettingId id);

/* The coefficient that a variation's parameter stands for, from 0 to 5, or -1. */
int parameter_coefficient(const char *name);

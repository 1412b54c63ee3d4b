/* Telling an xform's attributes apart: variations, their parameters, and the rest. */
#include "formats/flame/flame.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { MAX_VARIATIONS = 128, XFORM_MAX_ATTRIBUTES = 1024 };

/* In the order of flam3's numbers, as far as files that count them go. */
static const char *const numbered[] = {
    "linear",       "sinusoidal", "spherical", "swirl",      "horseshoe",  "polar",
    "handkerchief", "heart",      "disc",      "spiral",     "hyperbolic", "diamond",
    "ex",           "julia",      "bent",      "waves",      "fisheye",    "popcorn",
    "exponential",  "power",      "cosine",    "rings",      "fan",        "blob",
    "pdj",          "fan2",       "rings2",    "eyefish",    "bubble",     "cylinder",
    "perspective",  "noise",      "julian",    "juliascope", "blur",       "gaussian_blur"};

/* Attributes that are read elsewhere, or do not change a picture. A * stands for any text, and a
 * small letter also for its capital. */
static const char *const other_attributes[] = {"weight",        "color",
                                               "color_speed",   "symmetry",
                                               "coefs",         "post",
                                               "chaos",         "opacity",
                                               "plotmode",      "animate*",
                                               "enabled",       "name",
                                               "var",           "var1",
                                               "var_color",     "normal",
                                               "visible",       "color_type",
                                               "motion_*",      "material*",
                                               "mod_*",         "wfield_*",
                                               "antialias_*",   "*_fx_priority",
                                               "*Curve_*",      "*_half_scale",
                                               "*waves2_freqz", "*waves2_scalez",
                                               "*_mul_c",       "*smartcrop_static",
                                               "*Voron_Num",    "*nBlur_exactCalc"};

/* Other spellings of parameters: the start of an attribute's name, and what it stands for. */
static const char *const aliases[][2] = {
    {"Re_", "mobius_re_"}, {"Im_", "mobius_im_"}, {"oscope_", "oscilloscope_"}};

/* JWildfire's affine maps of the other two planes. */
static const char *const spatial_attributes[] = {"yzCoefs", "zxCoefs", "yzPost", "zxPost"};

int parameter_coefficient(const char *name) {
    return strlen(name) == 6 && strncmp(name, "coef_", 5) == 0 && name[5] >= 'a' && name[5] <= 'f'
               ? name[5] - 'a'
               : -1;
}

static bool pattern_matches(const char *pattern, const char *name) {
    if (*pattern != '*')
        return (*pattern == *name || *pattern == tolower((unsigned char)*name)) &&
               (!*name || pattern_matches(pattern + 1, name + 1));
    do {
        if (pattern_matches(pattern + 1, name))
            return true;
    } while (*name++);
    return false;
}

static bool name_is_listed(const char *const *patterns, int count, const char *name) {
    for (int i = 0; i < count; i++)
        if (pattern_matches(patterns[i], name))
            return true;
    return false;
}

/* An attribute under its usual name. */
typedef struct {
    const XmlAttribute *attribute;
    const char *name;
    bool known;
} XformAttribute;

typedef struct {
    Flame *flame;
    Xform *xform;
    ARRAY(XformAttribute) attributes;
    ARRAY(FlameVariation) variations;
} VariationReader;

static void attributes_gather(VariationReader *reader, const XmlElement *element) {
    for (int i = 0; i < element->attribute_count; i++) {
        const char *name = element->attributes[i].name;
        name += strncmp(name, "jwf_", 4) == 0 ? 4 : 0;
        for (int k = 0; k < COUNT_OF(aliases); k++) {
            if (strncasecmp(name, aliases[k][0], strlen(aliases[k][0])) != 0)
                continue;
            Text full = {0};
            text_printf(&full, "%s%s", aliases[k][1], name + strlen(aliases[k][0]));
            name = arena_string(&reader->flame->arena, full.bytes);
            text_free(&full);
        }
        ARRAY_PUSH(
            reader->attributes,
            (XformAttribute){&element->attributes[i], name,
                             name_is_listed(other_attributes, COUNT_OF(other_attributes), name)});
    }
}

/* The library's spelling of the first `length` bytes of a name, in any letter case, or NULL. */
static const char *library_name_find(const Flame *flame, const char *name, size_t length) {
    const Names *names = &flame->variation_names;
    for (int i = 0; i < names->list.count; i++)
        if (strncasecmp(names->list.items[i], name, length) == 0 && !names->list.items[i][length])
            return names->list.items[i];
    return NULL;
}

/* Fills the variation's name, function and place; the function stays NULL for an unknown name.
 * JWildfire tells a repeated variation by a suffix such as #1#. */
static bool variation_look_up(Flame *flame, const char *name, size_t length, int priority,
                              FlameVariation *variation) {
    static const char *const prefixes[] = {"pre_", "", "post_"};
    const char *mark = memchr(name, '#', length);
    length = mark ? (size_t)(mark - name) : length;
    size_t prefix = variation_prefix_length(name);
    prefix = prefix < length ? prefix : 0;
    *variation = (FlameVariation){.place = prefix ? (name[1] == 'r' ? PLACE_PRE : PLACE_POST)
                                           : priority < 0 ? PLACE_PRE
                                           : priority > 0 ? PLACE_POST
                                                          : PLACE_SUM};
    const char *whole = library_name_find(flame, name, length);
    const char *base =
        whole ? whole + prefix : library_name_find(flame, name + prefix, length - prefix);
    if (!base)
        return true;
    Text full = {0};
    text_printf(&full, "%s%s", prefixes[variation->place], base);
    variation->name = arena_string(&flame->arena, full.bytes);
    text_free(&full);
    VariationForm form;
    bool found = variation_find(&flame->library, NULL, variation->name, &form, flame->error);
    variation->function = form.function;
    return found;
}

static int parameter_find(const Function *function, const char *name) {
    for (int i = function->coordinate_count + 1; i < function->parameter_count; i++)
        if (strcasecmp(function->parameter_names[i], name) == 0)
            return i;
    return -1;
}

/* What follows `key` and an underscore in the name, or NULL. */
static const char *name_suffix(const char *name, const char *key) {
    size_t length = strlen(key);
    return strncasecmp(name, key, length) == 0 && name[length] == '_' ? name + length + 1 : NULL;
}

static bool number_read(Flame *flame, const XmlAttribute *attribute, double *number) {
    XmlAttribute copy = *attribute;
    return flame_read_numbers(flame, &(XmlElement){.attributes = &copy, .attribute_count = 1},
                              copy.name, number, 1);
}

static int priority_find(const VariationReader *reader, const char *key) {
    for (int i = 0; i < reader->attributes.count; i++) {
        const char *suffix = name_suffix(reader->attributes.items[i].name, key);
        if (suffix && strcmp(suffix, "fx_priority") == 0)
            return (int)clamp(strtod(reader->attributes.items[i].attribute->value, NULL), -1, 1);
    }
    return 0;
}

static bool variation_add(VariationReader *reader, const char *key, double amount, size_t offset) {
    FlameVariation variation;
    if (amount == 0)
        return true;
    if (reader->variations.count == MAX_VARIATIONS)
        return flame_error(reader->flame, offset,
                           "this transform is past the limit of %d variations", MAX_VARIATIONS);
    if (!variation_look_up(reader->flame, key, strlen(key), priority_find(reader, key), &variation))
        return false;
    const Function *function = variation.function;
    if (!function)
        return flame_error(reader->flame, offset, "unknown variation '%s'", key);
    variation.key = key;
    for (int i = 0; i < function->parameter_count; i++) {
        int coefficient = parameter_coefficient(function->parameter_names[i]);
        variation.arguments[i] =
            coefficient < 0 ? function->defaults[i] : reader->xform->coefs[coefficient];
    }
    variation.arguments[function->coordinate_count] = amount;
    ARRAY_PUSH(reader->variations, variation);
    return true;
}

/* The oldest files give one variation by its number, or list the amounts of all. */
static bool numbered_read(VariationReader *reader, const XmlElement *element) {
    Flame *flame = reader->flame;
    const XmlAttribute *one = xml_attribute(element, "var1"), *all = xml_attribute(element, "var");
    double amounts[COUNT_OF(numbered)] = {0}, number = 0;
    int count = 0;
    if ((one && !number_read(flame, one, &number)) ||
        (all &&
         !xml_numbers(flame->source, all, amounts, COUNT_OF(numbered), &count, flame->error)))
        return false;
    if (count > COUNT_OF(numbered) || number < 0 || number >= COUNT_OF(numbered))
        return flame_error(flame, element->offset,
                           "variations have numbers only up to %d; give the others by name",
                           COUNT_OF(numbered) - 1);
    if (one)
        amounts[(int)number] = 1;
    for (int i = 0; i < COUNT_OF(numbered); i++)
        if (!variation_add(reader, numbered[i], amounts[i], element->offset))
            return false;
    return true;
}

static bool named_read(VariationReader *reader) {
    Flame *flame = reader->flame;
    for (int i = 0; i < reader->attributes.count; i++) {
        XformAttribute *own = &reader->attributes.items[i];
        FlameVariation found;
        double amount = 0;
        bool flattens = strcasecmp(own->name + variation_prefix_length(own->name), "flatten") == 0;
        const char *mark = strrchr(own->name, '#');
        if (own->known || (mark && mark[1]))
            continue;
        if (!variation_look_up(flame, own->name, strlen(own->name), 0, &found))
            return false;
        own->known = found.function || flattens;
        if (own->known && !number_read(flame, own->attribute, &amount))
            return false;
        reader->xform->flattened |= flattens && amount != 0;
        if (found.function && !variation_add(reader, own->name, amount, own->attribute->offset))
            return false;
    }
    return true;
}

/* A parameter is known even if its variation is not in use. */
static bool parameter_read(VariationReader *reader, XformAttribute *own) {
    for (int i = 0; i < reader->variations.count; i++) {
        FlameVariation *variation = &reader->variations.items[i];
        const char *suffix = name_suffix(own->name, variation->key);
        int index = suffix ? parameter_find(variation->function, suffix) : -1;
        own->known |= index >= 0;
        if (index >= 0 && !number_read(reader->flame, own->attribute, &variation->arguments[index]))
            return false;
    }
    for (const char *at = own->name; !own->known && (at = strchr(at, '_')); at++) {
        FlameVariation unused;
        if (!variation_look_up(reader->flame, own->name, (size_t)(at - own->name), 0, &unused))
            return false;
        own->known = unused.function && parameter_find(unused.function, at + 1) >= 0;
    }
    return true;
}

/* Whether it is a parameter of an unknown variation, which is judged in its place. */
static bool belongs_to_unknown(const VariationReader *reader, const XformAttribute *own) {
    for (int i = 0; i < reader->attributes.count; i++)
        if (!reader->attributes.items[i].known &&
            name_suffix(own->name, reader->attributes.items[i].name))
            return true;
    return false;
}

static bool unknown_refuse(VariationReader *reader, const XformAttribute *own) {
    Flame *flame = reader->flame;
    const XmlAttribute *attribute = own->attribute;
    double numbers[6] = {0};
    int count;
    bool numeric = xml_numbers(flame->source, attribute, numbers, 6, &count, &(Error){0});
    if (name_is_listed(spatial_attributes, COUNT_OF(spatial_attributes), own->name))
        return (numbers[0] == 1 && numbers[3] == 1 &&
                fabs(numbers[1]) + fabs(numbers[2]) + fabs(numbers[4]) + fabs(numbers[5]) == 0) ||
               flame_error(flame, attribute->offset, "Frond cannot read JWildfire's '%s'",
                           own->name);
    if ((numeric && numbers[0] == 0) || belongs_to_unknown(reader, own))
        return true;
    const char *owner = NULL;
    for (int i = 0; i < reader->variations.count; i++) {
        const FlameVariation *variation = &reader->variations.items[i];
        if (name_suffix(own->name, variation->key) &&
            variation->function->parameter_count > variation->function->coordinate_count + 1)
            owner = variation->key;
    }
    if (owner || !numeric || count != 1) {
        flame_warn(flame, attribute->offset, "the unknown %s%s '%s' is left out",
                   owner ? owner : "", owner ? " parameter" : "attribute", attribute->name);
        return true;
    }
    Suggestion suggestion = {own->name + variation_prefix_length(own->name)};
    names_offer(&flame->variation_names, &suggestion);
    return flame_error(flame, attribute->offset, "unknown variation '%s'%s", attribute->name,
                       suggestion_hint(&suggestion));
}

bool xform_read_variations(Flame *flame, const XmlElement *element, Xform *xform) {
    VariationReader reader = {flame, xform};
    attributes_gather(&reader, element);
    for (const XmlElement *child = element->children; child; child = child->next)
        if (strcmp(child->name, "variationGroup") == 0 &&
            reader.attributes.count <= XFORM_MAX_ATTRIBUTES)
            attributes_gather(&reader, child);
    bool read =
        reader.attributes.count <= XFORM_MAX_ATTRIBUTES ||
        flame_error(flame, element->offset, "this transform is past the limit of %d attributes",
                    XFORM_MAX_ATTRIBUTES);
    read = read && numbered_read(&reader, element) && named_read(&reader);
    for (int i = 0; i < reader.attributes.count && read; i++)
        read = reader.attributes.items[i].known ||
               parameter_read(&reader, &reader.attributes.items[i]);
    for (int i = 0; i < reader.attributes.count && read; i++)
        read = reader.attributes.items[i].known ||
               unknown_refuse(&reader, &reader.attributes.items[i]);
    const XmlAttribute *field = xml_attribute(element, "wfield_type");
    if (read && field && strcmp(field->value, "0") != 0 && strcmp(field->value, "NONE") != 0)
        flame_warn(flame, field->offset, "JWildfire's weighting field is left out");
    xform->variation_count = reader.variations.count;
    xform->variations = arena_copy(&flame->arena, reader.variations.items,
                                   (size_t)reader.variations.count, sizeof(FlameVariation));
    ARRAY_FREE(reader.attributes);
    ARRAY_FREE(reader.variations);
    return read;
}

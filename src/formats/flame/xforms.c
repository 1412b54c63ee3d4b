/* A flame's transforms, apart from their variations. */
#include "formats/flame/flame.h"
#include "model/formulas/system.h"

#include <string.h>

enum { MAX_SYMMETRY = 100 };

static const double MAX_COLOR = 1000, MAX_OPACITY = 10;

static Xform xform_make(size_t offset, int index) {
    return (Xform){offset,           .opacity = 1,          .color = {index % 2, 0.5},
                   .animated = true, .coefs = {1, 0, 0, 1}, .post = {1, 0, 0, 1}};
}

static bool xform_add(Flame *flame, Xform xform) {
    if (flame->xforms.count == FLAME_MAX_XFORMS)
        return flame_error(flame, xform.offset, "this flame is past the limit of %d transforms",
                           FLAME_MAX_XFORMS);
    ARRAY_PUSH(flame->xforms, xform);
    return true;
}

/* `symmetry` is the old spelling of two attributes, and the later one wins. */
static bool color_read(Flame *flame, const XmlElement *element, Xform *xform) {
    for (int i = 0; i < element->attribute_count; i++) {
        const char *name = element->attributes[i].name;
        bool old = strcmp(name, "symmetry") == 0, speed = strcmp(name, "color_speed") == 0;
        double value = 0;
        if (!old && !speed && strcmp(name, "animate") != 0)
            continue;
        if (!flame_read_numbers(flame, element, name, &value, 1))
            return false;
        if (old || speed)
            xform->color.speed = clamp(old ? (1 - value) / 2 : value, -MAX_COLOR, MAX_COLOR);
        if (!speed)
            xform->animated = old ? value <= 0 : value != 0;
    }
    bool read = flame_read_numbers(flame, element, "color", &xform->color.position, 1);
    xform->color.position = clamp(xform->color.position, -MAX_COLOR, MAX_COLOR);
    return read;
}

static bool xform_read(Flame *flame, const XmlElement *element, bool final, Xform *xform) {
    *xform = xform_make(element->offset, flame->xforms.count);
    if (!flame_read_numbers(flame, element, "weight", &xform->weight, 1) ||
        !flame_read_numbers(flame, element, "opacity", &xform->opacity, 1) ||
        !flame_read_numbers(flame, element, "coefs", xform->coefs, 6) ||
        !flame_read_numbers(flame, element, "post", xform->post, 6) ||
        !color_read(flame, element, xform))
        return false;
    if (xform->weight < 0)
        return flame_error(flame, xml_attribute(element, "weight")->value_offset,
                           "a weight cannot be negative");
    const XmlAttribute *mode = xml_attribute(element, "plotmode");
    xform->opacity = mode && strcmp(mode->value, "off") == 0
                         ? 0
                         : clamp(xform->opacity, 0, final ? 1 : MAX_OPACITY);
    xform->chaos = xml_attribute(element, "chaos");
    return (!final && xform->weight == 0) || xform_read_variations(flame, element, xform);
}

static bool final_read(Flame *flame, const XmlElement *element) {
    double enabled = 1;
    Xform xform;
    if (!flame_read_numbers(flame, element, "enabled", &enabled, 1))
        return false;
    if (enabled == 0)
        return true;
    if (flame->finals.count + 1 == SYSTEM_MAX_FINALS)
        return flame_error(flame, element->offset,
                           "this flame is past the limit of %d final transforms",
                           SYSTEM_MAX_FINALS - 1);
    if (!xform_read(flame, element, true, &xform))
        return false;
    ARRAY_PUSH(flame->finals, xform);
    return true;
}

/* Adds the turns of a cyclic group, and for a negative kind the mirror that makes it dihedral. */
static bool symmetry_read(Flame *flame, const XmlElement *element) {
    double kind = 1;
    if (!flame_read_numbers(flame, element, "kind", &kind, 1))
        return false;
    if (fabs(kind) > MAX_SYMMETRY)
        return flame_error(flame, element->offset, "this symmetry is past the limit of %d",
                           MAX_SYMMETRY);
    int order = abs((int)kind);
    if (!order)
        flame_warn(flame, element->offset, "a symmetry of kind 0 is a random one, and is left out");
    XmlAttribute linear = {"linear", "1", element->offset, element->offset};
    for (int turn = kind < 0 ? 0 : 1; turn < order; turn++) {
        Xform xform = xform_make(element->offset, 0);
        double cosine = cos_degrees(360.0 * turn / order), sine = sin_degrees(360.0 * turn / order);
        memcpy(xform.coefs, (double[]){turn ? cosine : -1, sine, -sine, cosine}, sizeof(double[4]));
        xform.weight = 1;
        xform.color.speed = 0;
        xform.animated = false;
        if (!xform_read_variations(
                flame, &(XmlElement){.attributes = &linear, .attribute_count = 1}, &xform) ||
            !xform_add(flame, xform))
            return false;
    }
    return true;
}

static bool children_read(Flame *flame, const XmlElement *parent) {
    for (const XmlElement *child = parent->children; child; child = child->next) {
        Xform xform;
        bool read = true;
        if (strcmp(child->name, "xform") == 0)
            read = xform_read(flame, child, false, &xform) && xform_add(flame, xform);
        else if (strcmp(child->name, "finalxform") == 0)
            read = final_read(flame, child);
        else if (strcmp(child->name, "symmetry") == 0)
            read = symmetry_read(flame, child);
        else if (strcmp(child->name, "layer") == 0)
            read = flame->xforms.count ? flame_error(flame, child->offset,
                                                     "Frond cannot draw a flame of several layers")
                                       : children_read(flame, child);
        if (!read)
            return false;
    }
    return true;
}

bool flame_read_xforms(Flame *flame) {
    const XmlElement *element = flame->element;
    double solo = -1, total = 0;
    if (!children_read(flame, element) ||
        !flame_read_numbers(flame, element, "soloxform", &solo, 1))
        return false;
    for (int i = 0; i < flame->xforms.count; i++) {
        total += flame->xforms.items[i].weight;
        if (solo >= 0 && solo != i)
            flame->xforms.items[i].opacity = 0;
    }
    return total > 0 ||
           flame_error(flame, element->offset, "%s",
                       flame->xforms.count ? "every transform of this flame has weight 0"
                                           : "this flame has no transforms: it holds no <xform>");
}

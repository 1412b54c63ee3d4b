/* A flame's transforms and xaos, written in Frond's language. */
#include "base/digraph.h"
#include "formats/flame/flame.h"

#include <string.h>

typedef struct {
    Flame *flame;
    Text *text;
    int count;           /* of transforms */
    double *rows;        /* row i has weight times xaos for each transform that may follow i */
    bool *used;          /* it lies in a class of transforms that the walk never leaves */
    int *states;         /* transforms with equal rows lead to one state */
    ARRAY(int) initials; /* a transform of each such class */
    int state_count;
    bool spatial; /* z matters */
    bool planar_keeps_z;
    bool empty_sum_is_linear; /* as in Fractorium; flam3 takes it as 0 */
} MapWriter;

static double *row_of(const MapWriter *writer, int index) {
    return writer->rows + (size_t)index * (size_t)writer->count;
}

/* Missing entries are 1, and Apophysis takes negative ones as positive. */
static bool row_fill(MapWriter *writer, int index) {
    Flame *flame = writer->flame;
    const Xform *xforms = flame->xforms.items;
    const XmlAttribute *chaos = xforms[index].chaos;
    double *row = row_of(writer, index), total = 0;
    int given = 0;
    if (xforms[index].weight == 0)
        return true;
    if (chaos && !xml_numbers(flame->source, chaos, row, writer->count, &given, flame->error))
        return false;
    for (int j = 0; j < writer->count; j++) {
        row[j] = xforms[j].weight * (j < given ? fabs(row[j]) : 1);
        total += row[j] = row[j] < 1e-50 ? 0 : double_min(row[j], 1e50);
    }
    return total > 0 ||
           flame_error(flame, chaos ? chaos->value_offset : xforms[index].offset,
                       "this row of xaos adds up to 0, so nothing may follow transform %d; allow "
                       "at least one that has a weight",
                       index + 1);
}

/* A walk soon leaves the other transforms for good, so flam3 draws next to nothing of them. */
static void classes_find(MapWriter *writer) {
    int count = writer->count, edges = 0;
    int *first = NEW(int, count + 1), *heads = NEW(int, count *count);
    for (int i = 0; i < count; i++) {
        for (int j = 0; j < count; j++)
            if (row_of(writer, i)[j] > 0)
                heads[edges++] = j;
        first[i + 1] = edges;
    }
    StrongComponents classes =
        strong_components_find(&(Digraph){count, edges, first, first + 1, heads}, count);
    bool *left = NEW(bool, classes.count);
    for (int i = 0; i < count; i++) {
        left[classes.of_vertex[i]] |= first[i] == first[i + 1];
        for (int e = first[i]; e < first[i + 1]; e++)
            left[classes.of_vertex[i]] |= classes.of_vertex[heads[e]] != classes.of_vertex[i];
    }
    for (int i = 0; i < count; i++)
        writer->used[i] = !left[classes.of_vertex[i]];
    for (int c = 0; c < classes.count; c++)
        if (!left[c])
            ARRAY_PUSH(writer->initials, classes.vertices[classes.first[c]]);
    strong_components_free(&classes);
    free(left);
    free(first);
    free(heads);
}

static void states_find(MapWriter *writer) {
    for (int i = 0; i < writer->count; i++) {
        int same = 0;
        while (same < i &&
               !(writer->used[same] && memcmp(row_of(writer, same), row_of(writer, i),
                                              sizeof(double) * (size_t)writer->count) == 0))
            same++;
        writer->states[i] = same;
        writer->state_count += writer->used[i] && same == i;
    }
}

static void number_write(Text *text, const char *before, double number) {
    text_printf(text, "%s", before);
    text_add_number(text, number + 0.0);
}

static void affine_write(Text *text, const double coefs[6]) {
    static const int order[] = {0, 2, 1, 3, 4, 5};
    bool identity = true;
    for (int i = 0; i < 6; i++)
        identity &= coefs[i] == (i == 0 || i == 3);
    for (int i = 0; i < 6 && !identity; i++)
        number_write(text, i ? ", " : " m(", coefs[order[i]]);
    text_printf(text, "%s", identity ? "" : ")");
}

static void variation_write(Text *text, const char *before, const FlameVariation *variation) {
    const Function *function = variation->function;
    text_printf(text, "%s%s", before, variation->name);
    number_write(text, "(", variation->arguments[function->coordinate_count]);
    for (int i = function->coordinate_count + 1; i < function->parameter_count; i++) {
        text_printf(text, ", %s", function->parameter_names[i]);
        number_write(text, " = ", variation->arguments[i]);
    }
    text_printf(text, ")");
}

/* Older programs' planar variations pass no z on, so zscale takes away what Frond's do. */
static void sum_write(const MapWriter *writer, const Xform *xform) {
    const char *before = " ";
    double planar = 0;
    for (int i = 0; i < xform->variation_count; i++) {
        const FlameVariation *variation = &xform->variations[i];
        const Function *function = variation->function;
        if (variation->place != PLACE_SUM)
            continue;
        variation_write(writer->text, before, variation);
        before = " + ";
        if (function->result_count == 2 && strcmp(function->name, "linear3D") != 0)
            planar += variation->arguments[function->coordinate_count];
    }
    if (!before[1])
        text_printf(writer->text, " linear(%d)", writer->empty_sum_is_linear);
    if (writer->spatial && !writer->planar_keeps_z && planar != 0) {
        number_write(writer->text, " + zscale(", -planar);
        text_printf(writer->text, ")");
    }
}

static void factors_write(const MapWriter *writer, const Xform *xform) {
    affine_write(writer->text, xform->coefs);
    for (VariationPlace place = 0; place < PLACE_COUNT; place++) {
        if (place == PLACE_SUM)
            sum_write(writer, xform);
        for (int i = 0; i < xform->variation_count && place != PLACE_SUM; i++)
            if (xform->variations[i].place == place)
                variation_write(writer->text, " ", &xform->variations[i]);
    }
    if (writer->spatial && xform->flattened)
        text_printf(writer->text, " s(1, 1, 0)");
    affine_write(writer->text, xform->post);
    number_write(writer->text, "  color ", xform->color.position);
    number_write(writer->text, " speed ", xform->color.speed);
}

static void turn_write(const MapWriter *writer) {
    bool turns = false;
    for (int i = 0; i < writer->count; i++)
        turns |= writer->used[i] && writer->flame->xforms.items[i].animated;
    text_printf(writer->text, "%s", turns ? "let turn = 0\nloop turn from 0 to 360\n" : "");
}

/* All that follows a map's name. A weight of 0 is left out. */
static void map_write(const MapWriter *writer, int index, double weight) {
    const Xform *xform = &writer->flame->xforms.items[index];
    Text *text = writer->text;
    text_printf(text, " =%s", xform->animated ? " r(turn)" : "");
    factors_write(writer, xform);
    if (xform->opacity != 1)
        number_write(text, " opacity ", xform->opacity);
    if (weight > 0)
        number_write(text, " weight ", weight);
    text_printf(text, "\n");
}

static void maps_write(const MapWriter *writer) {
    for (int i = 0; i < writer->count; i++) {
        if (!writer->used[i])
            continue;
        text_printf(writer->text, "map f%d", i + 1);
        map_write(writer, i, writer->state_count == 1 ? row_of(writer, i)[i] : 0);
    }
}

static bool state_exists(const MapWriter *writer, int index) {
    return writer->used[index] && writer->states[index] == index;
}

static void set_write(const MapWriter *writer, int state) {
    const char *before = " =";
    text_printf(writer->text, "set s%d", state + 1);
    for (int i = 0; i < writer->count; i++) {
        for (int j = 0; j < writer->count && state_exists(writer, i); j++) {
            if (writer->states[j] != state || row_of(writer, i)[j] == 0)
                continue;
            text_printf(writer->text, "%s s%d f%d_s%d", before, i + 1, j + 1, i + 1);
            before = " |";
        }
    }
    text_printf(writer->text, "\n");
}

/* An automaton of several closed classes has no start point of its own, but sets need none. Their
 * only weights are the maps', so a transform is written once for each state that it may follow. */
static bool sets_write(const MapWriter *writer) {
    Flame *flame = writer->flame;
    const Xform *second = &flame->xforms.items[writer->initials.items[1]];
    size_t offset = second->chaos ? second->chaos->value_offset : second->offset;
    int maps = 0;
    for (int i = 0; i < writer->count; i++) {
        const double *row = row_of(writer, i);
        double total = 0;
        for (int j = 0; j < writer->count; j++)
            total += row[j];
        for (int j = 0; j < writer->count && state_exists(writer, i); j++) {
            if (row[j] == 0)
                continue;
            if (++maps > GRAPH_MAX_MAPS)
                return flame_error(flame, offset,
                                   "xaos that parts the transforms into separate groups is past "
                                   "the limit of %d transitions",
                                   GRAPH_MAX_MAPS);
            text_printf(writer->text, "map f%d_s%d", j + 1, i + 1);
            map_write(writer, j, double_max(row[j] / total, 1e-50));
        }
    }
    for (int i = 0; i < writer->count; i++)
        if (state_exists(writer, i))
            set_write(writer, i);
    flame_warn(flame, offset,
               "this xaos parts the transforms into %d groups that never lead to each other; all "
               "are drawn, but they share the light by their dimensions, not their weights",
               writer->initials.count);
    return true;
}

static void automaton_write(const MapWriter *writer) {
    Text *text = writer->text;
    text_printf(text, "automaton {\n  initial s%d\n",
                writer->states[writer->initials.items[0]] + 1);
    for (int i = 0; i < writer->count; i++) {
        for (int j = 0; j < writer->count && state_exists(writer, i); j++) {
            if (row_of(writer, i)[j] == 0)
                continue;
            text_printf(text, "  s%d -> s%d : f%d", i + 1, writer->states[j] + 1, j + 1);
            number_write(text, " ", row_of(writer, i)[j]);
            text_printf(text, "\n");
        }
    }
    text_printf(text, "}\n");
}

static void finals_write(const MapWriter *writer, bool upright) {
    Text *text = writer->text;
    for (int i = 0; i < writer->flame->finals.count; i++) {
        const Xform *xform = &writer->flame->finals.items[i];
        text_printf(text, "final =");
        factors_write(writer, xform);
        if (xform->opacity != 1)
            number_write(text, " chance ", xform->opacity);
        text_printf(text, "\n");
    }
    text_printf(text, "%s\n",
                upright ? "final = m(1, 0, 0, 0, 0, 1, 0, 1, 0, 0, 0, 0)  # a flame's z is up"
                        : "final = s(1, -1)  # a flame's y runs down");
}

static bool xform_is_spatial(const Xform *xform) {
    for (int i = 0; i < xform->variation_count; i++)
        if (xform->variations[i].function->coordinate_count == 3)
            return true;
    return false;
}

static bool attribute_starts(const XmlElement *element, const char *name, const char *start) {
    const XmlAttribute *attribute = xml_attribute(element, name);
    return attribute && strncmp(attribute->value, start, strlen(start)) == 0;
}

bool flame_write_maps(Flame *flame, bool upright, Text *text) {
    int count = flame->xforms.count;
    MapWriter writer = {flame,
                        text,
                        count,
                        NEW(double, count *count),
                        NEW(bool, count),
                        NEW(int, count),
                        .spatial = upright,
                        .planar_keeps_z = attribute_starts(flame->element, "new_linear", "1") ||
                                          attribute_starts(flame->element, "preserve_z", "1") ||
                                          attribute_starts(flame->element, "version", "EMBER"),
                        .empty_sum_is_linear =
                            attribute_starts(flame->element, "version", "EMBER")};
    bool valid = true;
    for (int i = 0; i < count && valid; i++)
        valid = row_fill(&writer, i);
    if (valid) {
        classes_find(&writer);
        states_find(&writer);
        for (int i = 0; i < count; i++)
            writer.spatial |= writer.used[i] && xform_is_spatial(&flame->xforms.items[i]);
        for (int i = 0; i < flame->finals.count; i++)
            writer.spatial |= xform_is_spatial(&flame->finals.items[i]);
        turn_write(&writer);
        if (writer.initials.count > 1) {
            valid = sets_write(&writer);
        } else {
            maps_write(&writer);
            if (writer.state_count > 1)
                automaton_write(&writer);
        }
        finals_write(&writer, upright);
    }
    free(writer.rows);
    free(writer.used);
    free(writer.states);
    ARRAY_FREE(writer.initials);
    return valid;
}

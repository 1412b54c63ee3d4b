/* A model's maps as the xforms of a flame. */
#include "formats/flame/export_parts.h"
#include "formats/flame/flame.h"
#include "kinds/formula/kind.h"

#include <stdio.h>
#include <string.h>

static const double TOLERANCE = 1e-12, MAX_OPACITY = 10;

/* The parts of an xform, in the order in which they act. */
typedef enum { STAGE_COEFS, STAGE_PRE, STAGE_SUM, STAGE_POST, STAGE_LAST } XformStage;

typedef struct {
    char name[NAME_MAX_BYTES + 16]; /* for messages */
    Affine coefs, post;
    ARRAY(VariationTerm) terms;
    XformStage stage;
    bool summed;
} XformDraft;

typedef struct {
    const Scene *scene;
    const FormulaSystem *system; /* NULL for an affine model */
    Affine change, change_back;  /* of coordinates, from the model's maps to the flame's */
    Arena arena;
    Text *out;
    Error *error;
} XformWriter;

void attribute_write(Text *out, const char *name, const double *numbers, int count) {
    text_printf(out, " %s=\"", name);
    for (int i = 0; i < count; i++)
        text_printf(out, "%s%.15g", i ? " " : "", numbers[i] + 0.0);
    text_printf(out, "\"");
}

/* Shares come from iterations, so their last digits mean nothing. */
static double share_round(double share) {
    char digits[32];
    snprintf(digits, sizeof digits, "%.6g", share);
    return strtod(digits, NULL);
}

static bool plane_is_kept(const Affine *map) {
    return fabs(map->row[0].x - 1) + fabs(map->row[0].y) + fabs(map->row[1].x) +
               fabs(map->row[1].y - 1) + fabs(map->shift.x) + fabs(map->shift.y) <
           TOLERANCE;
}

/* A term that repeats an earlier one in all but its amount is added to that. */
static bool term_add(XformWriter *writer, XformDraft *draft, const VariationTerm *term,
                     LinkKind kind) {
    const Function *function = term->function;
    int amount = function->coordinate_count;
    if (!function->built_in)
        return error_set(writer->error,
                         "%s uses '%s', which the model defines; a flame can only name the "
                         "library's variations",
                         draft->name, term->name);
    if (kind == LINK_REPLACE && term->arguments[amount] == 0)
        return error_set(writer->error, "%s gives '%s' the amount 0, which a flame takes for none",
                         draft->name, term->name);
    for (int i = 0; i < draft->terms.count; i++) {
        VariationTerm *earlier = &draft->terms.items[i];
        if (strcmp(earlier->name, term->name) != 0)
            continue;
        bool adds = kind == LINK_SUM && !function->random &&
                    (!function->uses_amount || strcmp(term->name, "zscale") == 0);
        for (int p = amount + 1; p < function->parameter_count; p++)
            adds &= earlier->arguments[p] == term->arguments[p];
        if (!adds)
            return error_set(writer->error, "%s uses '%s' twice, and a flame can name it only once",
                             draft->name, term->name);
        double *arguments = arena_copy(&writer->arena, earlier->arguments,
                                       (size_t)function->parameter_count, sizeof(double));
        arguments[amount] += term->arguments[amount];
        earlier->arguments = arguments;
        return true;
    }
    ARRAY_PUSH(draft->terms, *term);
    return true;
}

static bool link_add(XformWriter *writer, XformDraft *draft, const ChainLink *link) {
    if (link->kind == LINK_FORMULA)
        return error_set(writer->error,
                         "%s is a formula, and a flame holds only affine maps and the library's "
                         "variations",
                         draft->name);
    if (link->kind == LINK_AFFINE) {
        Affine *map = draft->stage == STAGE_COEFS ? &draft->coefs : &draft->post;
        *map = affine_compose(&link->transform, map);
        draft->stage = draft->stage == STAGE_COEFS ? STAGE_COEFS : STAGE_LAST;
        return true;
    }
    const char *name = link->terms->name;
    XformStage stage = link->kind == LINK_SUM          ? STAGE_SUM
                       : strncmp(name, "pre_", 4) == 0 ? STAGE_PRE
                                                       : STAGE_POST;
    if (stage < draft->stage || (stage == STAGE_SUM && draft->summed))
        return error_set(writer->error,
                         "%s has '%s' out of a flame's order: an affine map, pre_ variations, one "
                         "sum, post_ variations, an affine map",
                         draft->name, name);
    draft->stage = stage;
    draft->summed |= stage == STAGE_SUM;
    for (int i = 0; i < link->term_count; i++)
        if (!term_add(writer, draft, &link->terms[i], link->kind))
            return false;
    return true;
}

static bool chain_add(XformWriter *writer, XformDraft *draft, const Chain *chain) {
    for (int i = 0; i < chain->count; i++)
        if (!link_add(writer, draft, &chain->links[i]))
            return false;
    return true;
}

static void coefs_list(const Affine *map, double coefs[6]) {
    for (int i = 0; i < 6; i++)
        coefs[i] = i < 4 ? map->row[i % 2].at[i / 2] : map->shift.at[i % 2];
}

/* Some of flam3's variations have no parameters of their own, and read the xform's coefs. */
static bool term_write(XformWriter *writer, const XformDraft *draft, const VariationTerm *term) {
    const Function *function = term->function;
    double coefs[6];
    coefs_list(&draft->coefs, coefs);
    attribute_write(writer->out, term->name, &term->arguments[function->coordinate_count], 1);
    for (int i = function->coordinate_count + 1; i < function->parameter_count; i++) {
        const char *parameter = function->parameter_names[i];
        int index = parameter_coefficient(parameter);
        if (index >= 0 && fabs(coefs[index] - term->arguments[i]) > TOLERANCE)
            return error_set(writer->error,
                             "%s gives '%s' %s = %g, but a flame takes that from the affine map "
                             "before it, where it is %g",
                             draft->name, term->name, parameter, term->arguments[i],
                             coefs[index] + 0.0);
        if (index >= 0)
            continue;
        char name[2 * NAME_MAX_BYTES + 16];
        snprintf(name, sizeof name, "%s_%s", term->name, parameter);
        attribute_write(writer->out, name, &term->arguments[i], 1);
    }
    return true;
}

/* Whether the map acts on x and y alone, and multiplies z by this factor. */
static bool map_is_planar(const Affine *map, double factor) {
    return fabs(map->row[0].z) + fabs(map->row[1].z) + fabs(map->row[2].x) + fabs(map->row[2].y) +
               fabs(map->row[2].z - factor) + fabs(map->shift.z) <
           TOLERANCE;
}

/* Appends the attributes of its shape, and closes the element. `outer` is applied after it. */
static bool draft_write(XformWriter *writer, XformDraft *draft, const Affine *outer) {
    Affine *last = draft->terms.count ? &draft->post : &draft->coefs;
    *last = affine_compose(outer, last);
    bool spatial = writer->scene->model->space == 3, flattens = spatial && map_is_planar(last, 0);
    if (spatial && !((flattens || map_is_planar(last, 1)) &&
                     (last == &draft->coefs || map_is_planar(&draft->coefs, 1))))
        return error_set(writer->error,
                         "%s has an affine map that involves z, and those of a flame are planar",
                         draft->name);
    double coefs[6];
    coefs_list(&draft->coefs, coefs);
    attribute_write(writer->out, "coefs", coefs, 6);
    text_printf(writer->out, "%s", draft->summed ? "" : " linear=\"1\"");
    for (int i = 0; i < draft->terms.count; i++)
        if (!term_write(writer, draft, &draft->terms.items[i]))
            return false;
    text_printf(writer->out, "%s", flattens ? " flatten=\"1\"" : "");
    coefs_list(&draft->post, coefs);
    if (!plane_is_kept(&draft->post))
        attribute_write(writer->out, "post", coefs, 6);
    text_printf(writer->out, "/>\n");
    return true;
}

/* Apophysis reads only `symmetry`, which flam3 also takes for whether the xform stays still. */
static void blend_write(Text *out, ColorBlend blend) {
    attribute_write(out, "color", &blend.position, 1);
    attribute_write(out, "symmetry", &(double){1 - 2 * blend.speed}, 1);
    attribute_write(out, "color_speed", &blend.speed, 1);
}

static bool xform_write(XformWriter *writer, const Xaos *xaos, int index) {
    const XaosTransform *transform = &xaos->transforms[index];
    const Map *map = &writer->scene->model->words->maps[transform->map];
    const Chain *chain = writer->system ? writer->system->chains[transform->map] : NULL;
    Text *out = writer->out;
    text_printf(out, "  <xform");
    attribute_write(out, "weight", &(double){share_round(transform->weight)}, 1);
    blend_write(out, writer->scene->look.blends[transform->map]);
    double opacity = (1 - map->transparency) * pow(transform->visibility, 1 / log2(10));
    attribute_write(out, "opacity", &(double){share_round(double_min(opacity, MAX_OPACITY))}, 1);
    double *row = xaos->rows + (size_t)index * (size_t)xaos->count;
    bool restricted = false;
    for (int j = 0; j < xaos->count; j++)
        restricted |= (row[j] = share_round(row[j])) != 1;
    if (restricted)
        attribute_write(out, "chaos", row, xaos->count);

    XformDraft draft = {.coefs = writer->change_back, .post = affine_identity()};
    snprintf(draft.name, sizeof draft.name, "map '%s'", map->name);
    ChainLink link = {LINK_AFFINE, map->transform};
    bool written = chain_add(writer, &draft, chain ? chain : &(Chain){&link, 1}) &&
                   draft_write(writer, &draft, &writer->change);
    ARRAY_FREE(draft.terms);
    return written;
}

/* Joins the first `count` final maps into one, which `outer` follows. */
static bool final_write(XformWriter *writer, int count, ColorBlend color, const Affine *outer) {
    XformDraft draft = {"the final map", writer->change_back, affine_identity()};
    if (count > 1)
        snprintf(draft.name, sizeof draft.name, "the chain of the final maps");
    bool written = true;
    text_printf(writer->out, "  <finalxform");
    blend_write(writer->out, color);
    for (int i = 0; i < count && written; i++) {
        const FinalMap *final = &writer->system->finals[i];
        if (final->has_chance)
            attribute_write(writer->out, "opacity", &final->chance, 1);
        written = final->has_chance && count > 1
                      ? error_set(writer->error, "a flame has one final map, so one with a chance "
                                                 "cannot stand beside another")
                      : chain_add(writer, &draft, &final->chain);
    }
    written = written && draft_write(writer, &draft, outer);
    ARRAY_FREE(draft.terms);
    return written;
}

/* The view's map goes into the final xform. If all maps are affine, or that xform is not always
 * applied, the maps are conjugated by it instead. */
static bool elements_write(XformWriter *writer, const FlameView *view) {
    const FormulaSystem *system = writer->system;
    Error *error = writer->error;
    Xaos xaos;
    if (!xaos_make(&xaos, writer->scene, &writer->arena, error))
        return false;
    Affine outer = view->outer;
    int finals = view->finals;
    if (!system || (finals == 1 && system->finals->has_chance)) {
        if (!affine_invert(&outer, 3, &writer->change_back))
            return error_set(error, "the camera or a final map flattens the picture to a line");
        writer->change = outer;
    }
    for (int i = 0; i < xaos.count; i++)
        if (!xform_write(writer, &xaos, i))
            return false;
    ColorBlend color =
        system ? formula_system_final_color(system) : writer->scene->model->words->final_blend;
    Affine rest = affine_compose(&outer, &writer->change_back);
    return (!finals && color.speed == 0 && plane_is_kept(&rest)) ||
           final_write(writer, finals, color, &outer);
}

bool xforms_export(const Scene *scene, const FlameView *view, Text *out, Error *error) {
    XformWriter writer = {scene,
                          model_formulas(scene->model),
                          affine_identity(),
                          affine_identity(),
                          .out = out,
                          .error = error};
    bool written = elements_write(&writer, view);
    arena_free(&writer.arena);
    return written;
}

#include "formats/convert/quotient.h"

#include "base/table.h"

/* Fractions of the radius of the shape that owns a term. NEGLIGIBLE is multiplied by the tolerance.
 */
static const double NEGLIGIBLE = 100, COVERED = 1e-5, FULL_SIZE = 0.9995;

/* The shape that a state was made from, and the similarity from it to the state. */
typedef struct {
    const CompoundShape *shape;
    Affine frame;
    double scale;
} StateSource;

typedef struct {
    Quotient *quotient;
    QuotientRequest request;
    Affine heading;
    ARRAY(StateSource) sources; /* one for each state */
    Table known;                /* from a shape's index to 1 + its place in `copies` */
    ShapeTerms copies;          /* a shape as a copy of a state */
    int term_total;
} QuotientBuilder;

/* The unit of length is the turtle's move, unless it comes back to about where it began. */
static double shape_unit(const CompoundShape *shape) {
    return shape->move > shape->radius / 16 && shape->move < shape->radius * 16 ? shape->move
                                                                                : shape->radius;
}

/* `turn` has the given ratio, and no shift. */
static void builder_add_state(QuotientBuilder *builder, const CompoundShape *shape,
                              const Affine *turn, double ratio) {
    double scale = 1 / shape_unit(shape);
    Affine scaling = affine_scaling(vec_scale(vec(1, 1, 1), scale / ratio));
    CompoundShape *state = ARENA_NEW(&builder->quotient->arena, CompoundShape, 1);
    *state = (CompoundShape){
        .index = builder->sources.count, .symbol = shape->symbol, .radius = shape->radius * scale};
    ARRAY_PUSH(builder->quotient->states, state);
    ARRAY_PUSH(builder->sources, (StateSource){shape, affine_compose(&scaling, turn), scale});
}

/* The inverse of a similarity of ratio r is its transpose over r^2. */
static ShapeTerm builder_copy_source(const QuotientBuilder *builder, int state) {
    const StateSource *source = &builder->sources.items[state];
    ShapeTerm copy = {.shape = builder->quotient->states.items[state], .scale = 1 / source->scale};
    for (int i = 0; i < 3; i++)
        for (int k = 0; k < 3; k++)
            copy.place.row[i].at[k] = source->frame.row[k].at[i] * copy.scale * copy.scale;
    return copy;
}

static bool builder_matches(const QuotientBuilder *builder, int state, const CompoundShape *shape,
                            Affine *place) {
    const CompoundShape *source = builder->sources.items[state].shape;
    return (!builder->request.finished || source->height == shape->height) &&
           shape_match(source, shape, builder->request.space, builder->request.tolerance, place);
}

static ShapeTerm builder_find(QuotientBuilder *builder, const CompoundShape *shape) {
    int *known = table_at(&builder->known, hash_mix((uint64_t)shape->index + 1));
    if (*known)
        return builder->copies.items[*known - 1];
    Affine place;
    int state = 0;
    while (state < builder->sources.count && !builder_matches(builder, state, shape, &place))
        state++;
    if (state == builder->sources.count) {
        builder_add_state(builder, shape, &builder->heading, 1);
        place = affine_identity();
    }
    double ratio = shape->radius / builder->sources.items[state].shape->radius;
    ShapeTerm copy = term_transformed(builder_copy_source(builder, state), &place, ratio);
    ARRAY_PUSH(builder->copies, copy);
    *known = builder->copies.count;
    return copy;
}

static bool builder_neglects(const QuotientBuilder *builder, const CompoundShape *owner,
                             const ShapeTerm *term) {
    return term_radius(term) <= NEGLIGIBLE * builder->request.tolerance * owner->radius;
}

static bool terms_cover(const ShapeTerms *terms, Vec3 point, double reach) {
    CompoundShape all = {.terms = terms->items, .term_count = terms->count, .radius = INFINITY};
    return term_proximity(term_of_shape(&all), point, reach) == PROXIMITY_NEAR;
}

static void builder_fill(QuotientBuilder *builder, int index) {
    StateSource source = builder->sources.items[index];
    const CompoundShape *shape = source.shape;
    const ShapeTerm *end = shape->terms + shape->term_count;
    ShapeTerms kept = {0};
    for (const ShapeTerm *term = shape->terms; term < end; term++)
        if (!builder_neglects(builder, shape, term))
            ARRAY_PUSH(kept, *term);
    for (const ShapeTerm *term = shape->terms; term < end; term++)
        if (builder_neglects(builder, shape, term) &&
            !terms_cover(&kept, term_origin(term),
                         double_max(COVERED, NEGLIGIBLE * builder->request.tolerance) *
                             shape->radius))
            ARRAY_PUSH(kept, (ShapeTerm){.corners = {term_origin(term)}, .corner_count = 1});
    ShapeTerm *terms = ARENA_NEW(&builder->quotient->arena, ShapeTerm, kept.count);
    for (int i = 0; i < kept.count; i++) {
        ShapeTerm term = kept.items[i];
        if (term.shape)
            term = term_transformed(builder_find(builder, term.shape), &term.place, term.scale);
        terms[i] = term_transformed(term, &source.frame, source.scale);
    }
    builder->quotient->states.items[index]->terms = terms;
    builder->quotient->states.items[index]->term_count = kept.count;
    ARRAY_FREE(kept);
}

/* No term has a larger radius than its owner, so a cycle contracts unless all of its terms
 * are of full size. States that lead to no such cycle are peeled off until none is left. */
static bool quotient_contracts(const Quotient *quotient) {
    bool *contracts = NEW(bool, quotient->states.count);
    int left = quotient->states.count;
    for (int before = left + 1; left && left < before;) {
        before = left;
        for (int i = quotient->states.count - 1; i >= 0; i--) {
            const CompoundShape *state = quotient->states.items[i];
            bool waits = false;
            for (const ShapeTerm *p = state->terms; p < state->terms + state->term_count; p++)
                waits |= p->shape && !contracts[p->shape->index] &&
                         term_radius(p) > FULL_SIZE * state->radius;
            left -= !contracts[i] && !waits;
            contracts[i] |= !waits;
        }
    }
    free(contracts);
    return left == 0;
}

QuotientOutcome quotient_build(Quotient *quotient, const CompoundShape *drawing,
                               QuotientRequest request) {
    *quotient = (Quotient){0};
    QuotientBuilder builder = {.quotient = quotient,
                               .request = request,
                               .heading = affine_rotation(vec(0, 0, 1), request.heading)};
    ShapeTerm root = term_of_shape(drawing);
    const ShapeTerm *first = drawing->terms;
    if (drawing->term_count == 1 && first->shape && vec_length(first->place.shift) == 0)
        root = *first;
    builder_add_state(&builder, root.shape, &root.place, root.scale);
    quotient->scale = builder.sources.items[0].scale / root.scale;
    bool fits = true;
    for (int i = 0; fits && i < builder.sources.count; i++) {
        builder.term_total += builder.sources.items[i].shape->term_count;
        fits = builder.sources.count <= QUOTIENT_MAX_STATES &&
               builder.term_total <= QUOTIENT_MAX_TERMS;
        if (fits)
            builder_fill(&builder, i);
    }
    ARRAY_FREE(builder.sources);
    ARRAY_FREE(builder.copies);
    table_free(&builder.known);
    if (!fits)
        return QUOTIENT_TOO_LARGE;
    return quotient_contracts(quotient) ? QUOTIENT_DONE : QUOTIENT_NOT_CONTRACTING;
}

void quotient_free(Quotient *quotient) {
    arena_free(&quotient->arena);
    ARRAY_FREE(quotient->states);
}

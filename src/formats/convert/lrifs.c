#include "formats/convert/lrifs.h"

#include "formats/convert/quotient.h"
#include "formats/convert/shape_cache.h"
#include "formats/formats.h"
#include "formats/model_write.h"
#include "kinds/affine/model.h"
#include "kinds/lsystem/model.h"

enum { MAX_PERIOD = 72, CHECK_POINTS = 200, MAX_ATTEMPTS = 8 };

/* Every depth is tried at a tolerance before the next, looser one is. */
static const int DEPTHS[] = {12, 24, 48, 72, 96, 144, 192, 288, 384, 576, 768};
static const double TOLERANCES[] = {1e-12, 1e-9, 1e-7, 1e-5};
/* Tolerances as fractions of the size: between the centroids of distant steps, and between the
 * sets. */
static const double DRIFT = 1e-3, CHECK_REACH = 0.004;

typedef struct {
    const Lsystem *system;
    ShapeCache cache;
    const CompoundShape *drawings[SHAPE_CACHE_MAX_STEPS + 1];
    int failed; /* the first step known to be past a limit */
    int attempts;
    const char *failure; /* of the last quotient, if it could not be built */
} LimitSearch;

static const CompoundShape *search_drawing(LimitSearch *search, int steps) {
    if (steps > SHAPE_CACHE_MAX_STEPS)
        return NULL;
    if (!search->drawings[steps] && steps < search->failed) {
        search->drawings[steps] = shape_cache_drawing(&search->cache, steps);
        search->failed = search->drawings[steps] ? search->failed : steps;
    }
    return search->drawings[steps];
}

/* The first step from this one that draws something, for some systems do so only now and then. */
static int search_visible_step(LimitSearch *search, int steps) {
    for (int later = steps; later < steps + DEPTHS[0]; later++) {
        const CompoundShape *drawing = search_drawing(search, later);
        if (drawing && drawing->radius > 0)
            return later;
    }
    return steps;
}

/* Periods are counted backwards, through steps that are no more costly than this one. */
static bool search_period(LimitSearch *search, const CompoundShape *drawing, double tolerance,
                          LrifsLimit *limit) {
    int tables = search->system->table_count;
    for (int period = tables; period <= int_min(MAX_PERIOD, limit->steps / 2); period += tables) {
        const CompoundShape *earlier = search_drawing(search, limit->steps - period);
        if (earlier &&
            shape_match(earlier, drawing, search->system->space, tolerance, &limit->expansion)) {
            limit->period = period;
            return true;
        }
    }
    return false;
}

static bool limit_is_bounded(const LrifsLimit *limit) {
    return fabs(affine_ratio(&limit->expansion) - 1) < DRIFT;
}

/* A drawing many periods away, carried onto this one; it has no shape if the two differ. It is a
 * later one if that can be had, and a very late one if the system may only be waiting. */
static ShapeTerm search_witness(LimitSearch *search, const CompoundShape *drawing,
                                const LrifsLimit *limit) {
    int gap = limit_is_bounded(limit) ? SHAPE_CACHE_MAX_STEPS - limit->steps : limit->steps / 3;
    gap = int_max(gap / limit->period, 1) * limit->period;
    const CompoundShape *other = search_drawing(search, limit->steps + gap);
    int back = int_ceil_divide(limit->steps / 3, limit->period) * limit->period;
    other = other ? other : search_drawing(search, limit->steps - back);
    ShapeTerm witness = {0};
    if (other && shape_match(other, drawing, search->system->space, DRIFT, &witness.place)) {
        witness.shape = other;
        witness.scale = drawing->radius / other->radius;
    }
    return witness;
}

/* Whether samples of each set lie near the other. Where copies overlap heavily a search may end
 * undecided, but most must not. */
static bool terms_agree(const ShapeTerm sets[2]) {
    Random random = {1};
    Vec3 points[2][CHECK_POINTS];
    double radius = term_radius(&sets[0]), size = radius / 1000;
    for (int i = 0; i < CHECK_POINTS; i++) {
        for (int side = 0; side < 2; side++)
            points[side][i] = term_sample(sets[side], radius * 1e-7, &random);
        for (int k = 0; k < i; k++)
            size = double_max(size, vec_distance(points[0][i], points[0][k]));
    }
    int undecided = 0;
    for (int i = 0; i < 2 * CHECK_POINTS; i++) {
        Proximity proximity =
            term_proximity(sets[1 - i % 2], points[i % 2][i / 2], CHECK_REACH * size);
        undecided += proximity == PROXIMITY_UNKNOWN;
        if (proximity == PROXIMITY_FAR || undecided > CHECK_POINTS / 2)
            return false;
    }
    return true;
}

/* On failure there is nothing to free. */
static bool search_try(LimitSearch *search, double tolerance, LrifsLimit *limit,
                       Quotient *quotient) {
    const CompoundShape *drawing = search_drawing(search, limit->steps);
    if (!drawing || !search_period(search, drawing, tolerance / 4, limit))
        return false;
    /* One that has stopped spreading may still be filling in, too deep for the centroids to tell.
     */
    int deepest = DEPTHS[COUNT_OF(DEPTHS) - 1];
    if (limit_is_bounded(limit) && limit->steps < deepest && search_drawing(search, deepest))
        return false;
    ShapeTerm witness = search_witness(search, drawing, limit);
    if (!witness.shape)
        return false;
    const Lsystem *system = search->system;
    search->attempts++;
    QuotientRequest request = {.space = system->space,
                               .heading = system->vectors ? 0 : system->heading,
                               .tolerance = tolerance,
                               .finished = witness.shape->height == drawing->height};
    QuotientOutcome outcome = quotient_build(quotient, drawing, request);
    if (outcome == QUOTIENT_DONE) {
        limit->scale = quotient->scale;
        Affine scaling = affine_scaling(vec_scale(vec(1, 1, 1), quotient->scale));
        ShapeTerm sets[] = {term_transformed(witness, &scaling, quotient->scale),
                            term_of_shape(quotient->states.items[0])};
        if (terms_agree(sets))
            return true;
        search->failure = NULL;
    } else if (outcome == QUOTIENT_NOT_CONTRACTING) {
        search->failure = "a part of the drawing holds a copy of itself that does not shrink";
    } else {
        search->failure =
            "its limit is past the limit of 1024 unlike parts, with 16384 terms in all";
    }
    quotient_free(quotient);
    return false;
}

/* From step n to 2n the size is multiplied by 2^d if it grows as n^d. If it grows exponentially,
 * that factor is the square of the one from n/2 to n. */
static bool search_explain(LimitSearch *search, Error *error) {
    if (search->failure)
        return error_set(error, "%s", search->failure);
    int steps = 0;
    for (int i = 0; i < COUNT_OF(DEPTHS); i++)
        steps = search_drawing(search, DEPTHS[i]) ? DEPTHS[i] : steps;
    const CompoundShape *last = search_drawing(search, steps),
                        *half = search_drawing(search, steps / 2),
                        *quarter = search_drawing(search, steps / 4);
    if (steps < DEPTHS[2] || !last || !half || !quarter)
        return error_set(error, "it cannot be followed until it settles: %s", search->cache.fault);
    if (last->radius == 0)
        return error_set(error, "it draws nothing of any size at step %d", steps);
    double late = log2(last->radius / half->radius), early = log2(half->radius / quarter->radius);
    if (fabs(late) < 0.25)
        return error_set(error, "the drawing stays bounded, but is still changing at step %d",
                         steps);
    if (late > 0 && late < 1.5 * early)
        return error_set(error,
                         "the drawing grows only polynomially (as n^%.0f), so no part of it is a "
                         "smaller copy of another",
                         double_max(late, 1));
    if (search->attempts)
        return error_set(error, "the drawing seems to repeat as it grows, but the maps that repeat "
                                "it draw another set than later steps do");
    return error_set(error,
                     "the turtle's moves do not converge: scaled to one size, the drawing at step "
                     "%d repeats none of the %d before it",
                     steps, int_min(MAX_PERIOD, steps / 2));
}

static bool search_run(LimitSearch *search, LrifsLimit *limit, Quotient *quotient, Error *error) {
    for (int i = 0; i < COUNT_OF(TOLERANCES); i++) {
        for (int k = 0; k < COUNT_OF(DEPTHS) && search->attempts < MAX_ATTEMPTS * (i + 1) / 2;
             k++) {
            *limit = (LrifsLimit){.steps = search_visible_step(search, DEPTHS[k])};
            if (search_try(search, TOLERANCES[i], limit, quotient))
                return true;
        }
    }
    return search_explain(search, error);
}

static const char *lsystem_obstacle(const Lsystem *system, const Turtle *turtle) {
    if (system->stochastic || system->interpretation_is_random || system->axiom_count > 1 ||
        system->step_jitter != 0 || system->angle_jitter != 0)
        return "the system is stochastic, so each seed has its own picture";
    if (system->contextual)
        return "the system is context-sensitive, so equal symbols need not grow into equal shapes";
    if (turtle_has_action(turtle, ACTION_LEVEL))
        return "'$' makes a branch's shape depend on the way that it points";
    if (lsystem_has_tropism(system))
        return "a tropism makes a branch's shape depend on the way that it points";
    if (turtle_has_action(turtle, ACTION_CUT))
        return "'%' makes what a symbol draws depend on the symbols before it";
    if (!turtle_is_rigid(turtle))
        return "it mixes fixed vectors with steps that turn, so a turned branch changes its shape";
    return NULL;
}

static void header_write(const Model *model, const LrifsLimit *limit, Text *text) {
    text_printf(text, "# The limit of an L-system, ");
    if (limit->period == 1)
        text_printf(text, "up to a similarity.\n");
    else
        text_printf(text, "up to a similarity, along the steps %d n + %d.\n", limit->period,
                    limit->steps % limit->period);
    text_printf(text, "# It is the drawing at step %d, times %.12g.\ntitle ", limit->steps,
                limit->scale);
    string_write(text, model->title);
    text_printf(text, "\n");
}

/* The language has limits of its own. */
static bool text_compiles(const Text *text, Error *error) {
    Model model;
    Error inner = {0};
    if (!model_parse(&model, "the LRIFS", text->bytes, text->length, &(ModelRequest){.quiet = true},
                     &inner))
        return error_set(error, "its limit cannot be written as a model: %s", inner.message);
    model_free(&model);
    return true;
}

bool lrifs_from_lsystem(const Model *model, Text *out, LrifsLimit *limit, Error *error) {
    LimitSearch *search = NEW(LimitSearch, 1);
    search->system = model_lsystem(model);
    search->failed = SHAPE_CACHE_MAX_STEPS + 1;
    shape_cache_open(&search->cache, search->system);
    const char *obstacle = lsystem_obstacle(search->system, &search->cache.turtle);
    Quotient quotient = {0};
    bool found =
        obstacle ? error_set(error, "%s", obstacle) : search_run(search, limit, &quotient, error);
    shape_cache_close(&search->cache);
    free(search);
    Text text = {0};
    if (found) {
        header_write(model, limit, &text);
        quotient_write(&quotient, model_lsystem(model), &text);
        found = text_compiles(&text, error);
    }
    if (found)
        text_add(out, text.bytes, text.length);
    else
        error_prefix(error, "no LRIFS");
    quotient_free(&quotient);
    text_free(&text);
    return found;
}

bool convert_to_lrifs(const Model *model, Text *out, Error *error) {
    LrifsLimit limit;
    if (model_lsystem(model))
        return lrifs_from_lsystem(model, out, &limit, error);
    if (!model_graph(model))
        return error_set(error, "no LRIFS: the model's maps are not affine");
    model_write(model, &(ModelEdits){0}, out);
    return true;
}

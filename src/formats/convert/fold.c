#include "formats/convert/fold.h"

#include "base/table.h"

/* Shares of the owner's radius; the first is in tolerances. */
static const double NEGLIGIBLE = 100, COVERED = 1e-5, FULL_SIZE = 0.9995;

/* The shape that a state was made from, and the similarity from it to the state. */
typedef struct {
    const Figure *shape;
    Affine frame;
    double scale;
} Origin;

typedef struct {
    Fold *fold;
    FoldRequest request;
    Affine heading;
    ARRAY(Origin) sources; /* one a state */
    Table known;           /* from a shape's index to 1 + its place in `copies` */
    Portions copies;       /* a shape as a copy of a state */
    int portion_total;
} Folder;

/* The unit of length is the turtle's move, unless it comes back to about where it began. */
static double shape_unit(const Figure *shape) {
    return shape->move > shape->radius / 16 && shape->move < shape->radius * 16 ? shape->move
                                                                                : shape->radius;
}

/* `turn` has the given ratio, and no shift. */
static void folder_add_state(Folder *folder, const Figure *shape, const Affine *turn,
                             double ratio) {
    double scale = 1 / shape_unit(shape);
    Affine scaling = affine_scaling(vec_scale(vec(1, 1, 1), scale / ratio));
    Figure *state = ARENA_NEW(&folder->fold->arena, Figure, 1);
    *state = (Figure){
        .index = folder->sources.count, .symbol = shape->symbol, .radius = shape->radius * scale};
    ARRAY_PUSH(folder->fold->states, state);
    ARRAY_PUSH(folder->sources, (Origin){shape, affine_compose(&scaling, turn), scale});
}

/* The inverse of a similarity of ratio r is its transpose over r^2. */
static Portion folder_copy_source(const Folder *folder, int state) {
    const Origin *source = &folder->sources.items[state];
    Portion copy = {.shape = folder->fold->states.items[state], .scale = 1 / source->scale};
    for (int i = 0; i < 3; i++)
        for (int k = 0; k < 3; k++)
            copy.place.row[i].at[k] = source->frame.row[k].at[i] * copy.scale * copy.scale;
    return copy;
}

static bool folder_matches(const Folder *folder, int state, const Figure *shape, Affine *place) {
    const Figure *source = folder->sources.items[state].shape;
    return (!folder->request.finished || source->height == shape->height) &&
           shape_match(source, shape, folder->request.space, folder->request.tolerance, place);
}

static Portion folder_find(Folder *folder, const Figure *shape) {
    int *known = table_at(&folder->known, hash_mix((uint64_t)shape->index + 1));
    if (*known)
        return folder->copies.items[*known - 1];
    Affine place;
    int state = 0;
    while (state < folder->sources.count && !folder_matches(folder, state, shape, &place))
        state++;
    if (state == folder->sources.count) {
        folder_add_state(folder, shape, &folder->heading, 1);
        place = affine_identity();
    }
    double ratio = shape->radius / folder->sources.items[state].shape->radius;
    Portion copy = portion_moved(folder_copy_source(folder, state), &place, ratio);
    ARRAY_PUSH(folder->copies, copy);
    *known = folder->copies.count;
    return copy;
}

static bool folder_neglects(const Folder *folder, const Figure *owner, const Portion *portion) {
    return portion_radius(portion) <= NEGLIGIBLE * folder->request.tolerance * owner->radius;
}

static bool portions_cover(const Portions *portions, Vec3 point, double reach) {
    Figure all = {
        .portions = portions->items, .portion_count = portions->count, .radius = INFINITY};
    return portion_nearness(portion_of_shape(&all), point, reach) == NEARNESS_NEAR;
}

static void folder_fill(Folder *folder, int index) {
    Origin source = folder->sources.items[index];
    const Figure *shape = source.shape;
    const Portion *end = shape->portions + shape->portion_count;
    Portions kept = {0};
    for (const Portion *portion = shape->portions; portion < end; portion++)
        if (!folder_neglects(folder, shape, portion))
            ARRAY_PUSH(kept, *portion);
    for (const Portion *portion = shape->portions; portion < end; portion++)
        if (folder_neglects(folder, shape, portion) &&
            !portions_cover(&kept, portion_origin(portion),
                            double_max(COVERED, NEGLIGIBLE * folder->request.tolerance) *
                                shape->radius))
            ARRAY_PUSH(kept, (Portion){.corners = {portion_origin(portion)}, .corner_count = 1});
    Portion *portions = ARENA_NEW(&folder->fold->arena, Portion, kept.count);
    for (int i = 0; i < kept.count; i++) {
        Portion portion = kept.items[i];
        if (portion.shape)
            portion =
                portion_moved(folder_find(folder, portion.shape), &portion.place, portion.scale);
        portions[i] = portion_moved(portion, &source.frame, source.scale);
    }
    folder->fold->states.items[index]->portions = portions;
    folder->fold->states.items[index]->portion_count = kept.count;
    ARRAY_FREE(kept);
}

/* No portion has a larger radius than its owner, so a cycle contracts unless all of its portions
 * are of full size. States that lead to no such cycle are peeled off until none is left. */
static bool fold_contracts(const Fold *fold) {
    bool *sound = NEW(bool, fold->states.count);
    int left = fold->states.count;
    for (int before = left + 1; left && left < before;) {
        before = left;
        for (int i = fold->states.count - 1; i >= 0; i--) {
            const Figure *state = fold->states.items[i];
            bool waits = false;
            for (const Portion *p = state->portions; p < state->portions + state->portion_count;
                 p++)
                waits |= p->shape && !sound[p->shape->index] &&
                         portion_radius(p) > FULL_SIZE * state->radius;
            left -= !sound[i] && !waits;
            sound[i] |= !waits;
        }
    }
    free(sound);
    return left == 0;
}

FoldOutcome fold_build(Fold *fold, const Figure *drawing, FoldRequest request) {
    *fold = (Fold){0};
    Folder folder = {.fold = fold,
                     .request = request,
                     .heading = affine_rotation(vec(0, 0, 1), request.heading)};
    Portion root = portion_of_shape(drawing);
    const Portion *first = drawing->portions;
    if (drawing->portion_count == 1 && first->shape && vec_length(first->place.shift) == 0)
        root = *first;
    folder_add_state(&folder, root.shape, &root.place, root.scale);
    fold->scale = folder.sources.items[0].scale / root.scale;
    bool fits = true;
    for (int i = 0; fits && i < folder.sources.count; i++) {
        folder.portion_total += folder.sources.items[i].shape->portion_count;
        fits = folder.sources.count <= FOLD_MAX_STATES && folder.portion_total <= FOLD_MAX_PORTIONS;
        if (fits)
            folder_fill(&folder, i);
    }
    ARRAY_FREE(folder.sources);
    ARRAY_FREE(folder.copies);
    table_free(&folder.known);
    if (!fits)
        return FOLD_TOO_LARGE;
    return fold_contracts(fold) ? FOLD_DONE : FOLD_STAGNANT;
}

void fold_free(Fold *fold) {
    arena_free(&fold->arena);
    ARRAY_FREE(fold->states);
}

#include "lsystem/frustum.h"
#include "lsystem/parts/parts.h"

enum { STAMP_PIXELS = 48, STAMP_MOST_STROKES = 8192, VISITS_PER_STOP = 4096 };

typedef struct {
    const Frustum *sight;
    const Sink *sink;
    double total;   /* the marks that make a progress of 1 */
    double stretch; /* of the sight's frame */
    bool dots;
    Table stamps; /* by part and pixel level: 1 + the stamp's id, or -1 if it is too rich */
    int stamp_count;
    Memo costs;
    unsigned visits;
    bool stopped;
} Walk;

/* One copy of a part. */
typedef struct {
    Affine place; /* into camera space */
    double scale; /* at least the stretch of that */
    double before, load;
    bool spine;
} Copy;

typedef ARRAY(Stroke) Strokes;

static void part_visit(Walk *walk, const Part *part, const Copy *copy);

/* Completes a stroke that has its ends, style and marks, from its place in the word. */
static void walk_emit(const Walk *walk, Stroke stroke, const Copy *copy) {
    stroke.width *= walk->stretch;
    stroke.progress[0] = copy->before / walk->total;
    stroke.progress[1] = double_min((copy->before + stroke.marks) / walk->total, 1);
    stroke.load[0] = copy->load + stroke.marks;
    stroke.load[1] = copy->load;
    stroke.spine = copy->spine;
    stroke.dot = walk->dots;
    if (frustum_shows_stroke(walk->sight, &stroke))
        walk->sink->stroke(walk->sink->context, &stroke);
}

static void part_merge(const Walk *walk, const Part *part, Copy copy) {
    bool closed = vec_distance(part->first, part->last) < 1e-6 * part->radius;
    Stroke stroke = {
        .from = affine_apply(&copy.place, walk->dots ? part->last : part->first),
        .to = affine_apply(&copy.place, closed && !walk->dots ? part->center : part->last),
        .width = part->survey.widest,
        .marks = part->survey.marks,
        .color = part->color};
    copy.spine &= part->has_spine;
    copy.load = part->has_spine ? copy.load : 0;
    walk_emit(walk, stroke, &copy);
}

static void stamp_collect(void *strokes, const Stroke *stroke) {
    ARRAY_PUSH(*(Strokes *)strokes, *stroke);
}

/* Returns the stamp's id, or a negative number if it would have too many strokes. */
static int stamp_find(Walk *walk, const Part *part, double pixel) {
    int level = pixel_level(pixel);
    int *slot =
        table_at(&walk->stamps, hash_combine(hash_mix((uint64_t)part->index), (uint64_t)level));
    if (*slot)
        return *slot - 1;
    Frustum sight = frustum_of_all();
    sight.pixel = exp2(level / 2.0);
    if (part_cost(part, sight.pixel, &walk->costs) > STAMP_MOST_STROKES)
        return *slot = -1;
    Strokes strokes = {0};
    Walk inner = {&sight, &(Sink){&strokes, stamp_collect}, part->survey.marks, 1, walk->dots};
    part_visit(&inner, part, &(Copy){.place = sight.frame, .scale = 1, .spine = true});
    Stamp stamp = {walk->stamp_count++, strokes.items, strokes.count, part->center, part->radius};
    walk->sink->stamp(walk->sink->context, &stamp);
    ARRAY_FREE(strokes);
    *slot = stamp.id + 1;
    return stamp.id;
}

static bool part_stamp(Walk *walk, const Part *part, const Copy *copy, double pixel) {
    if (!walk->sink->instance || part->copies < 2 || part->survey.polygons > 0 ||
        !(2 * part->radius < STAMP_PIXELS * pixel))
        return false;
    Instance instance = {
        .stamp = stamp_find(walk, part, pixel),
        .place = copy->place,
        .width = walk->stretch,
        .progress = {copy->before / walk->total,
                     double_min((copy->before + part->survey.marks) / walk->total, 1)},
        .load = copy->load};
    if (instance.stamp >= 0)
        walk->sink->instance(walk->sink->context, &instance);
    return instance.stamp >= 0;
}

static void member_visit(Walk *walk, const Member *member, const Copy *owner) {
    Copy copy = {.before = owner->before + member->before,
                 .load = member->load + (member->spine ? owner->load : 0),
                 .spine = member->spine && owner->spine};
    Vec3 points[3] = {0};
    for (int i = 0; i < member_point_count(member); i++)
        points[i] = affine_apply(&owner->place, member->points[i]);
    if (member->kind == MEMBER_PART) {
        copy.place = affine_compose(&owner->place, &member->place);
        copy.scale = owner->scale * member->scale;
        part_visit(walk, member->part, &copy);
    } else if (member->kind == MEMBER_STROKE) {
        walk_emit(walk,
                  (Stroke){points[0], points[1], member->width, .marks = 1, .color = member->color},
                  &copy);
    } else if (walk->sink->facet) {
        Facet facet = {{points[0], points[1], points[2]}, copy.before / walk->total, member->color};
        walk->sink->facet(walk->sink->context, &facet);
    }
}

static void part_visit(Walk *walk, const Part *part, const Copy *copy) {
    const Sink *sink = walk->sink;
    if (walk->visits++ % VISITS_PER_STOP == 0 && sink->stop && sink->stop(sink->context))
        walk->stopped = true;
    Vec3 center = affine_apply(&copy->place, part->center);
    double radius = part->radius * copy->scale;
    if (!frustum_shows(walk->sight, center, radius + part->survey.widest * walk->stretch / 2))
        return;
    double pixel = frustum_pixel(walk->sight, center, radius);
    if (2 * radius < pixel)
        part_merge(walk, part, *copy);
    else if (!part_stamp(walk, part, copy, pixel / copy->scale))
        for (int i = 0; i < part->member_count && !walk->stopped; i++)
            member_visit(walk, &part->members[i], copy);
}

bool parts_walk(const Parts *parts, const Frustum *sight, const Sink *sink) {
    const Part *root = parts_root(parts);
    Walk walk = {sight, sink, root->survey.marks, affine_ratio(&sight->frame), parts->dots};
    if (root->member_count)
        part_visit(&walk, root,
                   &(Copy){.place = sight->frame, .scale = walk.stretch, .spine = true});
    table_free(&walk.stamps);
    memo_free(&walk.costs);
    return !walk.stopped;
}

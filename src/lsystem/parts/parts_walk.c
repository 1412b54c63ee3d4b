#include "lsystem/frustum.h"
#include "lsystem/parts/parts.h"

enum { PROTOTYPE_PIXELS = 48, PROTOTYPE_MAX_STROKES = 8192, VISITS_PER_POLL = 4096 };

typedef struct {
    const Frustum *frustum;
    const Sink *sink;
    double total;   /* the marks that make a progress of 1 */
    double stretch; /* the largest scaling of the frustum's frame */
    bool dots;
    Table prototypes; /* by part and pixel level: 1 + the id, or -1 if it has too many strokes */
    int prototype_count;
    DoubleCache costs;
    unsigned visits;
    bool stopped;
} PartTraversal;

/* One copy of a part. */
typedef struct {
    Affine place; /* into camera space */
    double scale; /* an upper bound on the scaling of that map */
    double before, load;
    bool on_main_axis;
} PartCopy;

typedef ARRAY(Stroke) StrokeList;

static void part_visit(PartTraversal *traversal, const WordPart *part, const PartCopy *copy);

/* Fills in a stroke's progress and load from its position in the word, and emits it if it is
 * visible. */
static void stroke_emit(const PartTraversal *traversal, Stroke stroke, const PartCopy *copy) {
    stroke.width *= traversal->stretch;
    stroke.progress[0] = copy->before / traversal->total;
    stroke.progress[1] = double_min((copy->before + stroke.marks) / traversal->total, 1);
    stroke.load[0] = copy->load + stroke.marks;
    stroke.load[1] = copy->load;
    stroke.on_main_axis = copy->on_main_axis;
    stroke.dot = traversal->dots;
    if (frustum_overlaps_stroke(traversal->frustum, &stroke))
        traversal->sink->stroke(traversal->sink->context, &stroke);
}

static void part_merge(const PartTraversal *traversal, const WordPart *part, PartCopy copy) {
    bool closed = vec_distance(part->first, part->last) < 1e-6 * part->radius;
    Stroke stroke = {
        .from = affine_apply(&copy.place, traversal->dots ? part->last : part->first),
        .to = affine_apply(&copy.place, closed && !traversal->dots ? part->center : part->last),
        .width = part->stats.widest,
        .marks = part->stats.marks,
        .color = part->color};
    copy.on_main_axis &= part->has_main_axis;
    copy.load = part->has_main_axis ? copy.load : 0;
    stroke_emit(traversal, stroke, &copy);
}

static void prototype_collect(void *strokes, const Stroke *stroke) {
    ARRAY_PUSH(*(StrokeList *)strokes, *stroke);
}

/* Returns the id of the part's prototype, emitting it first if it is new. Returns a negative number
 * if it would have too many strokes. */
static int prototype_find(PartTraversal *traversal, const WordPart *part, double pixel) {
    int level = pixel_level(pixel);
    int *slot = table_at(&traversal->prototypes,
                         hash_combine(hash_mix((uint64_t)part->index), (uint64_t)level));
    if (*slot)
        return *slot - 1;
    Frustum frustum = frustum_unbounded();
    frustum.pixel = exp2(level / 2.0);
    if (part_cost(part, frustum.pixel, &traversal->costs) > PROTOTYPE_MAX_STROKES)
        return *slot = -1;
    StrokeList strokes = {0};
    PartTraversal inner = {&frustum, &(Sink){&strokes, prototype_collect}, part->stats.marks, 1,
                           traversal->dots};
    part_visit(&inner, part, &(PartCopy){.place = frustum.frame, .scale = 1, .on_main_axis = true});
    Prototype prototype = {traversal->prototype_count++, strokes.items, strokes.count, part->center,
                           part->radius};
    traversal->sink->prototype(traversal->sink->context, &prototype);
    ARRAY_FREE(strokes);
    *slot = prototype.id + 1;
    return prototype.id;
}

static bool part_instance(PartTraversal *traversal, const WordPart *part, const PartCopy *copy,
                          double pixel) {
    if (!traversal->sink->instance || part->copies < 2 || part->stats.polygons > 0 ||
        !(2 * part->radius < PROTOTYPE_PIXELS * pixel))
        return false;
    Instance instance = {
        .prototype = prototype_find(traversal, part, pixel),
        .place = copy->place,
        .width = traversal->stretch,
        .progress = {copy->before / traversal->total,
                     double_min((copy->before + part->stats.marks) / traversal->total, 1)},
        .load = copy->load};
    if (instance.prototype >= 0)
        traversal->sink->instance(traversal->sink->context, &instance);
    return instance.prototype >= 0;
}

static void member_visit(PartTraversal *traversal, const PartMember *member,
                         const PartCopy *parent) {
    PartCopy copy = {.before = parent->before + member->before,
                     .load = member->load + (member->on_main_axis ? parent->load : 0),
                     .on_main_axis = member->on_main_axis && parent->on_main_axis};
    Vec3 points[3] = {0};
    for (int i = 0; i < member_point_count(member); i++)
        points[i] = affine_apply(&parent->place, member->points[i]);
    if (member->kind == MEMBER_PART) {
        copy.place = affine_compose(&parent->place, &member->place);
        copy.scale = parent->scale * member->scale;
        part_visit(traversal, member->part, &copy);
    } else if (member->kind == MEMBER_STROKE) {
        stroke_emit(
            traversal,
            (Stroke){points[0], points[1], member->width, .marks = 1, .color = member->color},
            &copy);
    } else if (traversal->sink->facet) {
        Facet facet = {
            {points[0], points[1], points[2]}, copy.before / traversal->total, member->color};
        traversal->sink->facet(traversal->sink->context, &facet);
    }
}

static void part_visit(PartTraversal *traversal, const WordPart *part, const PartCopy *copy) {
    const Sink *sink = traversal->sink;
    if (traversal->visits++ % VISITS_PER_POLL == 0 && sink->stop && sink->stop(sink->context))
        traversal->stopped = true;
    Vec3 center = affine_apply(&copy->place, part->center);
    double radius = part->radius * copy->scale;
    if (!frustum_overlaps_ball(traversal->frustum, center,
                               radius + part->stats.widest * traversal->stretch / 2))
        return;
    double pixel = frustum_pixel_size(traversal->frustum, center, radius);
    if (2 * radius < pixel)
        part_merge(traversal, part, *copy);
    else if (!part_instance(traversal, part, copy, pixel / copy->scale))
        for (int i = 0; i < part->member_count && !traversal->stopped; i++)
            member_visit(traversal, &part->members[i], copy);
}

bool parts_walk(const PartGraph *parts, const Frustum *frustum, const Sink *sink) {
    const WordPart *root = parts_root(parts);
    PartTraversal traversal = {frustum, sink, root->stats.marks, affine_ratio(&frustum->frame),
                               parts->dots};
    if (root->member_count)
        part_visit(
            &traversal, root,
            &(PartCopy){.place = frustum->frame, .scale = traversal.stretch, .on_main_axis = true});
    table_free(&traversal.prototypes);
    cache_free(&traversal.costs);
    return !traversal.stopped;
}

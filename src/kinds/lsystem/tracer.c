#include "kinds/lsystem/tracer.h"

#include "base/random.h"
#include "kinds/lsystem/scene.h"
#include "kinds/lsystem/sprout.h"
#include "platform/clock.h"
#include "render/floats.h"

/* In pixels. */
static const double LONGEST_CAPSULE = 10, LONGEST_EDGE = 20, LARGEST_COPIED = 24, WIDEST = 1e6;
static const double DETAIL = 1, DRAFT_DETAIL = 1.5;
static const double DRAFT_SECONDS = 0.3;

enum { MOST_HALVINGS = 120 };

/* A stamp, with what bounds the size of its strokes. */
typedef struct {
    Prototype prototype;
    int first; /* in the batch's strokes, or -1 */
    double longest, widest, heaviest;
    bool dotted;
} Pattern;

typedef struct {
    Batch *batch;
    const Scene *scene;
    const View *view;
    Pen pen;
    double low[2], high[2]; /* the window as seen, with room for the jitter */
    double aperture, near;
    double share; /* of one mark */
    double deadline;
    Sprout sprout;
    bool seen;
    Arena arena;
    ARRAY(Pattern) patterns;
} Tracer;

typedef struct {
    Vec3 at;
    double radius, tone;
} End;

/* Whether the hull of some points, grown by a radius, lies beyond one side of the view. The lens
 * moves a point at depth z sideways by up to aperture |z - 1|. */
static bool hull_is_hidden(const Tracer *tracer, const Vec3 *points, int count, double radius) {
    unsigned common = ~0u;
    for (int i = 0; i < count && common; i++) {
        Vec3 p = points[i];
        double sway = tracer->aperture * fabs(p.z - 1);
        unsigned beyond = 0;
        if (tracer->view->camera.perspective)
            beyond = (p.z + radius < tracer->near ? 16u : 0) |
                     (p.z - radius > tracer->view->far ? 32u : 0);
        for (int axis = 0; axis < 2; axis++) {
            double low = tracer->low[axis], high = tracer->high[axis];
            double room = sway + radius * (1 + double_max(fabs(low), fabs(high)));
            beyond |= (p.at[axis] + room < low * p.z ? 1u : 0) << axis |
                      (p.at[axis] - room > high * p.z ? 4u : 0) << axis;
        }
        common &= beyond;
    }
    return common != 0;
}

/* About how many pixels the box of a capsule has, at most. */
static double capsule_pixels(const Tracer *tracer, double length, double radius, Vec3 nearest) {
    const View *view = tracer->view;
    double depth = tracer->batch->solid ? nearest.z - 1.02 * radius : nearest.z;
    if (depth <= 0)
        return view_pixels(view);
    double slant = tracer->batch->solid ? 1 + (fabs(nearest.x) + fabs(nearest.y)) / nearest.z : 1;
    double side = (length + 2 * radius) * slant * view->scale / depth + 2;
    return double_min(side, view->window.width) * double_min(side, view->window.height);
}

static void capsule_trace(Tracer *tracer, End a, End b, LineMark *mark, int halvings) {
    double radius = double_max(a.radius, b.radius), length = vec_distance(a.at, b.at);
    if (hull_is_hidden(tracer, (Vec3[]){a.at, b.at}, 2, radius))
        return;
    Vec3 nearest = a.at.z < b.at.z ? a.at : b.at;
    double pixel = double_max(nearest.z, tracer->near) / tracer->view->scale;
    if (length > double_max(LONGEST_CAPSULE * pixel, 2 * radius) && halvings < MOST_HALVINGS) {
        End middle = {vec_mix(a.at, b.at, 0.5), (a.radius + b.radius) / 2, (a.tone + b.tone) / 2};
        capsule_trace(tracer, a, middle, mark, halvings + 1);
        capsule_trace(tracer, middle, b, mark, halvings + 1);
        return;
    }
    if (halvings == MOST_HALVINGS || (nearest.z < tracer->near && !tracer->batch->solid))
        return;
    mark->a = float4_make(a.at, a.radius);
    mark->b = float4_make(b.at, b.radius);
    mark->c.x = (float)a.tone;
    mark->c.y = (float)b.tone;
    mark->parts = 1 + (int)(capsule_pixels(tracer, length, radius, nearest) / LINE_PART_PIXELS);
    for (mark->part = 0; mark->part < mark->parts; mark->part++)
        batch_add(tracer->batch, RECORD_CAPSULE, mark);
    tracer->seen = true;
}

static float tracer_tone(const Tracer *tracer, Vec3 at, double progress, float share) {
    const Float4 *root = &tracer->pen.root;
    return pen_tone(tracer->pen, (float)progress, share,
                    (float)vec_distance(at, vec(root->x, root->y, root->z)));
}

/* Floats cannot place the edge of a flat capsule that is far wider than the picture. The edge is
 * straight there, so a smaller disc that touches it stands in. */
static void capsule_narrow(End ends[2], double wide, double radius) {
    Vec3 start = vec(ends[0].at.x, ends[0].at.y, 0), axis = vec_sub(ends[1].at, ends[0].at);
    double along = clamp(-vec_dot(start, axis) / vec_dot(axis, axis), 0, 1);
    Vec3 nearest = vec_add_scaled(start, axis, along);
    double gap = vec_length(nearest) - wide;
    Vec3 center = vec_add_scaled(vec(0, 0, 1), vec_unit(nearest), double_max(gap + radius, 0));
    ends[0] = ends[1] = (End){center, radius, ends[0].tone + along * (ends[1].tone - ends[0].tone)};
}

static void tracer_stroke(void *context, const Stroke *whole) {
    Tracer *tracer = context;
    Stroke grown = *whole, *stroke = &grown;
    double girths[2];
    if (!sprout_stroke(&tracer->sprout, stroke, girths))
        return;
    End ends[2];
    for (int i = 0; i < 2; i++) {
        Vec3 at = view_lift(tracer->view, i ? stroke->to : stroke->from);
        float share = (float)(stroke->load[i] * tracer->share);
        double depth = double_max(at.z, tracer->near);
        double radius =
            pen_radius(tracer->pen, (float)stroke->width, share, stroke->dot, (float)depth);
        if (girths[i] < 1)
            radius = double_max(girths[i] * radius, tracer->pen.thinnest * depth);
        ends[i] = (End){at, radius, tracer_tone(tracer, at, stroke->progress[i], share)};
    }
    double wide = stroke->width * tracer->pen.own, widest = WIDEST / tracer->view->scale;
    if (!tracer->view->camera.perspective && wide > widest)
        capsule_narrow(ends, wide, widest);
    LineMark mark = {.color = pen_color(tracer->scene, stroke->color)};
    mark.c.z =
        pen_rank(tracer->pen, (float)stroke->progress[0], (float)(stroke->load[0] * tracer->share));
    if (vec_finite(ends[0].at) && vec_finite(ends[1].at))
        capsule_trace(tracer, ends[0], ends[1], &mark, 0);
}

static void triangle_trace(Tracer *tracer, const Vec3 corners[3], LineMark *mark, int halvings) {
    if (halvings == MOST_HALVINGS || hull_is_hidden(tracer, corners, 3, 0))
        return;
    int first = 0;
    double longest = 0, depth = INFINITY;
    for (int i = 0; i < 3; i++) {
        double length = vec_distance(corners[i], corners[(i + 1) % 3]);
        first = length > longest ? i : first;
        longest = double_max(length, longest);
        depth = double_min(corners[i].z, depth);
    }
    Vec3 a = corners[first], b = corners[(first + 1) % 3], c = corners[(first + 2) % 3];
    if (longest * tracer->view->scale > LONGEST_EDGE * double_max(depth, tracer->near)) {
        Vec3 middle = vec_mix(a, b, 0.5);
        triangle_trace(tracer, (Vec3[]){a, middle, c}, mark, halvings + 1);
        triangle_trace(tracer, (Vec3[]){middle, b, c}, mark, halvings + 1);
    } else if (depth > tracer->near / 2) {
        mark->a = float4_make(a, mark->a.w);
        mark->b = float4_make(b, mark->b.w);
        mark->c = float4_make(c, 0);
        batch_add(tracer->batch, RECORD_TRIANGLE, mark);
        tracer->seen = true;
    }
}

/* No two leaves of a plant are quite the same colour. */
static void tracer_facet(void *context, const Facet *facet) {
    Tracer *tracer = context;
    Vec3 corners[3];
    for (int i = 0; i < 3; i++)
        corners[i] = view_lift(tracer->view, facet->corners[i]);
    sprout_facet(&tracer->sprout, facet->progress, corners);
    Vec3 normal = vec_cross(vec_sub(corners[1], corners[0]), vec_sub(corners[2], corners[0]));
    if (!vec_finite(normal) || vec_length(normal) == 0)
        return;
    int shade = (int)(hash_combine(0, (uint64_t)(facet->progress * 0x1p32)) % LINE_SHADES);
    LineMark mark = {.color = pen_color(tracer->scene, facet->color), .parts = 1};
    if (mark.color != LINE_BY_TONE && tracer->batch->solid && tracer->pen.plant)
        mark.color += shade;
    mark.a.w = (float)(tracer->pen.plant ? 0.45 + 0.45 * shade / LINE_SHADES : facet->progress);
    mark.b.w = (float)facet->progress;
    triangle_trace(tracer, corners, &mark, 0);
}

static void tracer_stamp(void *context, const Prototype *prototype) {
    Tracer *tracer = context;
    Pattern pattern = {*prototype};
    pattern.prototype.strokes = arena_copy(&tracer->arena, prototype->strokes,
                                           (size_t)prototype->stroke_count, sizeof(Stroke));
    LineStroke *packed = NEW(LineStroke, prototype->stroke_count);
    /* In the unit ball, so that floats hold a stamp of any size. */
    double shrink = prototype->radius > 0 ? 1 / prototype->radius : 1;
    for (int i = 0; i < prototype->stroke_count; i++) {
        const Stroke *stroke = &prototype->strokes[i];
        packed[i] = (LineStroke){
            float4_make(vec_scale(vec_sub(stroke->from, prototype->center), shrink),
                        stroke->load[0] * tracer->share),
            float4_make(vec_scale(vec_sub(stroke->to, prototype->center), shrink),
                        stroke->load[1] * tracer->share),
            float4_make(vec(stroke->progress[0], stroke->progress[1], stroke->width * shrink),
                        stroke->on_main_axis),
            pen_color(tracer->scene, stroke->color), stroke->dot};
        pattern.longest = double_max(vec_distance(stroke->from, stroke->to), pattern.longest);
        pattern.widest = double_max(stroke->width, pattern.widest);
        pattern.heaviest = double_max(stroke->load[0], pattern.heaviest);
        pattern.dotted |= stroke->dot;
    }
    pattern.first = batch_add_strokes(tracer->batch, packed, prototype->stroke_count);
    free(packed);
    ARRAY_PUSH(tracer->patterns, pattern);
}

/* Whether every stroke of a copy is small enough on the screen for one invocation. */
static bool copy_is_fine(const Tracer *tracer, const Pattern *pattern, const Instance *instance,
                         Vec3 center) {
    double ratio = affine_ratio(&instance->place), reach = ratio * pattern->prototype.radius;
    double depth = center.z - (tracer->view->camera.perspective ? reach : 0);
    float share = (float)((pattern->heaviest + instance->load) * tracer->share);
    double radius = double_max(
        pen_radius(tracer->pen, (float)(pattern->widest * instance->width), share, 0, (float)depth),
        pen_radius(tracer->pen, 0, share, pattern->dotted, (float)depth));
    return pattern->first >= 0 && depth - radius > tracer->near && reach < 10 * depth &&
           (ratio * pattern->longest + 2 * radius) * tracer->view->scale < LARGEST_COPIED * depth;
}

static void tracer_instance(void *context, const Instance *instance) {
    Tracer *tracer = context;
    const Pattern *pattern = &tracer->patterns.items[instance->prototype];
    const Prototype *prototype = &pattern->prototype;
    Vec3 center = view_lift(tracer->view, affine_apply(&instance->place, prototype->center));
    if (tracer->sprout.grown < 1 || !copy_is_fine(tracer, pattern, instance, center)) {
        for (int i = 0; i < prototype->stroke_count; i++) {
            Stroke stroke = instance_stroke(instance, prototype->strokes[i]);
            tracer_stroke(tracer, &stroke);
        }
        return;
    }
    double size = prototype->radius > 0 ? prototype->radius : 1;
    Affine place = {.shift = center};
    for (int i = 0; i < (tracer->view->camera.perspective ? 3 : 2); i++)
        place.row[i] = vec_scale(instance->place.row[i], size);
    LineCopy copy = {.progress = float4_make(
                         vec(instance->progress[0], instance->progress[1], instance->width * size),
                         instance->load * tracer->share)};
    rows_store(copy.rows, &place);
    for (int done = 0; done < prototype->stroke_count; done += LINE_GROUP_MARKS) {
        copy.first = pattern->first + done;
        copy.count = int_min(prototype->stroke_count - done, LINE_GROUP_MARKS);
        batch_add(tracer->batch, RECORD_COPY, &copy);
    }
    tracer->seen = true;
}

static bool tracer_stop(void *context) {
    const Tracer *tracer = context;
    return tracer->batch->gpu->failed || clock_seconds() > tracer->deadline;
}

/* How far, as seen, the pen and the lens may carry a mark beyond where the walk has it. */
static double tracer_margin(const Tracer *tracer) {
    const View *view = tracer->view;
    const Pen *pen = &tracer->pen;
    const Drawing *drawing = &lsystem_scene(tracer->scene)->drawing;
    double depth = view->camera.perspective ? view->clearance / 2 : 1;
    double radius = double_max(pen_radius(*pen, 0, 1, 0, (float)depth),
                               pen_radius(*pen, 0, 1, drawing->dots > 0, (float)depth));
    radius += double_max(pen->own - 0.5, 0) * drawing->widest * affine_ratio(&view->camera.frame);
    return double_min(radius / depth, view->width / view->scale) +
           tracer->aperture * double_max(1 / depth - 1, 1);
}

bool tracer_run(Batch *batch, const RenderContext *context, const RenderRequest *request) {
    const View *view = &request->view;
    const Drawing *drawing = &lsystem_scene(context->scene)->drawing;
    Tracer tracer = {batch,
                     context->scene,
                     view,
                     batch->pass.pen,
                     .aperture = batch->solid && !request->draft ? view->aperture : 0,
                     .near = batch->pass.near,
                     .share =
                         1 / double_max(drawing->segments + drawing->dots + drawing->polygons, 1),
                     .deadline = request->draft ? clock_seconds() + DRAFT_SECONDS : INFINITY,
                     .sprout = sprout_make(context->scene, view, &batch->pass.pen)};
    Frustum sight = {view->camera.frame, view->camera.perspective,
                     .pixel = (request->draft ? DRAFT_DETAIL : DETAIL) / view->scale,
                     .near = tracer.near, .far = view->far};
    const Box *window = &view->window;
    double corner[2] = {window->x - view->width / 2.0, window->y - view->height / 2.0};
    double margin = tracer_margin(&tracer);
    for (int axis = 0; axis < 2; axis++) {
        tracer.low[axis] = (corner[axis] - 1) / view->scale;
        tracer.high[axis] =
            (corner[axis] + (axis ? window->height : window->width) + 1) / view->scale;
        sight.low[axis] = tracer.low[axis] - margin;
        sight.high[axis] = tracer.high[axis] + margin;
    }
    drawing_walk(
        drawing, &sight,
        &(Sink){&tracer, tracer_stroke, tracer_facet, tracer_stamp, tracer_instance, tracer_stop});
    arena_free(&tracer.arena);
    ARRAY_FREE(tracer.patterns);
    return tracer.seen;
}

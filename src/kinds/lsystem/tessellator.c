#include "kinds/lsystem/tessellator.h"

#include "kinds/lsystem/partial_growth.h"
#include "kinds/lsystem/scene.h"
#include "platform/clock.h"
#include "render/floats.h"

/* In pixels. */
static const double MAX_CAPSULE = 10, MAX_EDGE = 20, MAX_INSTANCED = 24, MAX_RADIUS = 1e6;
static const double DETAIL = 1, DRAFT_DETAIL = 1.5;
static const double DRAFT_SECONDS = 0.3;

enum { MAX_HALVINGS = 120 };

/* A prototype, with bounds on the size of its strokes. */
typedef struct {
    Prototype prototype;
    int first; /* in the batch's strokes, or -1 */
    double longest, widest, max_load;
    bool dotted;
} StoredPrototype;

typedef struct {
    LineBatch *batch;
    const Scene *scene;
    const View *view;
    LineStyle style;
    double low[2], high[2]; /* the window on the image plane, with room for the jitter */
    double aperture, near;
    double share; /* one over the number of marks */
    double deadline;
    PartialGrowth growth;
    bool any_visible;
    Arena arena;
    ARRAY(StoredPrototype) prototypes;
} Tessellator;

typedef struct {
    Vec3 at;
    double radius, tone;
} CapsuleEnd;

/* Whether the hull of some points, grown by a radius, lies beyond one side of the view. The lens
 * moves a point at depth z sideways by up to aperture |z - 1|. */
static bool hull_is_hidden(const Tessellator *tessellator, const Vec3 *points, int count,
                           double radius) {
    unsigned common = ~0u;
    for (int i = 0; i < count && common; i++) {
        Vec3 p = points[i];
        double lens_shift = tessellator->aperture * fabs(p.z - 1);
        unsigned beyond = 0;
        if (tessellator->view->camera.perspective)
            beyond = (p.z + radius < tessellator->near ? 16u : 0) |
                     (p.z - radius > tessellator->view->far ? 32u : 0);
        for (int axis = 0; axis < 2; axis++) {
            double low = tessellator->low[axis], high = tessellator->high[axis];
            double room = lens_shift + radius * (1 + double_max(fabs(low), fabs(high)));
            beyond |= (p.at[axis] + room < low * p.z ? 1u : 0) << axis |
                      (p.at[axis] - room > high * p.z ? 4u : 0) << axis;
        }
        common &= beyond;
    }
    return common != 0;
}

/* About how many pixels the box of a capsule has, at most. */
static double capsule_pixels(const Tessellator *tessellator, double length, double radius,
                             Vec3 nearest) {
    const View *view = tessellator->view;
    double depth = tessellator->batch->solid ? nearest.z - 1.02 * radius : nearest.z;
    if (depth <= 0)
        return view_pixels(view);
    double slant =
        tessellator->batch->solid ? 1 + (fabs(nearest.x) + fabs(nearest.y)) / nearest.z : 1;
    double side = (length + 2 * radius) * slant * view->scale / depth + 2;
    return double_min(side, view->window.width) * double_min(side, view->window.height);
}

static void capsule_subdivide(Tessellator *tessellator, CapsuleEnd a, CapsuleEnd b, LineMark *mark,
                              int halvings) {
    double radius = double_max(a.radius, b.radius), length = vec_distance(a.at, b.at);
    if (hull_is_hidden(tessellator, (Vec3[]){a.at, b.at}, 2, radius))
        return;
    Vec3 nearest = a.at.z < b.at.z ? a.at : b.at;
    double pixel = double_max(nearest.z, tessellator->near) / tessellator->view->scale;
    if (length > double_max(MAX_CAPSULE * pixel, 2 * radius) && halvings < MAX_HALVINGS) {
        CapsuleEnd middle = {vec_mix(a.at, b.at, 0.5), (a.radius + b.radius) / 2,
                             (a.tone + b.tone) / 2};
        capsule_subdivide(tessellator, a, middle, mark, halvings + 1);
        capsule_subdivide(tessellator, middle, b, mark, halvings + 1);
        return;
    }
    if (halvings == MAX_HALVINGS || (nearest.z < tessellator->near && !tessellator->batch->solid))
        return;
    mark->a = float4_make(a.at, a.radius);
    mark->b = float4_make(b.at, b.radius);
    mark->c.x = (float)a.tone;
    mark->c.y = (float)b.tone;
    mark->parts =
        1 + (int)(capsule_pixels(tessellator, length, radius, nearest) / LINE_PART_PIXELS);
    for (mark->part = 0; mark->part < mark->parts; mark->part++)
        line_batch_add(tessellator->batch, LINE_RECORD_CAPSULE, mark);
    tessellator->any_visible = true;
}

static float tessellator_tone(const Tessellator *tessellator, Vec3 at, double progress,
                              float share) {
    const Float4 *root = &tessellator->style.root;
    return line_tone(tessellator->style, (float)progress, share,
                     (float)vec_distance(at, vec(root->x, root->y, root->z)));
}

/* Floats cannot place the edge of a flat capsule that is far wider than the picture. The edge is
 * straight there, so a smaller disc that touches it stands in. */
static void capsule_narrow(CapsuleEnd ends[2], double wide, double radius) {
    Vec3 start = vec(ends[0].at.x, ends[0].at.y, 0), axis = vec_sub(ends[1].at, ends[0].at);
    double along = clamp(-vec_dot(start, axis) / vec_dot(axis, axis), 0, 1);
    Vec3 nearest = vec_add_scaled(start, axis, along);
    double gap = vec_length(nearest) - wide;
    Vec3 center = vec_add_scaled(vec(0, 0, 1), vec_unit(nearest), double_max(gap + radius, 0));
    ends[0] = ends[1] =
        (CapsuleEnd){center, radius, ends[0].tone + along * (ends[1].tone - ends[0].tone)};
}

static void tessellator_stroke(void *context, const Stroke *whole) {
    Tessellator *tessellator = context;
    Stroke grown = *whole, *stroke = &grown;
    double radius_factors[2];
    if (!partial_growth_stroke(&tessellator->growth, stroke, radius_factors))
        return;
    CapsuleEnd ends[2];
    for (int i = 0; i < 2; i++) {
        Vec3 at = view_lift(tessellator->view, i ? stroke->to : stroke->from);
        float share = (float)(stroke->load[i] * tessellator->share);
        double depth = double_max(at.z, tessellator->near);
        double radius =
            line_radius(tessellator->style, (float)stroke->width, share, stroke->dot, (float)depth);
        if (radius_factors[i] < 1)
            radius = double_max(radius_factors[i] * radius, tessellator->style.min_radius * depth);
        ends[i] =
            (CapsuleEnd){at, radius, tessellator_tone(tessellator, at, stroke->progress[i], share)};
    }
    double wide = stroke->width * tessellator->style.width_scale,
           widest = MAX_RADIUS / tessellator->view->scale;
    if (!tessellator->view->camera.perspective && wide > widest)
        capsule_narrow(ends, wide, widest);
    LineMark mark = {.color = line_color(tessellator->scene, stroke->color)};
    mark.c.z = line_rank(tessellator->style, (float)stroke->progress[0],
                         (float)(stroke->load[0] * tessellator->share));
    if (vec_finite(ends[0].at) && vec_finite(ends[1].at))
        capsule_subdivide(tessellator, ends[0], ends[1], &mark, 0);
}

static void triangle_subdivide(Tessellator *tessellator, const Vec3 corners[3], LineMark *mark,
                               int halvings) {
    if (halvings == MAX_HALVINGS || hull_is_hidden(tessellator, corners, 3, 0))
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
    if (longest * tessellator->view->scale > MAX_EDGE * double_max(depth, tessellator->near)) {
        Vec3 middle = vec_mix(a, b, 0.5);
        triangle_subdivide(tessellator, (Vec3[]){a, middle, c}, mark, halvings + 1);
        triangle_subdivide(tessellator, (Vec3[]){middle, b, c}, mark, halvings + 1);
    } else if (depth > tessellator->near / 2) {
        mark->a = float4_make(a, mark->a.w);
        mark->b = float4_make(b, mark->b.w);
        mark->c = float4_make(c, 0);
        line_batch_add(tessellator->batch, LINE_RECORD_TRIANGLE, mark);
        tessellator->any_visible = true;
    }
}

static void tessellator_facet(void *context, const Facet *facet) {
    Tessellator *tessellator = context;
    Vec3 corners[3];
    for (int i = 0; i < 3; i++)
        corners[i] = view_lift(tessellator->view, facet->corners[i]);
    partial_growth_facet(&tessellator->growth, facet->progress, corners);
    Vec3 normal = vec_cross(vec_sub(corners[1], corners[0]), vec_sub(corners[2], corners[0]));
    if (!vec_finite(normal) || vec_length(normal) == 0)
        return;
    LineMark mark = line_facet_mark(tessellator->scene, facet, tessellator->batch->solid);
    triangle_subdivide(tessellator, corners, &mark, 0);
}

static void tessellator_prototype(void *context, const Prototype *prototype) {
    Tessellator *tessellator = context;
    StoredPrototype stored = {*prototype};
    stored.prototype.strokes = arena_copy(&tessellator->arena, prototype->strokes,
                                          (size_t)prototype->stroke_count, sizeof(Stroke));
    LineStroke *packed = NEW(LineStroke, prototype->stroke_count);
    /* In the unit ball, so that floats hold a prototype of any size. */
    double shrink = prototype->radius > 0 ? 1 / prototype->radius : 1;
    for (int i = 0; i < prototype->stroke_count; i++) {
        const Stroke *stroke = &prototype->strokes[i];
        packed[i] = (LineStroke){
            float4_make(vec_scale(vec_sub(stroke->from, prototype->center), shrink),
                        stroke->load[0] * tessellator->share),
            float4_make(vec_scale(vec_sub(stroke->to, prototype->center), shrink),
                        stroke->load[1] * tessellator->share),
            float4_make(vec(stroke->progress[0], stroke->progress[1], stroke->width * shrink),
                        stroke->on_main_axis),
            line_color(tessellator->scene, stroke->color), stroke->dot};
        stored.longest = double_max(vec_distance(stroke->from, stroke->to), stored.longest);
        stored.widest = double_max(stroke->width, stored.widest);
        stored.max_load = double_max(stroke->load[0], stored.max_load);
        stored.dotted |= stroke->dot;
    }
    stored.first = line_batch_add_strokes(tessellator->batch, packed, prototype->stroke_count);
    free(packed);
    ARRAY_PUSH(tessellator->prototypes, stored);
}

/* Whether every stroke of an instance is small enough on the screen for one invocation. */
static bool instance_is_small(const Tessellator *tessellator, const StoredPrototype *stored,
                              const Instance *instance, Vec3 center) {
    double ratio = affine_ratio(&instance->place), reach = ratio * stored->prototype.radius;
    double depth = center.z - (tessellator->view->camera.perspective ? reach : 0);
    float share = (float)((stored->max_load + instance->load) * tessellator->share);
    double radius =
        double_max(line_radius(tessellator->style, (float)(stored->widest * instance->width), share,
                               0, (float)depth),
                   line_radius(tessellator->style, 0, share, stored->dotted, (float)depth));
    return stored->first >= 0 && depth - radius > tessellator->near && reach < 10 * depth &&
           (ratio * stored->longest + 2 * radius) * tessellator->view->scale <
               MAX_INSTANCED * depth;
}

static void tessellator_instance(void *context, const Instance *instance) {
    Tessellator *tessellator = context;
    const StoredPrototype *stored = &tessellator->prototypes.items[instance->prototype];
    const Prototype *prototype = &stored->prototype;
    Vec3 center = view_lift(tessellator->view, affine_apply(&instance->place, prototype->center));
    if (tessellator->growth.grown < 1 ||
        !instance_is_small(tessellator, stored, instance, center)) {
        for (int i = 0; i < prototype->stroke_count; i++) {
            Stroke stroke = instance_stroke(instance, prototype->strokes[i]);
            tessellator_stroke(tessellator, &stroke);
        }
        return;
    }
    double size = prototype->radius > 0 ? prototype->radius : 1;
    Affine place = {.shift = center};
    for (int i = 0; i < (tessellator->view->camera.perspective ? 3 : 2); i++)
        place.row[i] = vec_scale(instance->place.row[i], size);
    LineInstance record = {.progress = float4_make(vec(instance->progress[0], instance->progress[1],
                                                       instance->width * size),
                                                   instance->load * tessellator->share)};
    rows_store(record.rows, &place);
    for (int done = 0; done < prototype->stroke_count; done += LINE_GROUP_MARKS) {
        record.first = stored->first + done;
        record.count = int_min(prototype->stroke_count - done, LINE_GROUP_MARKS);
        line_batch_add(tessellator->batch, LINE_RECORD_INSTANCE, &record);
    }
    tessellator->any_visible = true;
}

static bool tessellator_stop(void *context) {
    const Tessellator *tessellator = context;
    return tessellator->batch->gpu->failed || clock_seconds() > tessellator->deadline;
}

/* How far the line width and the lens may extend a mark on the image plane, beyond its position in
 * the walk. */
static double tessellator_margin(const Tessellator *tessellator) {
    const View *view = tessellator->view;
    const LineStyle *style = &tessellator->style;
    const Drawing *drawing = &lsystem_scene(tessellator->scene)->drawing;
    double depth = view->camera.perspective ? view->clearance / 2 : 1;
    double radius = double_max(line_radius(*style, 0, 1, 0, (float)depth),
                               line_radius(*style, 0, 1, drawing->dots > 0, (float)depth));
    radius += double_max(style->width_scale - 0.5, 0) * drawing->widest *
              affine_ratio(&view->camera.frame);
    return double_min(radius / depth, view->width / view->scale) +
           tessellator->aperture * double_max(1 / depth - 1, 1);
}

bool tessellate_drawing(LineBatch *batch, const RenderContext *context,
                        const RenderRequest *request) {
    const View *view = &request->view;
    const Drawing *drawing = &lsystem_scene(context->scene)->drawing;
    Tessellator tessellator = {
        batch,
        context->scene,
        view,
        batch->pass.style,
        .aperture = batch->solid && !request->draft ? view->aperture : 0,
        .near = batch->pass.near,
        .share = 1 / double_max(drawing->segments + drawing->dots + drawing->polygons, 1),
        .deadline = request->draft ? clock_seconds() + DRAFT_SECONDS : INFINITY,
        .growth = partial_growth_make(context->scene, view, &batch->pass.style)};
    Frustum frustum = {view->camera.frame, view->camera.perspective,
                       .pixel = (request->draft ? DRAFT_DETAIL : DETAIL) / view->scale,
                       .near = tessellator.near, .far = view->far};
    const Box *window = &view->window;
    double corner[2] = {window->x - view->width / 2.0, window->y - view->height / 2.0};
    double margin = tessellator_margin(&tessellator);
    for (int axis = 0; axis < 2; axis++) {
        tessellator.low[axis] = (corner[axis] - 1) / view->scale;
        tessellator.high[axis] =
            (corner[axis] + (axis ? window->height : window->width) + 1) / view->scale;
        frustum.low[axis] = tessellator.low[axis] - margin;
        frustum.high[axis] = tessellator.high[axis] + margin;
    }
    drawing_walk(drawing, &frustum,
                 &(Sink){&tessellator, tessellator_stroke, tessellator_facet, tessellator_prototype,
                         tessellator_instance, tessellator_stop});
    arena_free(&tessellator.arena);
    ARRAY_FREE(tessellator.prototypes);
    return tessellator.any_visible;
}

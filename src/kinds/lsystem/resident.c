#include "kinds/lsystem/resident.h"

#include "gpu/pass.h"
#include "kinds/lsystem/line_style.h"
#include "render/floats.h"

enum { PROGRAMS_TRANSFORM = 0, PROGRAMS_LARGE = LINE_VARIANTS };
const Program resident_programs[] = {
    [PROGRAMS_TRANSFORM + VARIANT_LINES] = {"lines-transform",
                                            LINE_MARK_FILES "lines_transform.comp"},
    [PROGRAMS_TRANSFORM +
        VARIANT_FILLS] = {"fills-transform", LINE_MARK_FILES "lines_transform.comp", "TRIANGLES"},
    [PROGRAMS_TRANSFORM +
        VARIANT_TUBES] = {"tubes-transform", LINE_MARK_FILES "lines_transform.comp", "SOLID"},
    [PROGRAMS_TRANSFORM + VARIANT_LEAVES] = {"leaves-transform",
                                             LINE_MARK_FILES "lines_transform.comp",
                                             "SOLID TRIANGLES"},
    [PROGRAMS_LARGE + VARIANT_LINES] = {"lines-large", LINE_RASTER_FILES "lines_large.comp"},
    [PROGRAMS_LARGE +
        VARIANT_FILLS] = {"fills-large", LINE_RASTER_FILES "lines_large.comp", "TRIANGLES"},
    [PROGRAMS_LARGE +
        VARIANT_TUBES] = {"tubes-large", LINE_RASTER_FILES "lines_large.comp", "SOLID"},
    [PROGRAMS_LARGE +
        VARIANT_LEAVES] = {"leaves-large", LINE_RASTER_FILES "lines_large.comp", "SOLID TRIANGLES"},
    {0}};

/* The walk of a drawing with shared parts merges detail and skips what is out of view, so it soon
 * wins over drawing every mark. The walk of a streamed word can do neither. */
static const double MAX_SHARED_MARKS = 3e5, MAX_STREAMED_MARKS = 1e6;

/* The drawing's radius on the screen, in pixels, up to which floats place a mark to about a tenth
 * of a pixel. */
static const double MAX_PIXEL_RADIUS = 1e6;

/* Marks are stored relative to this ball, so that floats hold a drawing of any size. */
typedef struct {
    Vec3 center;
    double radius;
} DrawingBall;

static DrawingBall drawing_ball(const Drawing *drawing) {
    double radius = (vec_distance(drawing->low, drawing->high) + drawing->widest) / 2;
    return (DrawingBall){vec_mix(drawing->low, drawing->high, 0.5), radius > 0 ? radius : 1};
}

bool resident_suits(const RenderContext *context, const View *view, bool solid) {
    const Drawing *drawing = &lsystem_scene(context->scene)->drawing;
    const GpuLimits *limits = &context->gpu->limits;
    if (solid != view->camera.perspective || solid != context->scene->solid ||
        drawing->marks > (drawing->streamed ? MAX_STREAMED_MARKS : MAX_SHARED_MARKS) ||
        drawing->marks * LINE_MARK_TEXELS + 2 * LINE_SPARE_PARTS > limits->buffer_texels ||
        drawing->marks * sizeof(LineMark) > (double)limits->storage_bytes)
        return false;
    double radius = drawing_ball(drawing).radius * affine_ratio(&view->camera.frame);
    return radius * view->scale / (solid ? view->clearance : 1) < MAX_PIXEL_RADIUS;
}

typedef struct {
    const Scene *scene;
    DrawingBall ball;
    double share; /* one over the number of marks */
    DrawingMarks *marks;
} MarkCollector;

static Float4 collector_point(const MarkCollector *collector, Vec3 point, double w) {
    return float4_make(
        vec_scale(vec_sub(point, collector->ball.center), 1 / collector->ball.radius), w);
}

static void collector_stroke(void *context, const Stroke *stroke) {
    MarkCollector *collector = context;
    LineStroke packed = {
        collector_point(collector, stroke->from, stroke->load[0] * collector->share),
        collector_point(collector, stroke->to, stroke->load[1] * collector->share),
        float4_make(
            vec(stroke->progress[0], stroke->progress[1], stroke->width / collector->ball.radius),
            0),
        line_color(collector->scene, stroke->color), stroke->dot};
    ARRAY_PUSH(collector->marks->strokes, packed);
}

static void collector_facet(void *context, const Facet *facet) {
    MarkCollector *collector = context;
    LineMark mark = line_facet_mark(collector->scene, facet, collector->scene->solid);
    mark.a = collector_point(collector, facet->corners[0], mark.a.w);
    mark.b = collector_point(collector, facet->corners[1], mark.b.w);
    mark.c = collector_point(collector, facet->corners[2], 0);
    ARRAY_PUSH(collector->marks->facets, mark);
}

static void marks_upload(ResidentMarks *marks, Gpu *gpu, const void *items, int count,
                         size_t size) {
    marks->count = count;
    if (count > 0)
        buffer_upload(gpu, &marks->buffer, GL_RGBA32UI, items, size * (size_t)count);
}

static void resident_upload(ResidentDrawing *resident, Gpu *gpu, const Scene *scene) {
    const Drawing *drawing = &lsystem_scene(scene)->drawing;
    DrawingMarks *marks = lsystem_scene(scene)->marks;
    MarkCollector collector = {
        scene, drawing_ball(drawing),
        1 / double_max(drawing->segments + drawing->dots + drawing->polygons, 1), marks};
    if (!marks->collected)
        drawing_walk_all(drawing, &(Sink){&collector, collector_stroke, collector_facet});
    marks->collected = true;
    marks_upload(&resident->strokes, gpu, marks->strokes.items, marks->strokes.count,
                 sizeof(LineStroke));
    marks_upload(&resident->facets, gpu, marks->facets.items, marks->facets.count,
                 sizeof(LineMark));
    size_t most = (size_t)int_max(int_max(resident->strokes.count, resident->facets.count), 1);
    buffer_reserve(gpu, &resident->transformed, GL_RGBA32UI, sizeof(LineMark) * most);
    buffer_reserve(gpu, &resident->counts, GL_R32UI, sizeof(uint32_t) * LINE_COUNTS);
    buffer_reserve(gpu, &resident->queue, GL_R32UI,
                   2 * sizeof(uint32_t) * (most + LINE_SPARE_PARTS));
    resident->uploaded = true;
}

static void marks_draw(ResidentDrawing *resident, LineBatch *batch, LinesPass pass,
                       bool triangles) {
    ResidentMarks *marks = triangles ? &resident->facets : &resident->strokes;
    if (marks->count == 0)
        return;
    Gpu *gpu = batch->gpu;
    LineVariant variant = line_variant(batch->solid, triangles);
    Resource *transformed = &resident->transformed, *counts = &resident->counts;
    pass.count = marks->count;
    buffer_fill(gpu, counts, sizeof(uint32_t) * LINE_COUNTS, 0);
    pass_run(gpu,
             &(Pass){&resident_programs[PROGRAMS_TRANSFORM + variant], PASS_PARAMETERS(pass),
                     .textures = {&marks->buffer},
                     .storage = {transformed, counts, &resident->queue}},
             &pass.first_group, int_ceil_divide(pass.count, gpu->lanes));
    pass.first_group = 0;
    pass_run(gpu,
             &(Pass){&line_programs[variant], PASS_PARAMETERS(pass),
                     .textures = {transformed, transformed}, .storage = {&batch->cells}},
             &pass.first_group, int_ceil_divide(pass.count, LINE_GROUP_MARKS));
    pass_dispatch_indirect(
        gpu,
        &(Pass){&resident_programs[PROGRAMS_LARGE + variant], PASS_PARAMETERS(pass),
                .textures = {transformed, counts, &resident->queue}, .storage = {&batch->cells}},
        counts, 0);
}

void resident_draw(ResidentDrawing *resident, LineBatch *batch, const Scene *scene,
                   const View *view) {
    if (!resident->uploaded)
        resident_upload(resident, batch->gpu, scene);
    DrawingBall ball = drawing_ball(&lsystem_scene(scene)->drawing);
    const Affine *frame = &view->camera.frame;
    Affine place = {.shift = view_lift(view, affine_apply(frame, ball.center))};
    for (int i = 0; i < (view->camera.perspective ? 3 : 2); i++)
        place.row[i] = vec_scale(frame->row[i], ball.radius);
    LinesPass pass = batch->pass;
    rows_store(pass.rows, &place);
    pass.width_factor = (float)(ball.radius * affine_ratio(frame));
    pass.grown = (float)scene->settings.grown;
    marks_draw(resident, batch, pass, false);
    marks_draw(resident, batch, pass, true);
}

void resident_free(ResidentDrawing *resident) {
    resource_free(&resident->strokes.buffer);
    resource_free(&resident->facets.buffer);
    resource_free(&resident->transformed);
    resource_free(&resident->counts);
    resource_free(&resident->queue);
}

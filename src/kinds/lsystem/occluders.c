/* A drawing's occluders: its tubes and facets, made once for all views. */
#include "kinds/lsystem/line_style.h"
#include "kinds/lsystem/scene.h"
#include "render/depth_keys.h"

enum { MAX_OCCLUDERS = 300000, NOMINAL_SIDE = 1024 };

/* In a drawing with more marks than the budget, those below an area are thinned out. It is at first
 * this over the budget, where the drawing is 1 across. Past MAX_OCCLUDERS, detail is merged first.
 */
static const double FIRST_MIN_AREA = 0.1, MERGED_SIZE = 1.0 / 2048;

typedef struct {
    const Scene *scene;
    OccluderTree *tree;
    int budget;
    LineStyle style;
    Float4 colors[KEY_COLORS];
    double share; /* one over the number of marks */
    double min_area, skipped_area;
} OccluderCollector;

/* Returns 0 for a mark that is skipped, or else how many times its own area it must have to stand
 * for those. */
static double mark_weigh(OccluderCollector *collector, double area) {
    if (area >= collector->min_area)
        return 1;
    collector->skipped_area += area;
    if (collector->skipped_area < collector->min_area)
        return 0;
    collector->skipped_area -= collector->min_area;
    return collector->min_area / area;
}

static double root_distance(const OccluderCollector *collector, Vec3 point) {
    return vec_distance(point, collector->tree->from_base.shift);
}

static double mark_age(const OccluderCollector *collector, Vec3 point, double progress) {
    if (!collector->style.plant)
        return progress;
    return double_min(root_distance(collector, point) * collector->style.root.w, 1) /
           (1 + LINE_OPENING);
}

static void mark_add(OccluderCollector *collector, int shape, const Vec3 sides[3], Vec3 center,
                     int color, double tone, double age) {
    Float4 entry =
        collector
            ->colors[color == LINE_BY_TONE ? (int)(clamp(tone, 0, 1) * (LINE_TONES - 1)) : color];
    Occluder occluder = {.map.shift = center,
                         .shape = shape,
                         .material = (int)lroundf(255 * (1 - entry.w)),
                         .color = vec(entry.x, entry.y, entry.z),
                         .age = double_min(age, 1)};
    for (int i = 0; i < 3; i++)
        occluder.map.row[i] = vec(sides[0].at[i], sides[1].at[i], sides[2].at[i]);
    occluders_add(collector->tree, &occluder);
}

/* A tube has the radius of its thinner end, and is longer by half of that at both ends. */
static void collector_stroke(void *context, const Stroke *stroke) {
    OccluderCollector *collector = context;
    float share = (float)(stroke->load[1] * collector->share);
    double radius = line_radius(collector->style, (float)stroke->width, share, stroke->dot, 1);
    Vec3 center = vec_mix(stroke->from, stroke->to, 0.5), half = vec_sub(stroke->to, center);
    double weight = sqrt(mark_weigh(collector, 4 * radius * (vec_length(half) + 0.5 * radius)));
    if (weight == 0)
        return;
    radius *= weight;
    half = vec_scale(half, weight);
    bool ball = vec_length(half) < 0.5 * radius;
    Affine axes = ball ? affine_identity() : frame_look(vec(0, 0, 0), vec_unit(half), vec(0, 1, 0));
    double length = ball ? radius : vec_length(half) + 0.5 * radius;
    const Vec3 sides[] = {vec_scale(axes.row[0], radius), vec_scale(axes.row[1], radius),
                          vec_scale(axes.row[2], length)};
    mark_add(collector, ball ? SHAPE_OF_BALL : SHAPE_OF_TUBE, sides, center,
             line_color(collector->scene, stroke->color),
             line_tone(collector->style, (float)stroke->progress[0], share,
                       (float)root_distance(collector, center)),
             mark_age(collector, stroke->to, stroke->progress[1]));
}

static void collector_facet(void *context, const Facet *facet) {
    OccluderCollector *collector = context;
    const Vec3 *corners = facet->corners;
    double area =
        vec_length(vec_cross(vec_sub(corners[1], corners[0]), vec_sub(corners[2], corners[0]))) / 2;
    double scale = sqrt(mark_weigh(collector, area)) / 2;
    if (scale == 0)
        return;
    const Vec3 sides[3] = {vec_scale(vec_sub(corners[1], corners[0]), scale),
                           vec_scale(vec_sub(corners[2], corners[0]), scale)};
    LineMark mark = line_facet_mark(collector->scene, facet, true);
    mark_add(collector, SHAPE_OF_TRIANGLE, sides, vec_mix(corners[1], corners[2], 0.5), mark.color,
             mark.a.w,
             mark_age(collector, corners[0], facet->progress) +
                 (collector->style.plant ? 0.6 * LINE_OPENING / (1 + LINE_OPENING) : 0));
}

static bool collector_is_full(void *context) {
    const OccluderCollector *collector = context;
    return collector->tree->records.count > 2 * collector->budget;
}

/* The drawing is brought into a ball of diameter 1 about the origin. */
static void tree_make(const Scene *scene, int budget, OccluderTree *tree) {
    const Drawing *drawing = &lsystem_scene(scene)->drawing;
    double size = vec_distance(drawing->low, drawing->high) + drawing->widest;
    double scale = size > 0 ? 1 / size : 1;
    tree->fixed = true;
    tree->from_base = affine_scaling(vec(scale, scale, scale));
    tree->from_base.shift = vec_scale(vec_mix(drawing->low, drawing->high, 0.5), -scale);
    RenderRequest request = {
        view_make(&(Camera){tree->from_base, true, 40}, NOMINAL_SIDE, NOMINAL_SIDE)};
    OccluderCollector *collector = NEW(OccluderCollector, 1);
    collector->scene = scene;
    collector->tree = tree;
    collector->budget = budget;
    collector->style = line_style_make(scene, &request, true);
    collector->style.min_radius = 0;
    collector->share = 1 / double_max(drawing->segments + drawing->dots + drawing->polygons, 1);
    collector->min_area = drawing->marks > budget ? FIRST_MIN_AREA / budget : 0;
    line_colors_fill(scene, collector->colors);
    Frustum all = {
        tree->from_base,
        false,
        {-2, -2},
        {2, 2},
        drawing->marks > MAX_OCCLUDERS ? MERGED_SIZE * sqrt((double)MAX_OCCLUDERS / budget) : 0};
    Sink sink = {collector, collector_stroke, collector_facet, .stop = collector_is_full};
    while (!drawing_walk(drawing, &all, &sink) && collector->min_area > 0 &&
           collector->min_area < 1) {
        occluders_clear(tree);
        collector->min_area *= 4;
    }
    occluders_finish(tree);
    free(collector);
}

const OccluderTree *lsystem_occluders(const Scene *scene, const OccluderRequest *request,
                                      OccluderTree *spare) {
    OccluderTree *own = lsystem_scene(scene)->occluders;
    if (own->fixed)
        return own;
    tree_make(scene, request->hurried ? request->budget : MAX_OCCLUDERS,
              request->hurried ? spare : own);
    return request->hurried ? spare : own;
}

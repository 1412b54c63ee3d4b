#include "kinds/lsystem/export.h"

#include "base/color.h"
#include "io/obj.h"
#include "io/svg.h"
#include "kinds/affine/model.h"
#include "kinds/lsystem/scene.h"
#include "lsystem/drawing.h"
#include "lsystem/growth/growth.h"
#include "model/palette/palette.h"
#include "render/view.h"

enum { MAX_MODULES = 1 << 26, DOT_WIDTHS = 3 };

typedef struct {
    Svg svg;
    View view;
    double line_width; /* the width of a line that has none of its own, in pixels */
    Vec3 foreground, colors[COLOR_COUNT];
} SvgPage;

static Vec3 page_color(const SvgPage *page, int index) {
    return index == COLOR_NONE ? page->foreground : page->colors[index];
}

static double page_scale(const SvgPage *page, Vec3 point) {
    return page->view.scale / (page->view.camera.perspective ? point.z : 1);
}

static Vec3 page_project(const SvgPage *page, Vec3 point) {
    return vec_add_scaled(vec(page->view.width / 2.0, page->view.height / 2.0, 0), point,
                          page_scale(page, point));
}

static bool page_is_in_front(const SvgPage *page, Vec3 point) {
    return !page->view.camera.perspective || point.z >= page->view.near;
}

/* Where a segment crosses the nearest depth that is drawn. */
static Vec3 page_crossing(const SvgPage *page, Vec3 a, Vec3 b) {
    return vec_mix(a, b, (page->view.near - a.z) / (b.z - a.z));
}

static void page_stroke(void *context, const Stroke *stroke) {
    SvgPage *page = context;
    Vec3 from = stroke->from, to = stroke->to;
    if (!page_is_in_front(page, from) && !page_is_in_front(page, to))
        return;
    if (!page_is_in_front(page, from))
        from = page_crossing(page, from, to);
    else if (!page_is_in_front(page, to))
        to = page_crossing(page, from, to);
    double width = stroke->width > 0 ? stroke->width * page_scale(page, vec_mix(from, to, 0.5))
                                     : (stroke->dot ? DOT_WIDTHS : 1);
    svg_stroke(&page->svg, page_project(page, from), page_project(page, to),
               width * page->line_width, page_color(page, stroke->color));
}

static void page_facet(void *context, const Facet *facet) {
    SvgPage *page = context;
    Vec3 projected[4];
    int count = 0;
    for (int i = 0; i < 3; i++) {
        Vec3 a = facet->corners[i], b = facet->corners[(i + 1) % 3];
        if (page_is_in_front(page, a))
            projected[count++] = page_project(page, a);
        if (page_is_in_front(page, a) != page_is_in_front(page, b))
            projected[count++] = page_project(page, page_crossing(page, a, b));
    }
    for (int i = 2; i < count; i++)
        svg_triangle(&page->svg, (Vec3[]){projected[0], projected[i - 1], projected[i]},
                     page_color(page, facet->color));
}

/* The system's own colours, or else the palette's, each far from those of the next indices. */
static bool page_choose_colors(SvgPage *page, const Lsystem *system, const Settings *settings,
                               Error *error) {
    Palette palette;
    if (!palette_load(&palette,
                      settings->palette ? settings->palette : "#731 #b70 #283 #178 #539 #b25",
                      error))
        return false;
    for (int i = 0; i < COLOR_COUNT; i++)
        page->colors[i] = system->color_count
                              ? system->colors[i % system->color_count]
                              : palette_at(&palette, fmod(i * (sqrt(5) - 1) / 2, 1));
    return true;
}

/* Only a background on the command line is drawn: a plotter would trace its edge. */
static bool drawing_write_svg(const Drawing *drawing, const Model *model, const Settings *overrides,
                              const Settings *settings, FILE *file, Error *error) {
    int width = settings->size[0], height = settings->size[1];
    Subject subject = {drawing->space, drawing->low, drawing->high, drawing->points,
                       drawing->point_count};
    Camera camera;
    SvgPage page = {.line_width = double_max(settings->stroke, 0.1)};
    if (!camera_make(&camera, settings, &subject, (double)width / height, error) ||
        !page_choose_colors(&page, drawing->system, settings, error))
        return false;
    page.view = view_make(&camera, width, height);
    Vec3 background = {0};
    double opacity = 0, scale = page.view.scale;
    if (overrides->background)
        background_parse(overrides->background, &background, &opacity);
    if (opacity > 0 && color_luminance(background) < 0.18)
        page.foreground = vec(1, 1, 1);
    /* Keep enough decimals to resolve a thousandth of a typical segment. */
    double step = drawing->mean_step * affine_ratio(&camera.frame) * scale;
    int decimals = step > 0 ? (int)clamp(ceil(3 - log10(step)), 3, 9) : 3;
    page.svg =
        svg_begin(file, width, height, decimals, model->title, opacity > 0 ? &background : NULL);
    Frustum frustum = {camera.frame,
                       camera.perspective,
                       {-width / (2 * scale), -height / (2 * scale)},
                       {width / (2 * scale), height / (2 * scale)},
                       .near = page.view.near,
                       .far = INFINITY};
    drawing_walk(drawing, &frustum, &(Sink){&page, page_stroke, page_facet});
    svg_end(&page.svg);
    return true;
}

static void mesh_stroke(void *obj, const Stroke *stroke) {
    obj_add(obj, (Vec3[]){stroke->from, stroke->to}, stroke->dot ? 1 : 2);
}

static void mesh_facet(void *obj, const Facet *facet) {
    obj_add(obj, facet->corners, 3);
}

static bool drawing_write_obj(const Drawing *drawing, const char *title, FILE *file) {
    Obj obj;
    obj_begin(&obj, file, title,
              double_max(1e-12 * vec_distance(drawing->low, drawing->high), 1e-300));
    return drawing_walk_all(drawing, &(Sink){&obj, mesh_stroke, mesh_facet});
}

static bool export_prepare(Drawing *drawing, const Model *model, const Settings *settings,
                           Error *error) {
    if (!model_lsystem(model))
        return error_set(error, "only an L-system can be written as .svg or .obj; use .png%s",
                         model_graph(model) ? ", or .ply for a cloud of points" : "");
    if (settings->address && settings->address[0])
        return error_set(error, "only the pieces of an affine model have addresses");
    int steps = settings_has(settings, SETTING_STEPS) ? settings->steps : STEPS_DEFAULT;
    DeriveRequest request = {steps, settings->seed, .interpret = true};
    return lsystem_check_marks(model, error) &&
           (steps == STEPS_DEFAULT ||
            growth_check(model_lsystem(model), request, MAX_MODULES, error)) &&
           drawing_measure(drawing, model_lsystem(model), steps, settings->seed, error);
}

/* Fills `settings` too. On failure there is nothing to free. */
static bool export_open(Drawing *drawing, Settings *settings, const Model *model,
                        const Settings *overrides, Error *error) {
    *settings = model->settings;
    settings_overlay(settings, overrides);
    settings_fill_defaults(settings);
    if (export_prepare(drawing, model, settings, error))
        return true;
    error_prefix(error, model->source.name);
    return false;
}

bool lsystem_export_svg(const Model *model, const Settings *overrides, FILE *file, Error *error) {
    Drawing drawing;
    Settings settings;
    if (!export_open(&drawing, &settings, model, overrides, error))
        return false;
    bool written = drawing_write_svg(&drawing, model, overrides, &settings, file, error);
    drawing_close(&drawing);
    return written;
}

bool lsystem_export_obj(const Model *model, const Settings *overrides, FILE *file, Error *error) {
    Drawing drawing;
    Settings settings;
    if (!export_open(&drawing, &settings, model, overrides, error))
        return false;
    bool written = drawing_write_obj(&drawing, model->title, file);
    drawing_close(&drawing);
    return written;
}

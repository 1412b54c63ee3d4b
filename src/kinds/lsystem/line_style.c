#include "kinds/lsystem/line_style.h"

#include "base/color.h"
#include "base/random.h"
#include "kinds/lsystem/model.h"
#include "kinds/lsystem/scene.h"
#include "render/depth_keys.h"
#include "render/floats.h"

/* Radii as fractions of the mean step. */
static const double CURVE = 0.15, TWIG = 0.07, DOT = 0.36;
/* Radii as fractions of the distance from the root to the farthest tip. */
static const double TRUNK = 0.0075, SOLID_TRUNK = 0.016;
/* Radii in nominal pixels. */
static const double MIN_CURVE = 0.6, MAX_CURVE = 3, MAX_TWIG = 1.3, MAX_RADIUS = 14;
/* Radii in actual pixels. A thinner line breaks up, and in a depth image it misses the rays. */
static const double HAIRLINE = 0.3, DEPTH_HAIRLINE = 0.5;

enum { CLASSIC_COLORS = 16, STOPS = 8 };

static double drawing_reach(const Drawing *drawing) {
    double reach = 0;
    for (int i = 0; i < drawing->point_count; i++)
        reach = double_max(vec_length(drawing->points[i]), reach);
    return reach > 0 ? reach : 1;
}

LineStyle line_style_make(const Scene *scene, const RenderRequest *request, bool solid) {
    const View *view = &request->view;
    const Drawing *drawing = &lsystem_scene(scene)->drawing;
    bool plant = lsystem_scene(scene)->plant;
    double stroke = scene->look.stroke;
    double unit = affine_mean_ratio(&view->camera.frame, view->camera.perspective ? 3 : 2, 0);
    double step = unit * (drawing->mean_step > 0 ? drawing->mean_step : 1);
    double reach = unit * drawing_reach(drawing);
    double nominal = sqrt((double)view->width * view->height) / NOMINAL_PIXELS / view->scale;
    double twig = plant   ? double_min(TWIG * step, solid ? 0.003 * reach : MAX_TWIG * nominal)
                  : solid ? clamp(CURVE * step, MIN_CURVE * nominal, 0.03 * reach)
                          : clamp(CURVE * step, MIN_CURVE * nominal, MAX_CURVE * nominal);
    double shown_scale = view->camera.perspective ? view->scale : view->scale * view->upsampling;
    double hairline = solid && request->purpose == PURPOSE_VALUES ? DEPTH_HAIRLINE : HAIRLINE;
    if (!plant)
        twig = double_max(twig, 0.5 / shown_scale);
    return (LineStyle){
        .root = float4_make(view_lift(view, view->camera.frame.shift), 1 / reach),
        .trunk = plant ? (float)(stroke * reach * (solid ? SOLID_TRUNK : TRUNK)) : 0,
        .twig = (float)(stroke * twig),
        .dot_radius = (float)(stroke * double_max(DOT * step, 0.7 / shown_scale)),
        .min_radius = (float)(hairline / shown_scale),
        .max_radius =
            solid ? 1e30f : (float)(stroke * double_max(MAX_RADIUS * nominal, 1 / shown_scale)),
        .width_scale = (float)(stroke / 2),
        .plant = plant,
        .ranked_by_weight = plant && !drawing->colored && drawing->polygons == 0};
}

/* The hues of the PC's sixteen colours, each light enough for a dark background, or dark enough for
 * paper. Higher indices go round the same hues. */
static Vec3 classic_color(int index, int background_kind) {
    static const char hues[CLASSIC_COLORS][8] = {
        "#586070", "#3c5cf0", "#20b040", "#10b0b8", "#d83830", "#c040c8", "#c07828", "#b0b4bc",
        "#787c88", "#6c94ff", "#64f06c", "#60ecf4", "#ff7068", "#ff78f0", "#ffe858", "#ffffff"};
    Vec3 color = vec(0, 0, 0);
    color_parse(hues[index % CLASSIC_COLORS], 7, &color);
    if (background_kind != BACKGROUND_LIGHT)
        return color;
    return vec_scale(color, index % CLASSIC_COLORS == 15 ? 0.015 : 0.36);
}

/* Fractint's indices are the entries of a .map file. Other palettes are gradients, whose
 * neighbouring entries look alike. */
static Vec3 index_color(const Scene *scene, int index) {
    const Lsystem *system = model_lsystem(scene->model);
    const char *palette = scene->settings.palette;
    if (system->color_count > 0)
        return system->colors[index % system->color_count];
    if (system->dialect == DIALECT_FRACTINT && !palette)
        return classic_color(index, scene->look.background_kind);
    if (system->dialect == DIALECT_FRACTINT && !palette_is_builtin(palette))
        return scene->look.palette.colors[index];
    return palette_at(&scene->look.palette, (index * 3 % STOPS) / (STOPS - 1.0));
}

void line_colors_fill(const Scene *scene, Float4 *colors) {
    const Look *look = &scene->look;
    double lightest =
        look->background_kind == BACKGROUND_LIGHT && !scene->solid ? MAX_PAPER_LUMINANCE : 1;
    for (int i = 0; i < LINE_TONES; i++) {
        Vec3 color = palette_at(&look->palette, i / (LINE_TONES - 1.0));
        colors[i] =
            float4_make(vec_scale(color, double_min(lightest / color_luminance(color), 1)), 1);
    }
    for (int index = 0; index < COLOR_COUNT; index++) {
        int material = material_of_color_index(&scene->model->materials, index);
        Vec3 plain = material_color(&scene->model->materials, material, index_color(scene, index));
        for (int shade = 0; shade < LINE_SHADES; shade++) {
            /* Shade 0 is plain; the others are lighter and warmer, or darker and cooler. */
            double by = (shade % 2 ? shade + 1 : -shade) / (double)LINE_SHADES;
            Vec3 color = vec(plain.x * exp(0.4 * by), plain.y * exp(0.25 * by), plain.z);
            colors[LINE_INDEXED + index * LINE_SHADES + shade] =
                float4_make(vec_min(color, vec(1, 1, 1)), material_alpha(material));
        }
    }
}

int line_color(const Scene *scene, int index) {
    const Lsystem *system = model_lsystem(scene->model);
    if (!lsystem_scene(scene)->drawing.colored && system->color_count == 0)
        return LINE_BY_TONE;
    if (index == COLOR_NONE)
        index = system->dialect == DIALECT_FRACTINT ? CLASSIC_COLORS - 1 : 0;
    return LINE_INDEXED + index * LINE_SHADES;
}

/* No two leaves of a plant are quite the same colour. */
LineMark line_facet_mark(const Scene *scene, const Facet *facet, bool solid) {
    bool plant = lsystem_scene(scene)->plant;
    int shade = (int)(hash_combine(0, (uint64_t)(facet->progress * 0x1p32)) % LINE_SHADES);
    LineMark mark = {.color = line_color(scene, facet->color), .parts = 1};
    if (mark.color != LINE_BY_TONE && solid && plant)
        mark.color += shade;
    mark.a.w = (float)(plant ? 0.45 + 0.45 * shade / LINE_SHADES : facet->progress);
    mark.b.w = (float)facet->progress;
    return mark;
}

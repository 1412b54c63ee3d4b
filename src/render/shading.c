#include "render/shading.h"

#include "gpu/pass.h"
#include "render/floats.h"

#define SHADE_FILES "screen_space.glsl shade.comp"

enum {
    PROGRAM_SHADE,
    PROGRAM_SHADE_NORMALS,
    PROGRAM_SHADE_TILE,
    PROGRAM_SHADE_NORMALS_TILE,
    PROGRAM_SHADE_UPSAMPLED
};
const Program shading_programs[] = {
    [PROGRAM_SHADE] = {"shade", SHADE_FILES},
    [PROGRAM_SHADE_NORMALS] = {"shade-normals", SHADE_FILES, "NORMALS"},
    [PROGRAM_SHADE_TILE] = {"shade-tile", SHADE_FILES, "TILE"},
    [PROGRAM_SHADE_NORMALS_TILE] = {"shade-normals-tile", SHADE_FILES, "NORMALS TILE"},
    [PROGRAM_SHADE_UPSAMPLED] = {"shade-upsampled", SHADE_FILES, "UPSAMPLED"},
    {0}};

/* The rays of one step of a sample pass. */
static const double STEP_RAYS = 2e6, SOFTWARE_STEP_RAYS = 1e5;

void shading_begin(Shading *shading, const RenderContext *context, const RenderRequest *request,
                   double passes, bool with_normals) {
    Gpu *gpu = context->gpu;
    const View *view = &request->view;
    int width = view->window.width, height = view->window.height;
    image_reserve(gpu, &shading->depth, GL_R32F, width, height);
    image_reserve(gpu, &shading->albedo, GL_RGBA8, width, height);
    if (with_normals)
        image_reserve(gpu, &shading->normals, GL_RGBA8, width, height);
    shading->sample_passes = 0;
    shading->unfinished = shading->empty = false;
    shading->uses_world = context->scene->lighting.on && request->purpose == PURPOSE_PICTURE;
    if (shading->uses_world)
        world_light_begin(&shading->world, context, request, passes);
}

void shading_free(Shading *shading) {
    resource_free(&shading->depth);
    resource_free(&shading->albedo);
    resource_free(&shading->normals);
    resource_free(&shading->mean);
    world_light_free(&shading->world);
}

static double fraction(double x) {
    return x - floor(x);
}

/* Additive sequences of irrational steps cover the pixel and the lens evenly at any length. The
 * first pass is at the middle of both. A draft has too few passes to leave the middle of the lens.
 */
View sample_pass_view(const RenderRequest *request, int pass_index) {
    View view = request->view;
    if (request->purpose != PURPOSE_PICTURE)
        return view;

    view.jitter[0] = fraction(0.5 + pass_index * 0.7548776662466927) - 0.5;
    view.jitter[1] = fraction(0.5 + pass_index * 0.5698402909980532) - 0.5;
    double radius =
        request->draft ? 0 : view.aperture * sqrt(fraction(pass_index * 0.41421356237309515));
    double angle = 2 * PI * fraction(pass_index * 0.6180339887498949);
    view.lens[0] = radius * cos(angle);
    view.lens[1] = radius * sin(angle);
    return view;
}

/* A draft's value is continuous in its samples, so that it does not flicker as they vary. */
double sample_pass_coverage(const RenderRequest *request) {
    if (request->purpose != PURPOSE_PICTURE)
        return 0;
    return request->draft ? clamp((request->samples / view_pixels(&request->view) - 1) / 3, 0, 1)
                          : 1;
}

ShadePass shade_pass_make(const RenderContext *context, const RenderRequest *request, int number) {
    const Look *look = &context->scene->look;
    const View *view = &request->view;
    const Box *window = &view->window;
    /* The haze takes the palette's cooler end. */
    Vec3 ends[] = {palette_at(&look->palette, 0.2), palette_at(&look->palette, 0.8)};
    Vec3 haze = vec_mix(ends[ends[1].z - ends[1].x > ends[0].z - ends[0].x], vec(0.3, 0.5, 1), 0.5);
    uint64_t turn = (request->seed + (uint64_t)number) % 4096;
    return (ShadePass){
        .light = float4_make(vec_unit(vec(-0.62, 0.66, -0.42)), look->gain),
        .haze = float4_make(vec_scale(haze, look->background_kind == BACKGROUND_DARK ? 0.1 : 0), 0),
        .lens = float4_make(
            vec(view->width / 2.0 - window->x, view->height / 2.0 - window->y, view->scale), 0),
        .corner = {window->x, window->y, view->width, view->height},
        .noise = (float)fraction((double)turn * 0.6180339887498949),
        .other_noise = (float)fraction((double)turn * 0.7548776662466927),
        .fog = (float)view->fog,
        .clearance = (float)view->clearance,
        .reach = (float)sqrt((double)view->width * view->height),
        .weight = 1.0f / (float)(number + 1),
        .taps = request->draft && context->gpu->software ? 4 : 10};
}

static void lamp_run(Shading *shading, const RenderContext *context, const RenderRequest *request,
                     Resource *target) {
    const View *view = &request->view;
    const Box *window = &view->window;
    ShadePass pass = shade_pass_make(context, request, shading->sample_passes);
    static const Program *const programs[2][2] = {
        {&shading_programs[PROGRAM_SHADE], &shading_programs[PROGRAM_SHADE_TILE]},
        {&shading_programs[PROGRAM_SHADE_NORMALS], &shading_programs[PROGRAM_SHADE_NORMALS_TILE]}};
    bool known = shading->normals.texture;
    const Program *program = !known && view->upsampling >= MIN_UPSAMPLING
                                 ? &shading_programs[PROGRAM_SHADE_UPSAMPLED]
                                 : programs[known][request->preview_depth != NULL];
    pass_cover(context->gpu,
               &(Pass){program, PASS_PARAMETERS(pass), .images = {target},
                       .loads = {NULL, &shading->depth, &shading->albedo,
                                 known ? &shading->normals : NULL, request->preview_depth}},
               window->width, window->height);
}

static SurfaceImages shading_images(Shading *shading) {
    return (SurfaceImages){&shading->depth, &shading->albedo,
                           shading->normals.texture ? &shading->normals : NULL};
}

bool shading_note_view(Shading *shading, bool seen) {
    shading->empty = !seen;
    return seen || shading->uses_world;
}

void shading_advance(Shading *shading) {
    double rays = !shading->in_steps                      ? INFINITY
                  : shading->world.context->gpu->software ? SOFTWARE_STEP_RAYS
                                                          : STEP_RAYS;
    shading->unfinished = !world_light_advance(&shading->world, &shading->mean, rays);
    shading->sample_passes += !shading->unfinished;
}

Resource *shading_depth(Shading *shading) {
    return shading->uses_world ? &shading->world.depth : &shading->depth;
}

void shading_add_sample_pass(Shading *shading, const RenderContext *context,
                             const RenderRequest *request) {
    const Box *window = &request->view.window;
    image_reserve(context->gpu, &shading->mean, GL_RGBA16F, window->width, window->height);
    if (shading->uses_world) {
        View view = sample_pass_view(request, shading->sample_passes);
        world_light_start(&shading->world, shading_images(shading), &view, shading->sample_passes);
        shading_advance(shading);
        return;
    }
    lamp_run(shading, context, request, &shading->mean);
    shading->sample_passes++;
}

void shading_resolve(Shading *shading, const RenderContext *context, const RenderRequest *request,
                     Resource *picture) {
    if (shading->uses_world && shading->sample_passes > 0)
        world_light_expose(&shading->world, &shading->mean, picture);
    else if (shading->uses_world)
        world_light_draft(&shading->world, shading_images(shading), picture);
    else if (shading->sample_passes > 0)
        image_copy(context->gpu, &shading->mean, picture);
    else
        lamp_run(shading, context, request, picture);
}

void shading_read_distances(Shading *shading, Gpu *gpu, const View *view, float *distances) {
    image_read(gpu, &shading->depth, GL_RED, GL_FLOAT, distances);
    const Box *window = &view->window;
    double unit = 1 / vec_length(view->camera.frame.row[2]);
    for (int y = 0; y < window->height; y++) {
        for (int x = 0; x < window->width; x++, distances++) {
            Vec3 ray = vec((window->x + x + 0.5 - view->width / 2.0) / view->scale,
                           (window->y + y + 0.5 - view->height / 2.0) / view->scale, 1);
            *distances = *distances >= NO_DEPTH ? 0 : (float)(*distances * vec_length(ray) * unit);
        }
    }
}

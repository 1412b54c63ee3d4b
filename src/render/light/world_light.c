#include "render/light/world_light.h"

#include "gpu/pass.h"
#include "render/floats.h"
#include "render/shading.h"

#define SURFACE_FILES                                                                              \
    "light_layouts.h light_common.glsl screen_space.glsl light_sky.glsl light_surface.glsl "
#define GUIDE_FILES SURFACE_FILES "light_guide.comp"
#define SHADE_FILES SURFACE_FILES "light_shade.comp"

/* The first three each have a variant for each sum of these. */
enum { VARIANT_NORMALS = 1, VARIANT_UPSAMPLED = 2, VARIANTS = 4 };
enum {
    PROGRAMS_GUIDE = 0,
    PROGRAMS_SHADE = VARIANTS,
    PROGRAMS_SHADE_PANORAMA = 2 * VARIANTS,
    PROGRAM_METER = 3 * VARIANTS,
    PROGRAM_EXPOSE
};
#define PROGRAM_VARIANTS(name, files, definitions)                                                 \
    {name, files, definitions}, {name "-normals", files, definitions " NORMALS"},                  \
        {name "-upsampled", files, definitions " UPSAMPLED"}, {                                    \
        name "-normals-upsampled", files, definitions " NORMALS UPSAMPLED"                         \
    }
const Program world_light_programs[] = {
    PROGRAM_VARIANTS("light-guide", GUIDE_FILES, "WORLD"),
    PROGRAM_VARIANTS("light-shade", SHADE_FILES, "WORLD"),
    PROGRAM_VARIANTS("light-shade-panorama", SHADE_FILES, "WORLD PANORAMA"),
    [PROGRAM_METER] = {"light-meter", "light_layouts.h light_common.glsl light_meter.comp"},
    [PROGRAM_EXPOSE] = {"light-expose", "light_layouts.h light_expose.comp"},
    {0}};

/* How many occluders a view gets. */
enum {
    SOFTWARE_DRAFT_BUDGET = 400,
    DRAFT_BUDGET = 1200,
    RESTING_BUDGET = 6000,
    MAX_BUDGET = 16000,
    BUDGET_PER_PASS = 1000
};
enum { HURRIED_DRAFTS = 2, FEW_PASSES = 16, MAX_DRAFT_SIDE = 8 };

static const double DRAFT_CELLS = 6e5, SOFTWARE_DRAFT_CELLS = 5000, MIN_STILL_CELLS = 12000;

/* A driver's watchdog allows a still this many paths at a time. */
static const double SLICE_PATHS = 2e6;
/* Screen-space occlusion reaches this many voxels, which rays cannot resolve. */
static const double DETAIL_VOXELS = 4;
static const double MAX_DETAIL_PIXELS = SHADE_NEAR_PIXELS - 4;

static bool light_is_traced(const WorldLight *light) {
    return light->context->scene->settings.style == STYLE_TRACED;
}

static bool light_has_emitters(const WorldLight *light) {
    return light->tables.tree->emitters[0].w > 0;
}

static LightQuality draft_quality(const WorldLight *light) {
    const View *view = &light->request->view;
    bool software = light->context->gpu->software;
    double cells = !software                            ? DRAFT_CELLS
                   : view->upsampling >= MIN_UPSAMPLING ? SOFTWARE_DRAFT_CELLS
                                                        : 1.5 * SOFTWARE_DRAFT_CELLS;
    int side =
        (int)clamp(round(sqrt((double)view->width * view->height / cells)), 1, MAX_DRAFT_SIDE);
    return (LightQuality){side, 1, light_has_emitters(light) || !software ? 3 : 2, 0.4};
}

/* The more paths there are, the less the denoiser does, so a picture converges to the true one. */
static LightQuality still_quality(const WorldLight *light, double passes) {
    const Settings *settings = &light->context->scene->settings;
    const View *view = &light->request->view;
    LightQuality quality = {1, (int)clamp(ceil(passes / MAX_SAMPLE_PASSES), 1, 1e6)};
    if (!settings->denoise)
        return quality;
    bool traced = light_is_traced(light);
    int widest = passes < 3 ? 4 : passes < (traced ? 200 : 40) ? 2 : 1;
    quality.side =
        (int)clamp(floor(sqrt((double)view->width * view->height / MIN_STILL_CELLS)), 1, widest);
    quality.paths *= traced && quality.side > 1 && passes <= FEW_PASSES ? 2 : 1;
    /* Bounced sunlight and small emitters make far more noise than a sky does. */
    double worth = passes / (traced ? 8 : 1) / (light_has_emitters(light) ? 4 : 1);
    quality.filter_steps = worth <= 8 ? 3 : worth < 40 ? 2 : worth < 300 ? 1 : 0;
    quality.sun_blur = settings->sun_size > 0 && passes < 40 ? 0.3 : 0;
    return quality;
}

static int budget_choose(const WorldLight *light, double passes) {
    const Gpu *gpu = light->context->gpu;
    if (light->request->draft)
        return gpu->software ? SOFTWARE_DRAFT_BUDGET : DRAFT_BUDGET;
    return (int)clamp(round(passes) * BUDGET_PER_PASS, DRAFT_BUDGET,
                      gpu_is_live(gpu) ? RESTING_BUDGET : MAX_BUDGET);
}

static LightHistory *light_history(WorldLight *light) {
    return light->request->light_history ? light->request->light_history : &light->own_history;
}

void world_light_begin(WorldLight *light, const RenderContext *context,
                       const RenderRequest *request, double passes) {
    Gpu *gpu = context->gpu;
    light->context = context;
    light->request = request;
    light->drafted = false;
    light->metered = request->role == ROLE_PROBE ? light->metered : 0;
    light_tables_update(&light->tables, context,
                        &(OccluderRequest){&request->view, budget_choose(light, passes),
                                           request->draft && light->drafts++ < HURRIED_DRAFTS});
    light->quality = still_quality(light, passes);
    image_reserve(gpu, &light->depth, GL_R32F, request->view.window.width,
                  request->view.window.height);
    Resource *meter = &light_history(light)->meter;
    if (!meter->buffer)
        buffer_upload(gpu, meter, GL_R32F, (const float[]){1, 1, 1, 0}, 4 * sizeof(float));
}

void world_light_free(WorldLight *light) {
    light_tables_free(&light->tables);
    cell_images_free(&light->cells);
    light_history_free(&light->own_history);
    resource_free(&light->depth);
}

static double light_exposure(const WorldLight *light) {
    const Scene *scene = light->context->scene;
    return scene->lighting.exposure * scene->look.gain;
}

/* A draft is metered before it is shaded, so that pass exposes it too. 0 leaves the light as it is.
 */
static float draft_exposure(const WorldLight *light) {
    return light->context->scene->settings.channel == CHANNEL_LIGHT ? 0
                                                                    : (float)light_exposure(light);
}

/* What is smaller than the voxels, or than a draft's cells, is shaded from the depth image. */
static double detail_reach(const WorldLight *light, const CellImages *cells) {
    double pixels = DETAIL_VOXELS * light->tables.tree->voxel_angle * light->request->view.scale;
    if (pixels > 0 || (light->request->draft && cells->grid.count.z > 2))
        pixels = double_max(pixels, 2 * cells->grid.count.z + 2);
    return double_min(pixels / OCCLUSION_REACH, MAX_DETAIL_PIXELS / SHADOW_REACH);
}

static SurfaceLightPass surface_pass_make(const WorldLight *light, const CellImages *cells,
                                          const View *view, int number) {
    const Scene *scene = light->context->scene;
    ShadePass lamp = shade_pass_make(light->context, light->request, number);
    SurfaceLightPass pass = {.environment = environment_make(&light->tables, scene, view),
                             .cells = cells->grid,
                             .lens = cells->lens,
                             .corner = lamp.corner,
                             .noise = lamp.noise,
                             .other_noise = lamp.other_noise,
                             .clearance = lamp.clearance,
                             .reach = (float)detail_reach(light, cells),
                             .weight = lamp.weight,
                             .interreflection = scene->settings.bounces > 0 ? 1 : 0,
                             .taps = (lamp.taps + 1) / 2,
                             .shows_sky = scene->lighting.shows_sky ||
                                          scene->settings.channel == CHANNEL_LIGHT};
    pass.light = pass.environment.sun;
    pass.ground = light->tables.material_texels[MATERIAL_GROUND][0];
    for (int i = 0; i <= MATERIAL_GROUND; i++)
        pass.traits[i] = light->tables.material_texels[i][1];
    return pass;
}

static const Program *program_choose(int first, SurfaceImages surfaces, const View *view) {
    return &world_light_programs[first + (surfaces.normals ? VARIANT_NORMALS : 0) +
                                 (view->upsampling >= MIN_UPSAMPLING ? VARIANT_UPSAMPLED : 0)];
}

static void guides_find(WorldLight *light, CellImages *cells, SurfaceImages surfaces,
                        const View *view) {
    SurfaceLightPass pass = surface_pass_make(light, cells, view, 0);
    pass_cover(light->context->gpu,
               &(Pass){program_choose(PROGRAMS_GUIDE, surfaces, view), PASS_PARAMETERS(pass),
                       .images = {&cells->guides},
                       .loads = {NULL, surfaces.depth, surfaces.albedo, surfaces.normals}},
               cells->grid.count.x, cells->grid.count.y);
}

/* A tile keeps the adaptation that the whole picture's preview or probes have found. */
static void light_meter(WorldLight *light, CellImages *cells, double weight) {
    const RenderRequest *request = light->request;
    MeterPass pass = {environment_make(&light->tables, light->context->scene, &request->view),
                      (float)weight, (float)request->steadiness};
    if (request->role != ROLE_TILE)
        pass_dispatch(light->context->gpu,
                      &(Pass){&world_light_programs[PROGRAM_METER], PASS_PARAMETERS(pass),
                              .textures = {&light->tables.materials},
                              .storage = {&light_history(light)->meter},
                              .loads = {cells->result, &cells->guides}},
                      1, 1);
}

static void surfaces_shade(WorldLight *light, CellImages *cells, SurfaceImages surfaces,
                           const SurfaceLightPass *pass, Resource *target) {
    LightTables *tables = &light->tables;
    Resource *panorama = tables->panorama.texture ? &tables->panorama : NULL;
    pass_cover(light->context->gpu,
               &(Pass){program_choose(panorama ? PROGRAMS_SHADE_PANORAMA : PROGRAMS_SHADE, surfaces,
                                      &light->request->view),
                       PASS_PARAMETERS(*pass), .textures = {panorama},
                       .storage = {&light_history(light)->meter},
                       .images = {target, [4] = &light->depth},
                       .loads = {NULL, surfaces.depth, surfaces.albedo, surfaces.normals, NULL,
                                 &cells->guides, cells->result}},
               target->width, target->height);
}

/* Returns the history's newest cells. A draft fills them once. Any other request is still being
 * drawn, so it fills them anew each time. */
static CellImages *draft_cells_fill(WorldLight *light, SurfaceImages surfaces) {
    const RenderRequest *request = light->request;
    Gpu *gpu = light->context->gpu;
    LightHistory *history = light_history(light);
    if (light->drafted && request->draft)
        return &history->cells[history->newest];
    history->newest = !history->newest;
    CellImages *cells = &history->cells[history->newest];
    LightQuality quality = draft_quality(light);
    Affine still = affine_identity();
    cells_place(cells, gpu, &request->view, quality.side, request->seed);
    guides_find(light, cells, surfaces, &request->view);
    cells_trace(cells,
                &(PathRequest){
                    light->context, &light->tables, &request->view, request->seed,
                    light_is_traced(light) && !gpu->software,
                    .last = &history->cells[!history->newest],
                    .motion = request->light_history && !request->draft ? &still : request->motion},
                0, cells_group_count(cells));
    cells_filter(cells, gpu, &light->tables, &quality);
    if (request->draft || !request->light_history)
        light_meter(light, cells, 1);
    light->drafted = true;
    return cells;
}

void world_light_draft(WorldLight *light, SurfaceImages surfaces, Resource *picture) {
    CellImages *cells = draft_cells_fill(light, surfaces);
    SurfaceLightPass pass = surface_pass_make(light, cells, &light->request->view, 0);
    pass.exposure = draft_exposure(light);
    surfaces_shade(light, cells, surfaces, &pass, picture);
}

void world_light_start(WorldLight *light, SurfaceImages surfaces, const View *view, int number) {
    light->surfaces = surfaces;
    light->view = *view;
    light->number = number;
    light->next_path = light->next_group = 0;
    if (light->request->draft)
        return;
    cells_place(&light->cells, light->context->gpu, view, light->quality.side, (uint64_t)number);
    guides_find(light, &light->cells, surfaces, view);
}

/* Returns whether all of the sample pass's paths have been traced. */
static bool paths_trace(WorldLight *light, double paths) {
    Gpu *gpu = light->context->gpu;
    int groups = cells_group_count(&light->cells);
    double queued = 0;
    while (light->next_path < light->quality.paths && paths > 0 && !gpu->failed) {
        if (queued >= SLICE_PATHS && !gpu_is_live(gpu)) {
            gpu_wait(gpu);
            queued = 0;
        }
        int count = int_min((int)ceil(double_min(paths, SLICE_PATHS) / (TRACE_TILE * TRACE_TILE)),
                            groups - light->next_group);
        uint64_t turn = light->request->seed * 7919 +
                        (uint64_t)light->number * (uint64_t)light->quality.paths +
                        (uint64_t)light->next_path;
        cells_trace(&light->cells,
                    &(PathRequest){light->context, &light->tables, &light->view, turn,
                                   light_is_traced(light), light->next_path},
                    light->next_group, light->next_group + count);
        paths -= count * TRACE_TILE * TRACE_TILE;
        queued += count * TRACE_TILE * TRACE_TILE;
        light->next_group = (light->next_group + count) % groups;
        light->next_path += light->next_group == 0;
    }
    return light->next_path == light->quality.paths || gpu->failed;
}

bool world_light_advance(WorldLight *light, Resource *mean, double paths) {
    CellImages *cells = &light->cells;
    if (light->request->draft) {
        cells = draft_cells_fill(light, light->surfaces);
    } else {
        if (!paths_trace(light, paths))
            return false;
        cells_filter(cells, light->context->gpu, &light->tables, &light->quality);
        light_meter(light, cells, 1.0 / ++light->metered);
    }
    SurfaceLightPass pass = surface_pass_make(light, cells, &light->view, light->number);
    pass.exposure = light->request->draft ? draft_exposure(light) : 0;
    surfaces_shade(light, cells, light->surfaces, &pass, mean);
    return true;
}

void world_light_expose(WorldLight *light, Resource *mean, Resource *picture) {
    if (light->request->draft) {
        image_copy(light->context->gpu, mean, picture);
        return;
    }
    bool raw = light->context->scene->settings.channel == CHANNEL_LIGHT;
    ExposePass pass = {raw ? 1 : (float)light_exposure(light), raw ? 0 : 1};
    pass_cover(light->context->gpu,
               &(Pass){&world_light_programs[PROGRAM_EXPOSE], PASS_PARAMETERS(pass),
                       .textures = {&light_history(light)->meter}, .images = {picture},
                       .loads = {NULL, mean}},
               picture->width, picture->height);
}

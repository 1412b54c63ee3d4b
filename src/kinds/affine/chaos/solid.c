/* An attractor as a solid: each pixel keeps the nearest of the walkers that land in it, or the
 * nearest hit of its ray. */
#include "kinds/affine/chaos/jobs.h"
#include "kinds/affine/chaos/stroke.h"
#include "kinds/affine/color.h"
#include "kinds/affine/cut/cut_front.h"
#include "kinds/affine/escape/rays.h"
#include "kinds/affine/scene.h"
#include "render/depth_keys.h"
#include "render/shading.h"

enum { PROGRAM_NEAREST, PROGRAM_NEAREST_STROKED };
static const Program nearest_programs[] = {
    [PROGRAM_NEAREST] = {"nearest", "job.glsl keys.glsl nearest.comp", "PERSPECTIVE"},
    [PROGRAM_NEAREST_STROKED] = {"nearest-stroked", "job.glsl keys.glsl nearest.comp",
                                 "PERSPECTIVE STROKED"},
    {0}};

enum {
    PASS_SPP = 40,
    LENS_PASS_SPP = 12, /* depth of field needs more sample passes, with fewer samples each */
    MAX_ROUND = 1 << 27,
    MAX_LEAVES = 400000,
    CUT_ROUNDS = 3, /* the cut is made this often; after that the known depths change little */
};

static const double OPAQUE_DEPTH = 2.6; /* the optical depth that hides what is behind, at first */

/* The set is thickened by this many pixels, so that rays hit its thin parts. Jittered sample passes
 * together cover the pixel, so they need less. */
static const double RAY_THICKNESS = 0.501, JITTERED_RAY_THICKNESS = 0.3;

typedef struct {
    uint32_t color;
    double spread;
} LeafStyle;

typedef struct {
    RenderContext context;
    const RenderRequest *request;
    bool uses_rays; /* or else walkers */
    RayCaster caster;
    Batches batches;
    JobList jobs;
    FrontCut front;
    Occlusion occlusion;
    ARRAY(LeafStyle) styles; /* one for each leaf */
    double *strokes;         /* for each state */
    KeyColors colors;
    DepthCode code;
    int rounds;
    double pass_samples, drawn; /* in a whole sample pass, and in the current one so far */
    bool stroked;               /* some leaf has had a stroke */
    bool unpacked;              /* the shading's images match the keys */
    Resource keys, color_table, cell_depths;
    Shading shading;
} Solid;

static void *solid_new(const RenderContext *context, bool uses_rays) {
    const AffineScene *affine = affine_scene(context->scene);
    Solid *self = NEW(Solid, 1);
    self->context = *context;
    self->strokes = NEW(double, affine->graph.state_count);
    self->uses_rays = uses_rays;
    if (uses_rays)
        ray_caster_init(&self->caster, context->gpu, &affine->attractor);
    else
        batches_init(&self->batches, context->gpu, &affine->attractor);
    return self;
}

static void *solid_create(const RenderContext *context) {
    return solid_new(context, false);
}

static void *ray_create(const RenderContext *context) {
    return solid_new(context, true);
}

static void solid_destroy(void *instance) {
    Solid *self = instance;
    ray_caster_free(&self->caster);
    batches_free(&self->batches);
    jobs_free(&self->jobs);
    front_cut_free(&self->front);
    occlusion_free(&self->occlusion);
    ARRAY_FREE(self->styles);
    key_colors_free(&self->colors);
    free(self->strokes);
    resource_free(&self->keys);
    resource_free(&self->color_table);
    resource_free(&self->cell_depths);
    shading_free(&self->shading);
    free(self);
}

/* Makes the cut. Each later cut relies less on estimated opacities, and more on the depths that
 * have been drawn. */
static void solid_cut(Solid *self) {
    const Scene *scene = self->context.scene;
    const AffineScene *affine = affine_scene(scene);
    const RenderRequest *request = self->request;
    bool picture = request->purpose == PURPOSE_PICTURE;
    View view = request->view;
    double size = clamp(sqrt((double)view.width * view.height) / (request->draft ? 22 : 30), 8,
                        request->draft ? 96 : 24);
    if (self->uses_rays) /* splitting once on the host is cheaper than splitting for each ray */
        size = double_max(size / 2, 8);
    occlusion_reset(&self->occlusion, &view, (int)double_max(size / 3.5, 2),
                    OPAQUE_DEPTH * pow(3, self->rounds));
    if (self->rounds > 0)
        keys_read_occlusion(self->context.gpu, &self->keys, self->code, &view.window,
                            &self->cell_depths, &self->occlusion);

    view.strokes = self->strokes;
    view.aperture = request->draft ? 0 : view.aperture;
    /* The extra half pixel allows for the jitter. */
    for (int k = 0; k < affine->graph.state_count; k++)
        self->strokes[k] =
            picture ? stroke_max_radius(scene, &view, k) + (request->draft ? 0 : 0.5) : 0;
    for (int k = 0; k < affine->graph.state_count && self->uses_rays; k++)
        self->strokes[k] += RAY_THICKNESS;
    CutRequest cut_request = {
        size, (int)clamp(self->uses_rays ? view_pixels(&view) / 4 : self->pass_samples / 150, 20000,
                         MAX_LEAVES)};
    front_cut_make(&self->front, scene, &view, &cut_request, &self->occlusion);
    const Leaves *leaves = &self->front.cut.leaves;
    self->styles.count = 0;
    for (int i = 0; i < leaves->count; i++) {
        const Piece *piece = &leaves->items[i].piece;
        LeafStyle style = {0};
        if (picture)
            style = (LeafStyle){
                key_color_number(&self->colors,
                                 piece_color(&scene->look, &affine->attractor, piece, true)),
                stroke_find(scene, &view, piece).radius};
        ARRAY_PUSH(self->styles, style);
    }
    buffer_upload(self->context.gpu, &self->color_table, GL_RGBA32F, self->colors.roots.items,
                  sizeof(Float4) * (size_t)self->colors.roots.count);
}

static void keys_clear(Solid *self) {
    size_t bytes = sizeof(uint32_t) * (size_t)view_pixels(&self->request->view);
    buffer_reserve(self->context.gpu, &self->keys, GL_R32UI, bytes);
    buffer_fill(self->context.gpu, &self->keys, bytes, NO_KEY);
    self->drawn = 0;
}

static void solid_begin(void *instance, const RenderRequest *request) {
    Solid *self = instance;
    const View *view = &request->view;
    self->request = request;
    self->rounds = 0;
    self->unpacked = false;
    self->code = depth_code(view, request->purpose);
    double spp = request->samples / view_pixels(view);
    double passes =
        clamp(round(spp / (view->aperture > 0 ? LENS_PASS_SPP : PASS_SPP)), 1, MAX_SAMPLE_PASSES);
    self->pass_samples =
        request->samples / (request->purpose == PURPOSE_PICTURE && !request->draft ? passes : 1);
    key_colors_free(&self->colors);
    shading_begin(&self->shading, self->context.gpu, view, false);
    keys_clear(self);
    solid_cut(self);
}

static double solid_splat(Solid *self, double samples) {
    View view = sample_pass_view(self->request, self->shading.sample_passes);
    Random random = {hash_combine(self->request->seed, (uint64_t)self->rounds)};
    double total = 1e-30;
    for (int i = 0; i < self->front.visible_pixels.count; i++)
        total += self->front.visible_pixels.items[i];
    SampleAllotment allotment = {0};
    for (int i = 0; i < self->front.visible_pixels.count; i++) {
        const LeafStyle *style = &self->styles.items[i];
        Splat splat = {batches_allot(&self->batches, &allotment,
                                     samples * self->front.visible_pixels.items[i] / total),
                       {style->color},
                       style->spread};
        jobs_add(&self->jobs, &self->front.cut.leaves.items[i], &view, &self->batches, splat,
                 &random);
        self->stroked |= style->spread > 0;
    }
    batches_gather(&self->batches, samples, &random);
    self->jobs.code = self->code;
    jobs_run(&self->jobs, &view, &self->batches,
             (Pass){self->stroked ? &nearest_programs[PROGRAM_NEAREST_STROKED]
                                  : &nearest_programs[PROGRAM_NEAREST],
                    .images = {&self->keys}});
    self->unpacked = false;
    return allotment.total;
}

static void keys_unpack(Solid *self) {
    const Box *window = &self->request->view.window;
    KeysPass pass = {self->code, window->width, window->height,
                     .gap = self->request->purpose == PURPOSE_PICTURE && !self->uses_rays
                                ? (float)(1.5 / self->request->view.scale)
                                : 0};
    if (!self->unpacked)
        pass_cover(self->context.gpu,
                   &(Pass){&key_programs[PROGRAM_KEYS_UNPACK], PASS_PARAMETERS(pass),
                           .textures = {&self->keys, &self->color_table},
                           .images = {&self->shading.depth, &self->shading.albedo}},
                   window->width, window->height);
    self->unpacked = true;
}

static double solid_add(void *instance, double samples) {
    Solid *self = instance;
    const RenderRequest *request = self->request;
    bool single_pass = request->purpose != PURPOSE_PICTURE || request->draft;
    if (self->rounds > 0 && self->rounds < CUT_ROUNDS)
        solid_cut(self);
    if (!self->front.visible_pixels.count || self->shading.sample_passes == MAX_SAMPLE_PASSES)
        return INFINITY;
    if (!single_pass && self->drawn >= self->pass_samples)
        keys_clear(self);

    /* The first sample pass is drawn in several rounds. Each has a new cut, which is culled by the
     * depths of the rounds before. */
    if (!request->draft && self->rounds < CUT_ROUNDS)
        samples = double_min(samples, self->pass_samples / CUT_ROUNDS);
    double left = self->pass_samples - self->drawn;
    samples = double_min(!single_pass && samples > 0.8 * left ? left : samples, MAX_ROUND);
    double splatted = solid_splat(self, samples);
    self->drawn = samples == left ? self->pass_samples : self->drawn + samples;
    self->rounds++;
    if (!single_pass && self->drawn >= self->pass_samples) {
        keys_unpack(self);
        shading_add_sample_pass(&self->shading, &self->context, request);
    }
    return double_max(splatted, samples);
}

static void rays_cast(Solid *self, bool jittered) {
    View view = sample_pass_view(self->request, self->shading.sample_passes);
    for (int i = 0; i < self->styles.count; i++)
        ray_caster_add(&self->caster, &self->front.cut.leaves.items[i], &view,
                       self->styles.items[i].color,
                       double_max(self->styles.items[i].spread,
                                  jittered ? JITTERED_RAY_THICKNESS : RAY_THICKNESS));
    ray_caster_run(&self->caster, &view, self->code, &self->keys);
    self->unpacked = false;
    self->rounds++;
}

/* A round is a whole sample pass. The first is cast again with each further cut, which costs little
 * because a ray stops at what is already drawn. */
static double ray_add(void *instance, double samples) {
    (void)samples;
    Solid *self = instance;
    const RenderRequest *request = self->request;
    bool single_pass = request->purpose != PURPOSE_PICTURE || request->draft;
    if (!self->front.visible_pixels.count || self->shading.sample_passes == MAX_SAMPLE_PASSES ||
        (single_pass && self->rounds > 0))
        return INFINITY;
    keys_clear(self);
    rays_cast(self, !single_pass);
    while (!request->draft && self->rounds < CUT_ROUNDS) {
        solid_cut(self);
        rays_cast(self, !single_pass);
    }
    if (!single_pass) {
        keys_unpack(self);
        shading_add_sample_pass(&self->shading, &self->context, request);
    }
    return view_pixels(&request->view);
}

static void ray_warnings(void *instance, Text *warnings) {
    Solid *self = instance;
    int rays = ray_caster_incomplete_rays(&self->caster);
    if (rays || self->front.pruned)
        text_printf(
            warnings,
            "the pieces overlap too heavily to follow every path, so some depths may be too great");
    if (rays)
        text_printf(warnings, "; %d rays were cut short", rays);
}

static void solid_resolve(void *instance, Resource *picture) {
    Solid *self = instance;
    if (self->shading.sample_passes == 0)
        keys_unpack(self);
    shading_resolve(&self->shading, &self->context, self->request, picture);
}

static void solid_read(void *instance, float *values) {
    Solid *self = instance;
    keys_unpack(self);
    shading_read_distances(&self->shading, self->context.gpu, &self->request->view, values);
}

static Resource *solid_depth(void *instance) {
    return &((Solid *)instance)->shading.depth;
}

const Method solid_method = {
    .name = "solid",
    .programs = {pool_programs, batch_programs, nearest_programs, key_programs, shading_programs},
    .spp = 400,
    .draft_spp = 9,
    .create = solid_create,
    .destroy = solid_destroy,
    .begin = solid_begin,
    .add = solid_add,
    .resolve = solid_resolve,
    .read = solid_read,
    .depth = solid_depth};

const Method ray_method = {.name = "rays",
                           .programs = {ray_programs, key_programs, shading_programs},
                           .spp = 6,
                           .draft_spp = 1,
                           .create = ray_create,
                           .destroy = solid_destroy,
                           .begin = solid_begin,
                           .add = ray_add,
                           .resolve = solid_resolve,
                           .read = solid_read,
                           .depth = solid_depth,
                           .warnings = ray_warnings};

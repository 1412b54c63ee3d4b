/* An attractor as a solid: each pixel keeps the nearest of the walkers that land in it, or the
 * nearest hit of its ray. */
#include "kinds/affine/chaos/jobs.h"
#include "kinds/affine/chaos/stroke.h"
#include "kinds/affine/chaos/surfaces.h"
#include "kinds/affine/color.h"
#include "kinds/affine/cut/cut_front.h"
#include "kinds/affine/escape/rays.h"
#include "kinds/affine/scene.h"
#include "render/depth_keys.h"
#include "render/shading.h"

#define NEAREST_FILES "job.glsl keys.glsl nearest.comp"

enum { PROGRAM_NEAREST, PROGRAM_NEAREST_SPARSE, PROGRAM_NEAREST_STROKED, PROGRAMS_WITH_MATERIALS };
static const Program nearest_programs[] = {
    [PROGRAM_NEAREST] = {"nearest", NEAREST_FILES, "PERSPECTIVE"},
    [PROGRAM_NEAREST_SPARSE] = {"nearest-sparse", NEAREST_FILES, "PERSPECTIVE SPARSE"},
    [PROGRAM_NEAREST_STROKED] = {"nearest-stroked", NEAREST_FILES, "PERSPECTIVE STROKED"},
    {"nearest-materials", NEAREST_FILES, "PERSPECTIVE MATERIALS"},
    {"nearest-sparse-materials", NEAREST_FILES, "PERSPECTIVE SPARSE MATERIALS"},
    {"nearest-stroked-materials", NEAREST_FILES, "PERSPECTIVE STROKED MATERIALS"},
    {0}};

enum {
    PASS_SPP = 40,
    LENS_PASS_SPP = 12, /* depth of field needs more sample passes, with fewer samples each */
    MAX_ROUND = 1 << 27,
    MAX_LEAVES = 400000,
    CUT_ROUNDS = 3, /* the cut is made this often; after that the known depths change little */
    /* In a live frame on a GPU, the host must list a round's jobs within the frame's time. */
    MOVING_LEAVES = 3000, /* aimed at; a frame that needs more coarsens its farthest leaves */
    MAX_MOVING_LEAVES = 4500,
    MAX_RESTING_LEAVES = 60000,
    CUT_STEP_LEAVES = 2000, /* how far one call takes the cut of a resting camera */
};

static const double OPAQUE_DEPTH = 2.6; /* the optical depth that hides what is behind, at first */
static const double MAX_COARSENING = 4;

/* A draft with fewer samples a pixel than this takes them from the pieces' visible surfaces. A
 * piece that has none gets more walkers instead. */
static const double MAX_SURFACE_SPP = 24, WALKERS_PER_SURFACE_POINT = 2;
/* A morph has a new renderer for each frame, which could not repay the making of surfaces. */
enum { DRAFTS_BEFORE_SURFACES = 2, SURFACES_PER_DRAFT = 16, SOFTWARE_SURFACES_PER_DRAFT = 1 };

/* The set is thickened by this many pixels, so that rays hit its thin parts. Jittered sample passes
 * together cover the pixel, so they need less. */
static const double RAY_THICKNESS = 0.501, JITTERED_RAY_THICKNESS = 0.3;

typedef struct {
    Uint4 colors; /* as in a SplatJob */
    double spread;
} LeafStyle;

/* A resting camera's cut takes longer than a frame, so it is made in steps. */
typedef enum {
    CUT_STAGE_DUE,
    CUT_STAGE_READING, /* the depths that were drawn are on their way from the device */
    CUT_STAGE_SPLITTING,
    CUT_STAGE_DONE,
} CutStage;

typedef struct {
    RenderContext context;
    const RenderRequest *request;
    RayCaster caster;
    Batches batches;
    JobList jobs;
    Surfaces surfaces;
    FrontCut front;
    int drafts; /* how many have begun */
    CutStage cut_stage;
    double coarsening; /* how much larger than usual a moving frame's leaves are on a GPU */
    Readback depths;
    Occlusion occlusion;
    ARRAY(LeafStyle) styles; /* one for each leaf */
    double *strokes;         /* for each state */
    KeyColors colors;
    DepthCode code;
    int rounds;
    double pass_samples, drawn; /* in a whole sample pass, and in the current one so far */
    bool uses_rays;             /* or else walkers */
    bool sparse;                /* the draft has so few samples that it uses surfaces */
    bool multipass;             /* jittered sample passes are averaged */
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
    self->coarsening = 1;
    if (uses_rays)
        ray_caster_init(&self->caster, context->gpu, &affine->attractor);
    else
        batches_init(&self->batches, context->gpu, &affine->attractor, NULL);
    surfaces_init(&self->surfaces, context->gpu, &affine->attractor);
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
    surfaces_free(&self->surfaces);
    front_cut_free(&self->front);
    occlusion_free(&self->occlusion);
    readback_free(&self->depths);
    ARRAY_FREE(self->styles);
    key_colors_free(&self->colors);
    free(self->strokes);
    resource_free(&self->keys);
    resource_free(&self->color_table);
    resource_free(&self->cell_depths);
    shading_free(&self->shading);
    free(self);
}

static bool solid_is_live_on_gpu(const Solid *self) {
    return gpu_is_live(self->context.gpu) && !self->context.gpu->software;
}

static CutRequest solid_cut_request(const Solid *self) {
    const RenderRequest *request = self->request;
    double side = sqrt((double)request->view.width * request->view.height);
    bool hurried = solid_is_live_on_gpu(self);
    double moving = self->sparse ? clamp(side / 16, 8, SURFACE_MAX_LEAF) : clamp(side / 22, 8, 96);
    double size = request->draft ? moving * self->coarsening
                                 : clamp(side / 30, 8, hurried ? double_max(side / 60, 24) : 24);
    /* Splitting once on the host is cheaper than splitting for each ray, unless a GPU would have to
     * wait for it. */
    if (self->uses_rays && !hurried)
        size = double_max(size / 2, 8);
    double leaves = self->uses_rays ? view_pixels(&request->view) / 4 : self->pass_samples / 150;
    double most = !hurried ? MAX_LEAVES : request->draft ? MAX_MOVING_LEAVES : MAX_RESTING_LEAVES;
    return (CutRequest){size, (int)double_min(double_max(leaves, 20000), most)};
}

static View solid_cut_view(const Solid *self) {
    View view = self->request->view;
    view.strokes = self->strokes;
    view.aperture = self->request->draft ? 0 : view.aperture;
    return view;
}

static void strokes_find(Solid *self) {
    const Scene *scene = self->context.scene;
    View view = solid_cut_view(self);
    bool picture = self->request->purpose == PURPOSE_PICTURE;
    /* The extra half pixel allows for the jitter. */
    for (int k = 0; k < affine_scene(scene)->graph.state_count; k++) {
        self->strokes[k] =
            picture ? stroke_max_radius(scene, &view, k) + (self->multipass ? 0.5 : 0) : 0;
        self->strokes[k] += self->uses_rays ? RAY_THICKNESS : 0;
    }
}

static bool solid_has_materials(const Solid *self) {
    return self->context.scene->model->materials.count > 0 &&
           self->request->purpose == PURPOSE_PICTURE;
}

/* The numbers of the piece's colour in each material that its walkers may have. */
static Uint4 piece_colors(Solid *self, const Piece *piece) {
    const Scene *scene = self->context.scene;
    const Materials *materials = &scene->model->materials;
    Vec3 color = piece_color(&scene->look, &affine_scene(scene)->attractor, piece, true);
    uint32_t words[4] = {0};
    for (int i = 0; i <= materials->count; i++) {
        int material = i ? i : piece->material;
        if (i == 0 || affine_scene(scene)->inner_materials[piece->state] >> i & 1)
            words[i / 2] |= key_color_number(&self->colors,
                                             material_color(materials, material, color), material)
                            << 16 * (i % 2);
    }
    return (Uint4){words[0], words[1], words[2], words[3]};
}

/* Gives a style to each leaf that has none yet. */
static void styles_extend(Solid *self, const View *view) {
    const Scene *scene = self->context.scene;
    const Leaves *leaves = &self->front.cut.leaves;
    for (int i = self->styles.count; i < leaves->count; i++) {
        const Piece *piece = &leaves->items[i].piece;
        LeafStyle style = {0};
        if (self->request->purpose == PURPOSE_PICTURE)
            style = (LeafStyle){piece_colors(self, piece), stroke_find(scene, view, piece).radius};
        ARRAY_PUSH(self->styles, style);
    }
}

static void colors_upload(Solid *self) {
    if (self->colors.roots.count == 0) /* empty pixels fetch the first */
        key_color_number(&self->colors, vec(0, 0, 0), 0);
    buffer_upload(self->context.gpu, &self->color_table, GL_RGBA32F, self->colors.roots.items,
                  sizeof(Float4) * (size_t)self->colors.roots.count);
}

/* Works on the cut, and returns whether it is complete, which it always is unless the camera rests
 * in a live frame. Each later cut relies less on estimated opacities, and more on the depths that
 * have been drawn. */
static bool solid_cut(Solid *self) {
    Gpu *gpu = self->context.gpu;
    const Scene *scene = self->context.scene;
    View view = solid_cut_view(self);
    CutRequest cut_request = solid_cut_request(self);
    if (self->cut_stage == CUT_STAGE_DUE) {
        occlusion_reset(&self->occlusion, &view, (int)double_max(cut_request.size / 3.5, 2),
                        OPAQUE_DEPTH * pow(3, self->rounds));
        if (self->rounds > 0)
            keys_request_occlusion(gpu, &self->keys, self->code, &view.window, &self->cell_depths,
                                   &self->occlusion, &self->depths);
        self->cut_stage = CUT_STAGE_READING;
    }
    if (self->cut_stage == CUT_STAGE_READING) {
        if (self->rounds > 0 && !keys_take_occlusion(gpu, &self->depths, &self->occlusion))
            return false;
        front_cut_begin(&self->front, scene, &view, &cut_request, &self->occlusion);
        self->styles.count = 0;
        self->cut_stage = CUT_STAGE_SPLITTING;
    }
    if (self->cut_stage == CUT_STAGE_SPLITTING) {
        double work = gpu_is_live(gpu) && !self->request->draft ? CUT_STEP_LEAVES : INFINITY;
        bool complete = front_cut_advance(&self->front, scene, &view, &self->occlusion, work);
        styles_extend(self, &view);
        if (complete || self->rounds == 0) /* the picture may be resolved between steps */
            colors_upload(self);
        self->cut_stage = complete ? CUT_STAGE_DONE : CUT_STAGE_SPLITTING;
    }
    return self->cut_stage == CUT_STAGE_DONE;
}

/* A draft has time for only one cut. */
static void round_end(Solid *self) {
    self->unpacked = false;
    self->rounds++;
    if (!self->request->draft && self->rounds < CUT_ROUNDS)
        self->cut_stage = CUT_STAGE_DUE;
}

static void keys_clear(Solid *self) {
    size_t bytes = sizeof(uint32_t) * (size_t)view_pixels(&self->request->view);
    buffer_reserve(self->context.gpu, &self->keys, GL_R32UI, bytes);
    buffer_fill(self->context.gpu, &self->keys, bytes, NO_KEY);
    self->drawn = 0;
}

/* Small errors are left alone, because a new size changes the leaves, and their colours a little.
 */
static void coarsening_update(Solid *self) {
    double excess = self->front.work / MOVING_LEAVES;
    if (excess > 1.2 || excess < 0.8)
        self->coarsening =
            clamp(self->coarsening * pow(clamp(excess, 0.5, 2), 0.2), 1, MAX_COARSENING);
}

static void solid_begin(void *instance, const RenderRequest *request) {
    Solid *self = instance;
    const View *view = &request->view;
    self->request = request;
    self->rounds = 0;
    self->unpacked = false;
    self->code = depth_code(view, request->purpose);
    double spp = request->samples / view_pixels(view);
    double passes = request->draft ? floor(spp / PASS_SPP)
                                   : round(spp / (view->aperture > 0 ? LENS_PASS_SPP : PASS_SPP));
    passes = request->purpose == PURPOSE_PICTURE ? clamp(passes, 1, MAX_SAMPLE_PASSES) : 1;
    self->pass_samples = request->samples / passes;
    self->sparse = request->draft && !self->uses_rays && spp < MAX_SURFACE_SPP;
    self->multipass = request->purpose == PURPOSE_PICTURE &&
                      (!request->draft || (self->uses_rays ? spp >= 1.9 : passes > 1));
    self->cut_stage = CUT_STAGE_DUE;
    if (request->draft && self->drafts++ >= DRAFTS_BEFORE_SURFACES)
        self->surfaces.allowance =
            self->context.gpu->software ? SOFTWARE_SURFACES_PER_DRAFT : SURFACES_PER_DRAFT;
    strokes_find(self);
    key_colors_free(&self->colors);
    shading_begin(&self->shading, &self->context, request, self->uses_rays ? spp : spp / PASS_SPP,
                  false);
    keys_clear(self);
    solid_cut(self);
    if (request->draft && solid_is_live_on_gpu(self))
        coarsening_update(self);
}

static double solid_splat(Solid *self, double samples) {
    const RenderRequest *request = self->request;
    Gpu *gpu = self->context.gpu;
    View view = sample_pass_view(request, self->shading.sample_passes);
    Random random = {hash_combine(request->seed, (uint64_t)self->rounds)};
    bool sparse = self->sparse;
    double total = 1e-30, on_surfaces = 0;
    for (int i = 0; i < self->front.visible_pixels.count; i++)
        total += self->front.visible_pixels.items[i];
    SampleAllotment allotment = {0};
    for (int i = 0; i < self->front.visible_pixels.count; i++) {
        const Leaf *leaf = &self->front.cut.leaves.items[i];
        const LeafStyle *style = &self->styles.items[i];
        double expected = samples * self->front.visible_pixels.items[i] / total;
        Splat splat = {(int)expected, style->colors, style->spread};
        self->stroked |= style->spread > 0;
        int points = sparse ? surfaces_add_job(&self->surfaces, leaf, &view, splat, &random) : 0;
        on_surfaces += points;
        if (points)
            continue;
        splat.count = batches_allot(&self->batches, &allotment,
                                    sparse ? WALKERS_PER_SURFACE_POINT * expected : expected);
        jobs_add(&self->jobs, leaf, &view, &self->batches, splat, &random);
    }
    batches_gather(&self->batches, samples, self->request->draft, &random);
    self->jobs.code = self->surfaces.jobs.code = self->code;
    int program = self->stroked ? PROGRAM_NEAREST_STROKED
                  : sparse      ? PROGRAM_NEAREST_SPARSE
                                : PROGRAM_NEAREST;
    Pass pass = {
        &nearest_programs[program + (solid_has_materials(self) ? PROGRAMS_WITH_MATERIALS : 0)],
        .images = {&self->keys}};
    jobs_run(&self->surfaces.jobs, gpu, &view, &self->surfaces.points, pass);
    jobs_run(&self->jobs, gpu, &view, &self->batches.walkers, pass);
    return on_surfaces + allotment.total / (sparse ? WALKERS_PER_SURFACE_POINT : 1);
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

static void sample_pass_end(Solid *self) {
    keys_unpack(self);
    shading_add_sample_pass(&self->shading, &self->context, self->request);
}

/* Returns 0 for a step that only worked on the cut. */
static double solid_add(void *instance, double samples) {
    Solid *self = instance;
    const RenderRequest *request = self->request;
    if (!solid_cut(self))
        return 0;
    if (!shading_note_view(&self->shading, self->front.visible_pixels.count) ||
        self->shading.sample_passes == MAX_SAMPLE_PASSES)
        return INFINITY;
    if (self->multipass && self->drawn >= self->pass_samples)
        keys_clear(self);

    /* The first sample pass is drawn in several rounds. Each has a new cut, which is culled by the
     * depths of the rounds before. */
    if (!request->draft && self->rounds < CUT_ROUNDS)
        samples = double_min(samples, self->pass_samples / CUT_ROUNDS);
    double left = self->pass_samples - self->drawn;
    samples = double_min(self->multipass && samples > 0.8 * left ? left : samples, MAX_ROUND);
    double splatted = solid_splat(self, samples);
    self->drawn = samples == left ? self->pass_samples : self->drawn + samples;
    round_end(self);
    if (self->multipass && self->drawn >= self->pass_samples)
        sample_pass_end(self);
    return double_max(splatted, samples);
}

/* A draft's later sample passes shift the jobs of its first. */
static void rays_cast(Solid *self) {
    const RenderRequest *request = self->request;
    View view = sample_pass_view(request, self->shading.sample_passes);
    bool reused = request->draft && self->rounds > 0;
    double coverage = sample_pass_coverage(request);
    double thickness =
        ((1 - coverage) * RAY_THICKNESS + coverage * JITTERED_RAY_THICKNESS) / view.upsampling;
    if (!reused) {
        for (int i = 0; i < self->styles.count; i++)
            ray_caster_add(&self->caster, &self->front.cut.leaves.items[i], &view,
                           self->styles.items[i].colors.x & 0xffff,
                           double_max(self->styles.items[i].spread, thickness));
        ray_caster_upload(&self->caster);
    }
    ray_caster_run(&self->caster, &view, reused ? view.jitter : (double[2]){0}, self->code,
                   &self->keys);
    round_end(self);
}

/* A round is a whole sample pass. The first is cast again with each further cut, which costs little
 * because a ray stops at what is already drawn. Returns 0 for a step that did not end a pass. */
static double ray_add(void *instance, double samples) {
    (void)samples;
    Solid *self = instance;
    if (self->cut_stage == CUT_STAGE_DONE) {
        if (!shading_note_view(&self->shading, self->front.visible_pixels.count) ||
            self->shading.sample_passes == MAX_SAMPLE_PASSES ||
            (!self->multipass && self->rounds > 0))
            return INFINITY;
        if (self->rounds > 0)
            keys_clear(self);
    }
    do {
        if (!solid_cut(self))
            return 0;
        rays_cast(self);
    } while (self->cut_stage != CUT_STAGE_DONE);
    if (self->multipass)
        sample_pass_end(self);
    return view_pixels(&self->request->view);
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

static Shading *solid_shading(void *instance) {
    return &((Solid *)instance)->shading;
}

const Method solid_method = {.name = "solid",
                             .programs = {pool_programs, batch_programs, surface_programs,
                                          nearest_programs, key_programs, SHADING_PROGRAMS},
                             .spp = 400,
                             .draft_spp = 5,
                             .noisy_drafts = true,
                             .create = solid_create,
                             .destroy = solid_destroy,
                             .begin = solid_begin,
                             .add = solid_add,
                             .resolve = solid_resolve,
                             .read = solid_read,
                             .shading = solid_shading};

const Method ray_method = {.name = "rays",
                           .programs = {ray_programs, key_programs, SHADING_PROGRAMS},
                           .spp = 6,
                           .draft_spp = 1,
                           .create = ray_create,
                           .destroy = solid_destroy,
                           .begin = solid_begin,
                           .add = ray_add,
                           .resolve = solid_resolve,
                           .read = solid_read,
                           .shading = solid_shading,
                           .warnings = ray_warnings};

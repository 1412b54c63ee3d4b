/* The chaos game as a density: the measure that falls in each pixel, with its mean colour. */

#include "kinds/affine/chaos/absorption.h"
#include "kinds/affine/chaos/jobs.h"
#include "kinds/affine/chaos/stroke.h"
#include "kinds/affine/color.h"
#include "kinds/affine/model.h"
#include "kinds/affine/scene.h"
#include "render/floats.h"
#include "render/sums.h"
#include "splat_layouts.h"

#define SPLAT_FILES "splat_layouts.h job.glsl splat.comp"

/* A sum of the first three is an index into splat_programs, and so is each of the next two. */
enum {
    SPLAT_TILED = 1,
    SPLAT_SPARSE = 2,
    SPLAT_PERSPECTIVE = 4,
    SPLAT_BLENDED = 8,
    SPLAT_BLENDED_PERSPECTIVE,
    SPLAT_KINDS
};
static const Program splat_programs[] = {
    {"splat", SPLAT_FILES},
    {"splat-tiled", SPLAT_FILES, "TILED"},
    {"splat-sparse", SPLAT_FILES, "SPARSE"},
    {"splat-tiled-sparse", SPLAT_FILES, "TILED SPARSE"},
    {"splat-perspective", SPLAT_FILES, "PERSPECTIVE"},
    {"splat-tiled-perspective", SPLAT_FILES, "TILED PERSPECTIVE"},
    {"splat-sparse-perspective", SPLAT_FILES, "SPARSE PERSPECTIVE"},
    {"splat-tiled-sparse-perspective", SPLAT_FILES, "TILED SPARSE PERSPECTIVE"},
    {"splat-blended", SPLAT_FILES, "BLENDED"},
    {"splat-blended-perspective", SPLAT_FILES, "BLENDED PERSPECTIVE"},
    {0}};

enum {
    MIN_ROUND = 1 << 21,
    MAX_ROUND = 1 << 28,
    MIN_LEAVES = 4000,
    MIN_ABSORBING_LEAVES = 60000, /* in the whole picture; each is dimmed as one */
    MAX_LEAVES = 200000,
    MAX_PARTS = 4096,
    /* A resampled cut is made afresh for each round, so that its noise averages out. */
    RESAMPLED_ROUNDS = 8,
    MIN_RESAMPLED_ROUND = 1 << 18,
    MAX_THINNED_ROUND = 1 << 23,
    /* A draft on a GPU makes jobs for at most this many samples, and repeats them for the rest. */
    MAX_DRAFT_JOB_SAMPLES = 1 << 27,
    MAX_DRAFT_REPEATS = 16,
    MAX_DRAFT_LEAVES = 30000,
    MAX_DRAFT_PARTS = 1024,
};

/* How many leaves span the view's unit. Each leaf has a single colour. */
static const double LEAVES_ACROSS = 28, DRAFT_LEAVES_ACROSS = 14;

/* What an average sample adds to a sum, and the least that can carry a colour. 64 bits then last
 * for 2^41 samples in one pixel. */
static const double SAMPLE_MASS = 1 << 23, MIN_COLORED_MASS = 32;

/* Where small weights leave part of the set with few samples, this share of the samples follows the
 * unweighted measure. They reveal the whole set, and carry too little mass to alter the weighted
 * measure. */
static const double UNWEIGHTED_SHARE = 0.15, UNWEIGHTED_MASS = 1e-8, UNWEIGHTED_BRIGHTNESS = 0.008;

static const double ABSORBED_LAYERING = 0.5; /* absorption leaves few layers in sight */

/* Colour coordinates feel the levels up to this many times as wide, beside the view, as the whole
 * set is in the model's own. */
static const double BLEND_REACH = 4;

static const double MAX_SLIVER_STEP = 2.2; /* in pixels */

/* How one leaf is sampled. */
typedef struct {
    double mass;  /* in the unit of the request's first cut, where they sum to 1 */
    double area;  /* as a fraction of the area of all leaves */
    double share; /* of the samples */
    double spread;
    Vec3 color;
    ColorMapping mapping; /* its scale is 0 unless the walkers give the colours */
} LeafSampling;

typedef struct {
    RenderContext context;
    const RenderRequest *request;
    Batches batches, unweighted_batches;
    Arena arena;
    const Attractor *unweighted; /* NULL unless some weights are far below the default ones */
    Cut cut;
    Absorption absorption;
    ARRAY(LeafSampling) samplings; /* one for each leaf */
    int rounds, cut_round;
    /* The request is a live one on a GPU, where the host's time is the scarcer; and also a draft.
     */
    bool live_on_gpu, gpu_draft;
    int tile_cells; /* the most pixels in the box of a tiled job */
    ShardStride stride;
    double *strokes; /* for each state */
    JobList jobs[SPLAT_KINDS];
    Sums sums;
    Resource colors;  /* the packed palette, if the walkers have colour coordinates */
    bool transparent; /* some map is not fully opaque */
} Density;

static void *density_create(const RenderContext *context) {
    Density *self = NEW(Density, 1);
    self->context = *context;
    self->strokes = NEW(double, model_graph(context->scene->model)->state_count);
    const Attractor *attractor = &affine_scene(context->scene)->attractor;
    const Look *look = &context->scene->look;
    const ColorBlend *blends = look->coloring == COLORING_BLEND ? look->blends : NULL;
    batches_init(&self->batches, context->gpu, attractor, blends);
    if (blends) {
        uint32_t words[PACKED_COLORS];
        look_pack_colors(look, words);
        buffer_upload(context->gpu, &self->colors, GL_R32UI, words, sizeof words);
    }
    for (int m = 0; m < attractor->graph->map_count; m++)
        self->transparent |= attractor->graph->maps[m].transparency != 0;
    self->sums.culled = true;
    if (attractor->graph->weighted && attractor->contractive && !look->flame_tone) {
        const Attractor *unweighted = attractor_unweighted(attractor, &self->arena);
        for (int e = 0; e < attractor->graph->edge_count; e++)
            if (attractor->measure.edges[e].probability <
                0.2 * unweighted->measure.edges[e].probability)
                self->unweighted = unweighted;
    }
    if (self->unweighted)
        batches_init(&self->unweighted_batches, context->gpu, self->unweighted, blends);
    return self;
}

static void density_destroy(void *instance) {
    Density *self = instance;
    batches_free(&self->batches);
    batches_free(&self->unweighted_batches);
    arena_free(&self->arena);
    cut_free(&self->cut);
    absorption_free(&self->absorption);
    ARRAY_FREE(self->samplings);
    free(self->strokes);
    for (int i = 0; i < COUNT_OF(self->jobs); i++)
        jobs_free(&self->jobs[i]);
    sums_free(&self->sums);
    resource_free(&self->colors);
    free(self);
}

/* In a picture, the mass of a piece in perspective follows the pixels that it covers at its own
 * distance, dimmed by the fog. Flame tone mapping has only the fog, and the linear channel is the
 * plain measure. */
static double leaf_log_mass(const Density *self, const Leaf *leaf) {
    const Piece *piece = &leaf->piece;
    const View *view = &self->request->view;
    double scale = piece->scale * NOMINAL_PIXELS, log_weight = piece->log_weight;
    if (view->camera.perspective && self->request->purpose == PURPOSE_PICTURE) {
        double distance = double_max(vec_length(piece->map.shift), view->clearance);
        scale /= self->request->supersample ? 1 : distance;
        log_weight += log(double_max(view_transmittance(view, distance), 1e-30));
    }
    return measure_log_mass(&affine_scene(self->context.scene)->attractor.measure, piece->state,
                            scale, log_weight);
}

/* With n stratified samples of a piece of mass m over a pixels, the squared error falls about as
 * m^2 / (n (n / a)^0.6), which is least in sum for n about m^0.75 a^0.25. A tenth of the samples go
 * by area alone, so that the faintest parts show too. */
static void samples_allocate(Density *self) {
    const Leaves *leaves = &self->cut.leaves;
    double total = 0, total_area = 0;
    for (int pass = 0; pass < 2; pass++) {
        for (int i = 0; i < leaves->count; i++) {
            const Box *box = &leaves->items[i].footprint.box;
            LeafSampling *sampling = &self->samplings.items[i];
            double area = double_min((double)box->width * box->height, self->tile_cells);
            if (pass == 0) {
                double mass = double_max(sampling->mass, 1e-30);
                total += sampling->share = sqrt(mass * sqrt(mass * area));
                total_area += area;
            } else {
                sampling->area = area / total_area;
                sampling->share = 0.9 * sampling->share / total + 0.1 * sampling->area;
            }
        }
    }
}

static void leaf_color(const Density *self, const Piece *piece, LeafSampling *sampling) {
    const Scene *scene = self->context.scene;
    const Attractor *attractor = &affine_scene(scene)->attractor;
    const Look *look = &scene->look;
    bool perspective = self->request->view.camera.perspective;
    if (look->coloring != COLORING_BLEND) {
        sampling->color = look_summed_color(look, piece_color(look, attractor, piece, perspective));
        return;
    }
    double whole = double_max(2 * attractor->bounds[0].radius / scene_home_width(scene), 1);
    ColorMapping mapping =
        piece_color_mapping(look, attractor, piece, perspective, BLEND_REACH * whole);
    sampling->color = look_position_color(look, mapping.offset + mapping.scale / 2);
    if (fabs(mapping.scale) > 1.0 / PACKED_COLORS && self->request->purpose == PURPOSE_PICTURE)
        sampling->mapping = mapping;
}

static void invisible_leaves_drop(Cut *cut, const Graph *graph) {
    int kept = 0;
    for (int i = 0; i < cut->leaves.count; i++) {
        Leaf *leaf = &cut->leaves.items[i];
        double visibility = piece_visibility(graph, &leaf->piece);
        leaf->piece.log_weight += log(double_max(visibility, 1e-300));
        if (visibility > 0)
            cut->leaves.items[kept++] = *leaf;
    }
    cut->leaves.count = kept;
}

/* That of the whole set, as leaf_log_mass counts under flame tone mapping. */
static double whole_log_mass(const Scene *scene, const View *view) {
    const StateMeasure *root = &affine_scene(scene)->attractor.measure.states[0];
    double scale = origin_frame_scale(&affine_scene(scene)->origin, &view->camera.frame);
    return root->log_mass + root->exponent * (log(scale * NOMINAL_PIXELS) - scene->base.log_scale);
}

static void density_cut(Density *self) {
    const Scene *scene = self->context.scene;
    const Attractor *attractor = &affine_scene(scene)->attractor;
    const RenderRequest *request = self->request;
    const View *view = &request->view;
    /* Leaves must fit a tile, and be small enough to be of one colour. */
    double across = self->gpu_draft ? DRAFT_LEAVES_ACROSS : LEAVES_ACROSS;
    int max_leaves = self->gpu_draft ? MAX_DRAFT_LEAVES : MAX_LEAVES;
    double min_leaves = scene->absorbs && !request->draft
                            ? MIN_ABSORBING_LEAVES * view_pixels(view) / view->width / view->height
                            : MIN_LEAVES;
    int max_parts = self->gpu_draft ? MAX_DRAFT_PARTS : MAX_PARTS;
    CutRequest cut_request = {.size = clamp(view->scale / across, 4, sqrt(self->tile_cells) - 2),
                              .budget = (int)clamp(request->samples / 400, min_leaves, max_leaves),
                              .seed = hash_combine(request->seed, (uint64_t)self->rounds)};
    self->cut_round = self->rounds;
    View stroked = *view;
    stroked.strokes = self->strokes;
    bool picture = request->purpose == PURPOSE_PICTURE;
    for (int k = 0; k < model_graph(scene->model)->state_count; k++)
        self->strokes[k] = picture ? stroke_max_radius(scene, view, k) : 0;
    cut_make(&self->cut, scene, &stroked, &cut_request);
    if (self->transparent)
        invisible_leaves_drop(&self->cut, attractor->graph);
    self->sums.whole_log_unit = whole_log_mass(scene, view);
    /* Heavy leaves would need batches too large for the cache. */
    if (!self->cut.resampled)
        cut_split_heavy(&self->cut, attractor, &stroked,
                        (int)double_min(request->samples / BATCH_CHUNK, max_parts) + 1);

    const Leaves *leaves = &self->cut.leaves;
    double max_log_mass = -INFINITY, sum = 0;
    self->samplings.count = 0;
    bool absorbs = picture && scene->absorbs;
    /* Tiles and probes keep that of the whole picture's preview. */
    if (absorbs && request->role == ROLE_WHOLE)
        absorption_fill(&self->absorption, scene, view, leaves, self->gpu_draft ? 0.5 : 1);
    for (int i = 0; i < leaves->count; i++) {
        LeafSampling sampling = {.mass = leaf_log_mass(self, &leaves->items[i])};
        leaf_color(self, &leaves->items[i].piece, &sampling);
        if (picture) {
            StrokeWidth stroke = stroke_find(scene, view, &leaves->items[i].piece);
            sampling.spread = stroke.radius;
            sampling.mass += log(stroke.gain) +
                             (absorbs ? log(absorption_transmittance(&self->absorption, attractor,
                                                                     &leaves->items[i].piece))
                                      : 0);
        }
        max_log_mass = double_max(sampling.mass, max_log_mass);
        ARRAY_PUSH(self->samplings, sampling);
    }
    if (self->rounds == 0 && leaves->count > 0) {
        for (int i = 0; i < leaves->count; i++)
            sum += exp(self->samplings.items[i].mass - max_log_mass);
        self->sums.log_unit = max_log_mass + log(sum);
    }
    for (int i = 0; i < leaves->count; i++)
        self->samplings.items[i].mass =
            exp(double_min(self->samplings.items[i].mass - self->sums.log_unit, 10));
    samples_allocate(self);
}

static void density_begin(void *instance, const RenderRequest *request) {
    Density *self = instance;
    self->request = request;
    self->rounds = 0;
    const Gpu *gpu = self->context.gpu;
    self->live_on_gpu = gpu_is_live(gpu) && !gpu->software;
    self->gpu_draft = self->live_on_gpu && request->draft;
    self->tile_cells = self->live_on_gpu && gpu->lanes > 8 ? WIDE_TILE_CELLS : TILE_CELLS;
    double excess = affine_scene(self->context.scene)->attractor.measure.states[0].exponent - 2;
    self->sums.layering =
        request->view.camera.perspective
            ? clamp(2 * excess, 0, self->context.scene->absorbs ? ABSORBED_LAYERING : 1)
            : 0;
    sums_clear(&self->sums, self->context.gpu, &request->view);
    density_cut(self);
}

/* Rounds at random, so that the expected value is exact. */
static uint32_t mass_round(double mass, double uniform) {
    return (uint32_t)double_min(mass + uniform, UINT32_MAX);
}

/* Counting in registers is faster once the step from one sample to the next is under about a pixel.
 * With longer steps the samples are called sparse. */
static bool splat_is_sparse(const Density *self, const Leaf *leaf, int count, double spread) {
    const Attractor *attractor = &affine_scene(self->context.scene)->attractor;
    const View *view = &self->request->view;
    double exponent = attractor->measure.states[leaf->piece.state].exponent;
    double size = leaf->footprint.size;
    if (isinf(size))
        size = 2 * view->scale * piece_radius(attractor, &leaf->piece);
    return view->aperture > 0 || size * pow(count, -1 / double_max(exponent, 0.1)) + spread > 0.8;
}

/* Along a sliver the registers hold four pixels in a row instead of two, so they are faster up to a
 * longer step. Jobs change lists only after the shard's jobs are selected, because stored shards
 * depend on that selection. */
static void sliver_jobs_reassign(Density *self) {
    JobList *sparse = &self->jobs[SPLAT_TILED | SPLAT_SPARSE];
    int kept = 0;
    for (int i = 0; i < sparse->list.count; i++) {
        SplatJob job = sparse->list.items[i];
        double step = int_max(job.box.z, job.box.w) / sqrt(job.per_lane * self->context.gpu->lanes);
        if (int_min(job.box.z, job.box.w) <= 2 && step < MAX_SLIVER_STEP)
            ARRAY_PUSH(self->jobs[SPLAT_TILED].list, job);
        else
            sparse->list.items[kept++] = job;
    }
    sparse->list.count = kept;
}

/* Splats about `samples` samples, which together carry the mass of `mass_in_samples` average ones,
 * `repeats` times over, and returns the actual number of all. The samples of the unweighted batches
 * are allotted by area. */
static double density_splat(Density *self, Batches *batches, double samples, double mass_in_samples,
                            int repeats, Random *random) {
    const View *view = &self->request->view;
    double min_mass = self->request->purpose == PURPOSE_PICTURE ? MIN_COLORED_MASS : 1;
    SampleAllotment allotment = {0};
    for (int i = 0; i < self->cut.leaves.count; i++) {
        const Leaf *leaf = &self->cut.leaves.items[i];
        const LeafSampling *sampling = &self->samplings.items[i];
        int count =
            batches_allot(batches, &allotment,
                          (batches == &self->batches ? sampling->share : sampling->area) * samples);
        double mass = double_max(sampling->mass * mass_in_samples * SAMPLE_MASS / count, min_mass);
        double uniform = random_unit(random);
        Vec3 light = vec_scale(sampling->color, double_min(mass, UINT32_MAX));
        Uint4 value = {mass_round(light.x, uniform), mass_round(light.y, uniform),
                       mass_round(light.z, uniform), mass_round(mass, uniform)};
        /* A tile in shared memory is faster only if most of its cells are likely to be hit. */
        double cells = (double)leaf->footprint.box.width * leaf->footprint.box.height;
        int kind = (cells <= self->tile_cells && count > cells / 2 ? SPLAT_TILED : 0) |
                   (splat_is_sparse(self, leaf, count, sampling->spread) ? SPLAT_SPARSE : 0) |
                   (view->camera.perspective || sampling->spread > 0 ? SPLAT_PERSPECTIVE : 0);
        if (sampling->mapping.scale != 0) {
            kind = kind & SPLAT_PERSPECTIVE ? SPLAT_BLENDED_PERSPECTIVE : SPLAT_BLENDED;
            value.x = float_bits(sampling->mapping.offset);
            value.y = float_bits(sampling->mapping.scale);
        }
        jobs_add(&self->jobs[kind], leaf, view, batches, (Splat){count, value, sampling->spread},
                 random);
    }
    for (int kind = 0; kind < SPLAT_KINDS; kind++)
        jobs_select_shard(&self->jobs[kind], &self->stride);
    sliver_jobs_reassign(self);
    batches_gather(batches, samples * repeats, self->request->draft, random);
    for (int kind = 0; kind < SPLAT_KINDS; kind++)
        jobs_upload(&self->jobs[kind], self->context.gpu);
    for (int repeat = 0; repeat < repeats; repeat++) {
        if (repeat > 0)
            batches_regather(batches, random);
        for (int kind = 0; kind < SPLAT_KINDS; kind++)
            jobs_dispatch(&self->jobs[kind], self->context.gpu, view, &batches->walkers,
                          (Pass){&splat_programs[kind],
                                 .textures = {[2] = kind >= SPLAT_BLENDED ? &self->colors : NULL},
                                 .storage = {&self->sums.low, &self->sums.high}});
    }
    for (int kind = 0; kind < SPLAT_KINDS; kind++)
        self->jobs[kind].list.count = 0;
    return allotment.total * repeats;
}

static double density_add(void *instance, double samples) {
    Density *self = instance;
    const RenderRequest *request = self->request;
    if (self->rounds > 0 && self->cut.resampled)
        density_cut(self);
    if (!self->cut.leaves.count && (!self->cut.resampled || self->rounds >= RESAMPLED_ROUNDS))
        return INFINITY;

    /* No leaf should need more samples than its whole pool holds. */
    double max_share = 1e-30;
    for (int i = 0; i < self->samplings.count; i++)
        max_share = double_max(self->samplings.items[i].share, max_share);
    double max_samples =
        clamp(0.6 * batches_limit(&self->batches) / max_share, MIN_ROUND, MAX_ROUND);
    /* Larger rounds give each leaf enough samples to be stratified, and to fill a tile. */
    if (self->cut.resampled && !request->draft)
        max_samples =
            clamp(request->samples / RESAMPLED_ROUNDS, MIN_RESAMPLED_ROUND,
                  double_min(max_samples, self->cut.thinned ? MAX_THINNED_ROUND : MAX_ROUND));
    /* A GPU draws a round this small in less time than the host takes to set it up. */
    if (self->live_on_gpu && !request->draft)
        samples = double_max(
            samples, double_min(MIN_ROUND, request->samples - self->sums.total / SAMPLE_MASS));
    samples = request->draft ? samples : ceil(samples / ceil(samples / max_samples));
    int repeats = self->gpu_draft
                      ? (int)clamp(ceil(samples / double_min(max_samples, MAX_DRAFT_JOB_SAMPLES)),
                                   1, MAX_DRAFT_REPEATS)
                      : 1;
    samples /= repeats;
    Random random = {hash_combine(request->seed, (uint64_t)self->rounds)};
    double unweighted_samples = self->unweighted ? UNWEIGHTED_SHARE * samples : 0;
    double queued = density_splat(self, &self->batches, samples - unweighted_samples, samples,
                                  repeats, &random);
    if (self->unweighted)
        queued += density_splat(self, &self->unweighted_batches, unweighted_samples,
                                UNWEIGHTED_MASS * samples, repeats, &random);
    self->rounds++;
    self->sums.total += samples * repeats * SAMPLE_MASS;
    return queued;
}

static void density_resolve(void *instance, Resource *picture) {
    Density *self = instance;
    self->sums.samples = self->sums.total / SAMPLE_MASS;
    bool has_floor = self->unweighted && !self->request->view.camera.perspective;
    sums_resolve(&self->sums, &self->context, self->request, has_floor ? UNWEIGHTED_BRIGHTNESS : 0,
                 picture);
}

static void density_read(void *instance, float *values) {
    Density *self = instance;
    sums_read(&self->sums, self->context.gpu, self->request, values);
}

static Sums *density_sums(void *instance) {
    Density *self = instance;
    return &self->sums;
}

static void density_select_shard(void *instance, int index, int count) {
    Density *self = instance;
    self->stride = (ShardStride){count, index};
}

static uint32_t *density_save(void *instance, SumsProgress *progress) {
    Density *self = instance;
    *progress =
        (SumsProgress){self->sums.total, self->sums.log_unit, self->rounds, self->cut_round};
    return sums_export(&self->sums, self->context.gpu, &self->request->view);
}

static void density_restore(void *instance, const SumsProgress *progress, const uint32_t *words) {
    Density *self = instance;
    self->sums.total = progress->total;
    self->sums.log_unit = progress->log_unit;
    self->rounds = progress->cut_round;
    if (self->rounds > 0)
        density_cut(self);
    self->rounds = progress->rounds;
    sums_import(&self->sums, self->context.gpu, &self->request->view, words);
}

static const ResumableSums resumable = {density_select_shard, density_save, density_restore};

#define DENSITY_METHOD                                                                             \
    .programs = {pool_programs, batch_programs, splat_programs, sums_programs,                     \
                 flame_tone_programs},                                                             \
    .spp = 64, .draft_spp = 2, .max_draft_spp = 256, .shares_samples = true, .meters = true,       \
    .short_rounds = true, .has_flame_tone = true, .resumable = &resumable,                         \
    .create = density_create, .destroy = density_destroy, .begin = density_begin,                  \
    .add = density_add, .resolve = density_resolve, .read = density_read, .sums = density_sums

const Method density_method = {"density", DENSITY_METHOD};
const Method unculled_density_method = {"unculled density", DENSITY_METHOD,
                                        .tiling = TILING_UNCULLED};

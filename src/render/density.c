/* The chaos game as a density: the measure that falls in each pixel, with its mean colour. */
#include "base/clock.h"
#include "render/exposure.h"
#include "render/jobs.h"
#include "render/painter.h"
#include "render/stroke.h"

enum {
    SMALLEST_ROUND = 1 << 21,
    LARGEST_ROUND = 1 << 28,
    MOST_LEAVES = 200000,
    MOST_PARTS = 4096,
    THINNED_ROUNDS = 8,
};

/* What an average sample adds to a sum, and the least that any does. 64 bits then last for 2^43
 * samples in one pixel. */
static const double SAMPLE_MASS = 1 << 20, LEAST_MASS = 16;

typedef struct {
    double mass;  /* in the unit of the sitting's first cut, where they sum to 1 */
    double share; /* of the samples */
    double spread;
    Vec3 color;
} Portion;

typedef struct {
    Studio studio;
    const Sitting *sitting;
    Hands hands;
    Cut cut;
    ARRAY(Portion) portions; /* one a leaf */
    double log_total;        /* of the first cut's mass */
    int rounds;
    double samples;
    double *strokes; /* for each state */
    Jobs jobs[4];    /* by whether they are tiled (1), and in perspective or spread (2) */
    Resource low, high, density, histogram;
    Exposure exposure;
} Density;

static void *density_create(const Studio *studio) {
    Density *self = NEW(Density, 1);
    self->studio = *studio;
    self->strokes = NEW(double, studio->scene->model->graph.state_count);
    hands_init(&self->hands, studio->gpu, &studio->scene->attractor);
    return self;
}

static void density_destroy(void *painter) {
    Density *self = painter;
    hands_free(&self->hands);
    cut_free(&self->cut);
    ARRAY_FREE(self->portions);
    free(self->strokes);
    for (int i = 0; i < COUNT_OF(self->jobs); i++)
        jobs_free(&self->jobs[i]);
    Resource *resources[] = {&self->low, &self->high, &self->density, &self->histogram};
    for (int i = 0; i < COUNT_OF(resources); i++)
        resource_free(resources[i]);
    free(self);
}

/* In a picture, a piece in perspective weighs as the pixels that it covers at its own distance,
 * dimmed by the fog. The linear channel is the plain measure. */
static double leaf_log_mass(const Density *self, const Leaf *leaf) {
    const Piece *piece = &leaf->piece;
    const View *view = &self->sitting->view;
    double scale = piece->scale * NOMINAL_PIXELS, shade = piece->shade;
    if (view->camera.perspective && self->sitting->purpose == PURPOSE_PICTURE) {
        double distance = greater(vec_length(piece->map.shift), view->clearance);
        scale /= distance;
        shade += log(greater(view_transmittance(view, distance), 1e-30));
    }
    return measure_log_mass(&self->studio.scene->attractor.measure, piece->state, scale, shade);
}

/* With n stratified samples of a piece of mass m over a pixels, the squared error falls about as
 * m^2 / (n (n / a)^0.6), which is least in sum for n about m^0.75 a^0.25. A tenth of the samples go
 * by area alone, so that the faintest parts show too. */
static void portions_share(Density *self) {
    const Leaves *leaves = &self->cut.leaves;
    double total = 0, total_area = 0;
    for (int pass = 0; pass < 2; pass++) {
        for (int i = 0; i < leaves->count; i++) {
            const Box *box = &leaves->items[i].footprint.box;
            Portion *portion = &self->portions.items[i];
            double area = lesser((double)box->width * box->height, TILE_CELLS);
            if (pass == 0) {
                double mass = greater(portion->mass, 1e-30);
                total += portion->share = sqrt(mass * sqrt(mass * area));
                total_area += area;
            } else {
                portion->share = 0.9 * portion->share / total + 0.1 * area / total_area;
            }
        }
    }
}

static void density_cut(Density *self) {
    const Scene *scene = self->studio.scene;
    const Sitting *sitting = self->sitting;
    const View *view = &sitting->view;
    double started = clock_seconds();
    /* Leaves must fit a tile, and be small enough to be of one colour. */
    CutRequest request = {.size = clamp(view->scale / 28, 4, sqrt(TILE_CELLS) - 2),
                          .budget = (int)clamp(sitting->samples / 400, 4000, MOST_LEAVES),
                          .seed = hash_combine(sitting->seed, (uint64_t)self->rounds)};
    View stroked = *view;
    stroked.strokes = self->strokes;
    bool picture = sitting->purpose == PURPOSE_PICTURE;
    for (int k = 0; k < scene->model->graph.state_count; k++)
        self->strokes[k] = picture ? stroke_widest(scene, view, k) : 0;
    cut_make(&self->cut, scene, &stroked, &request);
    /* Large hands would not stay in the cache. */
    cut_even_out(&self->cut, &scene->attractor, &stroked,
                 (int)lesser(sitting->samples / HAND_CHUNK, MOST_PARTS) + 1);

    const Leaves *leaves = &self->cut.leaves;
    double top = -INFINITY, sum = 0;
    self->portions.count = 0;
    for (int i = 0; i < leaves->count; i++) {
        Portion portion = {.mass = leaf_log_mass(self, &leaves->items[i]),
                           .color = look_color(&scene->look, &scene->attractor,
                                               &leaves->items[i].piece, view->camera.perspective)};
        if (picture) {
            Stroke stroke = stroke_find(scene, view, &leaves->items[i].piece);
            portion.spread = stroke.radius;
            portion.mass += log(stroke.gain);
        }
        top = greater(portion.mass, top);
        ARRAY_PUSH(self->portions, portion);
    }
    if (self->rounds == 0 && leaves->count > 0) {
        for (int i = 0; i < leaves->count; i++)
            sum += exp(self->portions.items[i].mass - top);
        self->log_total = top + log(sum);
    }
    for (int i = 0; i < leaves->count; i++)
        self->portions.items[i].mass =
            exp(lesser(self->portions.items[i].mass - self->log_total, 10));
    portions_share(self);
    *self->studio.host_seconds += clock_seconds() - started;
}

static void density_begin(void *painter, const Sitting *sitting) {
    Density *self = painter;
    Gpu *gpu = self->studio.gpu;
    self->sitting = sitting;
    self->rounds = 0;
    self->samples = 0;
    size_t bytes = sizeof(Uint4) * (size_t)view_pixels(&sitting->view);
    Resource *words[] = {&self->low, &self->high};
    for (int i = 0; i < 2; i++) {
        buffer_reserve(gpu, words[i], GL_RGBA32UI, bytes);
        buffer_fill(gpu, words[i], bytes, 0);
    }
    density_cut(self);
}

/* Rounds at random, so that the expected value is exact. */
static uint32_t mass_round(double mass, double uniform) {
    return (uint32_t)lesser(mass + uniform, UINT32_MAX);
}

/* Returns how many samples that came to. */
static double density_queue(Density *self, double samples, Random *random) {
    const View *view = &self->sitting->view;
    double started = clock_seconds();
    Quota quota = {0};
    for (int i = 0; i < self->cut.leaves.count; i++) {
        const Leaf *leaf = &self->cut.leaves.items[i];
        const Portion *portion = &self->portions.items[i];
        int count = hands_allot(&self->hands, &quota, portion->share * samples);
        double mass = greater(portion->mass * samples * SAMPLE_MASS / count, LEAST_MASS);
        double uniform = random_unit(random);
        Vec3 light = vec_scale(portion->color, lesser(mass, UINT32_MAX));
        Uint4 value = {mass_round(light.x, uniform), mass_round(light.y, uniform),
                       mass_round(light.z, uniform), mass_round(mass, uniform)};
        /* A tile pays only if its cells are likely to be hit. */
        double cells = (double)leaf->footprint.box.width * leaf->footprint.box.height;
        bool tiled = cells <= TILE_CELLS && count > cells / 2;
        bool general = view->camera.perspective || portion->spread > 0;
        jobs_add(&self->jobs[tiled + 2 * general], leaf, view, &self->hands,
                 (Throw){count, value, portion->spread}, random);
    }
    *self->studio.host_seconds += clock_seconds() - started;
    return quota.given;
}

static double density_add(void *painter, double samples) {
    Density *self = painter;
    const Sitting *sitting = self->sitting;
    if (self->rounds > 0 && self->cut.thinned)
        density_cut(self);
    if (!self->cut.leaves.count && (!self->cut.thinned || self->rounds >= THINNED_ROUNDS))
        return INFINITY;

    /* No leaf should take more than its whole pool. */
    double largest = 1e-30;
    for (int i = 0; i < self->portions.count; i++)
        largest = greater(self->portions.items[i].share, largest);
    double most = clamp(0.6 * hands_limit(&self->hands) / largest, SMALLEST_ROUND, LARGEST_ROUND);
    if (self->cut.thinned && !sitting->draft)
        most = clamp(sitting->samples / THINNED_ROUNDS, SMALLEST_ROUND, most);
    samples = sitting->draft ? samples : ceil(samples / ceil(samples / most));
    Random random = {hash_combine(sitting->seed, (uint64_t)self->rounds)};
    double queued = density_queue(self, samples, &random);
    hands_deal(&self->hands, samples, &random);
    static const ProgramId programs[] = {PROGRAM_THROW_DIRECT, PROGRAM_THROW_TILED,
                                         PROGRAM_THROW_DIRECT_3D, PROGRAM_THROW_TILED_3D};
    for (int i = 0; i < COUNT_OF(programs); i++)
        jobs_run(&self->jobs[i], &sitting->view, &self->hands,
                 (Pass){programs[i], .storage = {&self->low, &self->high}});
    self->rounds++;
    self->samples += samples;
    return queued;
}

/* Leaves densities such that 1 is the cut's mass spread over the whole picture, and returns the
 * logarithm of that unit. */
static double density_resolve(Density *self) {
    Gpu *gpu = self->studio.gpu;
    const View *view = &self->sitting->view;
    const Box *window = &view->window;
    double pixels = (double)view->width * view->height;
    ResolvePass resolve = {window->width, window->height,
                           .histogram_step = 1 << ilogb(greater(view_pixels(view) / 100000, 1)),
                           .scale = (float)(pixels / (greater(self->samples, 1) * SAMPLE_MASS))};
    image_reserve(gpu, &self->density, GL_RGBA32F, window->width, window->height);
    buffer_reserve(gpu, &self->histogram, GL_NONE, sizeof(uint32_t[HISTOGRAM_BINS]));
    buffer_fill(gpu, &self->histogram, sizeof(uint32_t[HISTOGRAM_BINS]), 0);
    pass_cover(gpu,
               &(Pass){PROGRAM_RESOLVE, PASS_PARAMETERS(resolve),
                       .textures = {&self->low, &self->high}, .storage = {&self->histogram},
                       .images = {&self->density}},
               window->width, window->height);
    return self->log_total;
}

static void density_develop(void *painter, Resource *picture) {
    Density *self = painter;
    const Look *look = &self->studio.scene->look;
    double log_unit = density_resolve(self);
    uint32_t histogram[HISTOGRAM_BINS] = {0};
    buffer_read(self->studio.gpu, &self->histogram, histogram, sizeof histogram);
    exposure_adapt(&self->exposure, histogram, log_unit, self->sitting->steadiness);
    TonePass tone = exposure_curve(&self->exposure, log_unit, look->gain);
    tone.ground = look->ground;
    tone.by_density = look->coloring == COLORING_DENSITY;
    pass_cover(self->studio.gpu,
               &(Pass){PROGRAM_TONE, PASS_PARAMETERS(tone),
                       .textures = {&self->density, self->studio.palette}, .images = {picture}},
               picture->width, picture->height);
}

static void density_read(void *painter, float *values) {
    Density *self = painter;
    density_resolve(self);
    image_read(self->studio.gpu, &self->density, GL_RED, GL_FLOAT, values);
}

const Painter density_painter = {.spp = 64,
                                 .draft_spp = 2,
                                 .create = density_create,
                                 .destroy = density_destroy,
                                 .begin = density_begin,
                                 .add = density_add,
                                 .develop = density_develop,
                                 .read = density_read};

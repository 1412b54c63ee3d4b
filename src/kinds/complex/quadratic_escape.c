/* Escape time for z -> z^2 + c. The first sample pass takes the pixels' centres, and later ones are
 * jittered. */
#include "gpu/pass.h"
#include "kinds/complex/kind.h"
#include "kinds/complex/orbits.h"

enum { PROGRAM_RELIEF, PROGRAM_DEINTERLACE };
static const Program relief_programs[] = {
    [PROGRAM_RELIEF] = {"relief", "complex_layouts.h complex_grid.glsl complex_relief.comp"},
    [PROGRAM_DEINTERLACE] = {"deinterlace", "complex_layouts.h complex_deinterlace.comp"},
    {0}};

static const double SMOOTH_DISTANCE = 3; /* in pixels */
static const double FILTER_WIDTH = 1.2;
static const double WARNING_UNDECIDED = 2e-3; /* of the pixels */
static const double MIN_PITCH = 1e-18;

typedef struct {
    RenderContext context;
    const RenderRequest *request;
    OrbitSolver orbits;
    int sample_pass, next; /* the sample to go on from */
    double undecided;      /* pixels of the first sample pass */
    Resource mean;
} QuadraticEscape;

static void *quadratic_create(const RenderContext *context) {
    QuadraticEscape *self = NEW(QuadraticEscape, 1);
    self->context = *context;
    orbits_init(&self->orbits, context->gpu, context->scene);
    return self;
}

static void quadratic_destroy(void *instance) {
    QuadraticEscape *self = instance;
    orbits_free(&self->orbits);
    resource_free(&self->mean);
    free(self);
}

static void quadratic_begin(void *instance, const RenderRequest *request) {
    QuadraticEscape *self = instance;
    const Box *window = &request->view.window;
    self->request = request;
    self->sample_pass = self->next = 0;
    self->undecided = 0;
    image_reserve(self->context.gpu, &self->mean, GL_RGBA32F, window->width, window->height);
    orbits_set_view(&self->orbits, &request->view, request->draft);
}

/* Roberts's R2 sequence spreads any number of sample passes evenly over the pixel. */
static SampleGrid pass_grid(const QuadraticEscape *self, int count) {
    static const double increments[] = {0.7548776662466927, 0.5698402909980532};
    SampleGrid grid = self->orbits.grid;
    grid.first = self->next;
    grid.count = count;
    grid.sample_pass = self->sample_pass;
    bool banded = self->context.scene->settings.field == FIELD_BANDS;
    grid.smooth_distance = banded ? INFINITY : (float)SMOOTH_DISTANCE;
    double turn = self->sample_pass + (double)(self->request->seed % 4096) * 64;
    for (int i = 0; i < 2 && self->sample_pass > 0; i++)
        grid.middle.raw[2 + i] = (float)(FILTER_WIDTH * remainder(turn * increments[i], 1));
    return grid;
}

static void batch_shade(QuadraticEscape *self, const SampleGrid *grid) {
    static const int colorings[] = {[FIELD_DISTANCE] = COLORING_DISTANCE,
                                    [FIELD_TIME] = COLORING_TIME,
                                    [FIELD_BANDS] = COLORING_BANDS};
    const Scene *scene = self->context.scene;
    const View *view = &self->request->view;
    ReliefPass relief = {*grid,
                         .nominal =
                             (float)(NOMINAL_PIXELS / sqrt((double)view->width * view->height)),
                         .upsampling = (float)view->upsampling,
                         .gain = (float)scene->look.gain,
                         .stroke = (float)scene->look.stroke,
                         .background_kind = scene->look.background_kind,
                         .coloring = colorings[scene->settings.field]};
    pass_dispatch(self->context.gpu,
                  &(Pass){&relief_programs[PROGRAM_RELIEF], PASS_PARAMETERS(relief),
                          .textures = {self->context.palette},
                          .storage = {&self->orbits.centers, &self->orbits.jittered},
                          .images = {&self->mean}},
                  int_ceil_divide(grid->count, ORBIT_GROUP), 1);
}

/* A round never runs past the end of a sample pass. The first round covers at least every eighth
 * row, except that it draws nothing while a live frame waits for the iteration limit. */
static double quadratic_add(void *instance, double samples) {
    QuadraticEscape *self = instance;
    const RenderRequest *request = self->request;
    bool single = request->purpose == PURPOSE_VALUES;
    if (single && self->sample_pass > 0)
        return INFINITY;
    if (!orbits_prepare(&self->orbits))
        return 0;
    int numbers = grid_sample_count(&self->orbits.grid), from = self->next;
    double pixels_per_sample = view_pixels(&request->view) / numbers;
    int end = single || request->draft ? numbers
                                       : (int)clamp(from + ceil(samples / pixels_per_sample),
                                                    (double)numbers / INTERLACE, numbers);
    while (self->next < end) {
        SampleGrid grid =
            pass_grid(self, int_min(end - self->next, orbits_max_batch(&self->orbits)));
        int undecided = orbits_follow(&self->orbits, &grid);
        self->undecided += self->sample_pass == 0 ? undecided : 0;
        if (request->purpose == PURPOSE_PICTURE)
            batch_shade(self, &grid);
        self->next += grid.count;
    }
    self->sample_pass += end == numbers;
    self->next %= numbers;
    return (end - from) * pixels_per_sample;
}

static void quadratic_resolve(void *instance, Resource *picture) {
    QuadraticEscape *self = instance;
    int phases = self->next / (grid_sample_count(&self->orbits.grid) / INTERLACE);
    DeinterlacePass deinterlace = {
        self->sample_pass > 0 ? -1 : -(INTERLACE >> ilogb(double_max(phases, 1)))};
    if (self->sample_pass == 0 && self->next == 0)
        deinterlace.row_mask = 0;
    pass_cover(self->context.gpu,
               &(Pass){&relief_programs[PROGRAM_DEINTERLACE], PASS_PARAMETERS(deinterlace),
                       .textures = {&self->mean}, .images = {picture}},
               picture->width, picture->height);
}

static void quadratic_read(void *instance, float *values) {
    QuadraticEscape *self = instance;
    size_t pixels = (size_t)view_pixels(&self->request->view);
    bool distance = self->context.scene->settings.channel == CHANNEL_DISTANCE;
    Float4 *outcomes = NEW(Float4, pixels);
    buffer_read(self->context.gpu, &self->orbits.centers, outcomes, sizeof(Float4) * pixels);
    for (size_t i = 0; i < pixels; i++)
        values[i] = distance ? (float)(outcomes[i].y * self->orbits.pitch) : outcomes[i].x;
    free(outcomes);
}

static void quadratic_warnings(void *instance, Text *warnings) {
    const QuadraticEscape *self = instance;
    double undecided_share = self->undecided / view_pixels(&self->request->view);
    if (undecided_share > WARNING_UNDECIDED &&
        !settings_has(&self->context.scene->settings, SETTING_STEPS))
        text_printf(
            warnings,
            "%.1f%% of the pixels had neither escaped nor settled after %d steps, and count "
            "as inside; --steps sets the limit",
            100 * undecided_share, self->orbits.limit);
    if (self->orbits.pitch < MIN_PITCH)
        text_printf(warnings, "%sthis zoom is past what a centre of 16 digits can place",
                    warnings->length ? "; " : "");
}

const Method quadratic_method = {.name = "complex escape time",
                                 .programs = {orbit_programs, relief_programs},
                                 .spp = 9,
                                 .draft_spp = 1,
                                 .create = quadratic_create,
                                 .destroy = quadratic_destroy,
                                 .begin = quadratic_begin,
                                 .add = quadratic_add,
                                 .resolve = quadratic_resolve,
                                 .read = quadratic_read,
                                 .warnings = quadratic_warnings};

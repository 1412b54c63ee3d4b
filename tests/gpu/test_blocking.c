/* Live frames never wait for the device, and still converge when its answers are late.
 *
 * The test stands between Frond and the driver. It holds each fence back for LATENCY frames, and
 * counts the calls that would wait on a real GPU. */
#include "gpu/render.h"

#include "render/live/live.h"
#include "render/live/rig.h"

enum {
    WIDTH = 160,
    HEIGHT = 120,
    LATENCY = 2,
    WARM_UP = 4,
    MOVING_FRAMES = 6,
    MAX_FRAMES = 600,
    MAX_NAMES = 1 << 16
};

typedef struct {
    GLsync sync;
    int frame;
    uint64_t order;
} HeldFence;

static struct {
    int frame, waits;
    int allocations; /* of images, and of buffers with room for one */
    const char *culprit;
    bool zero_timers;
    ARRAY(HeldFence) fences;
    uint64_t order, passed; /* of the latest call, and of the latest fence that was seen to pass */
    uint64_t copied[MAX_NAMES]; /* when each buffer was last the target of a copy */
    bool available[MAX_NAMES];  /* each query was seen to be */
} driver;

static PFNGLFINISHPROC real_finish;
static PFNGLGETTEXIMAGEPROC real_get_tex_image;
static PFNGLTEXSTORAGE2DPROC real_storage;
static PFNGLBUFFERDATAPROC real_data;
static PFNGLFENCESYNCPROC real_fence;
static PFNGLCLIENTWAITSYNCPROC real_wait;
static PFNGLCOPYBUFFERSUBDATAPROC real_copy;
static PFNGLGETBUFFERSUBDATAPROC real_get_buffer;
static PFNGLQUERYCOUNTERPROC real_counter;
static PFNGLGETQUERYOBJECTUIVPROC real_query;
static PFNGLGETQUERYOBJECTUI64VPROC real_result;

static void wait_count(const char *call) {
    driver.waits++;
    driver.culprit = call;
}

static GLuint bound(GLenum target) {
    GLint name;
    glGetIntegerv(target, &name); /* the targets of copies are also the names of their bindings */
    return (GLuint)name % MAX_NAMES;
}

static void GLAD_API_PTR on_finish(void) {
    wait_count("glFinish");
    real_finish();
}

static void GLAD_API_PTR on_get_tex_image(GLenum target, GLint level, GLenum format, GLenum type,
                                          void *pixels) {
    wait_count("glGetTexImage");
    real_get_tex_image(target, level, format, type, pixels);
}

static void GLAD_API_PTR on_storage(GLenum target, GLsizei levels, GLenum format, GLsizei width,
                                    GLsizei height) {
    driver.allocations++;
    real_storage(target, levels, format, width, height);
}

static void GLAD_API_PTR on_data(GLenum target, GLsizeiptr size, const void *data, GLenum usage) {
    driver.allocations += !data && size >= 4 * WIDTH * HEIGHT;
    real_data(target, size, data, usage);
}

static GLsync GLAD_API_PTR on_fence(GLenum condition, GLbitfield flags) {
    GLsync sync = real_fence(condition, flags);
    ARRAY_PUSH(driver.fences, (HeldFence){sync, driver.frame, ++driver.order});
    return sync;
}

static GLenum GLAD_API_PTR on_wait(GLsync sync, GLbitfield flags, GLuint64 timeout) {
    const HeldFence *fence = &driver.fences.items[driver.fences.count - 1];
    while (fence->sync != sync)
        fence--;
    if (timeout > 0)
        wait_count("glClientWaitSync");
    else if (driver.frame < fence->frame + LATENCY)
        return GL_TIMEOUT_EXPIRED;
    driver.passed = fence->order > driver.passed ? fence->order : driver.passed;
    return real_wait(sync, flags, UINT64_C(60000000000));
}

static void GLAD_API_PTR on_copy(GLenum from, GLenum to, GLintptr read, GLintptr write,
                                 GLsizeiptr size) {
    driver.copied[bound(to)] = ++driver.order;
    real_copy(from, to, read, write, size);
}

static void GLAD_API_PTR on_get_buffer(GLenum target, GLintptr offset, GLsizeiptr size,
                                       void *data) {
    uint64_t copied = driver.copied[bound(target)];
    if (!copied || copied > driver.passed)
        wait_count("glGetBufferSubData");
    real_get_buffer(target, offset, size, data);
}

static void GLAD_API_PTR on_counter(GLuint query, GLenum target) {
    driver.available[query % MAX_NAMES] = false;
    real_counter(query, target);
}

static void GLAD_API_PTR on_query(GLuint query, GLenum name, GLuint *value) {
    real_query(query, name, value);
    if (name == GL_QUERY_RESULT_AVAILABLE)
        driver.available[query % MAX_NAMES] = *value;
    else
        wait_count("glGetQueryObjectuiv");
}

static void GLAD_API_PTR on_result(GLuint query, GLenum name, GLuint64 *value) {
    if (!driver.available[query % MAX_NAMES])
        wait_count("glGetQueryObjectui64v");
    real_result(query, name, value);
    *value *= !driver.zero_timers;
}

#define INTERCEPT(function, real, own) (real) = glad_##function, glad_##function = (own)

static int driver_intercept(void **state) {
    (void)state;
    test_gpu()->software = false; /* so that it is timed as a GPU is */
    INTERCEPT(glFinish, real_finish, on_finish);
    INTERCEPT(glGetTexImage, real_get_tex_image, on_get_tex_image);
    INTERCEPT(glTexStorage2D, real_storage, on_storage);
    INTERCEPT(glBufferData, real_data, on_data);
    INTERCEPT(glFenceSync, real_fence, on_fence);
    INTERCEPT(glClientWaitSync, real_wait, on_wait);
    INTERCEPT(glCopyBufferSubData, real_copy, on_copy);
    INTERCEPT(glGetBufferSubData, real_get_buffer, on_get_buffer);
    INTERCEPT(glQueryCounter, real_counter, on_counter);
    INTERCEPT(glGetQueryObjectuiv, real_query, on_query);
    INTERCEPT(glGetQueryObjectui64v, real_result, on_result);
    /* Frond has no use for these, and would crash here if it found one. */
    glad_glMapBuffer = NULL;
    glad_glMapBufferRange = NULL;
    glad_glReadPixels = NULL;
    return 0;
}

static int driver_release(void **state) {
    (void)state;
    ARRAY_FREE(driver.fences);
    return 0;
}

static LiveFrame frame_draw(Live *live, Rig *rig, bool moving) {
    rig_roll(rig, moving ? 0.3 : 0);
    rig_zoom(rig, moving ? 1.002 : 1, 0, 0);
    Affine motion = rig_settle(rig);
    driver.frame++;
    return live_frame(live, &(LiveRequest){rig->camera, motion, WIDTH, HEIGHT, 0.05});
}

/* In levels, over blocks of 8 x 8 pixels. */
static double pictures_differ(Resource *one, Resource *other) {
    static uint8_t pixels[2][HEIGHT][WIDTH][4];
    assert_true(one->width == WIDTH && one->height == HEIGHT);
    image_read(test_gpu(), one, GL_RGBA, GL_UNSIGNED_BYTE, pixels[0]);
    image_read(test_gpu(), other, GL_RGBA, GL_UNSIGNED_BYTE, pixels[1]);
    double blocks[HEIGHT / 8][WIDTH / 8] = {{0}}, sum = 0;
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++)
            blocks[y / 8][x / 8] += pixels[0][y][x][1] - pixels[1][y][x][1];
    for (int y = 0; y < HEIGHT / 8; y++)
        for (int x = 0; x < WIDTH / 8; x++)
            sum += fabs(blocks[y][x]);
    return sum / (WIDTH * HEIGHT);
}

/* How far from the picture that a renderer has drawn an independent one may be. That is as far as
 * one with another seed, and the spread of that figure, which is about 5% between seeds. */
static double seed_noise(const Renderer *drawn, Resource *picture) {
    Renderer other;
    renderer_open(&other, test_gpu(), drawn->context.scene);
    RenderRequest request = drawn->request;
    request.seed++;
    renderer_draw(&other, &request);
    double noise = pictures_differ(picture, renderer_output(&other, 8));
    renderer_close(&other);
    assert_at_most(noise, 2, "noise");
    return 1.15 * noise;
}

typedef struct {
    const char *model, *options;
    bool resampled; /* its cut or its walkers differ from a still's, so they agree within noise */
} BlockingCase;

static void frames_never_wait(void **state) {
    const BlockingCase *test = *state;
    TestScene setup;
    test_scene_open(&setup, test->model, test->options);
    Rig rig;
    Error error;
    assert_true(rig_open(&rig, &setup.scene, (double)WIDTH / HEIGHT, &error));
    Live *live = live_new(test_gpu(), &setup.scene, NULL);
    driver.zero_timers = !driver.zero_timers;
    for (int n = 0; n < WARM_UP; n++)
        frame_draw(live, &rig, true);
    driver.waits = 0;
    for (int n = 0; n < MOVING_FRAMES; n++)
        frame_draw(live, &rig, true);
    if (driver.waits)
        fail_msg("moving frames waited %d times, as in %s", driver.waits, driver.culprit);
    LiveFrame frame = {0};
    for (int n = 0; n < MAX_FRAMES && !frame.converged; n++)
        frame = frame_draw(live, &rig, false);
    assert_true(frame.converged);
    if (driver.waits)
        fail_msg("resting frames waited %d times, as in %s", driver.waits, driver.culprit);

    Renderer still;
    renderer_open(&still, test_gpu(), &setup.scene);
    View view = scene_view(&setup.scene, &rig.camera, WIDTH, HEIGHT);
    renderer_draw(&still, &(RenderRequest){view, .samples = renderer_spp(&still) * WIDTH * HEIGHT});
    Resource *finished = renderer_output(&still, 8);
    assert_at_most(pictures_differ(frame.picture, finished),
                   test->resampled ? seed_noise(&still, finished) : 0.5, "difference from a still");
    assert_true(driver.waits > 0); /* reading those back was counted */
    assert_true(gpu_check(test_gpu(), &error));
    renderer_close(&still);
    live_free(live);
    test_scene_close(&setup);
}

/* The second scene ends as it would have by itself, though it works in the first one's memory. */
static void a_morph_allocates_nothing_large(void **state) {
    const char *const *test = *state;
    TestScene before, after;
    test_scene_open(&before, test[0], test[1]);
    test_scene_open(&after, test[0], test[2]);
    Rig rig;
    Error error;
    assert_true(rig_open(&rig, &before.scene, (double)WIDTH / HEIGHT, &error));
    Live *live = live_new(test_gpu(), &before.scene, NULL);
    /* With time to spare, the work of a frame does not depend on the clock. */
    LiveRequest unhurried = {rig.camera, affine_identity(), WIDTH, HEIGHT, 2, .changed = true};
    driver.allocations = 0;
    for (int n = 0; n < WARM_UP; n++, driver.frame++)
        live_frame(live, &unhurried);
    assert_true(driver.allocations > 0);
    driver.allocations = 0;
    live_replace_scene(live, &after.scene);
    live_frame(live, &unhurried);
    assert_int_equal(driver.allocations, 0);

    LiveFrame frame = {0};
    for (int n = 0; n < MAX_FRAMES && !frame.converged; n++)
        frame = frame_draw(live, &rig, false);
    Renderer still;
    renderer_open(&still, test_gpu(), &after.scene);
    View view = scene_view(&after.scene, &rig.camera, WIDTH, HEIGHT);
    renderer_draw(&still, &(RenderRequest){view, .samples = renderer_spp(&still) * WIDTH * HEIGHT});
    assert_at_most(pictures_differ(frame.picture, renderer_output(&still, 8)), 0.5,
                   "difference from a still");
    renderer_close(&still);
    live_free(live);
    test_scene_close(&after);
    test_scene_close(&before);
}

#define CASE(name, ...)                                                                            \
    {                                                                                              \
        name, frames_never_wait, NULL, NULL, &(BlockingCase) {                                     \
            __VA_ARGS__                                                                            \
        }                                                                                          \
    }

/* An argument picks cases by name, as in 'escape*'. */
int main(int count, char **arguments) {
    const struct CMUnitTest tests[] = {
        CASE("density", "fern", ""),
        CASE("density_unculled", "map a = s(1.2) r(50) weight 1\nmap b = s(0.3) t(1, 0) weight 1",
             "", true),
        CASE("solid", "menger", "--spp 160"),
        CASE("rays", "menger", "--method escape"),
        CASE("escape_2d", "escape-fern", ""),
        CASE("escape_slice", "menger", "--method escape --slice 1"),
        CASE("iterates_2d", "iterates-disc", ""),
        CASE("iterates_3d", "iterates-balls", ""),
        CASE("formula", "formula-rose", ""),
        CASE("formula_weighted", "flame-gasket", "--spp 400", true),
        CASE("formula_histogram", "chain-queue", ""),
        CASE("complex_escape", "julia-spirals", ""),
        CASE("complex_inverse", "julia-rabbit", "--method chaos"),
        CASE("lines_2d", "l-bush", ""),
        CASE("lines_3d", "maple", ""),
        {"morph_density", a_morph_allocates_nothing_large, NULL, NULL,
         (const char *[]){"tree", "--set angle=45", "--set angle=46"}},
        {"morph_complex", a_morph_allocates_nothing_large, NULL, NULL,
         (const char *[]){"julia-spirals", "--set b=0.156", "--set b=0.15"}},
    };
    if (count > 1)
        cmocka_set_test_filter(arguments[1]);
    return cmocka_run_group_tests(tests, driver_intercept, driver_release);
}

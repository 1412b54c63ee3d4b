/* Live frames in a context that the test owns. */
#include "checks.h"

#include <glad/gl.h>

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <math.h>

enum { MAX_FRAMES = 2000, MAX_NAMES = 4096 };

static EGLDisplay display;
static EGLContext context;

static int context_open(void **state) {
    display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, NULL);
    assert_true(eglInitialize(display, NULL, NULL) && eglBindAPI(EGL_OPENGL_API));
    context = eglCreateContext(
        display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT,
        (EGLint[]){EGL_CONTEXT_MAJOR_VERSION, 4, EGL_CONTEXT_MINOR_VERSION, 3, EGL_NONE});
    assert_true(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context));
    assert_true(gladLoadGL((GLADloadfunc)eglGetProcAddress));
    *state = frond_create();
    return 0;
}

/* The handle outlives the context, as it may. */
static int context_close(void **state) {
    eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    eglDestroyContext(display, context);
    frond_destroy(*state);
    return 0;
}

static FrondFrame frame_draw(Frond *frond) {
    FrondFrame frame;
    assert_done(frond, frond_live_draw(frond, WIDTH, HEIGHT, 0.05, &frame));
    return frame;
}

static FrondFrame frame_converge(Frond *frond) {
    FrondFrame frame = frame_draw(frond);
    for (int i = 0; i < MAX_FRAMES && !frame.converged; i++)
        frame = frame_draw(frond);
    assert_true(frame.converged && frame.width == WIDTH && frame.height == HEIGHT);
    return frame;
}

/* Top row first. */
static Pixels frame_read(FrondFrame frame) {
    Pixels read, pixels;
    glBindTexture(GL_TEXTURE_2D, frame.texture);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, read.rgba);
    for (int y = 0; y < HEIGHT; y++)
        memcpy(pixels.rgba + 4 * WIDTH * y, read.rgba + 4 * WIDTH * (HEIGHT - 1 - y), 4 * WIDTH);
    assert_int_equal(glGetError(), GL_NO_ERROR);
    return pixels;
}

static Pixels live_pixels(Frond *frond) {
    return frame_read(frame_converge(frond));
}

/* In levels, over the colour channels. */
static double difference(Pixels one, Pixels other) {
    double sum = 0;
    for (int i = 0; i < BYTES; i++)
        sum += i % 4 < 3 ? abs(one.rgba[i] - other.rgba[i]) : 0;
    return sum / (3 * WIDTH * HEIGHT);
}

static void assert_alike(Pixels one, Pixels other) {
    if (difference(one, other) > 1)
        fail_msg("the pictures differ by %g levels", difference(one, other));
}

static void assert_unlike(Pixels one, Pixels other) {
    if (difference(one, other) < 3)
        fail_msg("the pictures differ by only %g levels", difference(one, other));
}

static void options_set(Frond *frond, const char *const *pairs) {
    for (; *pairs; pairs += 2)
        assert_done(frond, frond_set(frond, pairs[0], pairs[1]));
}

static void frames_converge_to_the_still(void **state) {
    Frond *frond = *state;
    static const char *const models[] = {"sierpinski", "menger", "l-koch", "mandelbrot"};
    Pixels last = {0};
    for (int i = 0; i < 4; i++) {
        assert_done(frond, frond_load(frond, models[i]));
        Pixels live = live_pixels(frond);
        assert_alike(live, pixels_of(frond));
        assert_true(eglGetCurrentContext() == context);
        assert_unlike(live, last);
        last = live;
    }
}

static void flat_moves_go_where_the_options_would(void **state) {
    Frond *frond = *state;
    assert_done(frond, frond_load(frond, "sierpinski"));
    options_set(frond, (const char *[]){"center", "0.5,0.4", "width", "1", NULL});
    Pixels home = live_pixels(frond);
    assert_done(frond, frond_live_move(frond, -0.2, -0.1, 0));
    assert_done(frond, frond_live_zoom(frond, 2));
    assert_done(frond, frond_live_turn(frond, 0, 0, 30));
    options_set(frond, (const char *[]){"palette", "ice", NULL}); /* which keeps the camera */
    Pixels moved = live_pixels(frond);
    assert_unlike(home, moved);

    options_set(frond, (const char *[]){"center", "0.3,0.3", "width", "0.5", "roll", "-30", NULL});
    assert_alike(moved, pixels_of(frond));
    options_set(frond, (const char *[]){"center", "0.5,0.4", "width", "1", "roll", NULL, NULL});
    assert_alike(live_pixels(frond), pixels_of(frond));
}

static void a_solid_is_flown_through(void **state) {
    Frond *frond = *state;
    assert_done(frond, frond_load(frond, "menger"));
    /* A slow frame splits its samples differently, which gives other noise: a level of it at 80. */
    options_set(frond, (const char *[]){"spp", "240", NULL});
    Pixels home = live_pixels(frond);
    assert_done(frond, frond_live_turn(frond, 15, 0, 0));
    assert_unlike(home, live_pixels(frond));
    assert_done(frond, frond_live_turn(frond, -15, 0, 0));
    assert_alike(home, live_pixels(frond));
    assert_done(frond, frond_live_move(frond, 0, 0, 0.5));
    assert_false(frame_draw(frond).converged);
    Pixels nearer = live_pixels(frond);
    assert_unlike(home, nearer);
    assert_done(frond, frond_live_autopilot(frond, 10));
    assert_unlike(nearer, live_pixels(frond));
    options_set(frond, (const char *[]){"eye", "2,1.5,2", "target", "0.5,0.5,0.5", NULL});
    assert_alike(live_pixels(frond), pixels_of(frond));
}

static GLint integer(GLenum name) {
    GLint value = -1;
    glGetIntegerv(name, &value);
    return value;
}

static GLint indexed(GLenum name, GLuint index) {
    GLint value = -1;
    glGetIntegeri_v(name, index, &value);
    return value;
}

static int objects_count(void) {
    int count = 0;
    for (GLuint name = 1; name < MAX_NAMES; name++)
        count += glIsTexture(name) + glIsBuffer(name) + glIsProgram(name) + glIsQuery(name);
    return count;
}

static void the_callers_state_is_kept_and_does_no_harm(void **state) {
    Frond *frond = *state;
    assert_done(frond, frond_load(frond, "fern"));
    GLuint buffer, texture, sampler;
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, buffer);
    glBufferData(GL_PIXEL_UNPACK_BUFFER, 1024, NULL, GL_STATIC_DRAW);
    glBindBufferRange(GL_SHADER_STORAGE_BUFFER, 1, buffer, 256, 64);
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, buffer);
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 100);
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexStorage2D(GL_TEXTURE_2D, 1, GL_R32F, 4, 4);
    glBindImageTexture(0, texture, 0, GL_FALSE, 0, GL_WRITE_ONLY, GL_R32F);
    glGenSamplers(1, &sampler); /* by default it needs mipmaps, and so would read black */
    glBindSampler(0, sampler);
    glActiveTexture(GL_TEXTURE9);
    GLuint program = glCreateShaderProgramv(
        GL_COMPUTE_SHADER, 1,
        &(const char *){"#version 430\nlayout(local_size_x = 1) in; void main() {}"});
    glUseProgram(program);
    int objects = objects_count();
    glEnable(0); /* an error of the caller's own */

    FrondFrame frame = frame_converge(frond);
    assert_int_equal(integer(GL_CURRENT_PROGRAM), program);
    assert_int_equal(integer(GL_ACTIVE_TEXTURE), GL_TEXTURE9);
    assert_int_equal(integer(GL_TEXTURE_BINDING_2D), 0);
    assert_int_equal(integer(GL_PIXEL_UNPACK_BUFFER_BINDING), buffer);
    assert_int_equal(integer(GL_UNPACK_SKIP_PIXELS), 100);
    assert_int_equal(integer(GL_PACK_ALIGNMENT), 4);
    assert_int_equal(integer(GL_COPY_WRITE_BUFFER_BINDING), 0);
    assert_int_equal(indexed(GL_UNIFORM_BUFFER_BINDING, 0), buffer);
    assert_int_equal(indexed(GL_SHADER_STORAGE_BUFFER_BINDING, 0), 0);
    assert_int_equal(indexed(GL_SHADER_STORAGE_BUFFER_START, 1), 256);
    assert_int_equal(indexed(GL_IMAGE_BINDING_NAME, 0), texture);
    assert_int_equal(indexed(GL_IMAGE_BINDING_ACCESS, 0), GL_WRITE_ONLY);
    glActiveTexture(GL_TEXTURE0);
    assert_int_equal(integer(GL_TEXTURE_BINDING_2D), texture);
    assert_int_equal(integer(GL_SAMPLER_BINDING), sampler);
    assert_alike(frame_read(frame), pixels_of(frond));

    /* The frame's texture is still bound, and a new size deletes it. */
    assert_done(frond, frond_live_draw(frond, 40, 40, 0.05, &frame));
    assert_true(objects_count() > objects);
    frond_live_end(frond);
    assert_int_equal(objects_count(), objects);
    assert_int_equal(glGetError(), GL_NO_ERROR);
}

static void two_handles_share_a_context(void **state) {
    Frond *first = *state, *second = handle_with("dragon");
    assert_done(first, frond_load(first, "formula-rose"));
    for (int i = 0; i < 5; i++) {
        frame_draw(first);
        frame_draw(second);
    }
    assert_alike(live_pixels(second), pixels_of(second));
    frond_destroy(second); /* which must delete nothing that has the same name here */
    FrondFrame frame = frame_converge(first);
    assert_true(difference(frame_read(frame), pixels_of(first)) < 2);
}

static void bad_calls_are_refused(void **state) {
    Frond *frond = *state;
    FrondFrame frame;
    assert_fails(frond, frond_live_draw(frond, WIDTH, HEIGHT, 0.05, &frame), "no model is loaded");
    assert_done(frond, frond_load(frond, "l-koch"));
    Pixels before = live_pixels(frond);
    assert_fails(frond, frond_live_draw(frond, 0, HEIGHT, 0.05, &frame), "at least one pixel");
    assert_fails(frond, frond_live_draw(frond, 1 << 30, HEIGHT, 0.05, &frame), "limit");
    assert_fails(frond, frond_live_draw(frond, WIDTH, HEIGHT, NAN, &frame), "some time");
    assert_fails(frond, frond_live_draw(frond, WIDTH, HEIGHT, 0.05, NULL), "no frame");
    assert_fails(frond, frond_live_move(frond, INFINITY, 0, 0), "not finite");
    assert_fails(frond, frond_live_zoom(frond, 0), "above 0");
    assert_fails(frond, frond_live_autopilot(frond, 1e9), "60 seconds");
    assert_done(frond, frond_set(frond, "method", "escape"));
    assert_fails(frond, frond_live_draw(frond, WIDTH, HEIGHT, 0.05, &frame), "drawn as lines");
    assert_done(frond, frond_set(frond, "method", NULL));
    eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    assert_fails(frond, frond_live_draw(frond, WIDTH, HEIGHT, 0.05, &frame), "no OpenGL context");
    eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context);
    assert_alike(before, live_pixels(frond));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(frames_converge_to_the_still, context_open, context_close),
        cmocka_unit_test_setup_teardown(flat_moves_go_where_the_options_would, context_open,
                                        context_close),
        cmocka_unit_test_setup_teardown(a_solid_is_flown_through, context_open, context_close),
        cmocka_unit_test_setup_teardown(the_callers_state_is_kept_and_does_no_harm, context_open,
                                        context_close),
        cmocka_unit_test_setup_teardown(two_handles_share_a_context, context_open, context_close),
        cmocka_unit_test_setup_teardown(bad_calls_are_refused, context_open, context_close),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Rendering inside a test, on one shared headless context, and comparing what comes out.
 * Any failure, of the model or of the device, fails the test. */
#pragma once

#include "app/options.h"
#include "gpu/resource.h"
#include "render/scene.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

/* Opens on first use. If FROND_TEST_DEVICE is set, the device's name must contain it. */
Gpu *test_gpu(void);

/* A model made ready to draw. It must not move. */
typedef struct {
    Options options;
    Model model;
    Scene scene;
    View view;
} TestScene;

/* `model` is a model's text, or the name of a bundled one. `options` are as on the command line,
 * with "double quotes" around a value that has spaces. The size defaults to 128x128. */
void test_scene_open(TestScene *setup, const char *model, const char *options);
void test_scene_close(TestScene *setup);

typedef struct {
    int width, height;
    View view;
    double samples;
    float *values;   /* the linear channel, bottom row first; or NULL */
    uint8_t *pixels; /* the picture in RGBA, bottom row first; or NULL */
} TestImage;

/* Each takes what test_scene_open does, with the options as a printf format. */
TestImage render_values(const char *model, const char *options, ...) PRINTF_LIKE(2);
TestImage render_picture(const char *model, const char *options, ...) PRINTF_LIKE(2);
/* Its values are those of `--channel light`. */
TestImage render_light(const char *model, const char *options, ...) PRINTF_LIKE(2);
/* The pixels of an 8-bit picture on the device. */
TestImage test_image_read(Resource *picture);
void test_image_free(TestImage *image);

/* Zero values under the same view, for a reference to fill. */
TestImage test_image_blank(const TestImage *like);
/* Where a point of the model falls, in pixels from the bottom left corner; z is its depth. */
Vec3 test_image_place(const TestImage *image, Vec3 point);
/* Adds to the pixel that holds a point of the model, if there is one. */
void test_image_plot(TestImage *image, Vec3 point, double mass);

/* The mean of the values within `reach` pixels, each way, of a point of the model. */
double test_image_around(const TestImage *image, Vec3 point, int reach);
/* Of two pictures' red, green and blue, in levels. */
double test_image_rms(const TestImage *a, const TestImage *b);

double test_image_sum(const TestImage *image);
/* How many values are above 0. */
int test_image_lit(const TestImage *image);

/* The farthest, in pixels, that a lit pixel of `from` is from any of `to`; infinite past 8. */
double test_image_stray(const TestImage *from, const TestImage *to);
/* Fails unless both have a lit pixel, and neither strays from the other by more than `pixels`. */
void assert_same_support(const TestImage *a, const TestImage *b, double pixels, const char *label);

/* With each scaled to sum to 1 and added up over squares `block` pixels wide: half the sum of the
 * absolute differences. 0 is the same measure, and 1 is disjoint ones. */
double test_image_difference(const TestImage *a, const TestImage *b, int block);

/* Fails, showing both numbers, unless value <= limit. */
void assert_at_most(double value, double limit, const char *label);
/* Fails unless the value is within `tolerance` of what is expected. */
void assert_within(double value, double expected, double tolerance, const char *label);

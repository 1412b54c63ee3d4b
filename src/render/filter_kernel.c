#include "render/filter_kernel.h"

#include "base/vector.h"

/* Each takes a distance, which is not negative. */

static double sinc(double t) {
    return t > 0 ? sin(PI * t) / (PI * t) : 1;
}

static double gaussian(double t) {
    return exp(-2 * t * t);
}

static double hermite(double t) {
    return 1 - smooth_step(t, 0, 1);
}

static double box(double t) {
    return t <= 0.5;
}

static double triangle(double t) {
    return double_max(1 - t, 0);
}

static double quadratic(double t) {
    return t < 0.5 ? 0.75 - t * t : pow(double_max(1.5 - t, 0), 2) / 2;
}

/* Mitchell and Netravali's family (1988). */
static double cubic(double t, double b, double c) {
    if (t < 1)
        return ((12 - 9 * b - 6 * c) * t * t * t + (12 * b + 6 * c - 18) * t * t + 6 - 2 * b) / 6;
    return t < 2 ? (2 - t) * (2 - t) * (b * (2 - t) + 6 * c * (1 - t)) / 6 : 0;
}

static double b_spline(double t) {
    return cubic(t, 1, 0);
}

static double mitchell(double t) {
    return cubic(t, 1.0 / 3, 1.0 / 3);
}

static double catmull_rom(double t) {
    return cubic(t, 0, 0.5);
}

static double blackman(double t) {
    return sinc(t) * (0.42 + 0.5 * cos(PI * t) + 0.08 * cos(2 * PI * t));
}

static double hann(double t) {
    return sinc(t) * (0.5 + 0.5 * cos(PI * t));
}

static double hamming(double t) {
    return sinc(t) * (0.54 + 0.46 * cos(PI * t));
}

/* flam3 applies Lanczos's window twice. */
static double lanczos3(double t) {
    return t < 3 ? sinc(t) * pow(sinc(t / 3), 2) : 0;
}

static double lanczos2(double t) {
    return t < 2 ? sinc(t) * pow(sinc(t / 2), 2) : 0;
}

/* In the order of the setting's choices. */
static const struct {
    double (*weight)(double distance);
    double support;
} kernels[] = {{gaussian, 1.5}, {hermite, 1},  {box, 0.5},    {triangle, 1},    {quadratic, 1.5},
               {b_spline, 2},   {mitchell, 2}, {blackman, 1}, {catmull_rom, 2}, {hann, 1},
               {hamming, 1},    {lanczos3, 3}, {lanczos2, 2}, {quadratic, 1.5}};

double filter_support(int shape) {
    return kernels[shape].support;
}

int filter_weights(int shape, double radius, int supersample, double *weights, int most) {
    double width = double_min(2 * kernels[shape].support * supersample * radius, most - 2);
    int taps = (int)width + 1;
    taps += (taps ^ supersample) & 1;
    double spacing = width > 0 ? 2 * kernels[shape].support / width : 2.0 / taps, total = 0;
    for (int i = 0; i < taps; i++)
        total += weights[i] = kernels[shape].weight(fabs(i - (taps - 1) / 2.0) * spacing);
    for (int i = 0; i < taps; i++)
        weights[i] = total > 1e-100 ? weights[i] / total : 1.0 / taps;
    return taps;
}

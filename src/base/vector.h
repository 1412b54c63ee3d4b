/* Points and directions in doubles. The plane is z = 0. */
#pragma once

#include <math.h>
#include <stdbool.h>

#define PI 3.14159265358979323846

typedef union {
    struct {
        double x, y, z;
    };
    double at[3];
} Vec3;

/* Unlike fmin and fmax these compile to one instruction; a NaN in `a` gives `b`. */
static inline double double_min(double a, double b) {
    return a < b ? a : b;
}

static inline double double_max(double a, double b) {
    return a > b ? a : b;
}

static inline double clamp(double value, double low, double high) {
    return double_min(double_max(value, low), high);
}

/* Rises from 0 at `low` to 1 at `high`, and is level at both. */
static inline double smooth_step(double value, double low, double high) {
    double part = clamp((value - low) / (high - low), 0, 1);
    return part * part * (3 - 2 * part);
}

static inline int int_min(int a, int b) {
    return a < b ? a : b;
}

static inline int int_max(int a, int b) {
    return a > b ? a : b;
}

static inline int int_ceil_divide(int a, int b) {
    return (a + b - 1) / b;
}

static inline double radians(double degrees) {
    return degrees * (PI / 180);
}

static inline Vec3 vec(double x, double y, double z) {
    return (Vec3){{x, y, z}};
}

static inline Vec3 vec_add(Vec3 a, Vec3 b) {
    return vec(a.x + b.x, a.y + b.y, a.z + b.z);
}

static inline Vec3 vec_sub(Vec3 a, Vec3 b) {
    return vec(a.x - b.x, a.y - b.y, a.z - b.z);
}

static inline Vec3 vec_scale(Vec3 a, double k) {
    return vec(a.x * k, a.y * k, a.z * k);
}

/* a + k b */
static inline Vec3 vec_add_scaled(Vec3 a, Vec3 b, double k) {
    return vec_add(a, vec_scale(b, k));
}

static inline Vec3 vec_mix(Vec3 a, Vec3 b, double t) {
    return vec_add_scaled(a, vec_sub(b, a), t);
}

static inline Vec3 vec_min(Vec3 a, Vec3 b) {
    return vec(double_min(a.x, b.x), double_min(a.y, b.y), double_min(a.z, b.z));
}

static inline Vec3 vec_max(Vec3 a, Vec3 b) {
    return vec(double_max(a.x, b.x), double_max(a.y, b.y), double_max(a.z, b.z));
}

static inline Vec3 vec_abs(Vec3 a) {
    return vec(fabs(a.x), fabs(a.y), fabs(a.z));
}

static inline double vec_dot(Vec3 a, Vec3 b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline Vec3 vec_cross(Vec3 a, Vec3 b) {
    return vec(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
}

static inline double vec_length(Vec3 a) {
    return sqrt(vec_dot(a, a));
}

static inline double vec_distance(Vec3 a, Vec3 b) {
    return vec_length(vec_sub(a, b));
}

/* The zero vector stays zero. */
static inline Vec3 vec_unit(Vec3 a) {
    double length = vec_length(a);
    return length > 0 ? vec_scale(a, 1 / length) : a;
}

static inline bool vec_finite(Vec3 a) {
    return isfinite(a.x) && isfinite(a.y) && isfinite(a.z);
}

/* For qsort: by x, then y, then z. */
static inline int vec_compare(const void *first, const void *second) {
    const Vec3 *a = first, *b = second;
    for (int i = 0; i < 3; i++)
        if (a->at[i] != b->at[i])
            return a->at[i] < b->at[i] ? -1 : 1;
    return 0;
}

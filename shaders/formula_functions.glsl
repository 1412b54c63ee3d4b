// The operations of model/formulas/operation.h, which generated formulas call. GLSL leaves results
// outside a function's domain undefined, so these return what C would.

#define NOT_A_NUMBER uintBitsToFloat(0x7fc00000u)
#define INFINITE uintBitsToFloat(0x7f800000u)

float reduced_radians(float degrees) { return radians(degrees - 360.0 * round(degrees / 360.0)); }
float formula_sin_degrees(float a) { return sin(reduced_radians(a)); }
float formula_cos_degrees(float a) { return cos(reduced_radians(a)); }
float formula_tan_degrees(float a) { return tan(reduced_radians(a)); }
float formula_square(float a) { return a * a; }
float formula_cube(float a) { return a * a * a; }
float formula_round(float a) { return floor(a + 0.5); }
float formula_sqrt(float a) { return a >= 0.0 ? sqrt(a) : NOT_A_NUMBER; }
float formula_log(float a) { return a > 0.0 ? log(a) : a == 0.0 ? -INFINITE : NOT_A_NUMBER; }
float formula_min(float a, float b) { return is_nan(a) || a < b ? a : b; }
float formula_max(float a, float b) { return is_nan(a) || a > b ? a : b; }
float formula_clamp(float a, float b, float c) { return is_nan(a) ? a : min(max(a, b), c); }
float formula_mod(float a, float b) { return a - b * floor(a / b); }
float formula_hypot(float a, float b) { return sqrt(a * a + b * b); }
float formula_unit_exponential(float a) { return abs(log(1.0 - a)); }

// The polynomial is a minimax fit of atan(t) / t on [0, 1], from Abramowitz and Stegun, 4.4.49.
float formula_atan2(float y, float x) {
    float low = min(abs(x), abs(y)), high = max(abs(x), abs(y));
    float t = low / max(high, 1e-37), s = t * t;
    float a = ((0.0028662257 * s - 0.0161657367) * s + 0.0429096138) * s - 0.0752896400;
    a = t * (((((a * s + 0.1065626393) * s - 0.1420889944) * s + 0.1999355085) * s - 0.3333314528) * s + 1.0);
    a = abs(y) > abs(x) ? 0.5 * PI - a : a;
    a = x < 0.0 ? PI - a : a;
    return is_nan(x + y) ? NOT_A_NUMBER : y < 0.0 ? -a : a;
}

float formula_atan(float a) { return formula_atan2(a, 1.0); }
float formula_asin(float a) { return formula_atan2(a, formula_sqrt((1.0 - a) * (1.0 + a))); }
float formula_acos(float a) { return formula_atan2(formula_sqrt((1.0 - a) * (1.0 + a)), a); }

// The usual formulas cancel near 0, so a series takes over there.
float formula_sinh(float a) {
    float e = exp(a);
    return abs(a) < 0.1 ? a + a * a * a * (1.0 / 6.0 + a * a / 120.0) : 0.5 * (e - 1.0 / e);
}
float formula_cosh(float a) { return 0.5 * (exp(a) + 1.0 / exp(a)); }
float formula_tanh(float a) { return abs(a) > 10.0 ? sign(a) : formula_sinh(a) / formula_cosh(a); }
float formula_asinh(float a) {
    return abs(a) < 0.05 ? a - a * a * a / 6.0 : sign(a) * log(abs(a) + sqrt(a * a + 1.0));
}
float formula_acosh(float a) { return a >= 1.0 ? log(a + sqrt((a - 1.0) * (a + 1.0))) : NOT_A_NUMBER; }
float formula_atanh(float a) {
    return abs(a) < 0.03 ? a + a * a * a / 3.0 : 0.5 * formula_log((1.0 + a) / (1.0 - a));
}

float formula_power(float base, float exponent) {
    float size = base != 0.0 ? pow(abs(base), exponent) : exponent > 0.0 ? 0.0 : INFINITE;
    float negative = exponent != floor(exponent) ? NOT_A_NUMBER : fract(0.5 * exponent) == 0.0 ? size : -size;
    return exponent == 0.0 ? 1.0 : is_nan(base) ? base : base >= 0.0 ? size : negative;
}

// A formula's numbers are texels of a table, from `first` on. llvmpipe would fetch those of every
// formula at every step, so there a lane keeps its own map's in variables.
layout(binding = 0) uniform usamplerBuffer tables;
#if LANES == 8
#define MAP_NUMBERS(texel) map_numbers[texel]
#define FINAL_NUMBERS(texel) final_numbers[texel]
#else
#define MAP_NUMBERS(texel) fetch_floats(tables, first + texel)
#define FINAL_NUMBERS(texel) fetch_floats(tables, first + texel)
#endif

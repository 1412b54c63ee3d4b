// The functions that generated formulas call. GLSL leaves results outside a function's domain
// undefined, so these return what C would.

PARAMETERS(FormulaPass);

#define NOT_A_NUMBER uintBitsToFloat(0x7fc00000u)
#define INFINITE uintBitsToFloat(0x7f800000u)

float uniform_next(inout uint state) {
    state += 0x9e3779b9u;
    return unit(hash(state));
}

float reduced_radians(float degrees) { return radians(degrees - 360.0 * round(degrees / 360.0)); }
float formula_sin(float a) { return sin(reduced_radians(a)); }
float formula_cos(float a) { return cos(reduced_radians(a)); }
float formula_tan(float a) { return tan(reduced_radians(a)); }
float formula_sqrt(float a) { return a >= 0.0 ? sqrt(a) : NOT_A_NUMBER; }
float formula_log(float a) { return a > 0.0 ? log(a) : a == 0.0 ? -INFINITE : NOT_A_NUMBER; }
float formula_min(float a, float b) { return is_nan(a) || a < b ? a : b; }
float formula_max(float a, float b) { return is_nan(a) || a > b ? a : b; }

float formula_power(float base, float exponent) {
    if (exponent == 0.0 || is_nan(base))
        return exponent == 0.0 ? 1.0 : base;
    float size = base != 0.0 ? pow(abs(base), exponent) : exponent > 0.0 ? 0.0 : INFINITE;
    if (base >= 0.0)
        return size;
    return exponent != floor(exponent) ? NOT_A_NUMBER : mod(exponent, 2.0) == 0.0 ? size : -size;
}

float draw_uniform(float low, float high, inout uint state) {
    return low + (high - low) * uniform_next(state);
}

float draw_exponential(float rate, inout uint state) {
    return abs(log(1.0 - uniform_next(state))) / rate;
}

float draw_normal(float mean, float deviation, inout uint state) {
    float radius = sqrt(draw_exponential(0.5, state));
    return mean + deviation * radius * cos(2.0 * PI * uniform_next(state));
}

// The model's own maps are generated, and appended to this shader.
#ifdef GENERATED
vec3 formula_apply(int formula, vec3 point, inout uint state);
#else
vec3 formula_apply(int formula, vec3 point, inout uint state) { return point; }
#endif

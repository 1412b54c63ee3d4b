// Helpers that every shader gets.

// Inside a branch or a loop, llvmpipe gathers a uniform lane by lane at every use, so it gets a copy
// that is read before main() begins. The branch is never taken: it keeps the compiler from reading
// the original in the copy's place.
#if LANES == 8 && defined(COMPUTE)
#define PARAMETERS(Type)                                            \
    layout(std140, binding = 0) uniform Parameters { Type given; }; \
    Type parameters_copy() {                                        \
        Type copy = given, unset;                                   \
        if (gl_NumWorkGroups.x == 0u)                               \
            copy = unset;                                           \
        return copy;                                                \
    }                                                               \
    Type pass = parameters_copy()
#else
#define PARAMETERS(Type) layout(std140, binding = 0) uniform Parameters { Type pass; }
#endif
#define PIXEL_GROUP layout(local_size_x = GROUP_WIDTH, local_size_y = GROUP_HEIGHT) in

// Put this at the end of a short, costly loop, with the condition of its next iteration. llvmpipe
// checks for active lanes only at the end of an iteration, so it would otherwise run the whole body
// once more with none. Do not use do-while instead: Mesa 22.3 then lets later iterations corrupt
// the results of lanes that have left the loop.
#if LANES == 8
#define CONTINUE_IF(test) if (!(test)) break
#else
#define CONTINUE_IF(test)
#endif

const float PI = 3.14159265;

#ifdef COMPUTE
// The index of this group in a list that is run by pass_run.
int group_number() {
    uvec3 id = gl_WorkGroupID;
    return int(id.x + gl_NumWorkGroups.x * (id.y * gl_NumWorkGroups.z + id.z));
}
#endif

// The output stage of O'Neill's PCG, as Jarzynski and Olano (2020) recommend for shaders.
uint hash(uint x) {
    x = x * 747796405u + 2891336453u;
    x = ((x >> ((x >> 28u) + 4u)) ^ x) * 277803737u;
    return (x >> 22u) ^ x;
}

uint hash(ivec2 pixel, uint seed) {
    return hash(uint(pixel.x) + hash(uint(pixel.y) + seed));
}

// A number in [0, 1), made from the high bits.
float unit(uint bits) {
    return float(int(bits >> 8u)) * (1.0 / 16777216.0);
}

float random_next(inout uint state) {
    state = state * 1664525u + 1013904223u;
    return unit(state);
}

// Two patterns that spread their values evenly over neighbouring pixels: Jimenez's interleaved gradient
// noise, and Roberts' plastic sequence.
vec2 pixel_noise(ivec2 pixel, vec2 shift) {
    vec2 place = vec2(pixel & 1023);
    return fract(vec2(52.9829189 * fract(dot(place, vec2(0.06711056, 0.00583715))) + shift.x,
                      dot(place, vec2(0.7548777, 0.5698403)) + shift.y));
}

// A compiler may assume that there are no NaNs, and so drop isnan() or turn !(a < b) into a >= b.
// Comparing the bits is safe.
bool is_nan(float x) {
    return (floatBitsToUint(x) & 0x7fffffffu) > 0x7f800000u;
}

// Whether |x| < limit; false for a NaN.
bool is_within(float x, float limit) {
    return (floatBitsToUint(x) & 0x7fffffffu) < floatBitsToUint(limit);
}

// A uniform point of the unit disc from two uniform numbers.
vec2 disc_point(float radial, float angular) {
    return sqrt(radial) * vec2(cos(2.0 * PI * angular), sin(2.0 * PI * angular));
}

vec4 fetch_floats(usamplerBuffer table, int texel) {
    return uintBitsToFloat(texelFetch(table, texel));
}

// Three rows of an affine map, as the columns of a matrix: apply it as vec4(point, 1) * rows.
mat3x4 fetch_rows(usamplerBuffer table, int texel) {
    return mat3x4(fetch_floats(table, texel), fetch_floats(table, texel + 1),
                  fetch_floats(table, texel + 2));
}

// A palette is an image one row high.
vec3 palette_color(sampler2D palette, float position) {
    float size = float(textureSize(palette, 0).x);
    float x = (clamp(position, 0.0, 1.0) * (size - 1.0) + 0.5) / size;
    return textureLod(palette, vec2(x, 0.5), 0.0).rgb;
}

// The word of a packed palette that holds a position, and its colour.
int color_index(float position) {
    return int(clamp(position * float(PACKED_COLORS), 0.0, float(PACKED_COLORS - 1)));
}

vec3 color_unpack(uint word) {
    return vec3(ivec3(word, word >> 10u, word >> 20u) & 1023) * (1.0 / 1023.0);
}

vec3 srgb_encode(vec3 linear) {
    vec3 curve = 1.055 * pow(max(linear, 1e-9), vec3(1.0 / 2.4)) - 0.055;
    return mix(curve, 12.92 * linear, lessThan(linear, vec3(0.0031308)));
}

vec3 srgb_decode(vec3 encoded) {
    return mix(pow((encoded + 0.055) / 1.055, vec3(2.4)), encoded / 12.92, lessThan(encoded, vec3(0.04045)));
}

// Reads the 64-bit sums of red, green, blue and mass.

layout(binding = 1) uniform usamplerBuffer low;
layout(binding = 2) uniform usamplerBuffer high;

vec4 sums_fetch(int at) {
    return vec4(texelFetch(low, at)) + vec4(texelFetch(high, at)) * 4294967296.0;
}

// The density, and then the mean colour.
vec4 sums_to_density(vec4 sum, float scale) {
    return vec4(sum.a * scale, sum.rgb / max(sum.a, 1.0));
}

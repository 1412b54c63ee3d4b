// Reads the sums of red, green, blue and mass, which are 64-bit integers or PACKED.

layout(binding = 1) uniform usamplerBuffer low;
layout(binding = 2) uniform usamplerBuffer high;
#ifdef PACKED
layout(binding = 3) uniform samplerBuffer scales;
#endif

vec4 sums_fetch(SumsLayout sums, ivec2 cell) {
    int at = cell.y * sums.width + cell.x;
#ifdef PACKED
    return sums_unpack(texelFetch(low, at).xy, texelFetch(high, at)) /
           texelFetch(scales, sums_block(sums, cell)).x;
#else
    return vec4(texelFetch(low, at)) + vec4(texelFetch(high, at)) * 4294967296.0;
#endif
}

// The density, and then the mean colour.
vec4 sums_to_density(vec4 sum, float scale) {
    return vec4(sum.a * scale, sum.rgb / max(sum.a, 1e-20));
}

/* What the host and the shaders that resolve sums share, besides the layouts of layouts.h. */
#ifndef FROND_SUMS_LAYOUTS_H
#define FROND_SUMS_LAYOUTS_H

#ifndef GLSL
#include <layouts.h>
#endif

/* In packed sums, what a sample adds to the mass if its weight is 1 over the scale of its block. */
#define PACKED_UNIT 32.0f

/* How the cells of a window are numbered, and the square blocks of them that share a scale. */
LAYOUT(SumsLayout) {
    int width, block_shift, block_pitch;
};

#ifdef GLSL
int sums_block(SumsLayout sums, ivec2 cell) {
    return (cell.y >> sums.block_shift) * sums.block_pitch + (cell.x >> sums.block_shift);
}

/* See render/sums.h. What the lower channel of a word carried into the upper is taken out again. */
vec4 sums_unpack(uvec2 words, uvec4 carries) {
    vec4 fields = vec4(words.x & 0xffffu, words.x >> 16u, words.y & 0xffffu, words.y >> 16u);
    return max(fields + 65536.0 * vec4(carries) - vec4(0u, carries.x, 0u, carries.z), 0.0);
}
#endif

LAYOUT(NormalizePass) {
    SumsLayout sums;
    int height, histogram_step;
    float scale;
};

LAYOUT(SumsTonePass) {
    SumsLayout sums;
    Float4 scale; /* x: the density of a unit of mass, if the sums are read directly */
    TonePass curve;
};

#endif

// One step of the walker pools. A group fills the range of one word.

layout(local_size_x = LANES) in;
PARAMETERS(PoolPass);
layout(binding = 0) uniform usamplerBuffer ranges;
layout(binding = 1) uniform samplerBuffer sources;
layout(std430, binding = 0) writeonly restrict buffer Walkers { vec4 walkers[]; };

// A part with a material of its own takes that of the part around it, if it is smaller than this beside it.
const float MIN_INNER_SIZE = 0.1;

void main() {
    int texel = (pass.first_range + group_number()) * POOL_RANGE_TEXELS;
    mat3x4 rows = fetch_rows(ranges, texel);
    ivec4 range = ivec4(texelFetch(ranges, texel + 3));
    int first = range.x, count = range.y & 0xffff, source = range.z;
    float stride = float(pass.source_size) / float(count);
    float own = float(range.y >> 16) / float(POOL_MATERIAL_STEPS);
    float ratio = min(sqrt((dot(rows[0].xyz, rows[0].xyz) + dot(rows[1].xyz, rows[1].xyz) + dot(rows[2].xyz, rows[2].xyz)) / 3.0), 1.0);
    vec2 blend = fetch_floats(ranges, texel + 4).xy;
    uint random = hash(uint(range.w) + gl_LocalInvocationID.x);
    for (int i = int(gl_LocalInvocationID.x); i < count; i += LANES) {
        int pick = min(int((float(i) + random_next(random)) * stride), pass.source_size - 1);
        vec4 walker = texelFetch(sources, source + pick);
        float inner = fract(walker.w) * ratio;
        float material = inner > MIN_INNER_SIZE * fract(own) ? floor(walker.w) + inner : own;
        walkers[first + i] = vec4(vec4(walker.xyz, 1.0) * rows, pass.blending != 0 ? blend.x + blend.y * walker.w : material);
    }
}

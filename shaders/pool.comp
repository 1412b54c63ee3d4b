// One step of the walker pools. A group fills the range of one word.

layout(local_size_x = LANES) in;
PARAMETERS(PoolPass);
layout(binding = 0) uniform usamplerBuffer ranges;
layout(binding = 1) uniform samplerBuffer sources;
layout(std430, binding = 0) writeonly restrict buffer Walkers { vec4 walkers[]; };

void main() {
    int texel = (pass.first_range + group_number()) * POOL_RANGE_TEXELS;
    mat3x4 rows = fetch_rows(ranges, texel);
    ivec4 range = ivec4(texelFetch(ranges, texel + 3));
    int first = range.x, count = range.y & 0xffff, source = range.z;
    float stride = float(pass.source_size) / float(count);
    uint random = hash(uint(range.w) + gl_LocalInvocationID.x);
    for (int i = int(gl_LocalInvocationID.x); i < count; i += LANES) {
        int pick = min(int((float(i) + random_next(random)) * stride), pass.source_size - 1);
        vec4 walker = texelFetch(sources, source + pick);
        walkers[first + i] = vec4(vec4(walker.xyz, 1.0) * rows, walker.w > 0.0 ? walker.w : float(range.y >> 16));
    }
}

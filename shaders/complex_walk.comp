// Inverse iteration: each walker goes from z to one of the roots of z - c, with probabilities
// from the importance map.
// The sums are 64-bit integers, laid out as in splat.comp.

layout(local_size_x = ORBIT_GROUP) in;
PARAMETERS(InversePass);
layout(binding = 0) uniform sampler2D importance;
layout(binding = 1) uniform sampler2D palette;
layout(std430, binding = 0) restrict buffer Low { uint low[]; };
layout(std430, binding = 1) restrict buffer High { uint high[]; };
layout(std430, binding = 2) restrict buffer WalkerBuffer { vec4 walkers[]; };

float importance_at(vec2 z) {
    return textureLod(importance, 0.5 + 0.5 * z / pass.plane.z, 0.0).x;
}

void plot(vec2 z, vec2 jitter, uvec4 value) {
    vec4 point = vec4(z, 0.0, 1.0);
    vec2 position = vec2(dot(point, pass.rows[0]), dot(point, pass.rows[1])) + jitter;
    if (!(position.x >= 0.0 && position.y >= 0.0 &&
          position.x < pass.width && position.y < pass.height))
        return;
    int at = 4 * (int(position.y) * pass.width + int(position.x));
    for (int i = 0; i < 4; i++)
        if (atomicAdd(low[at + i], value[i]) > ~value[i])
            atomicAdd(high[at + i], 1u);
}

void main() {
    uint index = gl_GlobalInvocationID.x, state = hash(index + hash(pass.seed));
    vec3 walker = pass.restart != 0 ? vec3(pass.start_x, pass.start_y, 0.0) : walkers[index].xyz;
    vec2 z = walker.xy;
    float tint = walker.z;
    for (int i = 0; i < pass.steps; i++) {
        vec2 root = complex_sqrt(z - pass.plane.xy);
        // Recent steps count most, so each copy of a part repeats its colours, a little changed.
        tint = mix(tint, 0.5 + 0.5 * (z.x + 0.6 * z.y) / pass.plane.w, 0.55);
        uvec4 value =
            uvec4(vec4(palette_color(palette, 1.7 * tint - 0.35), 1.0) * INVERSE_SAMPLE_MASS);
        vec2 jitter = pass.spread * disc_point(random_next(state), random_next(state));
        plot(root, jitter, value);
        plot(-root, jitter, value);
        float weight = importance_at(root), other = importance_at(-root);
        z = unit(hash(state)) * (weight + other) < weight ? root : -root;
    }
    walkers[index] = vec4(z, tint, 0.0);
}

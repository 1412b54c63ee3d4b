// Takes orbits of z -> z^2 + c some steps further, and queues those that are still undecided.
//
// With PERTURBED an orbit is held as its offset d from a reference orbit Z, which the host made in
// higher precision: d -> (2 Z + d) d + (c - C). When the orbit comes nearer to 0 than to Z, or Z
// ends, it becomes an offset from the start of the orbit of 0 (Zhuoran's rebasing). A series
// stands for its first steps.
//
// With INDIRECT the host does not know how many orbits are waiting. Each stage counts the groups of
// the next, and leaves it none at the limit.

layout(local_size_x = ORBIT_GROUP) in;
PARAMETERS(OrbitPass);
layout(std430, binding = 2) readonly restrict buffer Waiting { OrbitState waiting[]; };
layout(std430, binding = 3) writeonly restrict buffer Queued { OrbitState queued[]; };
layout(std430, binding = 4) restrict buffer Counts { OrbitCounts counts[]; };
#ifdef INDIRECT
layout(std430, binding = 5) readonly restrict buffer Estimate { LimitEstimate estimate; };
#endif
layout(binding = 0) uniform samplerBuffer reference;

const float BAILOUT = ESCAPE_RADIUS * ESCAPE_RADIUS;
const vec4 INSIDE = vec4(-1.0, 0.0, 0.0, 0.0);

vec2 complex_multiply(vec2 a, vec2 b) {
    return vec2(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x);
}

float norm1(vec2 z) {
    return abs(z.x) + abs(z.y);
}

// The main cardioid and the disc of period 2.
bool in_main_bulbs(vec2 c) {
    vec2 cusp = c - vec2(0.25, 0.0), bulb = c + vec2(1.0, 0.0);
    float q = dot(cusp, cusp);
    return q * (q + cusp.x) < 0.25 * c.y * c.y || dot(bulb, bulb) < 0.0625;
}

// The potential G = log |z| / 2^n does not depend on n once z is large. The time is 1 - log2 of it
// in bits, and G / |grad G| = |z| log |z| / |z'| estimates the distance, within a small factor.
vec4 outcome_escaped(vec2 z, vec2 derivative, int steps) {
    if (!is_within(norm1(z), 1e18))
        return vec4(0.0, 1e6, 1.0, 0.0);
    float radius = length(z), size = norm1(derivative);
    float time = max(float(steps + 1) - log2(log2(radius)), 0.0);
    if (is_within(size, 1e-30) || !is_within(size, 1e37))
        return vec4(time, is_within(size, 1e-30) ? 1e30 : 0.0, 0.0, 0.0);
    derivative /= size;
    vec2 away = complex_multiply(z / radius, normalize(vec2(derivative.x, -derivative.y)));
    mat2 axes = mat2(pass.grid.axes / norm1(pass.grid.axes.xy));
    return vec4(time, radius * log(radius) / length(derivative) / size, normalize(away * axes));
}

// Horner's rule. xy is the offset, and zw its derivative by the scaled start.
vec4 series_evaluate(vec2 start) {
    vec2 u = start * pass.series_scale, value = vec2(0.0), slope = vec2(0.0);
    for (int k = SERIES_TERMS - 1; k >= 0; k--) {
        value += (k & 1) == 0 ? pass.terms[k / 2].xy : pass.terms[k / 2].zw;
        slope = complex_multiply(slope, u) + value;
        value = complex_multiply(value, u);
    }
    return vec4(value, slope);
}

void main() {
#ifdef INDIRECT
    int count = pass.record == 0 ? pass.count : counts[pass.record - 1].undecided;
#else
    int count = pass.count;
#endif
    if (gl_GlobalInvocationID.x >= uint(count))
        return;
    int slot = pass.first + int(gl_GlobalInvocationID.x);
    bool julia = pass.julia != 0, fresh = pass.fresh != 0;
    OrbitState orbit = OrbitState(vec4(0.0), pass.series_multiplier, pass.done + int(!julia), pass.grid.first + slot);
    if (!fresh)
        orbit = waiting[slot];
    ivec2 pixel = grid_pixel(pass.grid, orbit.number);
    if (fresh && !grid_needs_sample(pass.grid, pixel))
        return;

    vec2 start = grid_offset(pass.grid, pixel);
    float pitch = norm1(pass.grid.axes.xy);
    pitch *= length(pass.grid.axes.xy / pitch);
#ifdef PERTURBED
    if (fresh)
        orbit.point = series_evaluate(start) * vec4(1.0, 1.0, vec2(pitch * pass.series_scale));
    vec2 c = julia ? vec2(0.0) : start, offset = orbit.point.xy;
    vec2 base = texelFetch(reference, orbit.reference).xy, z = base + offset;
    bool inside = false;
#else
    start += pass.plane.xy;
    orbit.point = fresh ? vec4(start, pitch, 0.0) : orbit.point;
    vec2 c = julia ? pass.plane.zw : start, z = orbit.point.xy;
    bool inside = !julia && in_main_bulbs(c);
#endif
    // The orbit of 0 is taken up at its second point, c.
    vec2 derivative = orbit.point.zw;
    vec2 dc = vec2(julia ? 0.0 : pitch, 0.0);
    // In an attracting cycle its derivative shrinks exponentially. An orbit that only creeps through
    // a parabolic gate, and will escape, can shrink as n^-2, so the test asks for far less than that.
    float least = julia ? -1.0 : 1e-4 * pow(float(pass.done + pass.steps), -4.0);
    float multiplier = orbit.multiplier, square = dot(z, z);
    int steps = 0;
    for (; steps < pass.steps && square < BAILOUT && !inside; steps++) {
        derivative = 2.0 * complex_multiply(z, derivative) + dc;
        multiplier = min(4.0 * square * multiplier, 1e30);
#ifdef PERTURBED
        offset = complex_multiply(base + z, offset) + c;
        base = texelFetch(reference, ++orbit.reference).xy;
        z = base + offset;
        bool rebase = norm1(z) < norm1(offset) || dot(base, base) >= BAILOUT;
        offset = rebase ? z : offset;
        base = rebase ? vec2(0.0) : base;
        orbit.reference = rebase ? pass.critical : orbit.reference;
#else
        z = complex_multiply(z, z) + c;
#endif
        square = dot(z, z);
        vec2 gap = z - pass.trap.xy;
        inside = multiplier < least || dot(gap, gap) < pass.trap.z;
    }

    bool escaped = !is_within(square, BAILOUT);
    vec4 outcome =
        escaped ? outcome_escaped(z, derivative, pass.done + steps + int(!julia)) : INSIDE;
    if (pass.grid.sample_pass == 0)
        centers[grid_index(pass.grid, pixel)] = outcome;
    else
        jittered[orbit.number - pass.grid.first] = outcome;
    if (escaped && pass.done > 0)
        atomicAdd(counts[pass.record].escaped, 1);
    if (escaped || inside)
        return;
#ifdef PERTURBED
    z = offset;
#endif
    int place = atomicAdd(counts[pass.record].undecided, 1);
    queued[place] = OrbitState(vec4(z, derivative), multiplier, orbit.reference, orbit.number);
#ifdef INDIRECT
    bool at_limit = estimate.finished != 0 && pass.done + pass.steps >= estimate.limit;
    if (place % ORBIT_GROUP == 0 && !at_limit && atomicAdd(counts[pass.record].groups_x, 1) == 0)
        counts[pass.record].groups_y = counts[pass.record].groups_z = 1;
#endif
}

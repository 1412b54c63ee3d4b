// The chaos game with formula maps, along the route of analysis/route.h. The sums are 64-bit
// integers, laid out as in splat.comp.

layout(local_size_x = FORMULA_GROUP) in;
layout(binding = 0) uniform usamplerBuffer moves;
layout(binding = 1) uniform usamplerBuffer route_states;
layout(binding = 2) uniform usamplerBuffer seed_points;
layout(binding = 3) uniform sampler2D palette;
layout(std430, binding = 0) restrict buffer Low { uint low[]; };
layout(std430, binding = 1) restrict buffer High { uint high[]; };
layout(std430, binding = 2) restrict buffer WalkerBuffer { vec4 walkers[]; };
layout(std430, binding = 3) restrict buffer Counters { uint counters[]; };

const float RESTART_BURN_IN = 32.0; // steps before a restarted walker is plotted

vec4 seed_point_pick(inout uint state) {
    int group = int(gl_GlobalInvocationID.x) % pass.seed_groups;
    int member = int(uniform_next(state) * SEED_GROUP_SIZE);
    vec4 position = fetch_floats(seed_points, group * SEED_GROUP_SIZE + member);
    vec3 offset = vec3(uniform_next(state), uniform_next(state), uniform_next(state)) - 0.5;
    return vec4(position.xyz + pass.jitter * offset * pass.axes.xyz, position.w);
}

int move_pick(vec2 range, float random) {
    int first = int(range.x), last = first + int(range.y) - 1;
    while (first < last) {
        int middle = (first + last) >> 1;
        bool before = random < fetch_floats(moves, MOVE_TEXELS * middle).x;
        last = before ? middle : last;
        first = before ? first : middle + 1;
        CONTINUE_IF(first < last);
    }
    return MOVE_TEXELS * first;
}

void plot(vec3 point, vec3 tint, inout uint state) {
    vec3 projected = vec4(point, 1.0) * mat3x4(pass.rows[0], pass.rows[1], pass.rows[2]);
    float spread = pass.lens.z + pass.lens.w * abs(1.0 / projected.z - 1.0);
    vec2 position = projected.xy / projected.z + pass.lens.xy +
                 spread * disc_point(uniform_next(state), uniform_next(state));
    if (!(position.x >= 0.0 && position.y >= 0.0 &&
          position.x < pass.width && position.y < pass.height &&
          projected.z >= pass.depths.x && projected.z <= pass.depths.y))
        return;
    float mass = FORMULA_SAMPLE_MASS * exp(-pass.depths.w * max(projected.z - pass.depths.z, 0.0));
    vec3 color = pass.tinting == TINT_COLOR ? tint : palette_color(palette, tint.x);
    uvec4 value = uvec4(vec4(max(color, 0.0), 1.0) * mass + 0.5);
    int at = 4 * (int(position.y) * pass.width + int(position.x));
    for (int i = 0; i < 4; i++)
        if (atomicAdd(low[at + i], value[i]) > ~value[i])
            atomicAdd(high[at + i], 1u);
}

void counter_add(int counter, uint count) {
    if (count != 0u && atomicAdd(counters[2 * counter], count) > ~count)
        atomicAdd(counters[2 * counter + 1], 1u);
}

void main() {
    uint index = WALKER_VECTORS * gl_GlobalInvocationID.x, state = hash(index + hash(pass.seed));
    vec4 recurrent = walkers[index], recurrent_tint = walkers[index + 1u];
    vec4 transient = walkers[index + 2u], transient_tint = walkers[index + 3u];
    if (pass.restart != 0) {
        recurrent = seed_point_pick(state);
        recurrent_tint = vec4(0.5, 0.5, 0.5, floor(uniform_next(state) * float(pass.lifetime)));
        transient = transient_tint = vec4(-1.0);
    }
    uint plotted = 0u, diverged = 0u;
    // Stagger the walkers. In step on a periodic route, a short round could plot nothing.
    int skipped = pass.restart != 0 ? int(0.25 * uniform_next(state) * float(pass.steps)) : 0;
    for (int i = skipped; i < pass.steps; i++) {
        bool in_transient = transient.w >= 0.0;
        vec4 from = in_transient ? transient : recurrent;
        vec4 ranges = fetch_floats(route_states, ROUTE_STATE_TEXELS * int(from.w));
        int at = move_pick(in_transient ? ranges.zw : ranges.xy, uniform_next(state));
        vec4 move = fetch_floats(moves, at), move_tint = fetch_floats(moves, at + 1);
        vec3 point;
        if (move.z < 0.0)
            point = vec4(from.xyz, 1.0) * fetch_rows(moves, at + 2);
        else
            point = formula_apply(int(move.z), from.xyz, state);
        if (pass.tinting == TINT_STEP_LENGTH)
            move_tint.x =
                0.5 + (distance(point, from.xyz) - pass.mean_step_length) / pass.step_length_range;
        transient = vec4(point, move.y);
        transient_tint.rgb =
            mix(in_transient ? transient_tint.rgb : recurrent_tint.rgb, move_tint.rgb, move_tint.a);
        float size = abs(point.x) + abs(point.y) + abs(point.z), random = uniform_next(state);
        bool continues = is_within(size, pass.divergence_bound);
        diverged += uint(!continues);
        if (!in_transient) {
            recurrent = transient;
            recurrent_tint = vec4(transient_tint.rgb, recurrent_tint.a + 1.0);
            // In floats a chaotic orbit ends in a short cycle or at a fixed point.
            bool expired =
                pass.lifetime > 0 && (recurrent_tint.a > pass.lifetime || point == from.xyz);
            if (!continues || expired) {
                recurrent = seed_point_pick(state);
                recurrent_tint = vec4(0.5, 0.5, 0.5, 0.0);
            }
            continues = recurrent_tint.a > RESTART_BURN_IN &&
                      random < fetch_floats(route_states, ROUTE_STATE_TEXELS * int(move.y) + 1).x;
        }
        bool arrives = continues && move.y == 0.0 && random < pass.plot_probability;
        if (arrives)
            plot(point, transient_tint.rgb, state);
        plotted += uint(arrives);
        transient.w = continues && !arrives ? transient.w : -1.0;
    }
    walkers[index] = recurrent;
    walkers[index + 1u] = recurrent_tint;
    walkers[index + 2u] = transient;
    walkers[index + 3u] = transient_tint;
    counter_add(COUNTER_PLOTTED, plotted);
    counter_add(COUNTER_DIVERGED, diverged);
}

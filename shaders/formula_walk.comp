// The chaos game with formula maps, along the route of analysis/route.h. The sums are 64-bit
// integers, laid out as in throw.comp.

layout(local_size_x = SWARM_GROUP) in;
layout(binding = 0) uniform usamplerBuffer moves;
layout(binding = 1) uniform usamplerBuffer route_states;
layout(binding = 2) uniform usamplerBuffer seed_points;
layout(binding = 3) uniform sampler2D palette;
layout(std430, binding = 0) restrict buffer Low { uint low[]; };
layout(std430, binding = 1) restrict buffer High { uint high[]; };
layout(std430, binding = 2) restrict buffer Walkers { vec4 walkers[]; };
layout(std430, binding = 3) restrict buffer Tallies { uint tallies[]; };

const float INFANCY = 32.0; // steps before a newborn is shown

vec4 birthplace(inout uint state) {
    int brood = int(gl_GlobalInvocationID.x) % pass.broods;
    vec4 place = fetch_floats(seed_points, brood * SWARM_BROOD + int(chance_next(state) * SWARM_BROOD));
    vec3 offset = vec3(chance_next(state), chance_next(state), chance_next(state)) - 0.5;
    return vec4(place.xyz + pass.scatter * offset * pass.axes.xyz, place.w);
}

int move_pick(vec2 range, float chance) {
    int first = int(range.x), last = first + int(range.y) - 1;
    while (first < last) {
        int middle = (first + last) >> 1;
        bool before = chance < fetch_floats(moves, MOVE_TEXELS * middle).x;
        last = before ? middle : last;
        first = before ? first : middle + 1;
        GOES_ON_IF(first < last);
    }
    return MOVE_TEXELS * first;
}

void plot(vec3 point, vec3 tint, inout uint state) {
    vec3 seen = vec4(point, 1.0) * mat3x4(pass.rows[0], pass.rows[1], pass.rows[2]);
    float spread = pass.lens.z + pass.lens.w * abs(1.0 / seen.z - 1.0);
    vec2 place = seen.xy / seen.z + pass.lens.xy +
                 spread * disc_point(chance_next(state), chance_next(state));
    if (!(place.x >= 0.0 && place.y >= 0.0 && place.x < pass.width && place.y < pass.height &&
          seen.z >= pass.depths.x && seen.z <= pass.depths.y))
        return;
    float mass = SWARM_MASS * exp(-pass.depths.w * max(seen.z - pass.depths.z, 0.0));
    vec3 color = pass.tinting == TINT_COLOR ? tint : palette_color(palette, tint.x);
    uvec4 value = uvec4(vec4(max(color, 0.0), 1.0) * mass + 0.5);
    int at = 4 * (int(place.y) * pass.width + int(place.x));
    for (int i = 0; i < 4; i++)
        if (atomicAdd(low[at + i], value[i]) > ~value[i])
            atomicAdd(high[at + i], 1u);
}

void tally_add(int tally, uint count) {
    if (count != 0u && atomicAdd(tallies[2 * tally], count) > ~count)
        atomicAdd(tallies[2 * tally + 1], 1u);
}

void main() {
    uint index = WALKER_VECTORS * gl_GlobalInvocationID.x, state = hash(index + hash(pass.seed));
    vec4 home = walkers[index], home_tint = walkers[index + 1u];
    vec4 copy = walkers[index + 2u], copy_tint = walkers[index + 3u];
    if (pass.fresh != 0) {
        home = birthplace(state);
        home_tint = vec4(0.5, 0.5, 0.5, floor(chance_next(state) * float(pass.lifetime)));
        copy = copy_tint = vec4(-1.0);
    }
    uint shown = 0u, lost = 0u;
    // On a periodic route they would otherwise keep in step, and a short round could show nothing.
    int skipped = pass.fresh != 0 ? int(0.25 * chance_next(state) * float(pass.steps)) : 0;
    for (int i = skipped; i < pass.steps; i++) {
        bool away = copy.w >= 0.0;
        vec4 from = away ? copy : home;
        vec4 ranges = fetch_floats(route_states, JUNCTION_TEXELS * int(from.w));
        int at = move_pick(away ? ranges.zw : ranges.xy, chance_next(state));
        vec4 move = fetch_floats(moves, at), dye = fetch_floats(moves, at + 1);
        vec3 point;
        if (move.z < 0.0)
            point = vec4(from.xyz, 1.0) * fetch_rows(moves, at + 2);
        else
            point = formula_apply(int(move.z), from.xyz, state);
        if (pass.tinting == TINT_STRIDE)
            dye.x = 0.5 + (distance(point, from.xyz) - pass.stride) / pass.stride_range;
        copy = vec4(point, move.y);
        copy_tint.rgb = mix(away ? copy_tint.rgb : home_tint.rgb, dye.rgb, dye.a);
        float size = abs(point.x) + abs(point.y) + abs(point.z), chance = chance_next(state);
        bool travels = is_within(size, pass.farthest);
        lost += uint(!travels);
        if (!away) {
            home = copy;
            home_tint = vec4(copy_tint.rgb, home_tint.a + 1.0);
            // In floats a chaotic orbit ends in a short cycle or at a fixed point.
            bool spent = pass.lifetime > 0 && (home_tint.a > pass.lifetime || point == from.xyz);
            if (!travels || spent) {
                home = birthplace(state);
                home_tint = vec4(0.5, 0.5, 0.5, 0.0);
            }
            travels = home_tint.a > INFANCY &&
                      chance < fetch_floats(route_states, JUNCTION_TEXELS * int(move.y) + 1).x;
        }
        bool arrives = travels && move.y == 0.0 && chance < pass.plot_probability;
        if (arrives)
            plot(point, copy_tint.rgb, state);
        shown += uint(arrives);
        copy.w = travels && !arrives ? copy.w : -1.0;
    }
    walkers[index] = home;
    walkers[index + 1u] = home_tint;
    walkers[index + 2u] = copy;
    walkers[index + 3u] = copy_tint;
    tally_add(TALLY_SHOWN, shown);
    tally_add(TALLY_LOST, lost);
}

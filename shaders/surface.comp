// Finds the walkers of one state that are visible from a direction: the nearest in each cell of a grid.
// A group does one view. It lists them in the order of Sobol's sequence, so that any stretch of the list
// is spread evenly, and repeats the list until its part of the surface is full.
layout(local_size_x = LANES) in;
PARAMETERS(SurfacePass);
layout(binding = 0) uniform samplerBuffer walkers;
layout(std430, binding = 0) writeonly restrict buffer Points { vec4 points[]; };

const int CELLS = SURFACE_SIDE * SURFACE_SIDE, CELLS_PER_LANE = CELLS / LANES;
shared uint nearest[CELLS]; // a depth above a walker's number
shared int counts[LANES];

int sobol_cell(int index) {
    uint x = bitfieldReverse(uint(index)), y = x;
    y ^= (y & 0x55555555u) << 1u;
    y ^= (y & 0x33333333u) << 2u;
    y ^= (y & 0x0f0f0f0fu) << 4u;
    y ^= (y & 0x00ff00ffu) << 8u;
    return int(y >> (32 - SURFACE_SIDE_BITS) << SURFACE_SIDE_BITS | x >> (32 - SURFACE_SIDE_BITS));
}

void main() {
    int lane = int(gl_LocalInvocationID.x), view = int(gl_WorkGroupID.x);
    mat3x4 rows = mat3x4(pass.rows[3 * view], pass.rows[3 * view + 1], pass.rows[3 * view + 2]);
    for (int cell = lane; cell < CELLS; cell += LANES)
        nearest[cell] = NO_KEY;
    memoryBarrierShared();
    barrier();
    for (int i = lane; i < pass.walker_count; i += LANES) {
        vec3 seen = clamp(vec4(texelFetch(walkers, pass.first_walker + i).xyz, 1.0) * rows, 0.0, 0.9999);
        ivec2 cell = ivec2(seen.xy * float(SURFACE_SIDE));
        uint depth = uint(seen.z * float(1 << (32 - SURFACE_WALKER_BITS)));
        atomicMin(nearest[cell.y * SURFACE_SIDE + cell.x], depth << SURFACE_WALKER_BITS | uint(i));
    }
    memoryBarrierShared();
    barrier();
    int count = 0;
    for (int i = 0; i < CELLS_PER_LANE; i++)
        count += int(nearest[sobol_cell(lane * CELLS_PER_LANE + i)] != NO_KEY);
    counts[lane] = count;
    memoryBarrierShared();
    barrier();
    int rank = 0, total = 0;
    for (int other = 0; other < LANES; other++) {
        rank += other < lane ? counts[other] : 0;
        total += counts[other];
    }
    for (int i = 0; i < CELLS_PER_LANE; i++) {
        uint key = nearest[sobol_cell(lane * CELLS_PER_LANE + i)];
        if (key == NO_KEY)
            continue;
        vec4 point = texelFetch(walkers, pass.first_walker + int(key & ((1u << SURFACE_WALKER_BITS) - 1u)));
        for (int at = rank++; at < SURFACE_POINTS / SURFACE_VIEWS; at += total)
            points[pass.first_point + at * SURFACE_VIEWS + view] = point;
    }
}

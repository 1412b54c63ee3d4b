// The samples of a take. The outcome of one is its escape time (-1 if there is none), its distance
// to the set in pixels, and the direction away from the set.

layout(std430, binding = 0) restrict buffer Centers { vec4 centers[]; };
layout(std430, binding = 1) restrict buffer Jittered { vec4 jittered[]; };

ivec2 lattice_pixel(Lattice lattice, int number) {
    int row = number / lattice.window.z, rows = (lattice.window.w + INTERLACE - 1) / INTERLACE;
    int phase = row / rows, reversed = (phase & 1) << 2 | phase & 2 | phase >> 2;
    return ivec2(number - row * lattice.window.z, (row - phase * rows) * INTERLACE + reversed);
}

int lattice_index(Lattice lattice, ivec2 pixel) {
    pixel = clamp(pixel, ivec2(0), lattice.window.zw - 1);
    return pixel.y * lattice.window.z + pixel.x;
}

// After the first take, only pixels near the edge of the set are sampled again.
bool lattice_wants(Lattice lattice, ivec2 pixel) {
    if (pixel.y >= lattice.window.w || lattice.take == 0)
        return pixel.y < lattice.window.w;
    vec4 own = centers[lattice_index(lattice, pixel)];
    if (own.x >= 0.0)
        return own.y < lattice.smooth_distance;
    return max(max(centers[lattice_index(lattice, pixel + ivec2(1, 0))].x,
                   centers[lattice_index(lattice, pixel - ivec2(1, 0))].x),
               max(centers[lattice_index(lattice, pixel + ivec2(0, 1))].x,
                   centers[lattice_index(lattice, pixel - ivec2(0, 1))].x)) >= 0.0;
}

// From the middle of the picture, in the plane.
vec2 lattice_offset(Lattice lattice, ivec2 pixel) {
    vec2 place = vec2(pixel) + 0.5 - lattice.middle.xy + lattice.middle.zw;
    return place.x * lattice.axes.xy + place.y * lattice.axes.zw;
}

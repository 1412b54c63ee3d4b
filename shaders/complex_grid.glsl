// The samples of one pass. A sample's outcome is its escape time (-1 if there is none), its
// distance to the set in pixels, and the direction away from the set.

layout(std430, binding = 0) restrict buffer Centers { vec4 centers[]; };
layout(std430, binding = 1) restrict buffer Jittered { vec4 jittered[]; };

ivec2 grid_pixel(SampleGrid grid, int number) {
    int row = number / grid.window.z, rows = (grid.window.w + INTERLACE - 1) / INTERLACE;
    int phase = row / rows, reversed = (phase & 1) << 2 | phase & 2 | phase >> 2;
    return ivec2(number - row * grid.window.z, (row - phase * rows) * INTERLACE + reversed);
}

int grid_index(SampleGrid grid, ivec2 pixel) {
    pixel = clamp(pixel, ivec2(0), grid.window.zw - 1);
    return pixel.y * grid.window.z + pixel.x;
}

// After the first pass, only pixels near the edge of the set are sampled again.
bool grid_needs_sample(SampleGrid grid, ivec2 pixel) {
    if (pixel.y >= grid.window.w || grid.sample_pass == 0)
        return pixel.y < grid.window.w;
    vec4 own = centers[grid_index(grid, pixel)];
    if (own.x >= 0.0)
        return own.y < grid.smooth_distance;
    return max(max(centers[grid_index(grid, pixel + ivec2(1, 0))].x,
                   centers[grid_index(grid, pixel - ivec2(1, 0))].x),
               max(centers[grid_index(grid, pixel + ivec2(0, 1))].x,
                   centers[grid_index(grid, pixel - ivec2(0, 1))].x)) >= 0.0;
}

// A sample's offset from the middle of the picture, in the complex plane.
vec2 grid_offset(SampleGrid grid, ivec2 pixel) {
    vec2 place = vec2(pixel) + 0.5 - grid.middle.xy + grid.middle.zw;
    return place.x * grid.axes.xy + place.y * grid.axes.zw;
}

// The logarithmic light of each cell of a pixel, after Draves and Reckase (2003). For density
// estimation, also the pixel's mean light and the level of blur that its count of hits asks for.

PIXEL_GROUP;
PARAMETERS(FlameLightPass);
layout(rgba16f, binding = 0) writeonly uniform image2D cells;
#ifdef ESTIMATING
layout(rgba16f, binding = 1) writeonly uniform image2D means;
layout(r32f, binding = 2) writeonly uniform image2D levels;
#endif

// Between two levels, a fraction that gives their mixture the kernel's variance.
float level_find(float radius) {
    // A narrow Gaussian on a grid has less variance than its formula.
    float neighbour = 2.0 * exp(-4.5 / (radius * radius));
    float variance = radius <= 1.0 ? 0.0 : radius < 2.0 ? neighbour / (1.0 + neighbour) : radius * radius / 9.0;
    float relative = variance / (pass.cells_across * pass.cells_across * FIRST_LEVEL_VARIANCE);
    float below = floor(log(max(relative, 1.0)) / log(pass.level_ratio));
    float level = relative <= 1.0 ? relative
                                  : 1.0 + below + (relative / pow(pass.level_ratio, below) - 1.0) / (pass.level_ratio - 1.0);
    return min(level, pass.top_level);
}

void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    int count = pass.supersample * pass.supersample;
    if (any(greaterThanEqual(pixel * pass.supersample, imageSize(cells))))
        return;
    vec4 mean = vec4(0.0);
    float mass = 0.0;
    ivec2 offset = ivec2(0);
    for (int i = 0; i < count; i++) {
        ivec2 cell = pixel * pass.supersample + offset;
        vec4 sum = sums_fetch(pass.sums, cell);
        float density = sum.a * pass.density_scale;
        float light = pass.brightness * (density < 1e-3 ? density : log(1.0 + density));
        vec4 value = min(FLAME_LIGHT_SCALE * light, 6e4) * vec4(sum.rgb / max(sum.a, 1e-20), 1.0);
        imageStore(cells, cell, value);
        mean += value / float(count);
        mass += sum.a;
        offset = offset.x + 1 < pass.supersample ? offset + ivec2(1, 0) : ivec2(0, offset.y + 1);
        CONTINUE_IF(i + 1 < count);
    }
#ifdef ESTIMATING
    float radius = max(pass.radius * pow(max(mass * pass.hit_scale, 1.0), -pass.curve), pass.least_radius);
    imageStore(means, pixel, mean);
    imageStore(levels, pixel, vec4(level_find(radius)));
#endif
}

// Turns the integer sums into floats, density and mean colour, and takes a histogram of the density.
// With DIRECT it only takes the histogram, and reads no other pixels than those that it counts.

PIXEL_GROUP;
PARAMETERS(NormalizePass);
layout(std430, binding = 0) restrict buffer Histogram { uint histogram[]; };
#ifndef DIRECT
layout(rgba32f, binding = 0) writeonly uniform image2D density;
#endif

void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    if (pixel.x >= pass.sums.width || pixel.y >= pass.height)
        return;
    int at = pixel.y * pass.sums.width + pixel.x;
    bool counted = (int(hash(uint(at))) & (pass.histogram_step - 1)) == 0;
#ifdef DIRECT
    if (!counted)
        return;
#endif
    vec4 sum = sums_fetch(pass.sums, pixel), value = sums_to_density(sum, pass.scale);
#ifndef DIRECT
    imageStore(density, pixel, value);
#endif
    if (sum.a > 0.0 && counted) {
        int bin = int((log2(value.x) / HISTOGRAM_OCTAVES + 0.5) * HISTOGRAM_BINS);
        atomicAdd(histogram[clamp(bin, 0, HISTOGRAM_BINS - 1)], 1u);
    }
}

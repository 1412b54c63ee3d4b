// Turns the integer sums into floats, density and mean colour, and takes a histogram of the density.

PIXEL_GROUP;
PARAMETERS(NormalizePass);
layout(binding = 0) uniform usamplerBuffer low;
layout(binding = 1) uniform usamplerBuffer high;
layout(std430, binding = 0) restrict buffer Histogram { uint histogram[]; };
layout(rgba32f, binding = 0) writeonly uniform image2D density;

void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    if (pixel.x >= pass.width || pixel.y >= pass.height)
        return;
    int at = pixel.y * pass.width + pixel.x;
    vec4 sum = vec4(texelFetch(low, at)) + vec4(texelFetch(high, at)) * 4294967296.0;
    float mass = sum.a * pass.scale;
    imageStore(density, pixel, vec4(mass, sum.rgb / max(sum.a, 1.0)));
    if (sum.a > 0.0 && (int(hash(uint(at))) & (pass.histogram_step - 1)) == 0) {
        int bin = int((log2(mass) / HISTOGRAM_OCTAVES + 0.5) * HISTOGRAM_BINS);
        atomicAdd(histogram[clamp(bin, 0, HISTOGRAM_BINS - 1)], 1u);
    }
}

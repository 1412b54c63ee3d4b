// Measures the light that falls on what is in view, and sets how far the exposure adapts to it. The
// surfaces' colours play no part, so that a dark model stays dark.

layout(local_size_x = METER_SIDE) in;
PARAMETERS(MeterPass);
layout(binding = 0) uniform samplerBuffer materials;
layout(std430, binding = 0) restrict buffer Meter { float adaptation, mean, last_adaptation; };
layout(rgba32ui, binding = 0) readonly uniform uimage2D lights;
layout(rgba32ui, binding = 1) readonly uniform uimage2D guides;

// Below this part of the light in the open, the exposure makes up for most of the loss.
const float THRESHOLD = 0.55, STRENGTH = 0.85, MAX_ADAPTATION = 24.0;

shared float sums[METER_SIDE];

void main() {
    int row = int(gl_LocalInvocationID.x);
    float sum = 0.0;
    for (int column = 0; column < METER_SIDE; column++) {
        vec2 place = vec2(column, row) + fract(0.618034 * vec2(row, column));
        ivec2 cell = ivec2(place / float(METER_SIDE) * vec2(imageSize(lights)));
        Guide guide = guide_unpack(imageLoad(guides, cell));
        CellLight light = light_unpack(imageLoad(lights, cell));
        Traits traits = traits_fetch(materials, guide.material);
        float sun = light.diffuse.a * max(dot(guide.normal, pass.environment.sun.xyz), 0.0);
        float falling = luminance(mix(light.diffuse.rgb, light.specular.rgb, traits.metal) + sun * pass.environment.sun_color.rgb);
        sum += guide.depth < NO_DEPTH ? min((falling + traits.emission) / pass.environment.sky_mean.w, 1.5) : 1.2;
    }
    sums[row] = sum;
    memoryBarrierShared();
    barrier();
    if (row > 0)
        return;
    for (int i = 1; i < METER_SIDE; i++)
        sum += sums[i];
    sum /= float(METER_SIDE * METER_SIDE);
    if (pass.weight == 1.0)
        last_adaptation = adaptation;
    mean = pass.weight == 1.0 ? sum : mix(mean, sum, pass.weight);
    float wanted = clamp(pow(THRESHOLD / max(mean, 1e-6), STRENGTH), 1.0, MAX_ADAPTATION);
    adaptation = wanted * pow(last_adaptation / wanted, pass.steadiness);
}

// From the pilot histogram: how much the error of the finished picture depends on a unit of mass in
// each block of cells, which is its need, and the scale at which samples are plotted there.

layout(local_size_x = LANES) in;
PARAMETERS(NeedPass);
layout(binding = 0) uniform samplerBuffer measured;
layout(std430, binding = 0) restrict buffer Pilot { uvec2 pilot[]; };
layout(std430, binding = 1) writeonly restrict buffer Needs { float needs[]; };
layout(std430, binding = 2) writeonly restrict buffer Scales { float scales[]; };

// How much the colours of a pixel's samples vary, beside their mean.
const float COLOR_SPREAD = 0.3;

// The error of a pixel's level, for each unit of error in its measure.
float need_at(float measure, float gain) {
    float density = measure * gain;
    float light = pass.brightness * (density < 1e-3 ? density : log(1.0 + density));
    float level = pow(max(light, pass.threshold), pass.inverse_gamma) * min(light / max(pass.threshold, 1e-30), 1.0);
    float power = light < pass.threshold ? 1.0 : pass.inverse_gamma;
    float slope = power * pass.brightness * density / ((1.0 + density) * light);
    return min(level, 1.0) * length(vec2(slope, COLOR_SPREAD)) / measure;
}

void main() {
    int block = group_number() * LANES + int(gl_LocalInvocationID.x);
    if (block >= pass.blocks)
        return;
    float mean = max(texelFetch(measured, MEASURED_IN_VIEW).x, 1e-9) / pass.cells;
    float measure = (float(pilot[block].x) + 4294967296.0 * float(pilot[block].y)) * pass.mass_scale;
    float gain = pass.gain > 0.0 ? pass.gain : 1.0 / mean;
    // A block that the pilot found nearly empty is not trusted to be so.
    measure += min(max(0.5 * PILOT_UNIT * pass.mass_scale * mean * pass.cells, 1e-3 * mean), mean);
    float need = pass.flat_need != 0 ? 1.0 : clamp(need_at(measure, gain) / need_at(mean, gain), 1e-5, 1e3);
    needs[block] = need;
    scales[block] = max(need * pass.plot_ratio * texelFetch(measured, MEASURED_NEED_SCALE).x,
                        min(pass.least_plotted / max(measure * pass.samples, 1.0), 1.0));
    if (pass.restarting != 0)
        pilot[block] = uvec2(0u);
}

// Colours the outcomes of a sample pass, and adds them to each pixel's mean.

layout(local_size_x = ORBIT_GROUP) in;
PARAMETERS(ReliefPass);
layout(binding = 0) uniform sampler2D palette;
layout(rgba32f, binding = 0) uniform image2D mean;

const vec3 LIGHT = normalize(vec3(-0.55, 0.65, 0.55));

// The palette runs to and fro with the time alone, so a point keeps its colour at any zoom. The
// logarithm spreads the first few steps, and the root keeps deep views from being of one colour.
vec3 time_color(float time) {
    float place = 0.2 * log2(1.0 + time) + 0.06 * sqrt(time) - 0.35;
    return palette_color(palette, abs(fract(0.5 * place + 0.5) * 2.0 - 1.0));
}

// Lights the outside as a slope that is steep at the set and flat far from it.
vec3 relief_light(vec3 color, vec2 away, float reach) {
    vec3 normal = normalize(vec3(away * 1.3 / (1.0 + reach / 40.0), 1.0));
    float diffuse = max(dot(normal, LIGHT), 0.0);
    float gloss = pow(max(dot(normal, normalize(LIGHT + vec3(0.0, 0.0, 1.0))), 0.0), 10.0);
    if (pass.background_kind == BACKGROUND_LIGHT) {
        // Ink thins to a tint of its own hue, not to grey.
        vec3 tint = color / max(max(color.r, color.g), max(color.b, 1e-3));
        color = mix(color, tint, mix(0.65 * diffuse * diffuse, 0.95, reach / (reach + 9.0)));
        return mix(color, vec3(1.0), 0.35 * gloss * diffuse);
    }
    vec3 shadow = 0.16 * color * color + vec3(0.003, 0.004, 0.02);
    vec3 shine = 0.7 * gloss * diffuse * mix(color, vec3(1.0), 0.6) / (1.0 + reach / 6.0);
    return shadow + color * diffuse * diffuse + shine;
}

vec4 outcome_color(vec4 outcome) {
    vec3 body = palette_color(palette, 0.4) * (pass.background_kind == BACKGROUND_LIGHT ? 0.06 : 0.002);
    if (outcome.x < 0.0)
        return vec4(body, 1.0);
    float reach = min(outcome.y, 1e6) * pass.nominal, opacity = 1.0;
    vec3 color = time_color(pass.coloring == COLORING_BANDS ? floor(outcome.x) : outcome.x);
    if (pass.coloring == COLORING_DISTANCE) {
        color = relief_light(color, outcome.zw, reach);
        // Filaments are thinner than any pixel; the distance gives them a width.
        float width = 0.25 * pass.stroke * max(pass.nominal / pass.upsampling, 0.5);
        float clear = smoothstep(0.0, 1.0, sqrt(reach / max(width, 1e-20)));
        // Dense filaments keep some colour, so that the centres of spirals do not go black.
        color = mix(body, color, mix(0.18, 1.0, clear));
        float fade = 1.0 / (1.0 + reach / 70.0);
        opacity = fade * fade * fade * (1.0 - smoothstep(60.0, 500.0, reach));
        if (pass.background_kind == BACKGROUND_LIGHT)
            opacity = 1.0 - pow(1.0001 - opacity, 1.5) / pow(1.0001, 1.5);
    } else {
        opacity = 1.0 - exp(-outcome.x * outcome.x / 150.0);
        if (pass.coloring == COLORING_BANDS) {
            opacity = 1.0 - exp(-floor(outcome.x) / 8.0);
            color *= (int(outcome.x) & 1) == 0 ? 1.0 : 0.55;
        }
    }
    return vec4(min(color * pass.gain, 1.0), 1.0) * opacity;
}

void main() {
    int slot = int(gl_GlobalInvocationID.x), sample_pass = pass.grid.sample_pass;
    ivec2 pixel = grid_pixel(pass.grid, pass.grid.first + slot);
    if (slot >= pass.grid.count || !grid_needs_sample(pass.grid, pixel))
        return;
    vec4 color =
        outcome_color(sample_pass == 0 ? centers[grid_index(pass.grid, pixel)] : jittered[slot]);
    if (sample_pass > 0)
        color = mix(imageLoad(mean, pixel), color, 1.0 / float(sample_pass + 1));
    imageStore(mean, pixel, color);
}

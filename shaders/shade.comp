// Lights one sample pass of a solid by the lamp, and blends it into the mean. Shadows and occlusion are
// sampled from the depth image, at distances that are fractions of the picture, so they look alike at
// every scale.

layout(rgba16f, binding = 0) uniform image2D mean;

const vec3 KEY = vec3(1.75, 1.5, 1.15);
const vec3 SKY = vec3(0.2, 0.27, 0.42), BOUNCE = vec3(0.13, 0.08, 0.08);

vec4 shade(ivec2 pixel) {
    float depth = depth_at(pixel);
    if (depth >= NO_DEPTH)
        return vec4(0.0);
    vec3 point = point_at(pixel, depth), ray = point / depth, toward_eye = -normalize(ray);
    vec2 noise = pixel_noise(pixel + pass.corner.xy, vec2(pass.noise, pass.other_noise));
#ifdef NORMALS
    vec4 known = imageLoad(normals, pixel);
    vec3 normal = normalize(known.xyz - 0.5 + 1e-4 * toward_eye);
    float lit = known.w > 0.99 ? key_light_visibility(pixel, point, normal, noise.y) : known.w;
#else
    vec3 normal = normal_estimate(pixel, depth, ray);
    float lit = key_light_visibility(pixel, point, normal, noise.y);
#endif
    float open = ambient_visibility(pixel, point, normal, noise);
    vec3 albedo = imageLoad(albedos, pixel).rgb;
    albedo = 0.9 * albedo * albedo + 0.04;

    float facing = max(dot(normal, toward_eye), 0.0);
    float key = lit * clamp(dot(normal, pass.light.xyz) * 0.95 + 0.05, 0.0, 1.0);
    vec3 ambient = mix(BOUNCE, SKY, 0.5 + 0.5 * normal.y) + 0.09 * facing * facing;
    // Light that has bounced about in a hollow has taken on more of its colour.
    vec3 color = albedo * (KEY * key * (0.3 + 0.7 * open) + ambient * (open + 0.3 * albedo * (1.0 - open)));
    float specular = max(dot(normal, normalize(pass.light.xyz + toward_eye)), 1e-4);
    color += KEY * (0.22 * lit * open * pow(specular, 28.0));
    color *= pass.light.w;
    // Rolls off the highlights without shifting their hue.
    float peak = max(max(color.r, color.g), max(color.b, 0.7));
    color *= (1.0 - 0.09 / (peak - 0.4)) / peak;

    float clear = exp(-pass.fog * max(length(point) - pass.clearance, 0.0));
    float opacity = 1.0 - (1.0 - clear) * (1.0 - clear);
    return vec4(color * clear + pass.haze.rgb * (opacity - clear), pass.haze.b > 0.0 ? opacity : clear);
}

void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    if (any(greaterThanEqual(pixel, imageSize(mean))))
        return;
    vec4 color = shade(pixel);
    if (pass.weight < 1.0)
        color = mix(imageLoad(mean, pixel), color, pass.weight);
    imageStore(mean, pixel, color);
}

// The sky and the ground of pass.environment.

#define ENVIRONMENT pass.environment
#define UP ENVIRONMENT.axes[1].xyz

vec3 to_model_axes(vec3 direction) {
    return direction * mat3(ENVIRONMENT.axes[0].xyz, UP, ENVIRONMENT.axes[2].xyz);
}

// Without the sun's disc.
vec3 sky_gradient(vec3 direction) {
    float height = dot(direction, UP), low = 1.0 - abs(height);
    low *= low;
    low *= low;
    float beside_sun = 1.0 - dot(direction, ENVIRONMENT.sun.xyz);
    float glow = 0.75 / (1.0 + 40.0 * beside_sun) + low * 0.6 / (1.0 + 5.0 * beside_sun * beside_sun);
    return mix(height > 0.0 ? ENVIRONMENT.zenith.rgb : ENVIRONMENT.nadir.rgb, ENVIRONMENT.horizon.rgb, low * (0.6 + 0.4 * low)) +
           glow * ENVIRONMENT.glow.rgb;
}

// Where a direction lies in a sky's light map, from 0 to 1.
vec2 octahedral_place(vec3 direction) {
    vec3 p = to_model_axes(direction);
    p /= abs(p.x) + abs(p.y) + abs(p.z);
    vec2 folded = (1.0 - abs(p.zx)) * vec2(p.x < 0.0 ? -1.0 : 1.0, p.z < 0.0 ? -1.0 : 1.0);
    return 0.5 + 0.5 * (p.y < 0.0 ? folded : p.xz);
}

// In lengths of `direction`; NO_DEPTH if the ray does not come down on the ground.
float ground_distance(vec3 origin, vec3 direction) {
    float height = ENVIRONMENT.eye.z + dot(origin, UP), fall = -dot(direction, UP);
    return height > 0.0 && height < 1e6 * fall ? height / fall : NO_DEPTH;
}

// From a point as the lens sees it to where it is.
vec3 lens_unshear(vec3 point) {
    return vec3(point.xy + ENVIRONMENT.eye.xy * (1.0 - point.z), point.z);
}

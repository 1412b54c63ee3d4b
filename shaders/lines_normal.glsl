// A normal that faces the eye, in 12 bits: its two parts across the ray.

mat3 ray_axes(vec3 ray) {
    vec3 right = normalize(vec3(ray.z, 0.0, -ray.x));
    return mat3(right, cross(ray, right), ray);
}

// Random rounding keeps bands off a wide tube.
uint normal_pack(vec3 normal, vec3 ray, uint noise) {
    uvec2 parts = uvec2(clamp((normal * ray_axes(ray)).xy, -1.0, 1.0) * 31.0 + 31.0 +
                        vec2(unit(noise), unit(noise << 16)));
    return parts.x << 6 | parts.y;
}

vec3 normal_unpack(uint bits, vec3 ray) {
    vec2 parts = vec2(bits >> 6 & 63u, bits & 63u) / 31.0 - 1.0;
    return ray_axes(ray) * vec3(parts, -sqrt(max(1.0 - dot(parts, parts), 0.0)));
}

// What a pixel shows: what the method has drawn, or else the ground.

struct Surface {
    float depth;
    vec3 ray, normal, color; // the ray is as the lens sees it, and reaches depth 1
    int material;
};

Surface surface_at(ivec2 pixel) {
    Surface surface;
    surface.ray = point_at(pixel, 1.0);
    surface.depth = depth_at(pixel);
#ifdef NORMALS
    surface.normal = normalize(imageLoad(normals, pixel).xyz - 0.5 - 1e-4 * surface.ray);
#else
    surface.normal = normal_estimate(pixel, surface.depth, surface.ray);
#endif
    vec4 albedo = imageLoad(albedos, pixel);
    surface.color = albedo.rgb * albedo.rgb;
    surface.material = int(255.5 - 255.0 * albedo.a);
    float ground = ground_distance(vec3(ENVIRONMENT.eye.xy, 0.0), surface.ray - vec3(ENVIRONMENT.eye.xy, 0.0));
    // What lies flat on the ground is drawn over it.
    if (1.002 * ground < surface.depth && ground < NO_DEPTH) {
        surface.depth = ground;
        surface.normal = UP;
        surface.material = MATERIAL_GROUND;
    }
    return surface;
}

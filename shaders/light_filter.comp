// One step of the denoiser: an a-trous filter that stops at edges (Dammertz and others, 2010). It works
// on the light alone. Colours and normals come in afterwards, so their detail is kept.

PIXEL_GROUP;
PARAMETERS(LightFilterPass);
layout(binding = 0) uniform samplerBuffer materials;
layout(rgba32ui, binding = 0) writeonly uniform uimage2D target;
layout(rgba32ui, binding = 1) readonly uniform uimage2D lights;
layout(rgba32ui, binding = 2) readonly uniform uimage2D guides;

void main() {
    ivec2 cell = ivec2(gl_GlobalInvocationID.xy), size = imageSize(target);
    if (any(greaterThanEqual(cell, size)))
        return;
    Guide own = guide_unpack(imageLoad(guides, cell));
    bool empty = own.depth >= NO_DEPTH;
    own.depth = min(own.depth, 1e6);
    vec3 point = guide_point(own, pass.lens);
    float reach = float(pass.step * pass.side), cell_size = reach * own.depth / pass.lens.z;
    // A reflection may be blurred by about as much as the surface spreads it.
    float roughness = traits_fetch(materials, own.material).roughness;
    float mirror_blur = min(0.3 * roughness * roughness * pass.lens.z / reach, 1.0);
    CellLight sum = light_unpack(imageLoad(lights, cell));
    vec4 totals = vec4(1.0);
    for (int i = 0; i < 8; i++) {
        ivec2 offset = ivec2((i + i / 4) % 3, (i + i / 4) / 3) - 1, tap = clamp(cell + pass.step * offset, ivec2(0), size - 1);
        Guide other = guide_unpack(imageLoad(guides, tap));
        CellLight light = light_unpack(imageLoad(lights, tap));
        float kernel = offset.x * offset.y == 0 ? 0.8 : 0.6, depth = min(other.depth, 1e6);
        float weight = empty || other.material != own.material ? 0.0 : guide_likeness(other, pass.lens, point, own.normal, 0.5 * cell_size);
        float alike = min(min(depth, 3.0) / min(own.depth, 3.0), min(own.depth, 3.0) / min(depth, 3.0));
        vec4 weights = kernel * vec4(weight, weight * pass.sun_blur, weight * mirror_blur, alike * alike * alike);
        sum.diffuse += weights.xxxy * light.diffuse;
        sum.specular += weights.zzzw * light.specular;
        totals += weights;
    }
    imageStore(target, cell, light_pack(CellLight(sum.diffuse / totals.xxxy, sum.specular / totals.zzzw)));
}

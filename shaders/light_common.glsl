// What the shaders of the world's light share: materials, and how cells are stored.

struct Traits {
    float roughness, metal, emission, translucency;
};

Traits traits_fetch(samplerBuffer materials, int material) {
    vec4 traits = texelFetch(materials, material * MATERIAL_TEXELS + 1);
    return Traits(traits.x, traits.y, traits.z, traits.w);
}

float luminance(vec3 color) {
    return dot(color, vec3(0.2126, 0.7152, 0.0722));
}

// Schlick's Fresnel term for paint. It fades as the surface gets rough, so that a matte one is Lambert's.
float coat_reflectance(Traits traits, float facing) {
    float grazing = 1.0 - clamp(facing, 0.0, 1.0), squared = grazing * grazing;
    float gloss = 1.0 - traits.roughness;
    return min(3.0 * gloss, 1.0) * (0.04 + 0.96 * gloss * squared * squared * grazing);
}

// The parts of the light that a surface scatters and that it mirrors. For white they add up to 1.
void lobes_find(Traits traits, vec3 color, float facing, out vec3 diffuse, out vec3 specular) {
    float coat = coat_reflectance(traits, facing);
    diffuse = color * ((1.0 - traits.metal) * (1.0 - coat));
    specular = coat + color * (traits.metal * (1.0 - coat));
}

// How much of the sun the diffuse lobe takes, from either side.
float sun_incidence(Traits traits, float cosine) {
    return cosine > 0.0 ? cosine * (1.0 - traits.translucency) : -cosine * traits.translucency;
}

// The same for the specular lobe: Trowbridge and Reitz's distribution, with Smith's shadowing.
float sun_highlight(float alpha, vec3 normal, vec3 toward_eye, vec3 sun) {
    float lit = max(dot(normal, sun), 0.0), facing = max(dot(normal, toward_eye), 0.02);
    float aligned = dot(normal, normalize(sun + toward_eye + 1e-6 * normal)), squared = alpha * alpha;
    float spread = aligned * aligned * (squared - 1.0) + 1.0;
    return squared / (spread * spread) * lit * 0.5 / mix(2.0 * lit * facing, lit + facing, alpha);
}

// The surface at which a cell's light is found.
struct Guide {
    float depth;
    vec3 normal;
    int material;
    vec2 pixel; // of the window
};

uvec4 guide_pack(Guide guide) {
    return uvec4(floatBitsToUint(guide.depth), packSnorm2x16(guide.normal.xy),
                 packSnorm2x16(vec2(guide.normal.z, 0.0)) | uint(guide.material) << 16,
                 uint(guide.pixel.x) | uint(guide.pixel.y) << 16);
}

Guide guide_unpack(uvec4 bits) {
    return Guide(uintBitsToFloat(bits.x), vec3(unpackSnorm2x16(bits.y), unpackSnorm2x16(bits.z).x),
                 int(bits.z >> 16 & 0xffu), vec2(ivec2(bits.w & 0xffffu, bits.w >> 16)));
}

// `lens` has the window's pixel on the axis, and the pixels a unit.
vec3 guide_point(Guide guide, vec4 lens) {
    return vec3((guide.pixel + 0.5 - lens.xy) / lens.z, 1.0) * guide.depth;
}

// How likely it is that a cell's light suits a point, if `size` is that of a cell there.
float guide_likeness(Guide guide, vec4 lens, vec3 point, vec3 normal, float size) {
    guide.depth = min(guide.depth, 1e3 * point.z);
    vec3 offset = (guide_point(guide, lens) - point) / size;
    float rise = dot(offset, normal), aligned = max(dot(guide.normal, normal), 0.0);
    aligned *= aligned;
    return (0.01 + aligned * aligned) / (1.0 + 2.0 * rise * rise + 0.02 * dot(offset, offset));
}

// The mean radiances that the two lobes see. Beside them are how much of the sun reaches the surface,
// and how much of the air before it.
struct CellLight {
    vec4 diffuse, specular;
};

uvec4 light_pack(CellLight light) {
    vec4 diffuse = min(light.diffuse, 6e4), specular = min(light.specular, 6e4);
    return uvec4(packHalf2x16(diffuse.xy), packHalf2x16(diffuse.zw), packHalf2x16(specular.xy), packHalf2x16(specular.zw));
}

CellLight light_unpack(uvec4 bits) {
    return CellLight(vec4(unpackHalf2x16(bits.x), unpackHalf2x16(bits.y)), vec4(unpackHalf2x16(bits.z), unpackHalf2x16(bits.w)));
}

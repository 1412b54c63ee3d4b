// Mixes the last moving frame into the picture of a camera that has come to rest.
PIXEL_GROUP;
PARAMETERS(FadePass);
layout(binding = 0) uniform sampler2D history;
layout(rgba8, binding = 0) writeonly uniform image2D target;
layout(rgba8, binding = 1) readonly uniform image2D picture;

void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy), size = imageSize(target);
    if (any(greaterThanEqual(pixel, size)))
        return;
    vec4 old = textureLod(history, (vec2(pixel) + 0.5) / vec2(size), 0.0);
    imageStore(target, pixel, mix(imageLoad(picture, pixel), old, pass.weight));
}

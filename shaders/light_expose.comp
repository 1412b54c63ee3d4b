// Exposes the mean of the sample passes.

PIXEL_GROUP;
PARAMETERS(ExposePass);
layout(binding = 0) uniform samplerBuffer meter;
layout(rgba16f, binding = 0) writeonly uniform image2D picture;
layout(rgba16f, binding = 1) readonly uniform image2D mean;

void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    if (any(greaterThanEqual(pixel, imageSize(picture))))
        return;
    vec4 color = imageLoad(mean, pixel);
    color.rgb *= pass.exposure * mix(1.0, texelFetch(meter, 0).x, pass.adapts);
    imageStore(picture, pixel, min(color, 6e4));
}

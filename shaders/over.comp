// Lays one picture over another, which shows through it dimly, as through tinted glass.

PIXEL_GROUP;
layout(binding = 0) uniform sampler2D front;
layout(rgba16f, binding = 0) uniform image2D picture;

void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    if (any(greaterThanEqual(pixel, imageSize(picture))))
        return;
    vec4 glass = texelFetch(front, pixel, 0);
    imageStore(picture, pixel, glass + 0.3 * (1.0 - glass.a) * imageLoad(picture, pixel));
}

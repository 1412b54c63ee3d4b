// Copies the mean of the passes to the picture. A row with no sample yet repeats one that has.

PIXEL_GROUP;
PARAMETERS(DeinterlacePass);
layout(binding = 0) uniform sampler2D mean;
layout(rgba16f, binding = 0) writeonly uniform image2D picture;

void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    if (any(greaterThanEqual(pixel, imageSize(picture))))
        return;
    vec4 color = texelFetch(mean, ivec2(pixel.x, pixel.y & pass.row_mask), 0);
    imageStore(picture, pixel, pass.row_mask == 0 ? vec4(0.0) : color);
}

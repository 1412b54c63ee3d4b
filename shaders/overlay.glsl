// Glyphs and rounded boxes. Each quad is three texels, as in src/app/show/canvas.h.

#ifdef VERTEX
PARAMETERS(mat4); // from pixels to clip space
layout(binding = 0) uniform usamplerBuffer quads;
out vec2 offset; // from the middle of the box, in pixels
flat out vec2 half_size;
flat out vec4 style, quad_color;

void main() {
    const int corners[6] = int[](0, 1, 2, 2, 1, 3);
    int first = 3 * (gl_VertexID / 6), corner = corners[gl_VertexID % 6];
    vec4 box = fetch_floats(quads, first);
    style = fetch_floats(quads, first + 1);
    quad_color = fetch_floats(quads, first + 2);
    half_size = 0.5 * box.zw;
    offset = (2.0 * vec2(corner & 1, corner >> 1) - 1.0) * half_size;
    gl_Position = pass * vec4(box.xy + half_size + offset, 0.0, 1.0);
}
#else
layout(binding = 1) uniform sampler2D atlas;
in vec2 offset;
flat in vec2 half_size;
flat in vec4 style, quad_color;
layout(location = 0) out vec4 color;

void main() {
    float radius = style.z, line = style.w, coverage;
    if (style.x >= 0.0) {
        // Blending is in sRGB, which thins light text on a dark background; the power makes up for
        // it.
        coverage = pow(texelFetch(atlas, ivec2(style.xy + half_size + offset), 0).r, 0.8);
    } else {
        // A rounded box is the points within `radius` of a box that much smaller.
        vec2 beyond = abs(offset) - half_size + radius;
        float inside = radius - length(max(beyond, 0.0)) - min(max(beyond.x, beyond.y), 0.0);
        coverage = clamp(inside + 0.5, 0.0, 1.0);
        if (line > 0.0)
            coverage -= clamp(inside - line + 0.5, 0.0, 1.0);
    }
    color = vec4(quad_color.rgb, quad_color.a * coverage);
}
#endif

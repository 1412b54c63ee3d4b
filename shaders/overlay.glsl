// Glyphs and rounded boxes. Each shape is three texels, as in src/app/viewer/canvas.h.

#ifdef VERTEX
PARAMETERS(mat4); // from pixels to clip space
layout(binding = 0) uniform usamplerBuffer shapes;
out vec2 offset; // from the middle of the box, in pixels
flat out vec2 reach;
flat out vec4 form, ink;

void main() {
    const int corners[6] = int[](0, 1, 2, 2, 1, 3);
    int first = 3 * (gl_VertexID / 6), corner = corners[gl_VertexID % 6];
    vec4 box = fetch_floats(shapes, first);
    form = fetch_floats(shapes, first + 1);
    ink = fetch_floats(shapes, first + 2);
    reach = 0.5 * box.zw;
    offset = (2.0 * vec2(corner & 1, corner >> 1) - 1.0) * reach;
    gl_Position = pass * vec4(box.xy + reach + offset, 0.0, 1.0);
}
#else
layout(binding = 1) uniform sampler2D atlas;
in vec2 offset;
flat in vec2 reach;
flat in vec4 form, ink;
layout(location = 0) out vec4 color;

void main() {
    float radius = form.z, line = form.w, cover;
    if (form.x >= 0.0) {
        // Blending is in sRGB, which thins light text on a dark ground; the power makes up for it.
        cover = pow(texelFetch(atlas, ivec2(form.xy + reach + offset), 0).r, 0.8);
    } else {
        // A rounded box is the points within `radius` of a box that much smaller.
        vec2 beyond = abs(offset) - reach + radius;
        float inside = radius - length(max(beyond, 0.0)) - min(max(beyond.x, beyond.y), 0.0);
        cover = clamp(inside + 0.5, 0.0, 1.0);
        if (line > 0.0)
            cover -= clamp(inside - line + 0.5, 0.0, 1.0);
    }
    color = vec4(ink.rgb, ink.a * cover);
}
#endif

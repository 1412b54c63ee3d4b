// The triangles of the interface. Each vertex is one texel, as in src/app/ui/ui.h.

#ifdef VERTEX
PARAMETERS(mat4); // from pixels to clip space
layout(binding = 0) uniform usamplerBuffer vertices;
out vec2 place;
out vec4 tint;

void main() {
    uvec4 vertex = texelFetch(vertices, gl_VertexID);
    place = unpackUnorm2x16(vertex.z);
    tint = unpackUnorm4x8(vertex.w);
    gl_Position = pass * vec4(uintBitsToFloat(vertex.xy), 0.0, 1.0);
}
#else
layout(binding = 1) uniform sampler2D image;
in vec2 place;
in vec4 tint;
layout(location = 0) out vec4 color;

void main() {
    color = tint * textureLod(image, place, 0.0);
}
#endif

// Stretches a picture over the window, to be blended with what is there.

#ifdef VERTEX
out vec2 place;

// One triangle that covers the window.
void main() {
    place = 2.0 * vec2(gl_VertexID & 1, gl_VertexID >> 1);
    gl_Position = vec4(2.0 * place - 1.0, 0.0, 1.0);
}
#else
layout(binding = 0) uniform sampler2D picture;
in vec2 place;
layout(location = 0) out vec4 color;

void main() {
    color = textureLod(picture, place, 0.0);
}
#endif

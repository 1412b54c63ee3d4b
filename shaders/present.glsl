// Stretches a picture over the window, to be blended with what is there.

#ifdef VERTEX
out vec2 uv;

// One triangle that covers the window.
void main() {
    uv = 2.0 * vec2(gl_VertexID & 1, gl_VertexID >> 1);
    gl_Position = vec4(2.0 * uv - 1.0, 0.0, 1.0);
}
#else
PARAMETERS(vec4); // the background colour, and the opacity of the result
layout(binding = 0) uniform sampler2D picture;
in vec2 uv;
layout(location = 0) out vec4 color;

void main() {
    vec4 seen = textureLod(picture, uv, 0.0);
    color = vec4(mix(pass.rgb, seen.rgb, seen.a), pass.a);
}
#endif

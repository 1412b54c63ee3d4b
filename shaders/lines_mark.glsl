// Fetching and projecting marks: capsules or TRIANGLES, flat or SOLID.

layout(local_size_x = LANES) in;
PARAMETERS(LinesPass);
layout(binding = 0) uniform usamplerBuffer records;

#ifdef TRIANGLES
const bool TRIANGLE = true;
#else
const bool TRIANGLE = false;
#endif

LineMark mark_fetch(int index) {
    int at = index * LINE_MARK_TEXELS;
    ivec4 rest = ivec4(texelFetch(records, at + 3));
    return LineMark(fetch_floats(records, at), fetch_floats(records, at + 1),
                    fetch_floats(records, at + 2), rest.x, rest.y, rest.z);
}

vec2 project(vec3 point) {
    return point.xy / point.z * pass.scale + pass.lens.xy;
}

#ifdef SOLID
// The box of a ball, between the planes through the eye that touch it.
vec4 ball_box(vec4 ball) {
    float ahead = ball.z * ball.z - ball.w * ball.w;
    if (ball.z <= 1.01 * ball.w)
        return vec4(-1e9, -1e9, 1e9, 1e9);
    vec2 middle = ball.xy * ball.z, reach = ball.w * sqrt(ball.xy * ball.xy + ahead);
    return vec4(middle - reach, middle + reach) / ahead * pass.scale + pass.lens.xyxy;
}
#else
vec4 ball_box(vec4 ball) {
    return project(ball.xyz).xyxy + ball.w / ball.z * pass.scale * vec4(-1.0, -1.0, 1.0, 1.0);
}
#endif

// Seen from a point of the lens, the world is sheared about the depth in focus.
LineMark mark_shear(LineMark mark) {
    mark.a.xy += pass.lens.zw * (mark.a.z - 1.0);
    mark.b.xy += pass.lens.zw * (mark.b.z - 1.0);
    if (TRIANGLE)
        mark.c.xy += pass.lens.zw * (mark.c.z - 1.0);
    return mark;
}

// The pixels of the window that a box touches: the first, and the one after the last.
ivec4 box_pixels(vec4 box) {
#ifdef SOLID
    box += vec4(0.49, 0.49, -0.49, -0.49); // only the pixels' centres count
#endif
    vec4 window = vec4(pass.window.xy, pass.window.xy + pass.window.zw);
    return ivec4(clamp(floor(box) + vec4(0.0, 0.0, 1.0, 1.0), window.xyxy, window.zwzw));
}

// A triangle must lie in front of the eye.
ivec4 mark_bounds(LineMark mark) {
    vec4 first = ball_box(mark.a), second = ball_box(mark.b);
    if (TRIANGLE) {
        vec2 a = project(mark.a.xyz), b = project(mark.b.xyz);
        first = vec4(min(a, b), max(a, b));
        second = project(mark.c.xyz).xyxy;
    }
    return box_pixels(vec4(min(first.xy, second.xy), max(first.zw, second.zw)));
}

bool triangle_crosses_near(LineMark mark) {
    return TRIANGLE && min(min(mark.a.z, mark.b.z), mark.c.z) < pass.near;
}

// Like mark_bounds, for a mark that may reach behind the eye.
ivec4 unclipped_bounds(LineMark mark) {
    return triangle_crosses_near(mark) ? box_pixels(vec4(-1e9, -1e9, 1e9, 1e9)) : mark_bounds(mark);
}

// How many blocks cover the bounds, across and up.
ivec2 bounds_blocks(ivec4 bounds) {
    return (max(bounds.zw - bounds.xy, 0) + LINE_BLOCK_SIDE - 1) / LINE_BLOCK_SIDE;
}

// Draws marks that are small on the screen, one an invocation. The records are marks or instances.

layout(binding = 1) uniform usamplerBuffer strokes;

LineMark mark_instantiate(int index, mat3x4 rows, vec4 instance) {
    int at = index * LINE_STROKE_TEXELS;
    vec4 from = fetch_floats(strokes, at), to = fetch_floats(strokes, at + 1);
    vec4 own = fetch_floats(strokes, at + 2);
    ivec2 rest = ivec2(texelFetch(strokes, at + 3).xy);
    vec3 a = vec4(from.xyz, 1.0) * rows, b = vec4(to.xyz, 1.0) * rows;
    vec2 share = vec2(from.w, to.w) + own.w * instance.w;
    vec2 progress = mix(instance.xx, instance.yy, own.xy);
    float width = own.z * instance.z;
    vec3 root = pass.style.root.xyz;
    return LineMark(vec4(a, line_radius(pass.style, width, share.x, rest.y, a.z)),
                    vec4(b, line_radius(pass.style, width, share.y, rest.y, b.z)),
                    vec4(line_tone(pass.style, progress.x, share.x, distance(a, root)),
                         line_tone(pass.style, progress.y, share.y, distance(b, root)),
                         line_rank(pass.style, progress.x, share.x), 0.0),
                    rest.x, 0, 1);
}

void mark_draw(LineMark mark) {
    mark = mark_shear(mark);
    vec2 a = project(mark.a.xyz), b = project(mark.b.xyz);
    mat3 edges = mat3(0.0);
    if (TRIANGLE)
        edges = triangle_edges(vec2(0.0), b - a, project(mark.c.xyz) - a);
    ivec4 bounds = mark_bounds(mark);
    ivec2 size = max(bounds.zw - bounds.xy, 0);
    int each = (size.x * size.y + mark.parts - 1) / mark.parts, start = each * mark.part;
    ivec2 pixel = bounds.xy + ivec2(start % max(size.x, 1), start / max(size.x, 1));
    for (int left = min(each, size.x * size.y - start); left > 0; left--) {
        pixel_draw(mark, pixel, vec2(pixel) - a, b - a, edges);
        pixel = pixel.x + 1 < bounds.z ? pixel + ivec2(1, 0) : ivec2(bounds.x, pixel.y + 1);
        CONTINUE_IF(left > 1);
    }
}

void main() {
    int group = pass.first_group + group_number(), at = group * LINE_INSTANCE_TEXELS;
    int first = group * LINE_GROUP_MARKS, count = min(pass.count - first, LINE_GROUP_MARKS);
    mat3x4 rows = mat3x4(0.0);
    vec4 instance = vec4(0.0);
    if (pass.instanced != 0) {
        rows = fetch_rows(records, at);
        instance = fetch_floats(records, at + 3);
        uvec4 range = texelFetch(records, at + 4);
        first = int(range.x);
        count = int(range.y);
    }
    for (int i = int(gl_LocalInvocationID.x); i < count; i += LANES) {
        LineMark mark;
        if (pass.instanced != 0)
            mark = mark_instantiate(first + i, rows, instance);
        else
            mark = mark_fetch(first + i);
        mark_draw(mark);
        CONTINUE_IF(i + LANES < count);
    }
}

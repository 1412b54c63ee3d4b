// Draws a chart's shapes in order, with antialiased edges. The bars' heights come straight from the
// walkers' sums.

PIXEL_GROUP;
PARAMETERS(ChartPass);
layout(binding = 0) uniform usamplerBuffer low;
layout(binding = 1) uniform usamplerBuffer high;
layout(std430, binding = 0) readonly restrict buffer Shapes { ChartShape shapes[]; };
// For each tile and one more, where its list begins in this array; then the lists of shapes.
layout(std430, binding = 1) readonly restrict buffer Tiles { int tiles[]; };
// A byte a pixel, bottom row first.
layout(std430, binding = 2) readonly restrict buffer Glyphs { uint glyphs[]; };
layout(std430, binding = 3) readonly restrict buffer Counters { uint counters[]; };
layout(rgba16f, binding = 0) writeonly uniform image2D picture;

const float HIGH_UNIT = 4294967296.0;
const float BAR_TOP_OPACITY = 0.8, BAR_BOTTOM_FACTOR = 0.16;

float box_coverage(vec4 box, vec2 pixel) {
    vec2 overlap = max(min(pixel + 1.0, box.zw) - max(pixel, box.xy), 0.0);
    return overlap.x * overlap.y;
}

float glyph_coverage(ChartShape glyph, vec2 pixel) {
    ivec2 place = ivec2(pixel - glyph.box.xy);
    int at = glyph.index + place.y * int(glyph.box.z - glyph.box.x) + place.x;
    return float(glyphs[at >> 2] >> (8 * (at & 3)) & 255u) / 255.0;
}

vec4 bar_blend(vec4 under, ChartShape bar, vec2 pixel) {
    vec4 sums = sums_unpack(texelFetch(low, bar.index).xy, texelFetch(high, bar.index));
    float unplotted =
        float(counters[2 * COUNTER_UNPLOTTED]) + HIGH_UNIT * float(counters[2 * COUNTER_UNPLOTTED + 1]);
    float share = sums.a / max(pass.offered - unplotted, 1.0);
    vec4 color = vec4(pass.colors_from_sums != 0 ? sums.rgb / max(sums.a, 1.0) : bar.brush.rgb, 1.0);
    vec4 box = bar.box;
    float height = min(share / bar.full_share, 1.0) * (box.w - box.y);
    box.w = box.y + height;
    float rise = clamp((pixel.y + 0.5 - box.y) / max(height, 1e-20), 0.0, 1.0);
    float opacity = BAR_TOP_OPACITY * mix(BAR_BOTTOM_FACTOR, 1.0, rise * rise);
    under = mix(under, color, opacity * box_coverage(box, pixel));
    box.y = max(box.w - bar.cap, box.y);
    return mix(under, color, box_coverage(box, pixel));
}

void main() {
    ivec2 place = ivec2(gl_GlobalInvocationID.xy);
    if (any(greaterThanEqual(place, pass.window.zw)))
        return;
    vec2 pixel = vec2(place + pass.window.xy);
    int tile = place.y / CHART_TILE * pass.tiles_across + place.x / CHART_TILE;
    vec4 color = vec4(0.0);
    for (int i = tiles[tile], end = tiles[tile + 1]; i < end; i++) {
        float coverage = box_coverage(shapes[tiles[i]].box, pixel);
        if (coverage == 0.0)
            continue;
        ChartShape shape = shapes[tiles[i]];
        if (shape.kind == CHART_GLYPH)
            coverage = glyph_coverage(shape, pixel);
        if (shape.kind == CHART_BAR)
            color = bar_blend(color, shape, pixel);
        else
            color = mix(color, vec4(shape.brush.rgb, 1.0), shape.brush.a * coverage);
    }
    imageStore(picture, place, color);
}

// Notes the surface at one pixel of each cell.

layout(rgba32ui, binding = 0) writeonly uniform uimage2D guides;

void main() {
    ivec2 cell = ivec2(gl_GlobalInvocationID.xy);
    if (any(greaterThanEqual(cell, pass.cells.count.xy)))
        return;
    ivec2 pixel = (cell + pass.cells.first.xy) * pass.cells.count.z + pass.cells.first.zw - pass.corner.xy;
    pixel = clamp(pixel, ivec2(0), imageSize(depths) - 1);
    Surface surface = surface_at(pixel);
    imageStore(guides, cell, guide_pack(Guide(surface.depth, surface.normal, surface.material, vec2(pixel))));
}

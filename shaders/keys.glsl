// A solid's pixel is one integer, a key: its depth above the number of its colour. The least key of
// a pixel's samples is the nearest.

uint key_make(DepthCode code, float depth, uint color) {
    return ((floatBitsToUint(depth) - code.base) >> code.shift << code.color_bits) | color;
}

float key_depth(DepthCode code, uint key) {
    return key == NO_KEY ? NO_DEPTH
                         : uintBitsToFloat((key >> code.color_bits << code.shift) + code.base);
}

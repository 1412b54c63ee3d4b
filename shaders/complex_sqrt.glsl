// One of the two square roots of a complex number.

vec2 complex_sqrt(vec2 w) {
    float larger = sqrt(0.5 * (length(w) + abs(w.x))), smaller = 0.5 * w.y / max(larger, 1e-30);
    return w.x >= 0.0 ? vec2(larger, smaller) : vec2(smaller, larger);
}

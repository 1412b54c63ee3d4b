// Keeps the nearest of a job's samples in each pixel. Most samples lose, and reading first is much
// cheaper than an atomic; a stale read can only cause an atomic that was not needed.

layout(std430, binding = 0) restrict buffer Keys { uint keys[]; };

void main() {
    Run run = run_load();
    int corner = run.box.y * pass.width + run.box.x;
    for (int i = 0; i < run.count; i++) {
        vec3 place = run_sample(run, i);
#ifdef STROKED
        // A stroke is the front of a ball, so that a stem is lit as a tube.
        vec2 offset = run_scatter(run, i);
        place.xy += run.spread * offset;
        place.z *= 1.0 - run.spread * pass.pixel * sqrt(max(1.0 - dot(offset, offset), 0.0));
#endif
        bool inside = run_holds(run, place.xy) &&
                      floatBitsToUint(place.z) - pass.code.base < pass.code.span;
        int at = corner + (inside ? int(place.y) * pass.width + int(place.x) : 0);
        uint key = inside ? key_make(pass.code, place.z, run.value.x) : NO_KEY;
        if (key < keys[at])
            atomicMin(keys[at], key);
    }
}

// Storing a run of walkers, or with RESAMPLING its survivors.

void walker_store(Walker walker, int at) {
    walkers[at] = uvec4(floatBitsToUint(walker.point.xy), walker.tint, walker.weight);
#if SPACE == 3
    walker_depths[at] = walker.point.z;
#endif
}

#ifdef RESAMPLING
Walker walker_choose(bool first, Walker one, Walker other) {
    return Walker(mix(other.point, one.point, bvec3(first)), first ? one.tint : other.tint,
                  first ? one.weight : other.weight, mix(other.extra, one.extra, first));
}

// `mean` is that of the scores of the run.
void survivor_store(Walker walker, float mean, int at) {
    float weight = max(uintBitsToFloat(walker.weight & ~WAIT_MASK) * mean / walker.extra, 1e-20);
    walker.weight = floatBitsToUint(weight) + (WAIT_MASK + 1u) / 2u & ~WAIT_MASK | walker.weight & WAIT_MASK;
    sums.x += weight;
    walker_store(walker, at);
}

// Scales the scores so that they add up to KEPT, with none above 1. A copy of a walker would only plot
// the same points again, so a high score keeps its weight (Fearnhead and Clifford, 2003).
void scores_scale() {
    float certain = 0.0, rest = 0.0;
#define GATHER(i) certain += float(walker##i.extra == 1.0), rest += walker##i.extra == 1.0 ? 0.0 : walker##i.extra;
    FOR_EACH_PLACE(GATHER)
    float factor = max(KEPT - certain, 0.5) / max(rest, 1e-30);
#define SCALE(i) walker##i.extra = walker##i.extra == 1.0 ? 1.0 : min(walker##i.extra * factor, 1.0);
    FOR_EACH_PLACE(SCALE)
}
#endif

// The walkers of one place in the runs lie side by side, from `first` on.
void run_store(int first, int pitch) {
#ifdef RESAMPLING
    // Systematic resampling: the scores are laid end to end, and evenly spaced points pick from them.
#define SCORE(i) walker##i.extra *= uintBitsToFloat(walker##i.weight & ~WAIT_MASK);
    FOR_EACH_PLACE(SCORE)
    scores_scale();
    scores_scale();
    float total = 0.0;
#define LAY(i) float start##i = total; total += walker##i.extra;
    FOR_EACH_PLACE(LAY)
    float offset = random_next(random), place;
    Walker chosen;
#define CHOOSE(i) chosen = walker_choose(i == 0 || place >= start##i, walker##i, chosen);
#define SURVIVE(k)                                  \
    place = (k + offset) * total / float(KEPT);     \
    chosen = walker0;                               \
    FOR_EACH_PLACE(CHOOSE)                          \
    survivor_store(chosen, total / float(RUN_LENGTH), first + k * pitch);
    SURVIVE(0) SURVIVE(1) SURVIVE(2) SURVIVE(3)
#else
#define STORE(i) walker_store(walker##i, first + i * pitch);
    FOR_EACH_PLACE(STORE)
#endif
}

#include "analysis/hausdorff.h"

#include "base/heap.h"

/* Work is counted in fragments made. */
enum { DIRECTED_WORK = 12000000, QUERY_WORK = 20000, MAX_CANDIDATES = 1 << 20 };

/* A piece of the first set that may hold the farthest point, with a nearby point of the second. */
typedef struct {
    Fragment fragment;
    Vec3 witness;
} FarthestCandidate;

typedef struct {
    BoundedSet from, to;
    double tolerance;
    long work;
    double attained; /* some point is at least this far */
    double pruned;   /* no point of a dropped candidate is farther */
    ARRAY(FarthestCandidate) candidates;
    ARRAY(Fragment) near;
    Heap candidate_heap, near_heap;
} HausdorffSearch;

/* Bounds the distance from a point to the second set, to within `slack` or until it is known to
 * be below `enough`. The witness only moves nearer. Fragments are taken by their least distance;
 * those that may hold the point come first, with positive priorities, nearest center first. */
static Interval point_distance(HausdorffSearch *search, Vec3 point, Vec3 *witness, double slack,
                               double enough) {
    BoundedSet set = search->to;
    double best = vec_distance(point, *witness);
    long last = search->work + QUERY_WORK;
    search->near.count = search->near_heap.count = 0;
    ARRAY_PUSH(search->near, fragment_whole(0));
    heap_push(&search->near_heap, 0, 0);
    while (search->near_heap.count) {
        HeapEntry top = heap_pop(&search->near_heap);
        double least = double_max(-top.priority, 0);
        if (best - least <= slack || best <= enough || search->work > last)
            return (Interval){double_min(least, best), best};
        Fragment parent = search->near.items[top.value];
        for (int i = 0; i < fragment_child_count(set, &parent); i++, search->work++) {
            Fragment child = fragment_child(set, &parent, i);
            Vec3 offset = vec_sub(point, fragment_center(set, &child));
            double length = vec_length(offset);
            double gap = length > 0 ? length - fragment_extent(set, &child, offset) / length : 0;
            if (gap >= best)
                continue;
            Vec3 found = fragment_point(set, &child);
            if (vec_distance(found, point) < best) {
                best = vec_distance(found, point);
                *witness = found;
            }
            gap = double_max(gap, least);
            heap_push(&search->near_heap, gap > 0 ? -gap : 1 / (length + 1e-300),
                      search->near.count);
            ARRAY_PUSH(search->near, child);
        }
    }
    return (Interval){best, best};
}

/* With c from the witness to the center: |c + v|^2 = |c|^2 + 2 c.v + |v|^2. */
static double candidate_upper_bound(const HausdorffSearch *search,
                                    const FarthestCandidate *candidate, double radius) {
    Vec3 offset = vec_sub(fragment_center(search->from, &candidate->fragment), candidate->witness);
    return sqrt(vec_dot(offset, offset) +
                2 * fragment_extent(search->from, &candidate->fragment, offset) + radius * radius);
}

static void candidate_add(HausdorffSearch *search, FarthestCandidate candidate, double inherited) {
    const Fragment *fragment = &candidate.fragment;
    double radius = fragment_radius(search->from, fragment);
    double threshold = search->attained + search->tolerance;
    double slack = double_max(radius, search->tolerance) / 2;
    Interval center = point_distance(search, fragment_center(search->from, fragment),
                                     &candidate.witness, slack, threshold - radius);
    if (center.high > search->attained) {
        Vec3 witness = candidate.witness;
        Interval own = point_distance(search, fragment_point(search->from, fragment), &witness,
                                      slack / 4, search->attained);
        search->attained = double_max(own.low, search->attained);
    }
    double upper = double_min(candidate_upper_bound(search, &candidate, radius), inherited);
    if (upper <= threshold) {
        search->pruned = double_max(upper, search->pruned);
        return;
    }
    /* Siblings can inherit the same upper bound, and then the larger piece should go first. */
    heap_push(&search->candidate_heap, upper + 1e-9 * radius, search->candidates.count);
    ARRAY_PUSH(search->candidates, candidate);
}

static Interval directed_distance(BoundedSet from, BoundedSet to, double tolerance, double upper) {
    HausdorffSearch search = {from, to, tolerance};
    candidate_add(&search, (FarthestCandidate){fragment_whole(0), to.bounds[0].point}, upper);
    while (search.candidate_heap.count) {
        HeapEntry top = heap_pop(&search.candidate_heap);
        FarthestCandidate parent = search.candidates.items[top.value];
        int count = fragment_child_count(from, &parent.fragment), done = 0;
        for (; done < count && top.priority > search.attained + tolerance &&
               search.work++ < DIRECTED_WORK && search.candidates.count < MAX_CANDIDATES;
             done++)
            candidate_add(
                &search,
                (FarthestCandidate){fragment_child(from, &parent.fragment, done), parent.witness},
                top.priority);
        if (done < count) {
            search.pruned = double_max(top.priority, search.pruned);
            break;
        }
    }
    ARRAY_FREE(search.candidates);
    ARRAY_FREE(search.near);
    ARRAY_FREE(search.candidate_heap);
    ARRAY_FREE(search.near_heap);
    return (Interval){search.attained,
                      double_max(double_min(search.pruned, upper), search.attained)};
}

/* An upper bound for two graphs that differ only in their maps, where points with the same address
 * can be paired. If corresponding maps send each point of the first set at most e apart, and the
 * second graph's maps contract by s, then paired points are at most e / (1 - s) apart. Returns
 * infinity for other graphs. */
static double paired_distance_bound(BoundedSet a, BoundedSet b) {
    if (a.graph->state_count != b.graph->state_count || a.graph->edge_count != b.graph->edge_count)
        return INFINITY;
    for (int k = 0; k < a.graph->state_count; k++)
        if (a.graph->states[k].first_edge != b.graph->states[k].first_edge)
            return INFINITY;
    double move = 0, ratio = 0;
    for (int e = 0; e < a.graph->edge_count; e++) {
        const Edge *own = &a.graph->edges[e], *counterpart = &b.graph->edges[e];
        if (own->source != counterpart->source)
            return INFINITY;
        const Affine *other = graph_transform(b.graph, counterpart);
        Affine change = *graph_transform(a.graph, own);
        for (int i = 0; i < 3; i++)
            change.row[i] = vec_sub(change.row[i], other->row[i]);
        change.shift = vec_sub(change.shift, other->shift);
        const Bound *bound = &a.bounds[own->source];
        move = double_max(vec_length(affine_apply(&change, bound->center)) +
                              affine_ratio(&change) * bound->radius,
                          move);
        ratio = double_max(affine_ratio(other), ratio);
    }
    if (move == 0)
        return 0;
    return ratio < 1 ? move / (1 - ratio) : INFINITY;
}

static Interval interval_widen(Interval interval, double margin) {
    return interval.high > 0
               ? (Interval){double_max(interval.low - margin, 0), interval.high + margin}
               : interval;
}

Hausdorff hausdorff_find(BoundedSet a, BoundedSet b, double tolerance) {
    double radius = double_max(a.bounds[0].radius, b.bounds[0].radius);
    double rounding =
        1e-13 * (radius + vec_length(a.bounds[0].center) + vec_length(b.bounds[0].center));
    double width = double_max(tolerance * radius, rounding), upper = paired_distance_bound(a, b);
    Interval a_to_b = interval_widen(directed_distance(a, b, width, upper), rounding);
    Interval b_to_a = interval_widen(directed_distance(b, a, width, upper), rounding);
    return (Hausdorff){
        {double_max(a_to_b.low, b_to_a.low), double_max(a_to_b.high, b_to_a.high)}, a_to_b, b_to_a};
}

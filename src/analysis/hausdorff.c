#include "analysis/hausdorff.h"

#include "base/heap.h"

/* In fragments made. */
enum { SIDE_WORK = 12000000, QUERY_WORK = 20000, MOST_CANDIDATES = 1 << 20 };

/* A part of the first set that may hold the farthest point, with a near point of the second. */
typedef struct {
    Fragment fragment;
    Vec3 witness;
} Candidate;

typedef struct {
    BoundedSet from, to;
    double tolerance;
    long work;
    double attained;  /* some point is at least this far */
    double dismissed; /* no point of a dropped candidate is farther */
    ARRAY(Candidate) candidates;
    ARRAY(Fragment) near;
    Heap candidate_heap, near_heap;
} Search;

/* Brackets the distance from a point to the second set, to within `slack` or until it is known to
 * be below `enough`. The witness only moves nearer. Fragments are taken by their least distance;
 * those that may hold the point come first, with positive priorities, nearest center first. */
static Bracket point_distance(Search *search, Vec3 point, Vec3 *witness, double slack,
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
            return (Bracket){double_min(least, best), best};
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
    return (Bracket){best, best};
}

/* With c from the witness to the center: |c + v|^2 = |c|^2 + 2 c.v + |v|^2. */
static double candidate_ceiling(const Search *search, const Candidate *candidate, double reach) {
    Vec3 offset = vec_sub(fragment_center(search->from, &candidate->fragment), candidate->witness);
    return sqrt(vec_dot(offset, offset) +
                2 * fragment_extent(search->from, &candidate->fragment, offset) + reach * reach);
}

static void candidate_offer(Search *search, Candidate candidate, double inherited) {
    const Fragment *fragment = &candidate.fragment;
    double reach = fragment_reach(search->from, fragment);
    double settled = search->attained + search->tolerance;
    double slack = double_max(reach, search->tolerance) / 2;
    Bracket center = point_distance(search, fragment_center(search->from, fragment),
                                    &candidate.witness, slack, settled - reach);
    if (center.high > search->attained) {
        Vec3 witness = candidate.witness;
        Bracket own = point_distance(search, fragment_point(search->from, fragment), &witness,
                                     slack / 4, search->attained);
        search->attained = double_max(own.low, search->attained);
    }
    double ceiling = double_min(candidate_ceiling(search, &candidate, reach), inherited);
    if (ceiling <= settled) {
        search->dismissed = double_max(ceiling, search->dismissed);
        return;
    }
    /* An inherited ceiling is shared by siblings, and the larger of those should go first. */
    heap_push(&search->candidate_heap, ceiling + 1e-9 * reach, search->candidates.count);
    ARRAY_PUSH(search->candidates, candidate);
}

static Bracket side_find(BoundedSet from, BoundedSet to, double tolerance, double ceiling) {
    Search search = {from, to, tolerance};
    candidate_offer(&search, (Candidate){fragment_whole(0), to.bounds[0].point}, ceiling);
    while (search.candidate_heap.count) {
        HeapEntry top = heap_pop(&search.candidate_heap);
        Candidate parent = search.candidates.items[top.value];
        int count = fragment_child_count(from, &parent.fragment), done = 0;
        for (; done < count && top.priority > search.attained + tolerance &&
               search.work++ < SIDE_WORK && search.candidates.count < MOST_CANDIDATES;
             done++)
            candidate_offer(
                &search, (Candidate){fragment_child(from, &parent.fragment, done), parent.witness},
                top.priority);
        if (done < count) {
            search.dismissed = double_max(top.priority, search.dismissed);
            break;
        }
    }
    ARRAY_FREE(search.candidates);
    ARRAY_FREE(search.near);
    ARRAY_FREE(search.candidate_heap);
    ARRAY_FREE(search.near_heap);
    return (Bracket){search.attained,
                     double_max(double_min(search.dismissed, ceiling), search.attained)};
}

/* Where two graphs differ only in their maps, points of one address can be paired. If no map moves
 * a point of the first set more than e from where its twin does, and the twins contract by s, such
 * points are at most e / (1 - s) apart. Infinity for other graphs. */
static double twins_distance(BoundedSet a, BoundedSet b) {
    if (a.graph->state_count != b.graph->state_count || a.graph->edge_count != b.graph->edge_count)
        return INFINITY;
    for (int k = 0; k < a.graph->state_count; k++)
        if (a.graph->states[k].first_edge != b.graph->states[k].first_edge)
            return INFINITY;
    double move = 0, ratio = 0;
    for (int e = 0; e < a.graph->edge_count; e++) {
        const Edge *own = &a.graph->edges[e], *twin = &b.graph->edges[e];
        if (own->source != twin->source)
            return INFINITY;
        const Affine *other = graph_transform(b.graph, twin);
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

static Bracket bracket_widen(Bracket bracket, double margin) {
    return bracket.high > 0 ? (Bracket){double_max(bracket.low - margin, 0), bracket.high + margin}
                            : bracket;
}

Hausdorff hausdorff_find(BoundedSet a, BoundedSet b, double tolerance) {
    double radius = double_max(a.bounds[0].radius, b.bounds[0].radius);
    double rounding =
        1e-13 * (radius + vec_length(a.bounds[0].center) + vec_length(b.bounds[0].center));
    double width = double_max(tolerance * radius, rounding), ceiling = twins_distance(a, b);
    Bracket there = bracket_widen(side_find(a, b, width, ceiling), rounding);
    Bracket back = bracket_widen(side_find(b, a, width, ceiling), rounding);
    return (Hausdorff){
        {double_max(there.low, back.low), double_max(there.high, back.high)}, there, back};
}

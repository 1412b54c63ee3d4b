#include "lsystem/parts/parts.h"

enum { VISITS_PER_TOLERANCE = 20000, MAX_CACHED = 1 << 19 };

/* Fractions of the box's diagonal. A search starts with the first tolerance, and loosens it toward
 * the last only if it takes many visits. */
static const double FIRST_TOLERANCE = 1e-13, LAST_TOLERANCE = 4e-4;

/* NAN if the key is new. */
static double cache_get(DoubleCache *cache, uint64_t key) {
    int slot = *table_at(&cache->table, key);
    return slot ? cache->values.items[slot - 1] : NAN;
}

static void cache_set(DoubleCache *cache, uint64_t key, double value) {
    ARRAY_PUSH(cache->values, value);
    *table_at(&cache->table, key) = cache->values.count;
}

void cache_free(DoubleCache *cache) {
    table_free(&cache->table);
    ARRAY_FREE(cache->values);
}

double part_cost(const WordPart *part, double pixel, DoubleCache *cache) {
    if (2 * part->radius < pixel)
        return 1;
    uint64_t key = hash_combine(hash_mix((uint64_t)part->index), (uint64_t)pixel_level(pixel));
    double cost = cache_get(cache, key);
    if (!isnan(cost))
        return cost;
    cost = 0;
    for (int i = 0; i < part->member_count; i++) {
        const PartMember *member = &part->members[i];
        cost +=
            member->kind == MEMBER_PART ? part_cost(member->part, pixel / member->scale, cache) : 1;
    }
    cache_set(cache, key, cost);
    return cost;
}

/* A vertex of the mark that has about this fraction of the part's marks before it. */
static Vec3 part_sample(const WordPart *part, double fraction, Random *random) {
    int first = 0;
    for (int last = part->member_count - 1; first < last;) {
        int middle = (first + last + 1) / 2;
        if (part->members[middle].before <= fraction * part->stats.marks)
            first = middle;
        else
            last = middle - 1;
    }
    const PartMember *member = &part->members[first];
    if (member->kind != MEMBER_PART)
        return member->points[random_below(random, member_point_count(member))];
    fraction = (fraction * part->stats.marks - member->before) / member_marks(member);
    return affine_apply(&member->place, part_sample(member->part, fraction, random));
}

/* Branch and bound for the farthest point in one direction. */
typedef struct {
    Vec3 direction, point;
    double best, tolerance, loosest;
    int visits;
    DoubleCache supports; /* by part and direction: no point of the part is farther */
} SupportSearch;

static double part_upper_bound(const WordPart *part, Vec3 direction) {
    return vec_dot(part->center, direction) + part->radius;
}

static double member_upper_bound(const PartMember *member, Vec3 direction) {
    if (member->kind != MEMBER_PART)
        return INFINITY; /* costs nothing to try */
    return vec_dot(affine_apply(&member->place, member->part->center), direction) +
           member->scale * member->part->radius;
}

static void search_count_visit(SupportSearch *search) {
    if (++search->visits % VISITS_PER_TOLERANCE == 0)
        search->tolerance = double_min(search->tolerance * 100, search->loosest);
    if (search->supports.table.count > MAX_CACHED)
        cache_free(&search->supports);
}

/* Improves the search's best point with the points of this part. Returns an upper bound on the
 * part's support function, in the part's own coordinates, where the search's direction is
 * `direction`. */
static double part_support(SupportSearch *search, const WordPart *part, const Affine *place,
                           double scale, Vec3 direction) {
    double offset = vec_dot(place->shift, search->direction),
           support = part_upper_bound(part, direction);
    if (offset + scale * support <= search->best + search->tolerance)
        return support;
    search_count_visit(search);
    uint64_t key = hash_mix((uint64_t)part->index);
    for (int i = 0; i < 3; i++)
        key = hash_combine(key, (uint64_t)llround(direction.at[i] * 1e12));
    support = double_min(cache_get(&search->supports, key), support);
    if (offset + scale * support <= search->best + search->tolerance)
        return support;

    int most_promising = 0;
    double highest = -INFINITY;
    for (int i = 0; i < part->member_count; i++) {
        double upper = member_upper_bound(&part->members[i], direction);
        if (isfinite(upper) && upper > highest) {
            highest = upper;
            most_promising = i;
        }
    }
    support = -INFINITY;
    for (int i = 0; i < part->member_count; i++) {
        const PartMember *member = &part->members[(most_promising + i) % part->member_count];
        for (int k = 0; k < member_point_count(member); k++) {
            Vec3 point = affine_apply(place, member->points[k]);
            support = double_max(support, vec_dot(member->points[k], direction));
            if (vec_dot(point, search->direction) > search->best) {
                search->best = vec_dot(point, search->direction);
                search->point = point;
            }
        }
        if (member->kind == MEMBER_PART) {
            Affine inner = affine_compose(place, &member->place);
            double own = part_support(search, member->part, &inner, scale * member->scale,
                                      vec_unit(affine_apply_transpose(&member->place, direction)));
            support =
                double_max(support, vec_dot(member->place.shift, direction) + member->scale * own);
        }
    }
    cache_set(&search->supports, key, support);
    return support;
}

WordExtent parts_extent(const PartGraph *parts, int space) {
    const WordPart *root = parts_root(parts);
    WordExtent extent = {root->first, root->first};
    Random random = {0};
    int count = (int)double_min(4 * root->stats.marks, EXTENT_POINTS);
    for (int i = 0; i < count; i++) {
        Vec3 point = part_sample(root, (i + random_unit(&random)) / count, &random);
        ARRAY_PUSH(extent.points, point);
        extent.low = vec_min(extent.low, point);
        extent.high = vec_max(extent.high, point);
    }
    Affine identity = affine_identity();
    for (int side = 0; side < 2 * space; side++) {
        double diagonal = vec_distance(extent.low, extent.high);
        SupportSearch search = {.direction = vec_scale(identity.row[side / 2], side % 2 ? 1 : -1),
                                .tolerance = FIRST_TOLERANCE * diagonal,
                                .loosest =
                                    LAST_TOLERANCE * double_max(diagonal, 0.01 * root->radius),
                                .best = -INFINITY};
        for (int i = 0; i < extent.points.count; i++) {
            if (vec_dot(extent.points.items[i], search.direction) > search.best) {
                search.point = extent.points.items[i];
                search.best = vec_dot(search.point, search.direction);
            }
        }
        part_support(&search, root, &identity, 1, search.direction);
        cache_free(&search.supports);
        ARRAY_PUSH(extent.points, search.point);
        extent.low = vec_min(extent.low, search.point);
        extent.high = vec_max(extent.high, search.point);
    }
    return extent;
}

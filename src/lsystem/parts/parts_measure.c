#include "lsystem/parts/parts.h"

enum { VISITS_PER_TOLERANCE = 20000, MOST_REMEMBERED = 1 << 19 };

/* As shares of the diagonal. A search starts exact, and eases only while it drags on. */
static const double FIRST_TOLERANCE = 1e-13, LAST_TOLERANCE = 4e-4;

/* NAN if the key is new. */
static double memo_get(Memo *memo, uint64_t key) {
    int slot = *table_at(&memo->table, key);
    return slot ? memo->values.items[slot - 1] : NAN;
}

static void memo_set(Memo *memo, uint64_t key, double value) {
    ARRAY_PUSH(memo->values, value);
    *table_at(&memo->table, key) = memo->values.count;
}

void memo_free(Memo *memo) {
    table_free(&memo->table);
    ARRAY_FREE(memo->values);
}

double part_cost(const Part *part, double pixel, Memo *memo) {
    if (2 * part->radius < pixel)
        return 1;
    uint64_t key = hash_combine(hash_mix((uint64_t)part->index), (uint64_t)pixel_level(pixel));
    double cost = memo_get(memo, key);
    if (!isnan(cost))
        return cost;
    cost = 0;
    for (int i = 0; i < part->member_count; i++) {
        const Member *member = &part->members[i];
        cost +=
            member->kind == MEMBER_PART ? part_cost(member->part, pixel / member->scale, memo) : 1;
    }
    memo_set(memo, key, cost);
    return cost;
}

/* The end of a mark that has about this share of the marks before it. */
static Vec3 part_sample(const Part *part, double share, Random *random) {
    int first = 0;
    for (int last = part->member_count - 1; first < last;) {
        int middle = (first + last + 1) / 2;
        if (part->members[middle].before <= share * part->survey.marks)
            first = middle;
        else
            last = middle - 1;
    }
    const Member *member = &part->members[first];
    if (member->kind != MEMBER_PART)
        return member->points[random_below(random, member_point_count(member))];
    share = (share * part->survey.marks - member->before) / member_marks(member);
    return affine_apply(&member->place, part_sample(member->part, share, random));
}

/* Branch and bound for the farthest point in one direction. */
typedef struct {
    Vec3 direction, point;
    double best, tolerance, loosest;
    int visits;
    Memo reaches; /* by part and direction: no point of the part is farther */
} Search;

static double part_ceiling(const Part *part, Vec3 direction) {
    return vec_dot(part->center, direction) + part->radius;
}

static double member_ceiling(const Member *member, Vec3 direction) {
    if (member->kind != MEMBER_PART)
        return INFINITY; /* costs nothing to try */
    return vec_dot(affine_apply(&member->place, member->part->center), direction) +
           member->scale * member->part->radius;
}

static void search_count_visit(Search *search) {
    if (++search->visits % VISITS_PER_TOLERANCE == 0)
        search->tolerance = double_min(search->tolerance * 100, search->loosest);
    if (search->reaches.table.count > MOST_REMEMBERED)
        memo_free(&search->reaches);
}

/* Improves the best point from the part, and returns how far the part can reach at most in its own
 * coordinates, where the search's direction is `direction`. */
static double part_reach(Search *search, const Part *part, const Affine *place, double scale,
                         Vec3 direction) {
    double offset = vec_dot(place->shift, search->direction), reach = part_ceiling(part, direction);
    if (offset + scale * reach <= search->best + search->tolerance)
        return reach;
    search_count_visit(search);
    uint64_t key = hash_mix((uint64_t)part->index);
    for (int i = 0; i < 3; i++)
        key = hash_combine(key, (uint64_t)llround(direction.at[i] * 1e12));
    reach = double_min(memo_get(&search->reaches, key), reach);
    if (offset + scale * reach <= search->best + search->tolerance)
        return reach;

    int likeliest = 0;
    double highest = -INFINITY;
    for (int i = 0; i < part->member_count; i++) {
        double ceiling = member_ceiling(&part->members[i], direction);
        if (isfinite(ceiling) && ceiling > highest) {
            highest = ceiling;
            likeliest = i;
        }
    }
    reach = -INFINITY;
    for (int i = 0; i < part->member_count; i++) {
        const Member *member = &part->members[(likeliest + i) % part->member_count];
        for (int k = 0; k < member_point_count(member); k++) {
            Vec3 point = affine_apply(place, member->points[k]);
            reach = double_max(reach, vec_dot(member->points[k], direction));
            if (vec_dot(point, search->direction) > search->best) {
                search->best = vec_dot(point, search->direction);
                search->point = point;
            }
        }
        if (member->kind == MEMBER_PART) {
            Affine inner = affine_compose(place, &member->place);
            double own = part_reach(search, member->part, &inner, scale * member->scale,
                                    vec_unit(affine_apply_transpose(&member->place, direction)));
            reach =
                double_max(reach, vec_dot(member->place.shift, direction) + member->scale * own);
        }
    }
    memo_set(&search->reaches, key, reach);
    return reach;
}

Extent parts_extent(const Parts *parts, int space) {
    const Part *root = parts_root(parts);
    Extent extent = {root->first, root->first};
    Random random = {0};
    int count = (int)double_min(4 * root->survey.marks, SURVEY_POINTS);
    for (int i = 0; i < count; i++) {
        Vec3 point = part_sample(root, (i + random_unit(&random)) / count, &random);
        ARRAY_PUSH(extent.points, point);
        extent.low = vec_min(extent.low, point);
        extent.high = vec_max(extent.high, point);
    }
    Affine identity = affine_identity();
    for (int side = 0; side < 2 * space; side++) {
        double diagonal = vec_distance(extent.low, extent.high);
        Search search = {.direction = vec_scale(identity.row[side / 2], side % 2 ? 1 : -1),
                         .tolerance = FIRST_TOLERANCE * diagonal,
                         .loosest = LAST_TOLERANCE * double_max(diagonal, 0.01 * root->radius),
                         .best = -INFINITY};
        for (int i = 0; i < extent.points.count; i++) {
            if (vec_dot(extent.points.items[i], search.direction) > search.best) {
                search.point = extent.points.items[i];
                search.best = vec_dot(search.point, search.direction);
            }
        }
        part_reach(&search, root, &identity, 1, search.direction);
        memo_free(&search.reaches);
        ARRAY_PUSH(extent.points, search.point);
        extent.low = vec_min(extent.low, search.point);
        extent.high = vec_max(extent.high, search.point);
    }
    return extent;
}

/* Zooms of 1e3, 1e6 and 1e9, against a plain descent in long doubles and against closed forms. */
#include "gpu/render.h"

#include <string.h>

enum { SIDE = 96 };

/* x' = at[0] x + at[1] y + at[4], y' = at[2] x + at[3] y + at[5] */
typedef struct {
    long double at[6];
} ExactMap;

/* An edge of the graph: the set of `state` includes the image of the set of `source` under
 * `map`. */
typedef struct {
    int state, source;
    ExactMap map;
    double weight;
} ExactEdge;

typedef struct {
    const char *model;
    ExactEdge edges[6];
    int edge_count;
    long double middle[2], half[2]; /* a box around every state */
    long double min_size;           /* the descent stops at pieces of this many pixels */
} ExactSystem;

#define H 0.353553390593273762200422181052424520L /* cos(45) / 2 */

static const ExactSystem fern = {"fern",
                                 {{0, 0, {{0, 0, 0, 0.16L, 0, 0}}, 0.01},
                                  {0, 0, {{0.85L, 0.04L, -0.04L, 0.85L, 0, 1.6L}}, 0.85},
                                  {0, 0, {{0.2L, -0.26L, 0.23L, 0.22L, 0, 1.6L}}, 0.07},
                                  {0, 0, {{-0.15L, 0.28L, 0.26L, 0.24L, 0, 0.44L}}, 0.07}},
                                 4,
                                 {0.25L, 5},
                                 {2.5L, 5},
                                 0.2L};
static const ExactSystem tree = {"tree",
                                 {{0, 1, {{0.5L, 0, 0, 0.5L, 0, 0}}, 1},
                                  {0, 1, {{0.5L, 0, 0, 0.5L, 0, 0.5L}}, 1},
                                  {0, 0, {{H, -H, H, H, 0, 1}}, 1},
                                  {0, 0, {{H, H, -H, H, 0, 1}}, 1},
                                  {1, 1, {{0.5L, 0, 0, 0.5L, 0, 0}}, 1},
                                  {1, 1, {{0.5L, 0, 0, 0.5L, 0, 0.5L}}, 1}},
                                 6,
                                 {0, 1},
                                 {1, 1},
                                 0.2L};

static ExactMap exact_compose(const ExactMap *outer, const ExactMap *inner) {
    const long double *o = outer->at, *i = inner->at;
    return (ExactMap){{o[0] * i[0] + o[1] * i[2], o[0] * i[1] + o[1] * i[3],
                       o[2] * i[0] + o[3] * i[2], o[2] * i[1] + o[3] * i[3],
                       o[0] * i[4] + o[1] * i[5] + o[4], o[2] * i[4] + o[3] * i[5] + o[5]}};
}

/* `map` leads to pixels. */
static void descend(const ExactSystem *system, TestImage *image, const ExactMap *map, int state,
                    double mass) {
    long double middle[2], size = 0;
    for (int axis = 0; axis < 2; axis++) {
        const long double *row = map->at + 2 * axis;
        long double reach = fabsl(row[0]) * system->half[0] + fabsl(row[1]) * system->half[1];
        middle[axis] = row[0] * system->middle[0] + row[1] * system->middle[1] + map->at[4 + axis];
        if (middle[axis] + reach < 0 || middle[axis] - reach >= SIDE)
            return;
        size = reach > size ? reach : size;
    }
    if (2 * size < system->min_size) {
        if (middle[0] >= 0 && middle[0] < SIDE && middle[1] >= 0 && middle[1] < SIDE)
            image->values[(int)middle[1] * SIDE + (int)middle[0]] += (float)mass;
        return;
    }
    for (const ExactEdge *edge = system->edges; edge < system->edges + system->edge_count; edge++) {
        if (edge->state != state)
            continue;
        ExactMap child = exact_compose(map, &edge->map);
        descend(system, image, &child, edge->source, mass * edge->weight);
    }
}

/* Looks just beside a point, to keep it off the pixels' edges. A `limit` of 0 compares only the
 * supports. */
static void assert_view_agrees(const ExactSystem *system, double x, double y, double zoom,
                               double limit) {
    double width = 2 * (double)system->half[1] / zoom;
    x -= 0.1 * width;
    y -= 0.1 * width;
    TestImage drawn =
        render_values(system->model, "--size %dx%d --spp 512 --center %.17g,%.17g --width %.17g",
                      SIDE, SIDE, x, y, width);
    TestImage expected = test_image_blank(&drawn);
    long double k = SIDE / (long double)width;
    descend(system, &expected, &(ExactMap){{k, 0, 0, k, SIDE / 2.0L - k * x, SIDE / 2.0L - k * y}},
            0, 1);
    assert_same_support(&drawn, &expected, 1.5, system->model);
    if (limit > 0)
        assert_at_most(test_image_difference(&drawn, &expected, 4), limit, system->model);
    test_image_free(&drawn);
    test_image_free(&expected);
}

/* Zooms on the point whose address repeats `cycle`. */
static void assert_zooms_agree(const ExactSystem *system, const char *cycle, double limit) {
    ExactMap path = {{1, 0, 0, 1, 0, 0}};
    for (size_t i = 0; i < 400; i++)
        path = exact_compose(&path, &system->edges[cycle[i % strlen(cycle)] - 'a'].map);
    for (int digits = 3; digits <= 9; digits += 3)
        assert_view_agrees(system, (double)path.at[4], (double)path.at[5], pow(10, digits), limit);
}

static void test_the_tip_of_the_fern(void **state) {
    (void)state;
    assert_zooms_agree(&fern, "b", 0.01);
}

static void test_a_leaf_of_the_fern(void **state) {
    (void)state;
    assert_zooms_agree(&fern, "bbcbbbdbbbbbcbb", 0.01);
}

static void test_the_crown_of_the_tree(void **state) {
    (void)state;
    assert_zooms_agree(&tree, "cdcdd", 0);
}

/* The stem is the whole fern pressed into a line, where deep down so many pieces overlap that it is
 * smooth.
 */
static void test_the_stem_of_the_fern(void **state) {
    (void)state;
    ExactSystem coarse = fern;
    coarse.min_size = 1;
    assert_view_agrees(&coarse, 0, 1, 1e3, 0.02);
    for (int digits = 6; digits <= 9; digits += 3) {
        TestImage drawn = render_values("fern", "--size 95x95 --spp 512 --center 0,1 --width %g",
                                        10 / pow(10, digits));
        TestImage line = test_image_blank(&drawn);
        for (int y = 0; y < 95; y++)
            line.values[95 * y + 47] = 1;
        assert_same_support(&drawn, &line, 0, "the stem");
        assert_at_most(test_image_difference(&drawn, &line, 1), 0.02, "the stem");
        test_image_free(&drawn);
        test_image_free(&line);
    }
}

/* A Bedford-McMullen carpet of 2 columns and 4 rows. A square 2^-n wide fixes the column and row of
 * the first n / 2 maps, and only the column of the next n / 2. */
static void test_a_carpet(void **state) {
    (void)state;
    static const double cells[2][4] = {{0.3, 0, 0.25, 0}, {0, 0.2, 0, 0.25}};
    static const double columns[2] = {0.55, 0.45};
    const char *text = "map a = s(0.5, 0.25) weight 0.3\nmap b = a t(0, 0.5) weight 0.25\n"
                       "map c = a t(0.5, 0.25) weight 0.2\nmap d = a t(0.5, 0.75) weight 0.25";
    for (int zoom = 10; zoom <= 30; zoom += 10) {
        uint64_t left = 0x2d3a96c5u >> (30 - zoom), bottom = 0, bits = hash_mix(1);
        for (int i = 1; i <= zoom / 2; i++)
            bottom = 4 * bottom + (left >> (zoom - i) & 1) + 2 * (bits >> i & 1);
        TestImage drawn = render_values(
            text, "--size 64x64 --spp 1024 --center %.17g,%.17g --width %.17g",
            ldexp((double)left + 0.5, -zoom), ldexp((double)bottom + 0.5, -zoom), ldexp(1, -zoom));
        TestImage exact = test_image_blank(&drawn);
        for (uint64_t p = 0; p < 4096; p++) {
            uint64_t x = 64 * left + p % 64, y = 64 * bottom + p / 64;
            double mass = 1;
            for (int n = zoom + 6, i = 1; i <= n; i++)
                mass *= 2 * i <= n ? cells[x >> (n - i) & 1][y >> (n - 2 * i) & 3]
                                   : columns[x >> (n - i) & 1];
            exact.values[p] = (float)mass;
        }
        assert_same_support(&drawn, &exact, 1.5, "the carpet");
        assert_at_most(test_image_difference(&drawn, &exact, 1), 0.02, "the carpet");
        test_image_free(&drawn);
        test_image_free(&exact);
    }
}

/* Eight maps of ratio 0.9 sum so many small independent shifts that the density is a smooth bell:
 * from close up, flat. Each round keeps a random few pieces, so it takes many to even out. */
static void test_heavy_overlap(void **state) {
    (void)state;
    Text text = {0};
    for (int m = 0; m < 8; m++)
        text_printf(&text, "map m%d = s(0.9) t(0.1 * cos(%d), 0.1 * sin(%d))\n", m, 45 * m, 45 * m);
    for (int digits = 3; digits <= 9; digits += 3) {
        TestImage drawn = render_values(text.bytes, "--spp 256 --center 0.05,0.02 --width %g",
                                        2 / pow(10, digits));
        TestImage flat = test_image_blank(&drawn);
        for (int i = 0; i < flat.width * flat.height; i++)
            flat.values[i] = 1;
        assert_same_support(&drawn, &flat, 0, "eight maps");
        assert_at_most(test_image_difference(&drawn, &flat, 8), 0.06, "eight rounds");
        for (int seed = 1; seed < 8 && digits == 3; seed++) {
            TestImage other = render_values(
                text.bytes, "--spp 256 --center 0.05,0.02 --width 2e-3 --seed %d", seed);
            for (int i = 0; i < flat.width * flat.height; i++)
                drawn.values[i] += other.values[i];
            test_image_free(&other);
        }
        if (digits == 3)
            assert_at_most(test_image_difference(&drawn, &flat, 8), 0.02, "64 rounds");
        test_image_free(&drawn);
        test_image_free(&flat);
    }
    text_free(&text);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_the_tip_of_the_fern),
        cmocka_unit_test(test_a_leaf_of_the_fern),
        cmocka_unit_test(test_the_crown_of_the_tree),
        cmocka_unit_test(test_the_stem_of_the_fern),
        cmocka_unit_test(test_a_carpet),
        cmocka_unit_test(test_heavy_overlap),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

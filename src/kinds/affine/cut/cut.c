#include "kinds/affine/cut/cut.h"

#include "kinds/affine/scene.h"

enum {
    MAX_UNCLUSTERED = 1024, /* a sweep of no more pieces than this is not searched for overlap */
    MAX_CLUSTER = 256,
    MAX_HUGE_CLUSTER = 48,    /* for huge pieces, of which the picture sees only the sum */
    HUGE_WIDTH = 8,           /* in picture widths: a wider piece is huge */
    RESAMPLED_BUDGET = 20000, /* such a cut serves one round of several, so it needs fewer leaves */
    MAX_SLIVER_CLUSTER = 8,
    MAX_SLIVER_LENGTH = 200, /* in pixels */
    MAX_SWEEPS = 100000,
    UNCULLED_LEAVES = 4096, /* for systems that contract only on average */
};

typedef struct {
    const Attractor *attractor;
    const View *view;
    const CutRequest *request;
    Cut *cut;
    Leaves open;    /* pieces too large to be leaves, which wait to be split */
    Leaves current; /* those that this sweep splits */
    Random random;
} CutBuilder;

static void builder_add(CutBuilder *builder, const Piece *piece) {
    Leaf leaf;
    if (!piece_project(builder->attractor, piece, builder->view, &leaf.footprint))
        return;
    leaf.piece = *piece;
    double size = leaf.footprint.size;
    if (size <= builder->request->size ||
        (isinf(size) && leaf.footprint.far - leaf.footprint.near < 0.1 * builder->view->near))
        ARRAY_PUSH(builder->cut->leaves, leaf);
    else
        ARRAY_PUSH(builder->open, leaf);
}

static void builder_split(CutBuilder *builder, const Piece *piece) {
    const Address *address = piece_copy_address(piece, &builder->cut->addresses);
    const State *state = &builder->attractor->graph->states[piece->state];
    for (int e = state->first_edge; e < state->first_edge + state->edge_count; e++) {
        Piece child = piece_child(builder->attractor, piece, address, e);
        builder_add(builder, &child);
    }
}

static uint64_t hash_cell(uint64_t hash, double coordinate) {
    return hash_combine(hash, (uint64_t)llround(clamp(coordinate, -1e15, 1e15)));
}

/* A sliver is at least 32 times longer than it is wide. This also gives the direction across the
 * piece, and half its width in that direction. */
static bool piece_is_sliver(const Attractor *attractor, const Piece *piece, Vec3 *across,
                            double *thickness) {
    const Affine *map = &piece->map;
    Vec3 half = attractor->bounds[piece->state].half, sides[3], along = {0};
    for (int i = 0; i < 3; i++) {
        sides[i] = vec_scale(vec(map->row[0].at[i], map->row[1].at[i], 0), half.at[i]);
        along = vec_dot(sides[i], sides[i]) > vec_dot(along, along) ? sides[i] : along;
    }
    *across = vec_unit(vec(-along.y, along.x, 0));
    *thickness = 0;
    for (int i = 0; i < 3; i++)
        *thickness += fabs(vec_dot(sides[i], *across));
    return *thickness <= vec_length(along) / 32;
}

/* Pieces with the same key form an overlap cluster: they are of one size and lie on top of one
 * another. Slivers form a cluster only along one line, and never with the wider pieces around
 * them. */
static uint64_t cluster_key(const CutBuilder *builder, const Piece *piece) {
    const Affine *map = &piece->map;
    int octave = ilogb(double_max(piece_radius(builder->attractor, piece), 1e-300));
    uint64_t key = (uint64_t)octave;
    for (int axis = 0; axis < (builder->view->camera.perspective ? 3 : 2); axis++)
        key = hash_cell(key, ldexp(map->shift.at[axis], -octave));
    Vec3 across;
    double thickness;
    if (!piece_is_sliver(builder->attractor, piece, &across, &thickness))
        return key;
    if (builder->view->camera.perspective)
        return hash_mix(key);
    across = vec_scale(across, across.x + 0.3 * across.y < 0 ? -1 : 1);
    double cell = exp2(ilogb(double_max(2 * thickness, 1 / builder->view->scale)));
    return hash_cell(hash_cell(key, 16 * across.y), vec_dot(map->shift, across) / cell);
}

/* Pieces with the same key are duplicates: they map each point to within about a quarter of a pixel
 * of the same position. The edges of the grid's cells fall on those of pixels. This is only for
 * flat views. */
static uint64_t duplicate_key(const CutBuilder *builder, const Piece *piece) {
    double scale = 4 * builder->view->scale;
    Vec3 half = builder->attractor->bounds[piece->state].half;
    uint64_t key = (uint64_t)piece->state;
    for (int axis = 0; axis < 2; axis++) {
        key = hash_cell(key, scale * piece->map.shift.at[axis] - 0.5);
        for (int i = 0; i < 3; i++)
            key = hash_cell(key, scale * piece->map.row[axis].at[i] * half.at[i]);
    }
    return key;
}

/* Duplicates accumulate where maps flatten, as in a self-affine carpet. One of each group, picked
 * in proportion to its mass, gets the mass of the whole group. This is done only if it saves a
 * fifth of the work. */
static void builder_merge_duplicates(CutBuilder *builder) {
    Leaves *current = &builder->current;
    Table duplicates = {0};
    int *group_of = NEW(int, current->count);
    for (int i = 0; i < current->count; i++) {
        int *group = table_at(&duplicates, duplicate_key(builder, &current->items[i].piece));
        *group = *group ? *group : (int)duplicates.count;
        group_of[i] = *group - 1;
    }
    if (5 * (int)duplicates.count <= 4 * current->count) {
        const Measure *measure = &builder->attractor->measure;
        int kept = 0;
        for (int i = 0; i < current->count; i++) {
            Leaf other = current->items[i], *survivor = &current->items[group_of[i]];
            if (group_of[i] == kept) {
                current->items[kept++] = other;
                continue;
            }
            const Piece *a = &survivor->piece, *b = &other.piece;
            double gap = measure_log_mass(measure, b->state, b->scale, b->log_weight) -
                         measure_log_mass(measure, a->state, a->scale, a->log_weight);
            double odds = exp(clamp(gap, -600, 600));
            bool swaps = random_unit(&builder->random) * (1 + odds) < odds;
            *survivor = swaps ? other : *survivor;
            survivor->piece.log_weight += log1p(swaps ? 1 / odds : odds);
        }
        current->count = kept;
        builder->cut->resampled = true;
    }
    free(group_of);
    table_free(&duplicates);
}

/* Whether a piece can be left unsplit without wasting many samples outside the picture. A cluster
 * of slivers covers its line many times over, so its members can be cut shorter, which makes their
 * samples cheaper to write. */
static bool leaf_fits(const CutBuilder *builder, const Leaf *leaf) {
    const Box *window = &builder->view->window;
    double size = leaf->footprint.size, thickness;
    Vec3 across;
    return size <= 0.5 * int_max(window->width, window->height) &&
           (size <= MAX_SLIVER_LENGTH || !builder->cut->resampled ||
            !piece_is_sliver(builder->attractor, &leaf->piece, &across, &thickness));
}

static int sort_key_compare(const void *a, const void *b) {
    return (*(const uint64_t *)a > *(const uint64_t *)b) -
           (*(const uint64_t *)a < *(const uint64_t *)b);
}

/* The Morton code of a piece's center within its cluster's cell. */
static uint64_t piece_morton_code(const Piece *piece, int octave) {
    uint64_t code = 0;
    for (int axis = 0; axis < 2; axis++) {
        double position = ldexp(piece->map.shift.at[axis], -octave) + 0.5;
        uint64_t bits = (uint64_t)(256 * (position - floor(position)));
        bits = (bits | bits << 4) & 0x0f0f;
        bits = (bits | bits << 2) & 0x3333;
        code |= ((bits | bits << 1) & 0x5555) << axis;
    }
    return code;
}

/* Splitting a whole cluster would only multiply it. So the members that fit become leaves, and the
 * others are resampled down to `keep`. They are resampled in Morton order, so that the survivors
 * are evenly spread. */
static void cluster_reduce(CutBuilder *builder, const Leaf *members, int count, int limit,
                           int keep) {
    int octave = ilogb(double_max(piece_radius(builder->attractor, &members->piece), 1e-300));
    uint64_t *sort_keys = NEW(uint64_t, count);
    int large = 0;
    for (int i = 0; i < count; i++) {
        if (limit > MAX_SLIVER_CLUSTER && leaf_fits(builder, &members[i]))
            ARRAY_PUSH(builder->cut->leaves, members[i]);
        else
            sort_keys[large++] = piece_morton_code(&members[i].piece, octave) << 32 | (uint64_t)i;
    }
    qsort(sort_keys, (size_t)large, sizeof *sort_keys, sort_key_compare);
    Piece *pieces = NEW(Piece, large);
    for (int i = 0; i < large; i++)
        pieces[i] = members[(uint32_t)sort_keys[i]].piece;

    int kept = pieces_resample(builder->attractor, pieces, large, keep, &builder->random);
    builder->cut->resampled |= kept < large;
    builder->cut->thinned |= kept < large;
    for (int i = 0; i < kept; i++) {
        Leaf leaf = {pieces[i]};
        if (piece_project(builder->attractor, &leaf.piece, builder->view, &leaf.footprint) &&
            leaf_fits(builder, &leaf))
            ARRAY_PUSH(builder->cut->leaves, leaf);
        else
            builder_split(builder, &pieces[i]);
    }
    free(pieces);
    free(sort_keys);
}

static int builder_budget(const CutBuilder *builder) {
    int budget = builder->request->budget;
    return builder->cut->resampled ? int_min(budget, RESAMPLED_BUDGET) : budget;
}

/* A resampled cut is averaged with several others, so it needs fewer pieces where the picture sees
 * only their sum, or where they all cover one line. */
static int cluster_limit(const CutBuilder *builder, const Leaf *member) {
    const View *view = builder->view;
    Vec3 across;
    double thickness;
    if (!builder->cut->resampled || view->camera.perspective)
        return MAX_CLUSTER;
    if (member->footprint.size > HUGE_WIDTH * int_max(view->width, view->height))
        return MAX_HUGE_CLUSTER;
    return piece_is_sliver(builder->attractor, &member->piece, &across, &thickness)
               ? MAX_SLIVER_CLUSTER
               : MAX_CLUSTER;
}

static void builder_split_clusters(CutBuilder *builder) {
    const View *view = builder->view;
    if (!view->camera.perspective)
        builder_merge_duplicates(builder);
    const Leaves *current = &builder->current;
    Table clusters = {0};
    int *cluster_of = NEW(int, current->count), *ends = NEW(int, current->count + 2);
    double children = 0;
    for (int i = 0; i < current->count; i++) {
        int *cluster = table_at(&clusters, cluster_key(builder, &current->items[i].piece));
        if (!*cluster)
            *cluster = (int)clusters.count;
        ends[(cluster_of[i] = *cluster) + 1]++;
        children += builder->attractor->graph->states[current->items[i].piece.state].edge_count;
    }
    int cluster_count = (int)clusters.count;
    for (int c = 1; c <= cluster_count; c++)
        ends[c + 1] += ends[c];
    Leaf *sorted = NEW(Leaf, current->count);
    for (int i = 0; i < current->count; i++)
        sorted[ends[cluster_of[i]]++] = current->items[i];

    double room = builder_budget(builder) - builder->cut->leaves.count - builder->open.count;
    double share = builder_budget(builder) * (current->count / double_max(children, 1)) /
                   double_max(cluster_count, 1);
    int keep = (int)clamp(share, 2, MAX_CLUSTER);
    for (int c = 1; c <= cluster_count; c++) {
        const Leaf *members = sorted + ends[c - 1];
        int count = ends[c] - ends[c - 1];
        int limit = cluster_limit(builder, members);
        if (count > limit || children > room)
            cluster_reduce(builder, members, count, limit, int_min(keep, limit));
        else
            for (int i = 0; i < count; i++)
                builder_split(builder, &members[i].piece);
    }
    free(sorted);
    free(cluster_of);
    free(ends);
    table_free(&clusters);
}

/* Splits the largest open pieces, so that pieces of one size meet in one sweep. */
static void builder_sweep(CutBuilder *builder) {
    Leaves *open = &builder->open, *current = &builder->current;
    double largest = 0, children = 0;
    for (int i = 0; i < open->count; i++)
        largest = double_max(open->items[i].footprint.size, largest);
    int waiting = 0;
    current->count = 0;
    for (int i = 0; i < open->count; i++) {
        if (open->items[i].footprint.size < 0.5 * largest) {
            open->items[waiting++] = open->items[i];
            continue;
        }
        ARRAY_PUSH(*current, open->items[i]);
        children += builder->attractor->graph->states[open->items[i].piece.state].edge_count;
    }
    open->count = waiting;
    if (current->count > (builder->cut->resampled ? MAX_HUGE_CLUSTER : MAX_UNCLUSTERED) ||
        children + builder->cut->leaves.count > builder_budget(builder))
        builder_split_clusters(builder);
    else
        for (int i = 0; i < current->count; i++)
            builder_split(builder, &current->items[i].piece);
}

/* Maps that contract only on average have no reliable bounds, so nothing is culled. The heaviest
 * pieces are still split, which gives them their colours and stratifies the samples. */
static void cut_by_mass(Cut *cut, const Attractor *attractor, const View *view, const Piece *root) {
    WeightedPieces pieces = piece_split_by_mass(attractor, root, UNCULLED_LEAVES, &cut->addresses);
    Footprint everywhere = {{0, 0, view->window.width, view->window.height}, INFINITY, 1, 1};
    for (int i = 0; i < pieces.count; i++)
        ARRAY_PUSH(cut->leaves, (Leaf){pieces.items[i].piece, everywhere});
    ARRAY_FREE(pieces);
}

void cut_make(Cut *cut, const Scene *scene, const View *view, const CutRequest *request) {
    const Attractor *attractor = &affine_scene(scene)->attractor;
    cut_clear(cut);
    Pieces seeds = {0};
    scene_seeds(scene, view, &seeds);
    CutBuilder builder = {attractor, view, request, cut, .random = {request->seed}};
    if (!attractor->contractive) {
        cut_by_mass(cut, attractor, view, seeds.items);
    } else {
        for (int i = 0; i < seeds.count; i++)
            builder_add(&builder, &seeds.items[i]);
        for (int sweep = 0; builder.open.count > 0 && sweep < MAX_SWEEPS; sweep++)
            builder_sweep(&builder);
        for (int i = 0; i < builder.open.count; i++)
            ARRAY_PUSH(cut->leaves, builder.open.items[i]);
    }
    ARRAY_FREE(builder.open);
    ARRAY_FREE(builder.current);
    ARRAY_FREE(seeds);
}

static double leaf_log_mass(const Attractor *attractor, const Leaf *leaf) {
    const Piece *piece = &leaf->piece;
    return measure_log_mass(&attractor->measure, piece->state,
                            piece->scale * NOMINAL_PIXELS / double_max(leaf->footprint.far, 1e-300),
                            piece->log_weight);
}

void cut_split_heavy(Cut *cut, const Attractor *attractor, const View *view, int parts) {
    Leaves *leaves = &cut->leaves;
    double max_log_mass = -INFINITY, sum = 0;
    for (int i = 0; i < leaves->count; i++) {
        double mass = leaf_log_mass(attractor, &leaves->items[i]);
        sum = mass > max_log_mass ? sum * exp(max_log_mass - mass) + 1
                                  : sum + exp(mass - max_log_mass);
        max_log_mass = double_max(mass, max_log_mass);
    }
    double log_limit = max_log_mass + log(sum / parts);
    /* With no limit on the size, every child is appended to the leaves, where this loop reaches it
     * later. */
    CutBuilder builder = {attractor, view, &(CutRequest){.size = INFINITY}, cut};
    int kept = 0, limit = leaves->count + 16 * parts;
    for (int i = 0; i < leaves->count; i++) {
        Leaf leaf = leaves->items[i];
        if (attractor->contractive && leaves->count < limit && leaf.footprint.size > 0.1 &&
            leaf_log_mass(attractor, &leaf) > log_limit)
            builder_split(&builder, &leaf.piece);
        else
            leaves->items[kept++] = leaf;
    }
    leaves->count = kept;
}

Affine leaf_to_pixels(const Leaf *leaf, const View *view) {
    const Box *box = &leaf->footprint.box;
    double x = view->width / 2.0 - view->window.x - box->x;
    double y = view->height / 2.0 - view->window.y - box->y;
    Affine to_pixels = affine_scaling(vec(view->scale, view->scale, 1));
    if (view->camera.perspective) {
        /* From a point l of the lens, x / z becomes (x - l) / z + l. */
        to_pixels.row[0].z = x + view->jitter[0] + view->scale * view->lens[0];
        to_pixels.row[1].z = y + view->jitter[1] + view->scale * view->lens[1];
        to_pixels.shift = vec(-view->scale * view->lens[0], -view->scale * view->lens[1], 0);
    } else {
        to_pixels.row[2].z = 0;
        to_pixels.shift = vec(x, y, 1);
    }
    return affine_compose(&to_pixels, &leaf->piece.map);
}

void cut_clear(Cut *cut) {
    arena_free(&cut->addresses);
    cut->leaves.count = 0;
    cut->resampled = cut->thinned = false;
}

void cut_free(Cut *cut) {
    cut_clear(cut);
    ARRAY_FREE(cut->leaves);
}

#include "kinds/affine/cut/cut.h"

#include "kinds/affine/scene.h"

enum {
    QUIET_FRONTIER = 1024, /* so few pieces cannot be crowded */
    MOST_IN_CROWD = 256,
    FEW_IN_CROWD = 48, /* of pieces so large that the picture sees only their total */
    VAST = 8,          /* how many pictures wide those are */
    THINNED_BUDGET =
        20000, /* a thinned cut serves one round of several, so it needs fewer leaves */
    FEW_NEEDLES = 8,
    LONGEST_NEEDLE = 200, /* in pixels */
    MOST_SWEEPS = 100000,
    AVERAGE_LEAVES = 4096, /* for systems that contract only on average */
};

typedef struct {
    const Attractor *attractor;
    const View *view;
    const CutRequest *request;
    Cut *cut;
    Leaves open, due; /* too large to be leaves: waiting, and to be split in this sweep */
    Random random;
} Cutter;

static void cutter_take(Cutter *cutter, const Piece *piece) {
    Leaf leaf;
    if (!piece_project(cutter->attractor, piece, cutter->view, &leaf.footprint))
        return;
    leaf.piece = *piece;
    double size = leaf.footprint.size;
    if (size <= cutter->request->size ||
        (isinf(size) && leaf.footprint.far - leaf.footprint.near < 0.1 * cutter->view->near))
        ARRAY_PUSH(cutter->cut->leaves, leaf);
    else
        ARRAY_PUSH(cutter->open, leaf);
}

static void cutter_split(Cutter *cutter, const Piece *piece) {
    const Address *address = piece_keep_address(piece, &cutter->cut->addresses);
    const State *state = &cutter->attractor->graph->states[piece->state];
    for (int e = state->first_edge; e < state->first_edge + state->edge_count; e++) {
        Piece child = piece_child(cutter->attractor, piece, address, e);
        cutter_take(cutter, &child);
    }
}

static uint64_t hash_cell(uint64_t hash, double coordinate) {
    return hash_combine(hash, (uint64_t)llround(clamp(coordinate, -1e15, 1e15)));
}

/* Also gives the direction across the piece, and half its width that way. */
static bool piece_is_needle(const Attractor *attractor, const Piece *piece, Vec3 *across,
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

/* Pieces with the same key lie on top of one another. Needles count as such only along one line,
 * and never together with the full pieces around them. */
static uint64_t crowd_key(const Cutter *cutter, const Piece *piece) {
    const Affine *map = &piece->map;
    int octave = ilogb(double_max(piece_radius(cutter->attractor, piece), 1e-300));
    uint64_t key = (uint64_t)octave;
    for (int axis = 0; axis < (cutter->view->camera.perspective ? 3 : 2); axis++)
        key = hash_cell(key, ldexp(map->shift.at[axis], -octave));
    Vec3 across;
    double thickness;
    if (!piece_is_needle(cutter->attractor, piece, &across, &thickness))
        return key;
    if (cutter->view->camera.perspective)
        return hash_mix(key);
    across = vec_scale(across, across.x + 0.3 * across.y < 0 ? -1 : 1);
    double grain = exp2(ilogb(double_max(2 * thickness, 1 / cutter->view->scale)));
    return hash_cell(hash_cell(key, 16 * across.y), vec_dot(map->shift, across) / grain);
}

/* Pieces with the same key put each of their points within about a quarter of a pixel of the same
 * place. The cells' edges fall on those of pixels. Only for flat views. */
static uint64_t twin_key(const Cutter *cutter, const Piece *piece) {
    double scale = 4 * cutter->view->scale;
    Vec3 half = cutter->attractor->bounds[piece->state].half;
    uint64_t key = (uint64_t)piece->state;
    for (int axis = 0; axis < 2; axis++) {
        key = hash_cell(key, scale * piece->map.shift.at[axis] - 0.5);
        for (int i = 0; i < 3; i++)
            key = hash_cell(key, scale * piece->map.row[axis].at[i] * half.at[i]);
    }
    return key;
}

/* Twins pile up where maps flatten, as in a self-affine carpet. One of them, picked in proportion
 * to its mass, takes the mass of all. It is done only where it halves the work. */
static void cutter_merge_twins(Cutter *cutter) {
    Leaves *due = &cutter->due;
    Table twins = {0};
    int *group_of = NEW(int, due->count);
    for (int i = 0; i < due->count; i++) {
        int *group = table_at(&twins, twin_key(cutter, &due->items[i].piece));
        *group = *group ? *group : (int)twins.count;
        group_of[i] = *group - 1;
    }
    if (2 * (int)twins.count <= due->count) {
        const Measure *measure = &cutter->attractor->measure;
        int kept = 0;
        for (int i = 0; i < due->count; i++) {
            Leaf other = due->items[i], *own = &due->items[group_of[i]];
            if (group_of[i] == kept) {
                due->items[kept++] = other;
                continue;
            }
            const Piece *a = &own->piece, *b = &other.piece;
            double gap = measure_log_mass(measure, b->state, b->scale, b->log_weight) -
                         measure_log_mass(measure, a->state, a->scale, a->log_weight);
            double odds = exp(clamp(gap, -600, 600));
            bool swaps = random_unit(&cutter->random) * (1 + odds) < odds;
            *own = swaps ? other : *own;
            own->piece.log_weight += log1p(swaps ? 1 / odds : odds);
        }
        due->count = kept;
        cutter->cut->thinned = true;
    }
    free(group_of);
    table_free(&twins);
}

/* Whether a piece can be left unsplit without wasting many samples outside the picture. A
 * needle's crowd covers its line many times over, so it can afford to be cut shorter, which makes
 * its samples cheaper to write. */
static bool leaf_fits(const Cutter *cutter, const Leaf *leaf) {
    const Box *window = &cutter->view->window;
    double size = leaf->footprint.size, thickness;
    Vec3 across;
    return size <= 0.5 * int_max(window->width, window->height) &&
           (size <= LONGEST_NEEDLE || !cutter->cut->thinned ||
            !piece_is_needle(cutter->attractor, &leaf->piece, &across, &thickness));
}

static int rank_compare(const void *a, const void *b) {
    return (*(const uint64_t *)a > *(const uint64_t *)b) -
           (*(const uint64_t *)a < *(const uint64_t *)b);
}

/* A piece's place along a Z-shaped curve through its crowd's cell. */
static uint64_t piece_rank(const Piece *piece, int octave) {
    uint64_t rank = 0;
    for (int axis = 0; axis < 2; axis++) {
        double place = ldexp(piece->map.shift.at[axis], -octave) + 0.5;
        uint64_t bits = (uint64_t)(256 * (place - floor(place)));
        bits = (bits | bits << 4) & 0x0f0f;
        bits = (bits | bits << 2) & 0x3333;
        rank |= ((bits | bits << 1) & 0x5555) << axis;
    }
    return rank;
}

/* Splitting a crowd would only multiply it: leave as they are the members that fit, and thin the
 * others. They are thinned in order of place, so that the survivors are evenly spread. */
static void crowd_settle(Cutter *cutter, const Leaf *members, int count, int most, int keep) {
    int octave = ilogb(double_max(piece_radius(cutter->attractor, &members->piece), 1e-300));
    uint64_t *ranks = NEW(uint64_t, count);
    int large = 0;
    for (int i = 0; i < count; i++) {
        if (most > FEW_NEEDLES && leaf_fits(cutter, &members[i]))
            ARRAY_PUSH(cutter->cut->leaves, members[i]);
        else
            ranks[large++] = piece_rank(&members[i].piece, octave) << 32 | (uint64_t)i;
    }
    qsort(ranks, (size_t)large, sizeof *ranks, rank_compare);
    Piece *pieces = NEW(Piece, large);
    for (int i = 0; i < large; i++)
        pieces[i] = members[(uint32_t)ranks[i]].piece;

    int kept = pieces_thin(cutter->attractor, pieces, large, keep, &cutter->random);
    cutter->cut->thinned |= kept < large;
    for (int i = 0; i < kept; i++) {
        Leaf leaf = {pieces[i]};
        if (piece_project(cutter->attractor, &leaf.piece, cutter->view, &leaf.footprint) &&
            leaf_fits(cutter, &leaf))
            ARRAY_PUSH(cutter->cut->leaves, leaf);
        else
            cutter_split(cutter, &pieces[i]);
    }
    free(pieces);
    free(ranks);
}

static int cutter_budget(const Cutter *cutter) {
    int budget = cutter->request->budget;
    return cutter->cut->thinned ? int_min(budget, THINNED_BUDGET) : budget;
}

/* Once a cut is thinned it is one of several, and can do with fewer pieces where the picture sees
 * only their total, or where they all cover one line. */
static int crowd_limit(const Cutter *cutter, const Leaf *member) {
    const View *view = cutter->view;
    Vec3 across;
    double thickness;
    if (!cutter->cut->thinned || view->camera.perspective)
        return MOST_IN_CROWD;
    if (member->footprint.size > VAST * int_max(view->width, view->height))
        return FEW_IN_CROWD;
    return piece_is_needle(cutter->attractor, &member->piece, &across, &thickness) ? FEW_NEEDLES
                                                                                   : MOST_IN_CROWD;
}

static void cutter_split_crowds(Cutter *cutter) {
    const View *view = cutter->view;
    if (!view->camera.perspective)
        cutter_merge_twins(cutter);
    const Leaves *due = &cutter->due;
    Table crowds = {0};
    int *crowd_of = NEW(int, due->count), *ends = NEW(int, due->count + 2);
    double children = 0;
    for (int i = 0; i < due->count; i++) {
        int *crowd = table_at(&crowds, crowd_key(cutter, &due->items[i].piece));
        if (!*crowd)
            *crowd = (int)crowds.count;
        ends[(crowd_of[i] = *crowd) + 1]++;
        children += cutter->attractor->graph->states[due->items[i].piece.state].edge_count;
    }
    int crowd_count = (int)crowds.count;
    for (int c = 1; c <= crowd_count; c++)
        ends[c + 1] += ends[c];
    Leaf *sorted = NEW(Leaf, due->count);
    for (int i = 0; i < due->count; i++)
        sorted[ends[crowd_of[i]]++] = due->items[i];

    double room = cutter_budget(cutter) - cutter->cut->leaves.count - cutter->open.count;
    double share =
        cutter_budget(cutter) * (due->count / double_max(children, 1)) / double_max(crowd_count, 1);
    int keep = (int)clamp(share, 2, MOST_IN_CROWD);
    for (int c = 1; c <= crowd_count; c++) {
        const Leaf *members = sorted + ends[c - 1];
        int count = ends[c] - ends[c - 1];
        int most = crowd_limit(cutter, members);
        if (count > most || children > room)
            crowd_settle(cutter, members, count, most, int_min(keep, most));
        else
            for (int i = 0; i < count; i++)
                cutter_split(cutter, &members[i].piece);
    }
    free(sorted);
    free(crowd_of);
    free(ends);
    table_free(&crowds);
}

/* Splits the largest open pieces, so that pieces of one size meet in one sweep. */
static void cutter_sweep(Cutter *cutter) {
    Leaves *open = &cutter->open, *due = &cutter->due;
    double largest = 0, children = 0;
    for (int i = 0; i < open->count; i++)
        largest = double_max(open->items[i].footprint.size, largest);
    int waiting = 0;
    due->count = 0;
    for (int i = 0; i < open->count; i++) {
        if (open->items[i].footprint.size < 0.5 * largest) {
            open->items[waiting++] = open->items[i];
            continue;
        }
        ARRAY_PUSH(*due, open->items[i]);
        children += cutter->attractor->graph->states[open->items[i].piece.state].edge_count;
    }
    open->count = waiting;
    if (due->count > (cutter->cut->thinned ? FEW_IN_CROWD : QUIET_FRONTIER) ||
        children + cutter->cut->leaves.count > cutter_budget(cutter))
        cutter_split_crowds(cutter);
    else
        for (int i = 0; i < due->count; i++)
            cutter_split(cutter, &due->items[i].piece);
}

/* With no bounds to trust nothing is culled. The heaviest pieces are split all the same, which
 * gives them their colours and stratifies the samples. */
static void cut_by_mass(Cut *cut, const Attractor *attractor, const View *view, const Piece *root) {
    WeighedPieces pieces = piece_split_by_mass(attractor, root, AVERAGE_LEAVES, &cut->addresses);
    Footprint everywhere = {{0, 0, view->window.width, view->window.height}, INFINITY, 1, 1};
    for (int i = 0; i < pieces.count; i++)
        ARRAY_PUSH(cut->leaves, (Leaf){pieces.items[i].piece, everywhere});
    ARRAY_FREE(pieces);
}

void cut_make(Cut *cut, const Scene *scene, const View *view, const CutRequest *request) {
    cut_clear(cut);
    Pieces seeds = {0};
    scene_seeds(scene, view, &seeds);
    Cutter cutter = {&affine_scene(scene)->attractor, view, request, cut,
                     .random = {request->seed}};
    if (!affine_scene(scene)->attractor.contractive) {
        cut_by_mass(cut, &affine_scene(scene)->attractor, view, seeds.items);
    } else {
        for (int i = 0; i < seeds.count; i++)
            cutter_take(&cutter, &seeds.items[i]);
        for (int sweep = 0; cutter.open.count > 0 && sweep < MOST_SWEEPS; sweep++)
            cutter_sweep(&cutter);
        for (int i = 0; i < cutter.open.count; i++)
            ARRAY_PUSH(cut->leaves, cutter.open.items[i]);
    }
    ARRAY_FREE(cutter.open);
    ARRAY_FREE(cutter.due);
    ARRAY_FREE(seeds);
}

static double leaf_log_mass(const Attractor *attractor, const Leaf *leaf) {
    const Piece *piece = &leaf->piece;
    return measure_log_mass(&attractor->measure, piece->state,
                            piece->scale * NOMINAL_PIXELS / double_max(leaf->footprint.far, 1e-300),
                            piece->log_weight);
}

void cut_even_out(Cut *cut, const Attractor *attractor, const View *view, int parts) {
    Leaves *leaves = &cut->leaves;
    double top = -INFINITY, sum = 0;
    for (int i = 0; i < leaves->count; i++) {
        double mass = leaf_log_mass(attractor, &leaves->items[i]);
        sum = mass > top ? sum * exp(top - mass) + 1 : sum + exp(mass - top);
        top = double_max(mass, top);
    }
    double most = top + log(sum / parts);
    /* Children are no larger than their parents, so they all join the leaves, and are met in turn.
     */
    Cutter cutter = {attractor, view, &(CutRequest){.size = INFINITY}, cut};
    int kept = 0, limit = leaves->count + 16 * parts;
    for (int i = 0; i < leaves->count; i++) {
        Leaf leaf = leaves->items[i];
        if (attractor->contractive && leaves->count < limit && leaf.footprint.size > 0.1 &&
            leaf_log_mass(attractor, &leaf) > most)
            cutter_split(&cutter, &leaf.piece);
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
    cut->thinned = false;
}

void cut_free(Cut *cut) {
    cut_clear(cut);
    ARRAY_FREE(cut->leaves);
}

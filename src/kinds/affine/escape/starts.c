#include "kinds/affine/escape/starts.h"

#include "kinds/affine/color.h"
#include "kinds/affine/escape/outline.h"
#include "kinds/affine/scene.h"
#include "render/floats.h"

enum {
    MOST_TO_SPLIT = 192, /* pieces of one kind over one square; more is heavy overlap */
    MOST_SPOTS = 1 << 20,
    LONGEST_CLIMB = 200,
};

static const double LEAF_RADIUS = 12; /* in pixels */

static const double ROUNDING = 1e-4; /* of a value, by the shader */

/* A piece in pixel space. */
typedef struct {
    Outline outline;
    Piece piece;
    double value;    /* of a point that has only just entered its bound */
    int first_child; /* 0 until it is split */
    int start;       /* its index among the starts, plus 1; 0 until it is used */
    bool open;       /* its children are not among the spots by other means */
} Spot;

/* A spot in a square's list, which is `open` while its children are not in that list. */
typedef struct {
    int spot;
    bool open;
    float rank;
    uint32_t children; /* a bit for each that may still decide a pixel's value */
} Entry;

typedef ARRAY(Entry) Entries;

typedef struct {
    Starts *starts;
    const EscapeBounds *ladder;
    const View *view;
    Affine to_pixels;
    double thickness, pixels_a_unit;
    ARRAY(Spot) spots;
    Arena addresses;
    ARRAY(uint32_t) members;
    bool *tile_descends;
    int *tile_first, *tile_count; /* into `members` */
} Lister;

static Affine spot_ball(const Lister *lister, const Piece *piece) {
    Affine ball = affine_compose(&lister->to_pixels, &piece->map);
    for (int i = 0; i < 3; i++)
        ball.row[i] = vec_scale(ball.row[i], lister->ladder->radii[piece->state]);
    return ball;
}

static void spot_add(Lister *lister, const Piece *piece, double value, bool open) {
    Affine ball = spot_ball(lister, piece);
    ARRAY_PUSH(lister->spots,
               (Spot){outline_make(&ball, lister->thickness), *piece, value, .open = open});
}

static void spot_split(Lister *lister, int index) {
    const EscapeBounds *ladder = lister->ladder;
    Spot parent = lister->spots.items[index];
    lister->spots.items[index].first_child = lister->spots.count;
    const Address *address = piece_keep_address(&parent.piece, &lister->addresses);
    for (int i = ladder->branches.first[parent.piece.state];
         i < ladder->branches.first[parent.piece.state + 1]; i++) {
        const EscapeEdge *limb = &ladder->branches.limbs.items[i];
        Piece child = piece_child(&affine_scene(ladder->scene)->attractor, &parent.piece, address,
                                  limb->edge);
        child.map = affine_compose(&parent.piece.map, &limb->map);
        spot_add(lister, &child, parent.value + ladder->weights[i], true);
    }
}

static int address_state(const Graph *graph, const Address *address) {
    return address->parent ? graph->edges[address->edge].source : 0;
}

/* The value on entering a piece's bound; 1 for the root's. */
static double piece_value(const Lister *lister, const Piece *piece) {
    const EscapeBounds *ladder = lister->ladder;
    if (ladder->by_size)
        return -log(piece->scale * ladder->radii[piece->state] * lister->pixels_a_unit);
    return 1 + piece->address.length;
}

/* Below the top, the seeds are pieces whose ancestors the place no longer holds. A pixel far from
 * all seeds gets its value from those, so they are worked out again, as far as maps can be
 * inverted. */
static void ancestors_add(Lister *lister, Piece piece, Table *seen) {
    const Attractor *attractor = &affine_scene(lister->ladder->scene)->attractor;
    for (int i = 0; i < LONGEST_CLIMB && piece.address.parent; i++) {
        const Address *above = piece.address.parent;
        Affine inverse;
        if (!affine_invert(&attractor->centered[piece.address.edge], attractor->graph->space,
                           &inverse) ||
            (*table_at(seen, hash_mix((uint64_t)(uintptr_t)above)))++)
            return;
        piece.map = affine_compose(&piece.map, &inverse);
        piece.scale /= attractor->measure.edges[piece.address.edge].ratio;
        piece.address = *above;
        piece.state = address_state(attractor->graph, above);
        spot_add(lister, &piece, piece_value(lister, &piece), false);
        if (lister->spots.items[lister->spots.count - 1].outline.radius > 1e9)
            return;
    }
}

static int entry_compare(const void *a, const void *b) {
    const Entry *left = a, *right = b;
    if (left->rank != right->rank)
        return left->rank < right->rank ? -1 : 1;
    return left->spot - right->spot;
}

typedef struct {
    double x, y, half; /* in the starts' coordinates, with room for a take's jitter */
    double floor;      /* every pixel in it has at least this value */
} Square;

static void entry_offer(const Lister *lister, Square *square, Entry entry, Entries *list) {
    const Spot *spot = &lister->spots.items[entry.spot];
    double least, greatest;
    outline_span(&spot->outline, square->x, square->y, square->half, &least, &greatest);
    if (least > 1 && spot->piece.address.parent)
        return;
    if (greatest < 1)
        square->floor = double_max(spot->value, square->floor);
    entry.rank = (float)(least + 1e-3 * double_min(greatest, 1e3));
    ARRAY_PUSH(*list, entry);
}

/* Splits the open entries that are larger than `radius`. Where too many are, only those that pass
 * nearest are kept; needles compete only with each other, since a flat map makes them by the
 * thousand. */
static void list_refine(Lister *lister, Square *square, Entries *list, double radius) {
    Entries due[2] = {{0}};
    for (int from = 0; from < list->count;) {
        for (; from < list->count; from++) {
            Entry *entry = &list->items[from];
            const Outline *outline = &lister->spots.items[entry->spot].outline;
            if (entry->open && outline->radius > radius) {
                ARRAY_PUSH(due[outline->per_short > 8 * outline->per_long], *entry);
                entry->open = false;
            }
        }
        for (int kind = 0; kind < 2; kind++) {
            int most = lister->spots.count < MOST_SPOTS ? MOST_TO_SPLIT / (kind ? 4 : 1) : 1;
            if (due[kind].count > most) {
                qsort(due[kind].items, (size_t)due[kind].count, sizeof(Entry), entry_compare);
                due[kind].count = most;
                lister->starts->thinned = true;
            }
            for (int i = 0; i < due[kind].count; i++) {
                int index = due[kind].items[i].spot;
                if (!lister->spots.items[index].first_child)
                    spot_split(lister, index);
                const Spot *spot = &lister->spots.items[index];
                for (int c = 0; c < branches_count(&lister->ladder->branches, spot->piece.state);
                     c++)
                    entry_offer(lister, square, (Entry){spot->first_child + c, true, 0, ~0u}, list);
            }
            due[kind].count = 0;
        }
    }
    ARRAY_FREE(due[0]);
    ARRAY_FREE(due[1]);
}

/* What a step out of a bound adds falls as either distance grows, so the ends of their ranges over
 * the square bound it. Raises the square's floor, and drops the children that cannot reach that. */
static void entry_narrow(const Lister *lister, Square *square, Entry *entry) {
    const EscapeBounds *ladder = lister->ladder;
    const Spot *spot = &lister->spots.items[entry->spot];
    int count = branches_count(&ladder->branches, spot->piece.state);
    if (!spot->first_child || count > 32)
        return;
    double outer[2], inner[2];
    outline_span(&spot->outline, square->x, square->y, square->half, &outer[0], &outer[1]);
    entry->children &= ~0u >> (32 - count);
    for (uint32_t left = entry->children; left; left &= left - 1) {
        int c = __builtin_ctz(left);
        outline_span(&lister->spots.items[spot->first_child + c].outline, square->x, square->y,
                     square->half, &inner[0], &inner[1]);
        double weight =
                   double_max(ladder->weights[ladder->branches.first[spot->piece.state] + c], 0),
               values[2];
        for (int end = 0; end < 2; end++) {
            double from = sqrt(outer[end]), to = sqrt(inner[end]);
            values[end] = from >= 1
                              ? -INFINITY
                              : spot->value + weight * (to <= 1 ? 1 : (1 - from) / (to - from));
        }
        square->floor = double_max(values[1], square->floor);
        if (values[0] < square->floor - ROUNDING)
            entry->children ^= 1u << c;
    }
}

/* Later entries are deeper, so they raise the floor soonest. */
static void list_prune(const Lister *lister, Square *square, Entries *list) {
    int kept = list->count;
    for (int i = list->count - 1; i >= 0; i--) {
        Entry entry = list->items[i];
        const Spot *spot = &lister->spots.items[entry.spot];
        if (!entry.open) {
            if (spot->value + lister->ladder->reaches[spot->piece.state] < square->floor - ROUNDING)
                continue;
            entry_narrow(lister, square, &entry);
            if (!entry.children && spot->value < square->floor - ROUNDING)
                continue;
        }
        list->items[--kept] = entry;
    }
    list->count -= kept;
    for (int i = 0; i < list->count; i++)
        list->items[i] = list->items[kept + i];
}

static uint32_t spot_start(Lister *lister, Entry entry) {
    const EscapeBounds *ladder = lister->ladder;
    const Scene *scene = ladder->scene;
    Starts *starts = lister->starts;
    Spot *spot = &lister->spots.items[entry.spot];
    if (spot->start)
        return (uint32_t)spot->start - 1;
    Affine ball = spot_ball(lister, &spot->piece);
    double size = double_max(spot->outline.radius, 1e-3);
    if (starts->inverse) {
        affine_invert(&ball, affine_scene(scene)->graph.space, &ball);
    } else {
        Affine shrink = affine_scaling(vec(1 / size, 1 / size, 1 / size));
        ball = affine_compose(&shrink, &ball);
    }
    Start start = {.size = (float)size,
                   .value = (float)(spot->value - starts->base),
                   .first = ladder->branches.first[spot->piece.state],
                   .count = branches_count(&ladder->branches, spot->piece.state),
                   .color = float4_make(piece_color(&scene->look, &affine_scene(scene)->attractor,
                                                    &spot->piece, false),
                                        entry.open)};
    rows_store(start.rows, &ball);
    ARRAY_PUSH(starts->starts, start);
    spot->start = starts->starts.count;
    return (uint32_t)spot->start - 1;
}

/* `side` is a power of two, in tiles. */
static void square_list(Lister *lister, int column, int row, int side, double floor,
                        const Entries *outer) {
    const Starts *starts = lister->starts;
    if (column >= starts->columns || row >= starts->rows)
        return;
    const Box *window = &lister->view->window;
    double half = side * ESCAPE_TILE / 2.0;
    Square square = {column * ESCAPE_TILE + half - window->width / 2.0,
                     row * ESCAPE_TILE + half - window->height / 2.0, half, floor};
    Entries list = {0};
    for (int i = 0; i < outer->count; i++)
        entry_offer(lister, &square, outer->items[i], &list);
    list_refine(lister, &square, &list, side > 1 ? double_max(half, LEAF_RADIUS) : LEAF_RADIUS);
    list_prune(lister, &square, &list);
    if (side == 1) {
        /* The small pieces come first, since any of them may show that a pixel never escapes. */
        int tile = row * starts->columns + column;
        lister->tile_first[tile] = lister->members.count;
        lister->tile_count[tile] = 2 * list.count;
        for (int i = list.count - 1; i >= 0; i--) {
            ARRAY_PUSH(lister->members, spot_start(lister, list.items[i]));
            ARRAY_PUSH(lister->members, list.items[i].children);
            lister->tile_descends[tile] |= list.items[i].open;
        }
    }
    for (int quarter = 0; quarter < 4 && side > 1; quarter++)
        square_list(lister, column + quarter % 2 * side / 2, row + quarter / 2 * side / 2, side / 2,
                    square.floor, &list);
    ARRAY_FREE(list);
}

static void lists_gather(Lister *lister) {
    Starts *starts = lister->starts;
    int tiles = starts->columns * starts->rows, at = tiles + 1;
    ARRAY_RESERVE(starts->lists, at + lister->members.count);
    for (int tile = 0; tile < tiles; tile++) {
        starts->lists.items[tile] = (uint32_t)at;
        for (int i = 0; i < lister->tile_count[tile] && lister->members.items; i++)
            starts->lists.items[at++] = lister->members.items[lister->tile_first[tile] + i];
    }
    starts->lists.items[tiles] = (uint32_t)at;
    starts->lists.count = starts->order[0] = at;
    for (int deep = 0; deep < 2; deep++) {
        for (int tile = 0; tile < tiles; tile++)
            if (lister->tile_descends[tile] == deep)
                ARRAY_PUSH(starts->lists, (uint32_t)tile);
        starts->order[deep + 1] = starts->lists.count;
    }
}

/* The root goes first, or a stand-in that no tile lists. */
static Entries spots_seed(Lister *lister) {
    const Scene *scene = lister->ladder->scene;
    Pieces seeds = {0};
    Table seen = {0};
    origin_seeds(&affine_scene(scene)->origin, &lister->view->camera.frame, INFINITY, &seeds);
    for (int i = 0; i < seeds.count; i++) {
        spot_add(lister, &seeds.items[i], piece_value(lister, &seeds.items[i]), true);
        ancestors_add(lister, seeds.items[i], &seen);
    }
    ARRAY_FREE(seeds);
    table_free(&seen);
    Starts *starts = lister->starts;
    starts->base = lister->ladder->by_size ? 0 : origin_depth(&affine_scene(scene)->origin);
    Entries all = {0};
    for (int i = 0; i < lister->spots.count; i++) {
        const Spot *spot = &lister->spots.items[i];
        ARRAY_PUSH(all, (Entry){i, spot->open, 0, ~0u});
        if (!spot->piece.address.parent)
            spot_start(lister, (Entry){i, spot->open && spot->outline.radius <= LEAF_RADIUS});
    }
    if (!starts->starts.count)
        ARRAY_PUSH(starts->starts, (Start){0});
    return all;
}

void starts_make(Starts *starts, const EscapeBounds *ladder, const View *view, double slice,
                 double thickness) {
    const Box *window = &view->window;
    const Camera *camera = &view->camera;
    int space = affine_scene(ladder->scene)->graph.space;
    starts->starts.count = 0;
    starts->thinned = false;
    starts->columns = int_ceil_divide(window->width, ESCAPE_TILE);
    starts->rows = int_ceil_divide(window->height, ESCAPE_TILE);
    Affine frame = space == 2 ? affine_flatten(camera->frame) : camera->frame;
    starts->inverse = ladder->similar && affine_is_similarity(&frame, space) &&
                      (space == 3 || !camera->perspective);

    double scale = camera->perspective ? view->scale / slice : view->scale;
    int tiles = starts->columns * starts->rows;
    Lister lister = {
        starts,
        ladder,
        view,
        affine_scaling(vec(scale, scale, space == 3 || camera->perspective ? scale : 0)),
        thickness,
        scale,
        .tile_descends = NEW(bool, tiles),
        .tile_first = NEW(int, tiles),
        .tile_count = NEW(int, tiles)};
    lister.to_pixels.shift = vec((view->width - window->width) / 2.0 - window->x,
                                 (view->height - window->height) / 2.0 - window->y,
                                 camera->perspective ? -scale * slice : 0);
    Entries all = spots_seed(&lister);
    int side = 1;
    while (side < int_max(starts->columns, starts->rows))
        side *= 2;
    square_list(&lister, 0, 0, side, -INFINITY, &all);
    lists_gather(&lister);
    ARRAY_FREE(all);
    ARRAY_FREE(lister.spots);
    ARRAY_FREE(lister.members);
    arena_free(&lister.addresses);
    free(lister.tile_descends);
    free(lister.tile_first);
    free(lister.tile_count);
}

void starts_free(Starts *starts) {
    ARRAY_FREE(starts->starts);
    ARRAY_FREE(starts->lists);
}

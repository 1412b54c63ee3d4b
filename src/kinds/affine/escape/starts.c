#include "kinds/affine/escape/starts.h"

#include "kinds/affine/color.h"
#include "kinds/affine/escape/outline.h"
#include "kinds/affine/scene.h"
#include "render/floats.h"

enum {
    MAX_TO_SPLIT = 192, /* pieces of one kind over one cell; more is heavy overlap */
    MAX_PIECES = 1 << 20,
    MAX_ANCESTORS = 200,
};

static const double LEAF_RADIUS = 1.5; /* in sides of the smallest cell */

static const double ROUNDING = 1e-4; /* the shader's rounding error in an escape value */

/* A piece in pixel space. */
typedef struct {
    Outline outline;
    Piece piece;
    double value;    /* of a point that has only just entered its bound */
    int first_child; /* 0 until it is split */
    int start;       /* its index among the start pieces, plus 1; 0 until it is used */
    bool open;       /* false for an ancestor of the seeds, whose children are already there */
} ProjectedPiece;

/* A piece in a cell's list. It is `open` while its children are not in that list. */
typedef struct {
    int projected;
    bool open;
    float rank;
    uint32_t children; /* a bit for each that may still decide a pixel's value */
} BinEntry;

typedef ARRAY(BinEntry) BinEntries;

/* The state of the sorting of pieces into cells. */
typedef struct {
    StartLists *starts;
    const EscapeBounds *bounds;
    const View *view;
    Affine to_pixels;
    double thickness, pixels_per_unit;
    double cell_pixels; /* the side of the smallest cell */
    ARRAY(ProjectedPiece) pieces;
    Arena addresses;
    ARRAY(uint32_t) members;
    bool *cell_descends;
    int *cell_first, *cell_count; /* into `members` */
} CellBinner;

static Affine piece_ball(const CellBinner *binner, const Piece *piece) {
    Affine ball = affine_compose(&binner->to_pixels, &piece->map);
    for (int i = 0; i < 3; i++)
        ball.row[i] = vec_scale(ball.row[i], binner->bounds->radii[piece->state]);
    return ball;
}

static void binner_add(CellBinner *binner, const Piece *piece, double value, bool open) {
    Affine ball = piece_ball(binner, piece);
    ARRAY_PUSH(binner->pieces, (ProjectedPiece){outline_make(&ball, binner->thickness), *piece,
                                                value, .open = open});
}

static void binner_split(CellBinner *binner, int index) {
    const EscapeBounds *bounds = binner->bounds;
    ProjectedPiece parent = binner->pieces.items[index];
    binner->pieces.items[index].first_child = binner->pieces.count;
    const Address *address = piece_copy_address(&parent.piece, &binner->addresses);
    for (int i = bounds->branches.first[parent.piece.state];
         i < bounds->branches.first[parent.piece.state + 1]; i++) {
        const EscapeEdge *branch = &bounds->branches.edges.items[i];
        Piece child = piece_child(&affine_scene(bounds->scene)->attractor, &parent.piece, address,
                                  branch->edge);
        child.map = affine_compose(&parent.piece.map, &branch->map);
        binner_add(binner, &child, parent.value + bounds->weights[i], true);
    }
}

static int address_state(const Graph *graph, const Address *address) {
    return address->parent ? graph->edges[address->edge].source : 0;
}

/* The value on entering a piece's bound; 1 for the root's. */
static double piece_value(const CellBinner *binner, const Piece *piece) {
    const EscapeBounds *bounds = binner->bounds;
    if (bounds->by_size)
        return -log(piece->scale * bounds->radii[piece->state] * binner->pixels_per_unit);
    return 1 + piece->address.length;
}

/* With an address, the floating origin no longer holds the ancestors of the seeds. A pixel far from
 * all seeds gets its value from those ancestors, so they are recomputed, as far up as the maps can
 * be inverted. */
static void ancestors_add(CellBinner *binner, Piece piece, Table *seen) {
    const Attractor *attractor = &affine_scene(binner->bounds->scene)->attractor;
    for (int i = 0; i < MAX_ANCESTORS && piece.address.parent; i++) {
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
        binner_add(binner, &piece, piece_value(binner, &piece), false);
        if (binner->pieces.items[binner->pieces.count - 1].outline.radius > 1e9)
            return;
    }
}

static int entry_compare(const void *a, const void *b) {
    const BinEntry *left = a, *right = b;
    if (left->rank != right->rank)
        return left->rank < right->rank ? -1 : 1;
    return left->projected - right->projected;
}

/* A square of the window. */
typedef struct {
    double x, y, half; /* in pixels from the window's middle, with room for jitter */
    double floor;      /* every pixel in it has at least this value */
} QuadtreeCell;

static void entry_add_if_overlapping(const CellBinner *binner, QuadtreeCell *cell, BinEntry entry,
                                     BinEntries *list) {
    const ProjectedPiece *projected = &binner->pieces.items[entry.projected];
    double least, greatest;
    outline_span(&projected->outline, cell->x, cell->y, cell->half, &least, &greatest);
    if (least > 1 && projected->piece.address.parent)
        return;
    if (greatest < 1)
        cell->floor = double_max(projected->value, cell->floor);
    entry.rank = (float)(least + 1e-3 * double_min(greatest, 1e3));
    ARRAY_PUSH(*list, entry);
}

/* Splits the open entries that are larger than `radius`. If there are too many, only those that
 * pass nearest are split. Slivers compete only with each other, since a flat map makes thousands of
 * them. */
static void list_refine(CellBinner *binner, QuadtreeCell *cell, BinEntries *list, double radius) {
    BinEntries to_split[2] = {{0}};
    for (int from = 0; from < list->count;) {
        for (; from < list->count; from++) {
            BinEntry *entry = &list->items[from];
            const Outline *outline = &binner->pieces.items[entry->projected].outline;
            if (entry->open && outline->radius > radius) {
                ARRAY_PUSH(to_split[outline->inverse_minor > 8 * outline->inverse_major], *entry);
                entry->open = false;
            }
        }
        for (int kind = 0; kind < 2; kind++) {
            int limit = binner->pieces.count < MAX_PIECES ? MAX_TO_SPLIT / (kind ? 4 : 1) : 1;
            if (to_split[kind].count > limit) {
                qsort(to_split[kind].items, (size_t)to_split[kind].count, sizeof(BinEntry),
                      entry_compare);
                to_split[kind].count = limit;
                binner->starts->pruned = true;
            }
            for (int i = 0; i < to_split[kind].count; i++) {
                int index = to_split[kind].items[i].projected;
                if (!binner->pieces.items[index].first_child)
                    binner_split(binner, index);
                const ProjectedPiece *projected = &binner->pieces.items[index];
                for (int c = 0;
                     c < branches_count(&binner->bounds->branches, projected->piece.state); c++)
                    entry_add_if_overlapping(
                        binner, cell, (BinEntry){projected->first_child + c, true, 0, ~0u}, list);
            }
            to_split[kind].count = 0;
        }
    }
    ARRAY_FREE(to_split[0]);
    ARRAY_FREE(to_split[1]);
}

/* The value that a step out of a bound adds falls as either distance grows, so the extremes of the
 * two distances over the cell bound it. This raises the cell's floor, and drops the children that
 * cannot reach the floor. */
static void entry_narrow(const CellBinner *binner, QuadtreeCell *cell, BinEntry *entry) {
    const EscapeBounds *bounds = binner->bounds;
    const ProjectedPiece *projected = &binner->pieces.items[entry->projected];
    int count = branches_count(&bounds->branches, projected->piece.state);
    if (!projected->first_child || count > 32)
        return;
    double outer[2], inner[2];
    outline_span(&projected->outline, cell->x, cell->y, cell->half, &outer[0], &outer[1]);
    entry->children &= ~0u >> (32 - count);
    for (uint32_t left = entry->children; left; left &= left - 1) {
        int c = __builtin_ctz(left);
        outline_span(&binner->pieces.items[projected->first_child + c].outline, cell->x, cell->y,
                     cell->half, &inner[0], &inner[1]);
        double weight = double_max(
                   bounds->weights[bounds->branches.first[projected->piece.state] + c], 0),
               values[2];
        for (int end = 0; end < 2; end++) {
            double from = sqrt(outer[end]), to = sqrt(inner[end]);
            values[end] =
                from >= 1 ? -INFINITY
                          : projected->value + weight * (to <= 1 ? 1 : (1 - from) / (to - from));
        }
        cell->floor = double_max(values[1], cell->floor);
        if (values[0] < cell->floor - ROUNDING)
            entry->children ^= 1u << c;
    }
}

/* Later entries are deeper, so they raise the floor soonest. */
static void list_prune(const CellBinner *binner, QuadtreeCell *cell, BinEntries *list) {
    int kept = list->count;
    for (int i = list->count - 1; i >= 0; i--) {
        BinEntry entry = list->items[i];
        const ProjectedPiece *projected = &binner->pieces.items[entry.projected];
        if (!entry.open) {
            if (projected->value + binner->bounds->max_weights[projected->piece.state] <
                cell->floor - ROUNDING)
                continue;
            entry_narrow(binner, cell, &entry);
            if (!entry.children && projected->value < cell->floor - ROUNDING)
                continue;
        }
        list->items[--kept] = entry;
    }
    list->count -= kept;
    for (int i = 0; i < list->count; i++)
        list->items[i] = list->items[kept + i];
}

static uint32_t binner_start_index(CellBinner *binner, BinEntry entry) {
    const EscapeBounds *bounds = binner->bounds;
    const Scene *scene = bounds->scene;
    const AffineScene *affine = affine_scene(scene);
    StartLists *starts = binner->starts;
    ProjectedPiece *projected = &binner->pieces.items[entry.projected];
    if (projected->start)
        return (uint32_t)projected->start - 1;
    Affine ball = piece_ball(binner, &projected->piece);
    double size = double_max(projected->outline.radius, 1e-3);
    if (starts->inverse) {
        affine_invert(&ball, affine->graph.space, &ball);
    } else {
        Affine shrink = affine_scaling(vec(1 / size, 1 / size, 1 / size));
        ball = affine_compose(&shrink, &ball);
    }
    StartPiece start = {
        .size = (float)size,
        .value = (float)(projected->value - starts->base),
        .first = bounds->branches.first[projected->piece.state],
        .count = branches_count(&bounds->branches, projected->piece.state),
        .color = float4_make(
            piece_color(&scene->look, &affine->attractor, &projected->piece, false), entry.open)};
    rows_store(start.rows, &ball);
    ARRAY_PUSH(starts->starts, start);
    projected->start = starts->starts.count;
    return (uint32_t)projected->start - 1;
}

/* Builds the lists of the smallest cells in one cell of a quadtree. `side` counts those, and is a
 * power of two. */
static void cell_bin(CellBinner *binner, int column, int row, int side, double floor,
                     const BinEntries *outer) {
    const StartLists *starts = binner->starts;
    if (column >= starts->columns || row >= starts->rows)
        return;
    const Box *window = &binner->view->window;
    double pixels = binner->cell_pixels, half = side * pixels / 2;
    QuadtreeCell cell = {column * pixels + half - window->width / 2.0,
                         row * pixels + half - window->height / 2.0, half, floor};
    BinEntries list = {0};
    for (int i = 0; i < outer->count; i++)
        entry_add_if_overlapping(binner, &cell, outer->items[i], &list);
    list_refine(binner, &cell, &list, double_max(half, LEAF_RADIUS * pixels));
    binner->starts->work += list.count;
    list_prune(binner, &cell, &list);
    if (side == 1) {
        /* The small pieces come first, since any of them may show that a pixel never escapes. */
        int index = row * starts->columns + column;
        binner->cell_first[index] = binner->members.count;
        binner->cell_count[index] = 2 * list.count;
        for (int i = list.count - 1; i >= 0; i--) {
            ARRAY_PUSH(binner->members, binner_start_index(binner, list.items[i]));
            ARRAY_PUSH(binner->members, list.items[i].children);
            binner->cell_descends[index] |= list.items[i].open;
        }
    }
    for (int quarter = 0; quarter < 4 && side > 1; quarter++)
        cell_bin(binner, column + quarter % 2 * side / 2, row + quarter / 2 * side / 2, side / 2,
                 cell.floor, &list);
    ARRAY_FREE(list);
}

static void lists_pack(CellBinner *binner) {
    StartLists *starts = binner->starts;
    int cells = starts->columns * starts->rows, at = cells + 1;
    ARRAY_RESERVE(starts->lists, at + binner->members.count);
    for (int index = 0; index < cells; index++) {
        starts->lists.items[index] = (uint32_t)at;
        for (int i = 0; i < binner->cell_count[index] && binner->members.items; i++)
            starts->lists.items[at++] = binner->members.items[binner->cell_first[index] + i];
    }
    starts->lists.items[cells] = (uint32_t)at;
    starts->lists.count = starts->order[0] = at;
    for (int deep = 0; deep < 2; deep++) {
        for (int index = 0; index < cells; index++)
            if (binner->cell_descends[index] == deep)
                ARRAY_PUSH(starts->lists, (uint32_t)index);
        starts->order[deep + 1] = starts->lists.count;
    }
}

/* Returns the entries of the whole window. The first start piece is the root or, if the root is
 * missing, a placeholder that no cell lists. */
static BinEntries binner_seed(CellBinner *binner) {
    const Origin *origin = &affine_scene(binner->bounds->scene)->origin;
    Pieces seeds = {0};
    Table seen = {0};
    origin_seeds(origin, &binner->view->camera.frame, INFINITY, &seeds);
    for (int i = 0; i < seeds.count; i++) {
        binner_add(binner, &seeds.items[i], piece_value(binner, &seeds.items[i]), true);
        ancestors_add(binner, seeds.items[i], &seen);
    }
    ARRAY_FREE(seeds);
    table_free(&seen);
    StartLists *starts = binner->starts;
    starts->base = binner->bounds->by_size ? 0 : origin_depth(origin);
    BinEntries all = {0};
    for (int i = 0; i < binner->pieces.count; i++) {
        const ProjectedPiece *projected = &binner->pieces.items[i];
        ARRAY_PUSH(all, (BinEntry){i, projected->open, 0, ~0u});
        if (!projected->piece.address.parent)
            binner_start_index(
                binner, (BinEntry){i, projected->open && projected->outline.radius <=
                                                             LEAF_RADIUS * binner->cell_pixels});
    }
    if (!starts->starts.count)
        ARRAY_PUSH(starts->starts, (StartPiece){0});
    return all;
}

void starts_make(StartLists *starts, const EscapeBounds *bounds, const View *view, double slice,
                 double thickness, int cell_shift) {
    const Box *window = &view->window;
    const Camera *camera = &view->camera;
    int space = affine_scene(bounds->scene)->graph.space;
    starts->starts.count = 0;
    starts->pruned = false;
    starts->work = 0;
    starts->cell_shift = cell_shift;
    starts->columns = int_ceil_divide(window->width, ESCAPE_TILE << cell_shift);
    starts->rows = int_ceil_divide(window->height, ESCAPE_TILE << cell_shift);
    Affine frame = space == 2 ? affine_flatten(camera->frame) : camera->frame;
    starts->inverse = bounds->similar && affine_is_similarity(&frame, space) &&
                      (space == 3 || !camera->perspective);

    double scale = camera->perspective ? view->scale / slice : view->scale;
    int cells = starts->columns * starts->rows;
    CellBinner binner = {
        starts,
        bounds,
        view,
        affine_scaling(vec(scale, scale, space == 3 || camera->perspective ? scale : 0)),
        thickness,
        scale,
        ESCAPE_TILE << starts->cell_shift,
        .cell_descends = NEW(bool, cells),
        .cell_first = NEW(int, cells),
        .cell_count = NEW(int, cells)};
    binner.to_pixels.shift = vec((view->width - window->width) / 2.0 - window->x,
                                 (view->height - window->height) / 2.0 - window->y,
                                 camera->perspective ? -scale * slice : 0);
    BinEntries all = binner_seed(&binner);
    int side = 1;
    while (side < int_max(starts->columns, starts->rows))
        side *= 2;
    cell_bin(&binner, 0, 0, side, -INFINITY, &all);
    lists_pack(&binner);
    ARRAY_FREE(all);
    ARRAY_FREE(binner.pieces);
    ARRAY_FREE(binner.members);
    arena_free(&binner.addresses);
    free(binner.cell_descends);
    free(binner.cell_first);
    free(binner.cell_count);
}

void starts_free(StartLists *starts) {
    ARRAY_FREE(starts->starts);
    ARRAY_FREE(starts->lists);
}

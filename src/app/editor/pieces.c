#include "app/editor/pieces.h"

#include "base/order_statistic.h"
#include "kinds/formula/kind.h"

#include <string.h>

static const double MAX_COORDINATE = 1e5, REACH = 9, FAVOR = 4; /* in points */
static const double KEPT_PART = 0.9; /* of a formula's points: the rest may be anywhere */

bool screen_map_make(ScreenMap *screen, const Viewer *viewer) {
    const Document *document = viewer->document;
    int width = window_picture_width(&viewer->window), height = viewer->window.height;
    *screen = (ScreenMap){document->rig.camera,
                          view_make(&document->rig.camera, width, height).scale / ui_scale(),
                          {width / (2 * ui_scale()), height / (2 * ui_scale())}};
    return scene_unfloat(&document->scene, &screen->camera);
}

bool screen_project(const ScreenMap *screen, Vec3 point, Vec3 *shown) {
    Vec3 seen = affine_apply(&screen->camera.frame, point);
    double scale = screen->scale / (screen->camera.perspective ? seen.z : 1);
    *shown = vec(screen->middle.x + scale * seen.x, screen->middle.y - scale * seen.y, seen.z);
    return scale > 0 && fabs(shown->x) + fabs(shown->y) < MAX_COORDINATE;
}

double screen_unit(const ScreenMap *screen, Vec3 point) {
    const Affine *frame = &screen->camera.frame;
    return (screen->camera.perspective ? fabs(affine_apply(frame, point).z) : 1) /
           (screen->scale * vec_length(frame->row[0]));
}

/* Gauss-Newton steps of least norm. The damping keeps a direction that is seen end on from running
 * away. */
Vec3 screen_unproject(const ScreenMap *screen, Vec3 point, const Vec3 *directions, int count,
                      UiPoint target) {
    enum { STEPS = 6 };
    for (int step = 0; step < STEPS; step++) {
        const double damping = 1e-3, unit = screen_unit(screen, point);
        double xx = damping, xy = 0, yy = damping;
        Vec3 here, slopes[3], next = point;
        screen_project(screen, point, &here);
        for (int k = 0; k < count; k++) {
            screen_project(screen, vec_add_scaled(point, directions[k], unit), &slopes[k]);
            slopes[k] = vec_sub(slopes[k], here);
            xx += slopes[k].x * slopes[k].x;
            xy += slopes[k].x * slopes[k].y;
            yy += slopes[k].y * slopes[k].y;
        }
        double dx = target.x - here.x, dy = target.y - here.y, determinant = xx * yy - xy * xy;
        for (int k = 0; k < count; k++)
            next = vec_add_scaled(
                next, directions[k],
                unit * (slopes[k].x * (yy * dx - xy * dy) + slopes[k].y * (xx * dy - xy * dx)) /
                    determinant);
        if (!screen_project(screen, next, &here))
            break;
        point = next;
    }
    return point;
}

void points_draw(const ScreenMap *screen, const SamplePoints *points, UiColor color) {
    Vec3 shown;
    for (int i = 0; i < points->count; i++)
        if (screen_project(screen, points->items[i], &shown))
            ui_draw_rect((UiRect){shown.x - 1, shown.y - 1, 2, 2}, 0, 0, color);
}

static double quantile(double *numbers, int count, double part) {
    return order_statistic(numbers, count, (int)(part * (count - 1)));
}

static void outliers_drop(SamplePoints *points) {
    double *numbers = NEW(double, points->count);
    Vec3 median;
    for (int axis = 0; axis < 3; axis++) {
        for (int i = 0; i < points->count; i++)
            numbers[i] = points->items[i].at[axis];
        median.at[axis] = quantile(numbers, points->count, 0.5);
    }
    for (int i = 0; i < points->count; i++)
        numbers[i] = vec_distance(points->items[i], median);
    double radius = quantile(numbers, points->count, KEPT_PART);
    int kept = 0;
    for (int i = 0; i < points->count; i++)
        if (vec_distance(points->items[i], median) <= radius)
            points->items[kept++] = points->items[i];
    points->count = kept;
    free(numbers);
}

static void piece_fill(MapPiece *piece, const StatePools *pools, const Model *model, int map) {
    piece->points.count = 0;
    piece_sample(pools, model, map, &piece->points);
    if (model_formulas(model) && piece->points.count)
        outliers_drop(&piece->points);
    for (int i = 0; i < piece->points.count; i++) {
        piece->low = i ? vec_min(piece->low, piece->points.items[i]) : piece->points.items[i];
        piece->high = i ? vec_max(piece->high, piece->points.items[i]) : piece->points.items[i];
    }
}

static double turn_of(UiPoint a, UiPoint b, UiPoint c) {
    return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

/* Andrew's monotone chain. */
static void piece_project(MapPiece *piece, const ScreenMap *screen) {
    piece->shown.count = piece->outline.count = 0;
    Vec3 shown;
    for (int i = 0; i < piece->points.count; i++)
        if (screen_project(screen, piece->points.items[i], &shown))
            ARRAY_PUSH(piece->shown, shown);
    int count = piece->shown.count, corners = 0;
    if (!count)
        return;
    qsort(piece->shown.items, (size_t)count, sizeof(Vec3), vec_compare);
    UiPoint *hull = ARRAY_RESERVE(piece->outline, 2 * count);
    for (int i = 0, fixed = 1; i < 2 * count - 1; i++) {
        shown = piece->shown.items[i < count ? i : 2 * count - 2 - i];
        UiPoint next = {shown.x, shown.y};
        fixed = i == count ? corners : fixed;
        while (corners > fixed && turn_of(hull[corners - 2], hull[corners - 1], next) <= 1e-6)
            corners--;
        hull[corners++] = next;
    }
    piece->outline.count = int_max(corners - 1, 1);
}

static bool screens_match(const ScreenMap *a, const ScreenMap *b) {
    Affine motion = camera_motion(&a->camera, &b->camera);
    return affine_is_identity(&motion) && a->scale == b->scale && a->middle.x == b->middle.x &&
           a->middle.y == b->middle.y;
}

void pieces_update(MapPieces *pieces, const Viewer *viewer) {
    const Model *model = &viewer->document->input.model;
    ScreenMap screen;
    bool resample = pieces->replacements != viewer->replacements;
    int count = screen_map_make(&screen, viewer) && model->words
                    ? int_min(model->words->named_count, MAX_PIECES)
                    : 0;
    if (count != pieces->count) {
        pieces_free(pieces);
        pieces->items = NEW(MapPiece, count + 1);
        pieces->count = count;
        resample = true;
    }
    if (!count || (!resample && screens_match(&screen, &pieces->screen)))
        return;
    if (resample)
        state_pools_update(&pieces->pools, model);
    for (int i = 0; i < count; i++) {
        if (resample)
            piece_fill(&pieces->items[i], &pieces->pools, model, i);
        piece_project(&pieces->items[i], &screen);
    }
    pieces->replacements = viewer->replacements;
    pieces->screen = screen;
}

void pieces_free(MapPieces *pieces) {
    for (int i = 0; i < pieces->count; i++) {
        ARRAY_FREE(pieces->items[i].points);
        ARRAY_FREE(pieces->items[i].shown);
        ARRAY_FREE(pieces->items[i].outline);
    }
    free(pieces->items);
    state_pools_free(&pieces->pools);
    *pieces = (MapPieces){0};
}

static bool outline_holds(const MapPiece *piece, UiPoint place) {
    bool inside = piece->outline.count > 2;
    for (int i = 0; inside && i < piece->outline.count; i++)
        inside = turn_of(piece->outline.items[i],
                         piece->outline.items[(i + 1) % piece->outline.count], place) >= 0;
    return inside;
}

/* The nearest point decides. In perspective, of the points within reach the foremost does. */
int piece_at(const MapPieces *pieces, UiPoint place, int favored) {
    int best = -1;
    double least = INFINITY;
    for (int m = 0; m < pieces->count; m++) {
        const MapPiece *piece = &pieces->items[m];
        bool inside = outline_holds(piece, place);
        for (const Vec3 *point = piece->shown.items;
             point < piece->shown.items + piece->shown.count; point++) {
            double dx = point->x - place.x, dy = point->y - place.y,
                   score = sqrt(dx * dx + dy * dy);
            if (score > REACH && !inside)
                continue;
            if (score <= REACH && pieces->screen.camera.perspective)
                score = -MAX_COORDINATE / point->z * (m == favored ? 1.02 : 1);
            score -= m == favored ? FAVOR : 0;
            best = score < least ? m : best;
            least = double_min(score, least);
        }
    }
    return best;
}

#include "app/editor/handles.h"

#include "edit/factors.h"
#include "kinds/affine/model.h"

#include <stdio.h>
#include <string.h>

enum { MAX_HANDLES = 16, RING_CORNERS = 48 };

/* In points. */
static const double GRIP = 9, SLIP = 2, LEAST_HALF_SIDE = 26, MAX_HALF_SIDE = 260, STALK = 26,
                    AXIS_LENGTH = 100, LEAST_GRID = 14;
static const double TURN_STEP = 15, RATIO_STEP = 0.05, LEAST_RATIO = 0.01;

static const UiColor AXIS_COLORS[3] = {0xff7a70ff, 0x9be070ff, 0x70b0ffff};
static const char *const KIND_NAMES[] = {"move", "slide", "turn", "scale", "stretch", "shear"};

typedef struct {
    MapHandle items[MAX_HANDLES];
    int count;
    Vec3 pivot, half;
} HandleLayout;

static Vec3 axis_of(int axis) {
    return affine_identity().row[axis];
}

static Vec3 piece_middle(const MapPiece *piece) {
    return vec_mix(piece->low, piece->high, 0.5);
}

int handles_chosen(const MapHandles *handles, const Model *model) {
    for (int m = 0; model->words && m < model->words->named_count; m++)
        if (strcmp(model->words->maps[m].name, text_string(&handles->chosen)) == 0)
            return m;
    return -1;
}

static void handle_add(HandleLayout *layout, HandleKind kind, int axis, int across, Vec3 offset) {
    layout->items[layout->count++] =
        (MapHandle){kind, axis, across, vec_add(layout->pivot, offset)};
}

/* A flat piece has a box, and one in space has axes of a fixed length. */
static HandleLayout layout_make(const MapPiece *piece, const ScreenMap *screen, int space) {
    HandleLayout layout = {.pivot = piece_middle(piece)};
    double unit = screen_unit(screen, layout.pivot), length = AXIS_LENGTH * unit;
    if (space == 3) {
        for (int a = 0; a < 3; a++) {
            Vec3 along = vec_scale(axis_of(a), length),
                 next = vec_scale(axis_of((a + 1) % 3), length),
                 last = vec_scale(axis_of((a + 2) % 3), length);
            handle_add(&layout, HANDLE_SLIDE, a, 0, vec_scale(along, 1.35));
            handle_add(&layout, HANDLE_STRETCH, a, 0, vec_scale(along, 0.6));
            handle_add(&layout, HANDLE_TURN, a, 0, vec_scale(vec_add(next, last), sqrt(0.5)));
            handle_add(&layout, HANDLE_SHEAR, (a + 1) % 3, a, vec_scale(along, -0.6));
        }
        const Affine *frame = &screen->camera.frame;
        handle_add(
            &layout, HANDLE_SCALE, 0, 0,
            vec_scale(vec_add(vec_unit(frame->row[0]), vec_unit(frame->row[1])), 1.15 * length));
        layout.half = vec(length, length, length);
        return layout;
    }
    for (int a = 0; a < 2; a++)
        layout.half.at[a] = clamp((piece->high.at[a] - piece->low.at[a]) / 2 + 4 * unit,
                                  LEAST_HALF_SIDE * unit, MAX_HALF_SIDE * unit);
    Vec3 half = layout.half;
    for (int corner = 0; corner < 4; corner++)
        handle_add(&layout, HANDLE_SCALE, 0, 0,
                   vec(corner & 1 ? -half.x : half.x, corner & 2 ? -half.y : half.y, 0));
    for (int a = 0; a < 2; a++) {
        handle_add(&layout, HANDLE_STRETCH, a, 0, vec_scale(axis_of(a), half.at[a]));
        handle_add(&layout, HANDLE_SHEAR, 1 - a, a, vec_scale(axis_of(a), -half.at[a]));
    }
    handle_add(&layout, HANDLE_TURN, 2, 0, vec(0, half.y + STALK * unit, 0));
    return layout;
}

static bool place_find(const ScreenMap *screen, Vec3 point, UiPoint *place) {
    Vec3 shown;
    bool seen = screen_project(screen, point, &shown);
    *place = (UiPoint){shown.x, shown.y};
    return seen;
}

/* With a dark edge, so that it shows on any picture. */
static void path_draw(const UiPoint *points, int count, bool closed, double line, UiColor color) {
    ui_draw_path(points, count, closed, line + 2, ui_fade(color & 0xff, 0.45));
    ui_draw_path(points, count, closed, line, color);
}

static void model_path_draw(const ScreenMap *screen, const Vec3 *points, int count, bool closed,
                            UiColor color) {
    UiPoint places[RING_CORNERS];
    for (int i = 0; i < count; i++)
        if (!place_find(screen, points[i], &places[i]))
            return;
    path_draw(places, count, closed, 1.2, color);
}

static void frame_draw(const HandleLayout *layout, const ScreenMap *screen, int space) {
    const MapHandle *items = layout->items;
    if (space == 2) {
        model_path_draw(screen, (Vec3[]){items[0].at, items[1].at, items[3].at, items[2].at}, 4,
                        true, 0xffffffb0);
        model_path_draw(screen, (Vec3[]){items[6].at, items[8].at}, 2, false, 0xffffffb0);
    }
    for (int a = 0; a < 3 && space == 3; a++) {
        Vec3 arc[RING_CORNERS / 4 + 1];
        for (int i = 0; i < COUNT_OF(arc); i++)
            arc[i] = vec_add_scaled(vec_add_scaled(layout->pivot, axis_of((a + 1) % 3),
                                                   layout->half.x * cos(2 * PI * i / RING_CORNERS)),
                                    axis_of((a + 2) % 3),
                                    layout->half.x * sin(2 * PI * i / RING_CORNERS));
        model_path_draw(screen, arc, COUNT_OF(arc), false, ui_fade(AXIS_COLORS[a], 0.7));
        model_path_draw(screen, (Vec3[]){items[4 * a + 3].at, items[4 * a].at}, 2, false,
                        AXIS_COLORS[a]);
    }
}

/* An arrow slides, a disc turns, a square scales or stretches, and a diamond shears. */
static void handle_draw(const MapHandle *handle, UiPoint at, UiPoint pivot, int space, bool lit) {
    UiColor color = lit                                          ? UI_ACCENT
                    : space == 3 && handle->kind != HANDLE_SCALE ? AXIS_COLORS[handle->axis]
                                                                 : UI_BRIGHT;
    double size = (handle->kind == HANDLE_SLIDE ? 9 : 6) + lit;
    int count = handle->kind == HANDLE_SLIDE ? 3 : handle->kind == HANDLE_TURN ? 16 : 4;
    double first = handle->kind == HANDLE_SLIDE   ? atan2(at.y - pivot.y, at.x - pivot.x)
                   : handle->kind == HANDLE_SHEAR ? 0
                                                  : PI / 4;
    UiPoint corners[16];
    for (int i = 0; i < count; i++)
        corners[i] = (UiPoint){at.x + size * cos(first + 2 * PI * i / count),
                               at.y + size * sin(first + 2 * PI * i / count)};
    ui_draw_path(corners, count, true, 2.5, ui_fade(UI_SURFACE, 0.8));
    ui_draw_path(corners, count, true, 0, color);
    char name[32];
    bool axial = handle->kind != HANDLE_SCALE && (space == 3 || handle->kind != HANDLE_TURN);
    snprintf(name, sizeof name, "handle/%s%s%.1s", KIND_NAMES[handle->kind], axial ? " " : "",
             axial ? &"xyz"[handle->axis] : "");
    ui_name_place(name, (UiRect){at.x - GRIP, at.y - GRIP, 2 * GRIP, 2 * GRIP});
}

static void label_draw(const char *text, UiPoint at) {
    double width = ui_text_width(UI_BODY, text) + 14;
    ui_draw_rect((UiRect){at.x + 14, at.y + 14, width, 23}, 6, 0, ui_fade(UI_SURFACE, 0.9));
    ui_draw_text(UI_BODY, UI_BRIGHT, (UiPoint){at.x + 21, at.y + 17}, (UiPoint){0}, width, text);
}

/* Its place among the widgets is that of its point nearest to its middle. */
static void piece_draw(const MapPieces *pieces, int map, const char *name, bool lit, bool chosen) {
    const MapPiece *piece = &pieces->items[map];
    UiColor color = lit || chosen ? UI_ACCENT : ui_fade(UI_BRIGHT, pieces->count > 8 ? 0.4 : 0.75);
    if (lit && piece->outline.count > 2)
        ui_draw_path(piece->outline.items, piece->outline.count, true, 0, ui_fade(UI_ACCENT, 0.16));
    if (lit)
        points_draw(&pieces->screen, &piece->points, ui_fade(UI_BRIGHT, 0.6));
    if (piece->outline.count > 1)
        path_draw(piece->outline.items, piece->outline.count, piece->outline.count > 2,
                  lit || chosen ? 1.6 : 1, color);
    Vec3 middle, best = vec(INFINITY, 0, 0);
    screen_project(&pieces->screen, piece_middle(piece), &middle);
    for (int i = 0; i < piece->shown.count; i++)
        best = vec_distance(piece->shown.items[i], middle) < vec_distance(best, middle)
                   ? piece->shown.items[i]
                   : best;
    Text label = {0};
    text_printf(&label, "piece/%s", name);
    if (isfinite(best.x))
        ui_name_place(label.bytes, (UiRect){best.x, best.y, 0, 0});
    text_free(&label);
}

static double rounded(double number, double step) {
    return step * round(number / step);
}

/* 1, 1/2, 1/4 or 1/8 of a power of ten. */
static double grid_step(double unit) {
    double step = pow(10, ceil(log10(LEAST_GRID * unit)));
    while (step / 2 >= LEAST_GRID * unit)
        step /= 2;
    return step;
}

static Affine move_find(HandleDrag *drag, Vec3 step, double unit, bool snapping) {
    for (int a = 0; a < 3 && snapping; a++)
        if (fabs(step.at[a]) > 1e-6 * unit)
            step.at[a] =
                rounded(drag->shift.at[a] + step.at[a], grid_step(unit)) - drag->shift.at[a];
    *drag->figure = '\0';
    return affine_translation(step);
}

/* `from` and `to` are the handle's places, from the pivot. */
static Affine linear_change_find(HandleDrag *drag, Vec3 from, Vec3 to, bool snapping) {
    const MapHandle *handle = &drag->handle;
    int axis = handle->axis;
    Affine change = affine_identity();
    if (handle->kind == HANDLE_TURN) {
        double degrees = rounded(atan2(vec_cross(from, to).at[axis], vec_dot(from, to)) * 180 / PI,
                                 snapping ? TURN_STEP : 0.1);
        snprintf(drag->figure, sizeof drag->figure, "%g°", degrees + 0.0);
        return affine_rotation(axis_of(axis), degrees);
    }
    double step = snapping ? RATIO_STEP : 0.001;
    if (handle->kind == HANDLE_SHEAR) {
        double slope = change.row[axis].at[handle->across] =
            rounded((to.at[axis] - from.at[axis]) / from.at[handle->across], step);
        snprintf(drag->figure, sizeof drag->figure, "shear %g", slope + 0.0);
        return change;
    }
    double ratio = double_max(rounded(vec_dot(to, from) / vec_dot(from, from), step), LEAST_RATIO);
    snprintf(drag->figure, sizeof drag->figure, "×%g", ratio);
    for (int a = 0; a < 3; a++)
        change.row[a].at[a] = handle->kind == HANDLE_SCALE || a == axis ? ratio : 1;
    return change;
}

static Affine about_pivot(Affine linear, Vec3 pivot) {
    linear.shift = vec_sub(pivot, affine_apply_linear(&linear, pivot));
    return linear;
}

/* The change is one of the picture, which the final maps stand before. */
static void change_propose(const MapHandles *handles, Workspace *workspace, Edit edit,
                           const Affine *final, Affine change) {
    const OutlineStatement *map = outline_find(edit.outline, "map", text_string(&handles->chosen));
    Affine back;
    if (!map || !affine_invert(final, 3, &back))
        return;
    change = affine_compose(&change, final);
    change = affine_compose(&back, &change);
    if (edit_transform_map(&edit, map, &change))
        workspace_propose(workspace, &edit, CAMERA_HELD);
    else
        hud_notify(&workspace->viewer->hud, "This map is a formula: change it in the text");
}

static void drag_move(MapHandles *handles, Workspace *workspace, bool snapping) {
    HandleDrag *drag = &handles->drag;
    const MapHandle *handle = &drag->handle;
    const ScreenMap *screen = &handles->pieces.screen;
    UiPoint pointer = ui_pointer(), start;
    drag->begun |= hypot(pointer.x - drag->press.x, pointer.y - drag->press.y) > SLIP;
    if (!drag->begun || !place_find(screen, handle->at, &start))
        return;
    Edit edit = workspace_edit(workspace);
    Vec3 from = vec_sub(handle->at, drag->pivot), directions[3];
    int count = handle->kind == HANDLE_MOVE   ? edit.model->space
                : handle->kind == HANDLE_TURN ? 2
                                              : 1;
    for (int k = 0; k < count; k++)
        directions[k] = handle->kind == HANDLE_SCALE
                            ? vec_unit(from)
                            : axis_of((handle->axis + k + (handle->kind == HANDLE_TURN)) % 3);
    Vec3 to = screen_unproject(
        screen, handle->at, directions, count,
        (UiPoint){start.x + pointer.x - drag->press.x, start.y + pointer.y - drag->press.y});
    double unit = screen_unit(screen, drag->pivot);
    Affine change =
        handle->kind <= HANDLE_SLIDE
            ? move_find(drag, vec_sub(to, handle->at), unit, snapping)
            : about_pivot(linear_change_find(drag, from, vec_sub(to, drag->pivot), snapping),
                          drag->pivot);
    edit.outline = &drag->outline;
    edit.decimals = int_max(edit.decimals, (int)ceil(-log10(unit / 2)) + 2 * snapping);
    change_propose(handles, workspace, edit, &drag->final, change);
}

static void drag_begin(MapHandles *handles, const Workspace *workspace, int map, MapHandle handle) {
    Edit edit = workspace_edit(workspace);
    const Map *own = &edit.model->words->maps[map];
    handles_end_drag(handles);
    text_set(&handles->chosen, own->name);
    handles->drag = (HandleDrag){true,
                                 false,
                                 handle,
                                 piece_middle(&handles->pieces.items[map]),
                                 model_affine(edit.model) ? own->transform.shift : vec(0, 0, 0),
                                 ui_pointer(),
                                 .final = final_map_near(&handles->pieces.pools, &edit, map)};
    outline_parse(&handles->drag.outline, edit.outline->source.text);
}

void handles_end_drag(MapHandles *handles) {
    outline_free(&handles->drag.outline);
    handles->drag = (HandleDrag){0};
}

/* Returns the one under the pointer, or NULL. */
static const MapHandle *handle_at(const HandleLayout *layout, const ScreenMap *screen,
                                  UiPoint pointer) {
    const MapHandle *nearest = NULL;
    double least = GRIP;
    for (int i = 0; i < layout->count; i++) {
        UiPoint at;
        if (place_find(screen, layout->items[i].at, &at) &&
            hypot(at.x - pointer.x, at.y - pointer.y) < least) {
            least = hypot(at.x - pointer.x, at.y - pointer.y);
            nearest = &layout->items[i];
        }
    }
    return nearest;
}

static void layout_draw(const HandleLayout *layout, const ScreenMap *screen, int space,
                        const MapHandle *lit) {
    UiPoint at, pivot;
    if (!layout->count || !place_find(screen, layout->pivot, &pivot))
        return;
    frame_draw(layout, screen, space);
    for (const MapHandle *handle = layout->items; handle < layout->items + layout->count; handle++)
        if (place_find(screen, handle->at, &at))
            handle_draw(handle, at, pivot, space, handle == lit);
}

bool handles_describe(MapHandles *handles, Workspace *workspace, const InputEvent *event) {
    const Viewer *viewer = workspace->viewer;
    const Model *model = &viewer->document->input.model;
    MapPieces *pieces = &handles->pieces;
    HandleDrag *drag = &handles->drag;
    pieces_update(pieces, viewer);
    int chosen = handles_chosen(handles, model);
    HandleLayout layout = {0};
    if (chosen >= 0 && chosen < pieces->count && pieces->items[chosen].points.count && !drag->begun)
        layout = layout_make(&pieces->items[chosen], &pieces->screen, model->space);
    bool free = !ui_has_pointer() && !drag->active &&
                !viewer->window.events.buttons[GLFW_MOUSE_BUTTON_LEFT];
    const MapHandle *handle = free ? handle_at(&layout, &pieces->screen, ui_pointer()) : NULL;
    int lit = free && !handle ? piece_at(pieces, ui_pointer(), chosen) : handles->pointed_out - 1;
    for (int m = 0; m < pieces->count; m++)
        if (!drag->begun || m == chosen)
            piece_draw(pieces, m, model->words->maps[m].name, m == lit, m == chosen);
    layout_draw(&layout, &pieces->screen, model->space, handle);
    const char *label = *drag->figure      ? drag->figure
                        : handle           ? KIND_NAMES[handle->kind]
                        : free && lit >= 0 ? model->words->maps[lit].name
                                           : NULL;
    if (label)
        label_draw(label, ui_pointer());
    handles->pointed_out = 0;

    bool left = event->kind == INPUT_BUTTON && event->code == GLFW_MOUSE_BUTTON_LEFT;
    if (drag->active && pieces->count && (event->kind == INPUT_MOTION || left))
        drag_move(handles, workspace, handles->snapping != ui_control_is_down());
    if (left && event->action == GLFW_RELEASE)
        handles_end_drag(handles);
    if (!left || event->action != GLFW_PRESS || !free || (!handle && lit < 0) ||
        (event->modifiers & GLFW_MOD_SHIFT))
        return false;
    drag_begin(handles, workspace, handle ? chosen : lit,
               handle ? *handle
                      : (MapHandle){HANDLE_MOVE, .at = piece_middle(&pieces->items[lit])});
    return true;
}

void handles_transform(MapHandles *handles, Workspace *workspace, Affine linear) {
    Edit edit = workspace_edit(workspace);
    int map = handles_chosen(handles, edit.model);
    if (map < 0 || map >= handles->pieces.count)
        return;
    Affine final = final_map_near(&handles->pieces.pools, &edit, map);
    change_propose(handles, workspace, edit, &final,
                   about_pivot(linear, piece_middle(&handles->pieces.items[map])));
}

void handles_free(MapHandles *handles) {
    handles_end_drag(handles);
    pieces_free(&handles->pieces);
    text_free(&handles->chosen);
}

#include "app/editor/diagram.h"

#include "app/ui/ui.h"

#include <stdio.h>
#include <string.h>

enum { CURVE_POINTS = 17, MAX_LABELLED_ARROWS = 16 };

static const double HEIGHT = 270, MARGIN = 52, BEND = 0.16, LOOP = 52,
                    REACH = 6; /* in points, or parts of a length */

typedef struct {
    const WrittenAutomaton *automaton;
    Vec3 middle, places[AUTOMATON_MAX_SHOWN];
    double radius; /* of a state */
} Diagram;

const char *state_short_name(const WrittenAutomaton *automaton, int state) {
    const char *name = automaton->states.list.items[state];
    return name + (strncmp(name, "after_", strlen("after_")) == 0 ? strlen("after_") : 0);
}

static UiPoint point_of(Vec3 place) {
    return (UiPoint){place.x, place.y};
}

/* A cubic from rim to rim. Arrows bend to their left, so the two of a pair stay apart. */
static void curve_find(const Diagram *diagram, int from, int to, UiPoint *points) {
    Vec3 a = diagram->places[from], d = diagram->places[to], way = vec_sub(d, a), b, c;
    if (from == to) {
        Vec3 out = diagram->automaton->states.list.count > 1 ? vec_unit(vec_sub(a, diagram->middle))
                                                             : vec(0, -1, 0);
        Vec3 tip = vec_add_scaled(a, out, diagram->radius + 0.7 * LOOP),
             side = vec(-out.y, out.x, 0);
        b = vec_add_scaled(tip, side, 1.7 * diagram->radius);
        c = vec_add_scaled(tip, side, -1.7 * diagram->radius);
    } else {
        b = vec_add_scaled(vec_mix(a, d, 1.0 / 3), vec(way.y, -way.x, 0), BEND);
        c = vec_add_scaled(b, way, 1.0 / 3);
    }
    a = vec_add_scaled(a, vec_unit(vec_sub(b, a)), diagram->radius + 1);
    d = vec_add_scaled(d, vec_unit(vec_sub(c, d)), diagram->radius + 2);
    for (int i = 0; i < CURVE_POINTS; i++) {
        double t = i / (CURVE_POINTS - 1.0);
        Vec3 inner = vec_mix(b, c, t);
        points[i] = point_of(
            vec_mix(vec_mix(vec_mix(a, b, t), inner, t), vec_mix(inner, vec_mix(c, d, t), t), t));
    }
}

static void arrow_draw(const UiPoint *points, UiColor color, bool headed) {
    ui_draw_path(points, CURVE_POINTS, false, 1.3, color);
    UiPoint tip = points[CURVE_POINTS - 1];
    Vec3 way =
        vec_unit(vec(tip.x - points[CURVE_POINTS - 2].x, tip.y - points[CURVE_POINTS - 2].y, 0));
    UiPoint head[] = {tip,
                      {tip.x - 8 * way.x - 3.5 * way.y, tip.y - 8 * way.y + 3.5 * way.x},
                      {tip.x - 8 * way.x + 3.5 * way.y, tip.y - 8 * way.y - 3.5 * way.x}};
    if (headed)
        ui_draw_path(head, 3, true, 0, color);
}

static void letters_draw(const Diagram *diagram, const Graph *graph, int from, int to, UiPoint at,
                         UiColor color) {
    const WrittenAutomaton *automaton = diagram->automaton;
    Text letters = {0};
    for (int i = 0; i < automaton->transitions.count; i++)
        if (automaton->transitions.items[i].from == from &&
            automaton->transitions.items[i].to == to)
            text_printf(&letters, "%s%s", letters.length ? " " : "",
                        graph->maps[automaton->transitions.items[i].map].name);
    double width = double_min(ui_text_width(UI_SMALL, letters.bytes), 100);
    ui_draw_rect((UiRect){at.x - width / 2 - 4, at.y - 8, width + 8, 16}, 5, 0, UI_SURFACE);
    ui_draw_text(UI_SMALL, color, at, (UiPoint){0.5, 0.5}, width, letters.bytes);
    text_free(&letters);
}

static DiagramSpot spot_find(const Diagram *diagram, const uint64_t *arrows, int count) {
    UiPoint pointer = ui_pointer(), points[CURVE_POINTS];
    DiagramSpot spot = {-1, -1};
    double least = REACH;
    for (int from = 0; from < count; from++) {
        if (vec_distance(diagram->places[from], vec(pointer.x, pointer.y, 0)) < diagram->radius + 2)
            return (DiagramSpot){from, -1};
        for (int to = 0; to < count; to++) {
            if (!(arrows[from] >> to & 1))
                continue;
            curve_find(diagram, from, to, points);
            for (int i = 0; i < CURVE_POINTS; i++) {
                double distance =
                    hypot(points[i].x - pointer.x, points[i].y - pointer.y) - REACH / 2;
                spot = distance < least ? (DiagramSpot){from, to} : spot;
                least = double_min(distance, least);
            }
        }
    }
    return spot;
}

/* Of many arrows, only those of the state or the arrow that is pointed at have heads and letters.
 */
static void arrows_draw(const Diagram *diagram, const Graph *graph, const uint64_t *arrows,
                        DiagramSpot spot) {
    int count = diagram->automaton->states.list.count, all = 0;
    for (int from = 0; from < count; from++)
        all += __builtin_popcountll(arrows[from]);
    for (int pair = 0; pair < 2 * count * count; pair++) {
        int from = pair / count % count, to = pair % count;
        bool lit = spot.from == from && (spot.to < 0 || spot.to == to),
             plain = lit || all <= MAX_LABELLED_ARROWS;
        if (!(arrows[from] >> to & 1))
            continue;
        UiPoint points[CURVE_POINTS];
        curve_find(diagram, from, to, points);
        UiPoint middle = points[from == to ? CURVE_POINTS / 2 : CURVE_POINTS * 3 / 8];
        char name[32];
        snprintf(name, sizeof name, "arrow %d %d", from + 1, to + 1);
        if (pair < count * count)
            arrow_draw(points,
                       lit ? UI_ACCENT
                           : ui_fade(UI_DIM, plain ? 0.8 : clamp(12.0 / all, 0.06, 0.5)),
                       plain || count <= 8);
        else if (plain)
            letters_draw(diagram, graph, from, to, middle, lit ? UI_ACCENT : UI_TEXT);
        if (pair < count * count && all <= MAX_LABELLED_ARROWS)
            ui_name_place(name, (UiRect){middle.x, middle.y});
    }
}

DiagramSpot diagram_describe(const WrittenAutomaton *automaton, const Graph *graph, int lit) {
    int count = automaton->states.list.count;
    UiArea area = ui_area("diagram", ui_room().width, HEIGHT);
    Diagram diagram = {automaton,
                       vec(area.rect.x + area.rect.width / 2, area.rect.y + HEIGHT / 2, 0),
                       .radius = clamp(260.0 / count, 4, 17)};
    for (int k = 0; k < count; k++) {
        double angle =
                   2 * PI * k / count + (count == 2 ? PI : -PI / 2 - (count % 2 ? 0 : PI / count)),
               spread = count > 1;
        diagram.places[k] = vec_add_scaled(diagram.middle,
                                           vec((area.rect.width / 2 - 1.3 * MARGIN) * cos(angle),
                                               (HEIGHT / 2 - MARGIN) * sin(angle), 0),
                                           spread);
    }
    uint64_t arrows[AUTOMATON_MAX_SHOWN] = {0};
    for (int i = 0; i < automaton->transitions.count; i++)
        arrows[automaton->transitions.items[i].from] |= UINT64_C(1)
                                                        << automaton->transitions.items[i].to;
    DiagramSpot spot = area.hovered ? spot_find(&diagram, arrows, count) : (DiagramSpot){-1, -1};
    arrows_draw(&diagram, graph, arrows, spot.from < 0 ? (DiagramSpot){lit, -1} : spot);
    for (int k = 0; k < count; k++) {
        bool bright = k == lit || (k == spot.from && spot.to < 0);
        UiPoint at = point_of(diagram.places[k]);
        char name[32];
        snprintf(name, sizeof name, "state %d", k + 1);
        ui_name_place(name, (UiRect){at.x, at.y});
        ui_draw_circle(at, diagram.radius, 0, bright ? UI_ACCENT : 0x2a3040ff);
        ui_draw_circle(at, diagram.radius, 1, bright ? UI_ACCENT : UI_DIM);
        if (diagram.radius > 8)
            ui_draw_text(UI_SMALL, bright ? UI_SURFACE : UI_BRIGHT, at, (UiPoint){0.5, 0.5},
                         2 * diagram.radius - 2, state_short_name(automaton, k));
    }
    spot.clicked = area.clicked;
    return spot;
}

#include "lsystem/turtle.h"

#include "lsystem/drawing.h"

#include <string.h>

enum { HEADING, LEFT, UP };
enum { MAX_PERIOD = 3600, FRACTINT_FIRST_COLOR = 15 };

static const double FIRST_WIDTH = 0.25;
static const double MAX_COORDINATE = 1e100;

static Vec3 direction_of_angle(Turtle *turtle, double degrees) {
    size_t slot = hash_mix(number_bits(degrees)) % SINCOS_CACHE_SIZE;
    if (turtle->sincos_cache[slot].degrees != degrees) {
        turtle->sincos_cache[slot].degrees = degrees;
        turtle->sincos_cache[slot].x = cos_degrees(degrees);
        turtle->sincos_cache[slot].y = sin_degrees(degrees);
    }
    return vec(turtle->sincos_cache[slot].x, turtle->sincos_cache[slot].y, 0);
}

/* The least number of turns by this angle that make whole circles, or 0 if it is too large. */
static double period_find(double angle) {
    for (int turns = 1; turns <= MAX_PERIOD; turns++)
        if (fabs(remainder(turns * angle, 360)) <= 1e-15 * fabs(turns * angle))
            return turns;
    return 0;
}

/* Rotates axis `a` towards axis `b`. */
static void axes_rotate(Turtle *turtle, int a, int b, double degrees) {
    Vec3 *axes = turtle->pose.axes, old = axes[a], by = direction_of_angle(turtle, degrees);
    axes[a] = vec_add_scaled(vec_scale(old, by.x), axes[b], by.y);
    axes[b] = vec_add_scaled(vec_scale(axes[b], by.x), old, -by.y);
}

static double angle_wrap(double value, double circle) {
    return circle > 0 && fabs(value) >= circle ? fmod(value, circle) : value;
}

static void turtle_turn(Turtle *turtle, double turns, double degrees) {
    TurtlePose *pose = &turtle->pose;
    if (turtle->system->space == 3) {
        axes_rotate(turtle, HEADING, LEFT, turns * turtle->system->angle + degrees);
    } else {
        pose->turns = angle_wrap(pose->turns + turns, turtle->period);
        pose->degrees = angle_wrap(pose->degrees + degrees, 360);
    }
}

static double turtle_heading_angle(const Turtle *turtle) {
    return turtle->pose.turns * turtle->system->angle + turtle->pose.degrees;
}

static Vec3 turtle_heading(Turtle *turtle) {
    return turtle->system->space == 3 ? turtle->pose.axes[HEADING]
                                      : direction_of_angle(turtle, turtle_heading_angle(turtle));
}

static bool turtle_has_forward(const Turtle *turtle) {
    return turtle_has_action(turtle, ACTION_DRAW) || turtle_has_action(turtle, ACTION_MOVE);
}

void turtle_open(Turtle *turtle, const Lsystem *system) {
    *turtle = (Turtle){.system = system,
                       .period = period_find(system->angle),
                       .bends = lsystem_has_tropism(system)};
    for (int i = 0; i < SINCOS_CACHE_SIZE; i++)
        turtle->sincos_cache[i].x = 1;
    for (int i = 0; i < system->symbol_count; i++)
        turtle->actions |= 1u << system->symbols[i].action;
    bool second = turtle_has_action(turtle, ACTION_SECOND_DRAW) ||
                  turtle_has_action(turtle, ACTION_SECOND_MOVE);
    turtle->both_headings = second && turtle_has_forward(turtle);
    turtle->second_only = second && !turtle_has_forward(turtle);
    bool colored = turtle_has_action(turtle, ACTION_COLOR) ||
                   turtle_has_action(turtle, ACTION_COLOR_ADD) ||
                   turtle_has_action(turtle, ACTION_COLOR_SUBTRACT) || system->color_count > 0;
    int color = system->dialect == DIALECT_FRACTINT ? FRACTINT_FIRST_COLOR : 0;
    bool unset = system->width == 0 && turtle_has_action(turtle, ACTION_WIDTH);
    turtle->pose = (TurtlePose){.axes = {vec(1, 0, 0), vec(0, 1, 0), vec(0, 0, 1)},
                                .second = system->heading,
                                .step = 1,
                                .width = unset ? FIRST_WIDTH : system->width,
                                .color = colored ? color : COLOR_NONE};
    if (second || turtle_has_forward(turtle))
        turtle_turn(turtle, 0, system->heading);
}

void turtle_close(Turtle *turtle) {
    ARRAY_FREE(turtle->saved);
    ARRAY_FREE(turtle->outlines);
    ARRAY_FREE(turtle->vertices);
    ARRAY_FREE(turtle->corners);
}

static Event turtle_fail(Turtle *turtle, const char *fault) {
    turtle->fault = fault;
    return EVENT_FAULT;
}

static Event polygon_add(Turtle *turtle, bool marked) {
    if (turtle->outlines.count == 0)
        return EVENT_NONE;
    OpenPolygon *polygon = &turtle->outlines.items[turtle->outlines.count - 1];
    if (marked && !polygon->marked) {
        polygon->marked = true;
        turtle->vertices.count = polygon->first;
    }
    if (turtle->vertices.count >= TURTLE_MAX_VERTICES)
        return turtle_fail(turtle, "a polygon is past the limit of 262144 vertices");
    if (marked == polygon->marked)
        ARRAY_PUSH(turtle->vertices, turtle->pose.position);
    return EVENT_NONE;
}

static Event polygon_open(Turtle *turtle) {
    ARRAY_PUSH(turtle->outlines, (OpenPolygon){turtle->vertices.count});
    return polygon_add(turtle, false);
}

static Event polygon_close(Turtle *turtle) {
    int first = turtle->outlines.items[--turtle->outlines.count].first;
    turtle->corners.count = 0;
    polygon_triangulate(turtle->vertices.items + first, turtle->vertices.count - first,
                        &turtle->corners);
    turtle->vertices.count = first;
    return turtle->corners.count ? EVENT_POLYGON : EVENT_NONE;
}

static double module_jitter(const Module *module, double most) {
    return most == 0 ? 0 : most * (2 * hash_to_unit(hash_combine(module->hash, 'j')) - 1);
}

/* Turns the turtle about H x T, by the length of that in radians. */
static void turtle_bend(Turtle *turtle) {
    Vec3 torque = vec_cross(turtle_heading(turtle), turtle->system->tropism);
    if (turtle->system->space == 2) {
        turtle_turn(turtle, 0, torque.z * 180 / PI);
    } else if (vec_length(torque) > 0) {
        Affine turn = affine_rotation(vec_unit(torque), vec_length(torque) * 180 / PI);
        for (int i = 0; i < 3; i++)
            turtle->pose.axes[i] = affine_apply_linear(&turn, turtle->pose.axes[i]);
    }
}

static Event turtle_advance(Turtle *turtle, const Module *module, Vec3 direction, bool drawn) {
    TurtlePose *pose = &turtle->pose;
    double length = pose->step * (module->argument_count ? module->arguments[0] : 1) *
                    (1 + module_jitter(module, turtle->system->step_jitter));
    turtle->from = pose->position;
    pose->position = vec_add_scaled(pose->position, direction, length);
    if (!(vec_dot(pose->position, pose->position) < MAX_COORDINATE * MAX_COORDINATE))
        return turtle_fail(turtle, "the turtle goes past the limit of 1e100 steps from the origin");
    if (turtle->outlines.count && polygon_add(turtle, false) == EVENT_FAULT)
        return EVENT_FAULT;
    if (turtle->system->dots)
        turtle->from = pose->position;
    else
        drawn = drawn && length != 0 && vec_dot(direction, direction) > 0;
    return drawn ? EVENT_STROKE : EVENT_NONE;
}

static Event turtle_step(Turtle *turtle, const Module *module, bool drawn) {
    Event event = turtle_advance(turtle, module, turtle_heading(turtle), drawn);
    if (event == EVENT_STROKE && turtle->bends)
        turtle_bend(turtle);
    return event;
}

static void turtle_rotate(Turtle *turtle, const Module *module, Action action) {
    const Lsystem *system = turtle->system;
    bool negative =
        action == ACTION_RIGHT || action == ACTION_PITCH_DOWN || action == ACTION_ROLL_LEFT;
    double sign = negative != turtle->pose.reversed ? -1 : 1;
    double turns = module->argument_count ? 0 : sign;
    double degrees = (module->argument_count ? sign * module->arguments[0] : 0) +
                     module_jitter(module, system->angle_jitter);
    if (action == ACTION_LEFT || action == ACTION_RIGHT)
        turtle_turn(turtle, turns, degrees);
    else
        axes_rotate(turtle,
                    action == ACTION_PITCH_DOWN || action == ACTION_PITCH_UP ? HEADING : LEFT, UP,
                    turns * system->angle + degrees);
}

static void turtle_turn_around(Turtle *turtle) {
    const Lsystem *system = turtle->system;
    if (system->dialect == DIALECT_FRACTINT)
        turtle_turn(turtle, round(system->about_turn / system->angle), 0);
    else
        turtle_turn(turtle, 0, system->about_turn);
}

/* Left becomes vertical x heading. A turtle that points straight up or down stays as it is. */
static void axes_level(Vec3 axes[3]) {
    Vec3 left = vec_cross(vec(0, 1, 0), axes[HEADING]);
    if (vec_length(left) > 1e-9) {
        axes[LEFT] = vec_unit(left);
        axes[UP] = vec_cross(axes[HEADING], axes[LEFT]);
    }
}

static int color_wrap(double index) {
    return ((int)fmod(index, COLOR_COUNT) + COLOR_COUNT) % COLOR_COUNT;
}

static void turtle_restyle(Turtle *turtle, const Module *module, Action action) {
    TurtlePose *pose = &turtle->pose;
    bool given = module->argument_count > 0;
    double x = given ? module->arguments[0] : 0;
    if (action == ACTION_WIDTH) {
        pose->width =
            clamp(given ? x : pose->width * turtle->system->width_scale, 0, MAX_COORDINATE);
    } else if (action == ACTION_COLOR) {
        pose->color = color_wrap(given ? x : pose->color + 1);
    } else {
        bool add = action == ACTION_COLOR_ADD;
        pose->color = color_wrap(pose->color + (add ? trunc(x) : -trunc(x)));
        if (pose->color == 0) /* Fractint's background */
            pose->color = add ? 1 : COLOR_COUNT - 1;
    }
}

/* After a cut only the brackets and braces count. */
static bool turtle_skips(Turtle *turtle, Action action) {
    if (action == ACTION_POLYGON_OPEN || action == ACTION_POLYGON_CLOSE)
        return false;
    turtle->cut += (action == ACTION_PUSH) - (action == ACTION_POP);
    return turtle->cut > 0;
}

Event turtle_interpret(Turtle *turtle, const Module *module) {
    const Symbol *symbol = &turtle->system->symbols[module->symbol];
    Action action = symbol->action;
    TurtlePose *pose = &turtle->pose;
    if (action == ACTION_NONE || (turtle->cut && turtle_skips(turtle, action)))
        return EVENT_NONE;
    double x = module->argument_count ? module->arguments[0] : 0;
    if (!isfinite(x))
        return turtle_fail(turtle, "the turtle is given a parameter that is not a finite number");
    switch (action) {
    case ACTION_DRAW:
    case ACTION_MOVE:
        return turtle_step(turtle, module, action == ACTION_DRAW);
    case ACTION_SECOND_DRAW:
    case ACTION_SECOND_MOVE:
        return turtle_advance(turtle, module, direction_of_angle(turtle, pose->second),
                              action == ACTION_SECOND_DRAW);
    case ACTION_VECTOR:
    case ACTION_VECTOR_HIDDEN:
        return turtle_advance(turtle, module, symbol->vector, action == ACTION_VECTOR);
    case ACTION_PUSH:
        if (turtle->saved.count >= TURTLE_MAX_BRANCHES)
            return turtle_fail(turtle, "branches are nested past the limit of 1048576");
        ARRAY_PUSH(turtle->saved, *pose);
        return EVENT_PUSH;
    case ACTION_POP:
        *pose = turtle->saved.items[--turtle->saved.count];
        return EVENT_POP;
    case ACTION_POLYGON_OPEN:
        return polygon_open(turtle);
    case ACTION_POLYGON_VERTEX:
        return polygon_add(turtle, true);
    case ACTION_POLYGON_CLOSE:
        return polygon_close(turtle);
    case ACTION_SECOND_LEFT:
    case ACTION_SECOND_RIGHT:
        pose->second = angle_wrap(
            pose->second + ((action == ACTION_SECOND_LEFT) != pose->reversed ? x : -x), 360);
        break;
    case ACTION_TURN_AROUND:
        turtle_turn_around(turtle);
        break;
    case ACTION_LEVEL:
        axes_level(pose->axes);
        break;
    case ACTION_CUT:
        turtle->cut = 1;
        break;
    case ACTION_SCALE:
        pose->step *= module->argument_count ? x : turtle->system->step_scale;
        break;
    case ACTION_REVERSE:
        pose->reversed = !pose->reversed;
        break;
    case ACTION_WIDTH:
    case ACTION_COLOR:
    case ACTION_COLOR_ADD:
    case ACTION_COLOR_SUBTRACT:
        turtle_restyle(turtle, module, action);
        break;
    default:
        turtle_rotate(turtle, module, action);
    }
    return EVENT_NONE;
}

bool turtle_is_rigid(const Turtle *turtle) {
    const Lsystem *system = turtle->system;
    return !turtle_has_action(turtle, ACTION_LEVEL) && !turtle_has_action(turtle, ACTION_CUT) &&
           !(system->vectors && turtle_has_forward(turtle)) && system->step_jitter == 0 &&
           system->angle_jitter == 0 && !turtle->bends;
}

/* Rounding errors would be multiplied at each level of a derivation. So an angle that is within
 * rounding error of a number with six decimals is snapped to that number. */
static double degrees_snap(double degrees) {
    degrees = remainder(degrees, 360);
    double rounded = round(degrees * 1e6) / 1e6;
    return (fabs(rounded - degrees) < 1e-11 ? rounded : degrees) + 0.0;
}

static Vec3 axis_snap(Vec3 axis) {
    for (int i = 0; i < 3; i++)
        axis.at[i] = fabs(axis.at[i]) < 1e-13 ? 0 : axis.at[i];
    return vec_unit(axis);
}

/* The direction of the local x axis in the plane. */
static double turtle_reference(const Turtle *turtle) {
    return turtle->second_only ? turtle->pose.second : turtle_heading_angle(turtle);
}

TurtlePose turtle_local_pose(const Turtle *turtle) {
    const TurtlePose *pose = &turtle->pose;
    return (TurtlePose){
        .axes = {vec(1, 0, 0), vec(0, 1, 0), vec(0, 0, 1)},
        .second = turtle->both_headings ? degrees_snap(pose->second - turtle_reference(turtle)) : 0,
        .step = pose->step != 0,
        .width = pose->width,
        .color = pose->color,
        .reversed = pose->reversed};
}

Affine turtle_local_to_world(Turtle *turtle) {
    const TurtlePose *pose = &turtle->pose;
    Vec3 axes[3] = {pose->axes[HEADING], pose->axes[LEFT], pose->axes[UP]};
    if (turtle->system->space == 2) {
        axes[HEADING] = direction_of_angle(turtle, turtle_reference(turtle));
        axes[LEFT] = vec(-axes[HEADING].y, axes[HEADING].x, 0);
    }
    Affine place = affine_identity(); /* vectors do not turn with the turtle */
    for (int i = 0; i < 3; i++)
        place.row[i] = vec_scale(turtle->system->vectors
                                     ? place.row[i]
                                     : vec(axes[HEADING].at[i], axes[LEFT].at[i], axes[UP].at[i]),
                                 pose->step);
    place.shift = pose->position;
    return place;
}

void turtle_apply_pose(Turtle *turtle, const TurtlePose *end) {
    TurtlePose *pose = &turtle->pose;
    Affine place = turtle_local_to_world(turtle);
    pose->position = affine_apply(&place, end->position);
    if (turtle->system->space == 3) {
        Affine axes = {.row = {pose->axes[HEADING], pose->axes[LEFT], pose->axes[UP]}};
        Vec3 heading = axis_snap(affine_apply_transpose(&axes, end->axes[HEADING]));
        Vec3 up = axis_snap(vec_cross(heading, affine_apply_transpose(&axes, end->axes[LEFT])));
        pose->axes[HEADING] = heading;
        pose->axes[LEFT] = vec_cross(up, heading);
        pose->axes[UP] = up;
    } else {
        pose->second = degrees_snap(turtle_reference(turtle) + end->second);
        turtle_turn(turtle, end->turns, end->degrees);
        pose->degrees = degrees_snap(pose->degrees);
    }
    pose->step *= end->step;
    pose->width = end->width;
    pose->color = end->color;
    pose->reversed = end->reversed;
}

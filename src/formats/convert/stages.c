#include "formats/convert/stages.h"

#include "lsystem/rules.h"

static const double LARGEST = 1e90, STRAIGHT = 1e-13;

void stages_open(Stages *stages, const Lsystem *system) {
    *stages = (Stages){0};
    turtle_open(&stages->turtle, system);
    stages->start = stages->turtle.pose;
}

void stages_close(Stages *stages) {
    arena_free(&stages->arena);
    turtle_close(&stages->turtle);
    table_free(&stages->known);
    ARRAY_FREE(stages->traces);
    ARRAY_FREE(stages->modules);
    ARRAY_FREE(stages->portions);
}

static bool stages_fail(Stages *stages, const char *fault) {
    stages->fault = fault;
    return false;
}

static bool stages_are_spent(const Stages *stages) {
    return stages->work > STAGES_MAX_MODULES ||
           stages->traces.count - stages->forgotten > STAGES_MAX_SHAPES;
}

/* The last bits are rounded off, so that products taken in different orders are one number. */
static uint64_t key_extend(uint64_t key, double number) {
    return hash_combine(key, (number_bits(number) + 128) >> 8);
}

static uint64_t trace_key(const Stages *stages, const Module *module, const TurtlePose *pose) {
    int taken = stages->derivation.request.steps - module->steps;
    int table = module->steps > 0 ? taken % stages->turtle.system->table_count : 0;
    const double numbers[] = {module->symbol, module->steps, module->argument_count, table,
                              pose->second,   pose->step,    pose->reversed};
    uint64_t key = 0;
    for (int i = 0; i < COUNT_OF(numbers); i++)
        key = key_extend(key, numbers[i]);
    for (int i = 0; i < module->argument_count; i++)
        key = key_extend(key, module->arguments[i]);
    return key;
}

static bool stages_obey(Stages *stages, const Module *module) {
    Turtle *turtle = &stages->turtle;
    Event event = turtle_interpret(turtle, module);
    if (event == EVENT_STROKE)
        ARRAY_PUSH(stages->portions, (Portion){.corners = {turtle->from, turtle->pose.position},
                                               .corner_count = turtle->system->dots ? 1 : 2});
    for (int i = 0; event == EVENT_POLYGON && i < turtle->corners.count; i += 3) {
        const Vec3 *corners = turtle->corners.items + i;
        ARRAY_PUSH(stages->portions,
                   (Portion){.corners = {corners[0], corners[1], corners[2]}, .corner_count = 3});
    }
    return event != EVENT_FAULT || stages_fail(stages, turtle->fault);
}

/* A shape of one portion stands for that portion. */
static void stages_place(Stages *stages, const Trace *trace) {
    const Figure *shape = &trace->shape;
    Affine place = turtle_local_to_world(&stages->turtle);
    if (shape->portion_count) {
        Portion portion = shape->portion_count == 1 ? shape->portions[0] : portion_of_shape(shape);
        ARRAY_PUSH(stages->portions,
                   portion_moved(portion, &place, fabs(stages->turtle.pose.step)));
    }
    turtle_apply_pose(&stages->turtle, &trace->end);
}

static const Trace *trace_build(Stages *stages, int symbol, int first_module);
static bool stages_read(Stages *stages, int first_module);

/* Inside a polygon a module adds to the outline, so it is spelled out. */
static bool stages_take(Stages *stages, const Module *module) {
    Turtle *turtle = &stages->turtle;
    if (module->leaf)
        return stages_obey(stages, module);
    int first = stages->modules.count;
    if (turtle->outlines.count) {
        derivation_expand(&stages->derivation, module, &stages->modules);
        return stages_read(stages, first);
    }
    TurtlePose local = turtle_local_pose(turtle), outer = turtle->pose;
    uint64_t key = trace_key(stages, module, &local);
    int known = *table_at(&stages->known, key);
    if (!known) {
        turtle->pose = local;
        derivation_expand(&stages->derivation, module, &stages->modules);
        if (!trace_build(stages, module->symbol, first))
            return false;
        turtle->pose = outer;
        known = *table_at(&stages->known, key) = stages->traces.count;
    }
    stages_place(stages, stages->traces.items[known - 1]);
    return true;
}

/* Reads the modules from `first_module` up, and takes them off the stack. It recurses once for each
 * step. */
static bool stages_read(Stages *stages, int first_module) {
    int end = stages->modules.count;
    for (int i = first_module; i < end && !stages_are_spent(stages); i++)
        stages->work +=
            1 + symbol_extra_cost(stages->turtle.system, stages->modules.items[i].symbol);
    if (stages_are_spent(stages))
        return stages_fail(stages, "its modules repeat too little for the limit of 2097152 "
                                   "modules of 262144 kinds");
    for (int i = first_module; i < end; i++) {
        Module module = stages->modules.items[i];
        if (!stages_take(stages, &module))
            return false;
    }
    stages->modules.count = first_module;
    return true;
}

/* Whether they are segments that carry one another on in a straight line. */
static bool portions_are_straight(const Portion *portions, int count) {
    for (int i = 0; i < count; i++)
        if (portions[i].shape || portions[i].corner_count != 2)
            return false;
    Vec3 from = portions[0].corners[0], line = vec_sub(portions[count - 1].corners[1], from);
    Vec3 along = vec_unit(line);
    double slack = STRAIGHT * vec_length(line);
    for (int i = 0; i < count; i++) {
        const Vec3 *ends = portions[i].corners;
        if (vec_distance(ends[0], i ? portions[i - 1].corners[1] : from) > slack ||
            vec_length(vec_cross(vec_sub(ends[1], from), along)) > slack ||
            vec_dot(vec_sub(ends[1], ends[0]), along) < -slack)
            return false;
    }
    return slack > 0;
}

static const Trace *trace_build(Stages *stages, int symbol, int first_module) {
    int first = stages->portions.count;
    if (!stages_read(stages, first_module))
        return NULL;
    int count = stages->portions.count - first;
    Trace *trace = ARENA_NEW(&stages->arena, Trace, 1);
    trace->end = stages->turtle.pose;
    trace->shape = (Figure){
        .index = stages->traces.count, .symbol = symbol, .move = vec_length(trace->end.position)};
    if (count) {
        Portion *portions = stages->portions.items + first;
        if (portions_are_straight(portions, count)) {
            portions[0].corners[1] = portions[count - 1].corners[1];
            count = 1;
        }
        trace->shape.portions =
            arena_copy(&stages->arena, portions, (size_t)count, sizeof(Portion));
        trace->shape.portion_count = count;
        shape_measure(&trace->shape);
    }
    stages->portions.count = first;
    ARRAY_PUSH(stages->traces, trace);
    if (trace->shape.radius + trace->shape.move + fabs(trace->end.step) < LARGEST)
        return trace;
    stages_fail(stages, "it grows past the limit of 1e90 steps of the turtle");
    return NULL;
}

const Figure *stages_at(Stages *stages, int steps) {
    Turtle *turtle = &stages->turtle;
    Error unused = {0}; /* only contexts make it fail */
    DeriveRequest request = {.steps = steps, .interpret = true};
    if (steps > STAGES_MAX_STEPS ||
        !derivation_open(&stages->derivation, turtle->system, request, &unused))
        return NULL;
    turtle->pose = stages->start;
    turtle->saved.count = turtle->outlines.count = turtle->vertices.count = 0;
    stages->modules.count = stages->portions.count = 0;
    for (const Module *module; (module = derivation_next(&stages->derivation));)
        ARRAY_PUSH(stages->modules, *module);
    const Trace *trace = trace_build(stages, -1, 0);
    derivation_close(&stages->derivation);
    /* Once, a step that has used up the limits does not take the shallower ones with it. */
    if (!trace && !stages->forgotten && stages_are_spent(stages)) {
        table_free(&stages->known);
        stages->known = (Table){0};
        stages->forgotten = stages->traces.count + 1;
        stages->work = 0;
    }
    return trace ? &trace->shape : NULL;
}

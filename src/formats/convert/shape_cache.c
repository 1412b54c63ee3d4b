#include "formats/convert/shape_cache.h"

#include "lsystem/rules.h"

static const double MAX_EXTENT = 1e90, STRAIGHT = 1e-13;

void shape_cache_open(ShapeCache *cache, const Lsystem *system) {
    *cache = (ShapeCache){0};
    turtle_open(&cache->turtle, system);
    cache->start = cache->turtle.pose;
}

void shape_cache_close(ShapeCache *cache) {
    arena_free(&cache->arena);
    turtle_close(&cache->turtle);
    table_free(&cache->known);
    ARRAY_FREE(cache->entries);
    ARRAY_FREE(cache->modules);
    ARRAY_FREE(cache->terms);
}

static bool cache_fail(ShapeCache *cache, const char *fault) {
    cache->fault = fault;
    return false;
}

static bool cache_is_exhausted(const ShapeCache *cache) {
    return cache->work > SHAPE_CACHE_MAX_MODULES ||
           cache->entries.count - cache->evicted > SHAPE_CACHE_MAX_SHAPES;
}

/* The last bits are rounded off, so that products taken in different orders are one number. */
static uint64_t key_extend(uint64_t key, double number) {
    return hash_combine(key, (number_bits(number) + 128) >> 8);
}

static uint64_t entry_key(const ShapeCache *cache, const Module *module, const TurtlePose *pose) {
    int taken = cache->derivation.request.steps - module->steps;
    int table = module->steps > 0 ? taken % cache->turtle.system->table_count : 0;
    const double numbers[] = {module->symbol, module->steps, module->argument_count, table,
                              pose->second,   pose->step,    pose->reversed};
    uint64_t key = 0;
    for (int i = 0; i < COUNT_OF(numbers); i++)
        key = key_extend(key, numbers[i]);
    for (int i = 0; i < module->argument_count; i++)
        key = key_extend(key, module->arguments[i]);
    return key;
}

static bool cache_interpret(ShapeCache *cache, const Module *module) {
    Turtle *turtle = &cache->turtle;
    Event event = turtle_interpret(turtle, module);
    if (event == EVENT_STROKE)
        ARRAY_PUSH(cache->terms, (ShapeTerm){.corners = {turtle->from, turtle->pose.position},
                                             .corner_count = turtle->system->dots ? 1 : 2});
    for (int i = 0; event == EVENT_POLYGON && i < turtle->corners.count; i += 3) {
        const Vec3 *corners = turtle->corners.items + i;
        ARRAY_PUSH(cache->terms,
                   (ShapeTerm){.corners = {corners[0], corners[1], corners[2]}, .corner_count = 3});
    }
    return event != EVENT_FAULT || cache_fail(cache, turtle->fault);
}

/* A shape of one term stands for that term. */
static void cache_place(ShapeCache *cache, const CachedShape *entry) {
    const CompoundShape *shape = &entry->shape;
    Affine place = turtle_local_to_world(&cache->turtle);
    if (shape->term_count) {
        ShapeTerm term = shape->term_count == 1 ? shape->terms[0] : term_of_shape(shape);
        ARRAY_PUSH(cache->terms, term_transformed(term, &place, fabs(cache->turtle.pose.step)));
    }
    turtle_apply_pose(&cache->turtle, &entry->end);
}

static const CachedShape *entry_build(ShapeCache *cache, int symbol, int first_module);
static bool cache_read(ShapeCache *cache, int first_module);

/* Inside a polygon a module adds to the outline, so it is expanded and not cached. */
static bool cache_add_module(ShapeCache *cache, const Module *module) {
    Turtle *turtle = &cache->turtle;
    if (module->leaf)
        return cache_interpret(cache, module);
    int first = cache->modules.count;
    if (turtle->outlines.count) {
        derivation_expand(&cache->derivation, module, &cache->modules);
        return cache_read(cache, first);
    }
    TurtlePose local = turtle_local_pose(turtle), outer = turtle->pose;
    uint64_t key = entry_key(cache, module, &local);
    int known = *table_at(&cache->known, key);
    if (!known) {
        turtle->pose = local;
        derivation_expand(&cache->derivation, module, &cache->modules);
        if (!entry_build(cache, module->symbol, first))
            return false;
        turtle->pose = outer;
        known = *table_at(&cache->known, key) = cache->entries.count;
    }
    cache_place(cache, cache->entries.items[known - 1]);
    return true;
}

/* Reads the modules from `first_module` up, and takes them off the stack. It recurses once for each
 * step. */
static bool cache_read(ShapeCache *cache, int first_module) {
    int end = cache->modules.count;
    for (int i = first_module; i < end && !cache_is_exhausted(cache); i++)
        cache->work += 1 + symbol_extra_cost(cache->turtle.system, cache->modules.items[i].symbol);
    if (cache_is_exhausted(cache))
        return cache_fail(cache, "its modules repeat too little for the limit of 2097152 "
                                 "modules of 262144 kinds");
    for (int i = first_module; i < end; i++) {
        Module module = cache->modules.items[i];
        if (!cache_add_module(cache, &module))
            return false;
    }
    cache->modules.count = first_module;
    return true;
}

/* Whether they are segments that carry one another on in a straight line. */
static bool terms_are_straight(const ShapeTerm *terms, int count) {
    for (int i = 0; i < count; i++)
        if (terms[i].shape || terms[i].corner_count != 2)
            return false;
    Vec3 from = terms[0].corners[0], line = vec_sub(terms[count - 1].corners[1], from);
    Vec3 along = vec_unit(line);
    double slack = STRAIGHT * vec_length(line);
    for (int i = 0; i < count; i++) {
        const Vec3 *ends = terms[i].corners;
        if (vec_distance(ends[0], i ? terms[i - 1].corners[1] : from) > slack ||
            vec_length(vec_cross(vec_sub(ends[1], from), along)) > slack ||
            vec_dot(vec_sub(ends[1], ends[0]), along) < -slack)
            return false;
    }
    return slack > 0;
}

static const CachedShape *entry_build(ShapeCache *cache, int symbol, int first_module) {
    int first = cache->terms.count;
    if (!cache_read(cache, first_module))
        return NULL;
    int count = cache->terms.count - first;
    CachedShape *entry = ARENA_NEW(&cache->arena, CachedShape, 1);
    entry->end = cache->turtle.pose;
    entry->shape = (CompoundShape){
        .index = cache->entries.count, .symbol = symbol, .move = vec_length(entry->end.position)};
    if (count) {
        ShapeTerm *terms = cache->terms.items + first;
        if (terms_are_straight(terms, count)) {
            terms[0].corners[1] = terms[count - 1].corners[1];
            count = 1;
        }
        entry->shape.terms = arena_copy(&cache->arena, terms, (size_t)count, sizeof(ShapeTerm));
        entry->shape.term_count = count;
        shape_measure(&entry->shape);
    }
    cache->terms.count = first;
    ARRAY_PUSH(cache->entries, entry);
    if (entry->shape.radius + entry->shape.move + fabs(entry->end.step) < MAX_EXTENT)
        return entry;
    cache_fail(cache, "it grows past the limit of 1e90 steps of the turtle");
    return NULL;
}

const CompoundShape *shape_cache_drawing(ShapeCache *cache, int steps) {
    Turtle *turtle = &cache->turtle;
    Error unused = {0}; /* only contexts make it fail */
    DeriveRequest request = {.steps = steps, .interpret = true};
    if (steps > SHAPE_CACHE_MAX_STEPS ||
        !derivation_open(&cache->derivation, turtle->system, request, &unused))
        return NULL;
    turtle->pose = cache->start;
    turtle->saved.count = turtle->outlines.count = turtle->vertices.count = 0;
    cache->modules.count = cache->terms.count = 0;
    for (const Module *module; (module = derivation_next(&cache->derivation));)
        ARRAY_PUSH(cache->modules, *module);
    const CachedShape *entry = entry_build(cache, -1, 0);
    derivation_close(&cache->derivation);
    /* The first time that a step uses up the limits, they are reset, so that shallower steps can
     * still be drawn. */
    if (!entry && !cache->evicted && cache_is_exhausted(cache)) {
        table_free(&cache->known);
        cache->known = (Table){0};
        cache->evicted = cache->entries.count + 1;
        cache->work = 0;
    }
    return entry ? &entry->shape : NULL;
}

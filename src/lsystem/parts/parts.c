#include "lsystem/parts/parts.h"

#include "lsystem/rules.h"

enum {
    MAX_PARTS = 1 << 16,
    MAX_MEMBERS = 1 << 19,
    MAX_MODULES = 1 << 21,
    MAX_DEPTH = 1500,        /* bounds the recursion, here and in all that visits parts */
    MAX_INLINED_MEMBERS = 2, /* a part with no more than this is inlined into its parent */
};

static const double MAX_SIZE = 1e100; /* of a part's counts and coordinates */

/* All the parts that are being built share the stacks, and the innermost uses their tops. */
typedef struct {
    PartGraph *parts;
    Derivation derivation;
    Turtle turtle;
    Table known; /* from keys to 1 + the index of a part */
    Modules modules;
    ARRAY(PartMember) members;
    ARRAY(int) waiting;  /* members whose branch has not ended, so that their load is not known */
    ARRAY(int) branches; /* where each open branch starts in `waiting` */
    int depth, member_total;
    int64_t module_total;
    PartsOutcome outcome;
} PartBuilder;

/* A part that is being built. */
typedef struct {
    WordStats stats;
    /* What it reads itself is counted in machine words, so that GMP is called only for parts. */
    unsigned long own_symbols, own_strokes;
    mpz_t nested_symbols, nested_strokes;
    int first_branch;
} PartDraft;

static bool builder_fail(PartBuilder *builder, PartsOutcome outcome) {
    builder->outcome = outcome;
    return false;
}

static uint64_t part_key(const Module *module, const TurtlePose *pose) {
    const double numbers[] = {module->symbol, module->steps, module->argument_count,
                              pose->second,   pose->step,    pose->width,
                              pose->color,    pose->reversed};
    uint64_t key = 0;
    for (int i = 0; i < COUNT_OF(numbers); i++)
        key = hash_combine(key, number_bits(numbers[i]));
    for (int i = 0; i < module->argument_count; i++)
        key = hash_combine(key, number_bits(module->arguments[i]));
    return key;
}

/* On entry, `member.spine` says that the member belongs to the innermost open branch. Its load is
 * completed when that branch ends. */
static void builder_add(PartBuilder *builder, PartDraft *draft, PartMember member) {
    if (member.on_main_axis) {
        member.load = -(member.before + member_marks(&member));
        ARRAY_PUSH(builder->waiting, builder->members.count);
    }
    member.on_main_axis &= builder->branches.count == draft->first_branch;
    draft->stats.branched |= !member.on_main_axis;
    ARRAY_PUSH(builder->members, member);
    builder->member_total++;
}

static void branch_end(PartBuilder *builder, const PartDraft *draft) {
    int first = builder->branches.items[--builder->branches.count];
    while (builder->waiting.count > first) {
        PartMember *member =
            &builder->members.items[builder->waiting.items[--builder->waiting.count]];
        member->load = double_max(member->load + draft->stats.marks, 0);
    }
}

static bool builder_interpret(PartBuilder *builder, PartDraft *draft, const Module *module) {
    Turtle *turtle = &builder->turtle;
    Event event = turtle_interpret(turtle, module);
    PartMember member = {.on_main_axis = true, .before = draft->stats.marks};
    member.width = turtle->pose.width;
    member.color = turtle->pose.color;
    word_stats_record(&draft->stats, turtle, event);
    if (event == EVENT_STROKE) {
        draft->own_strokes++;
        member.points[0] = turtle->from;
        member.points[1] = turtle->pose.position;
        builder_add(builder, draft, member);
    } else if (event == EVENT_POLYGON) {
        member.kind = MEMBER_FACET;
        for (int i = 0; i < turtle->corners.count; i += 3, member.before++) {
            memcpy(member.points, turtle->corners.items + i, sizeof member.points);
            builder_add(builder, draft, member);
        }
    } else if (event == EVENT_PUSH) {
        ARRAY_PUSH(builder->branches, builder->waiting.count);
    } else if (event == EVENT_POP) {
        branch_end(builder, draft);
    }
    return event != EVENT_FAULT || builder_fail(builder, PARTS_UNSUITABLE);
}

static void builder_add_part(PartBuilder *builder, PartDraft *draft, WordPart *part) {
    WordStats *stats = &draft->stats;
    Affine place = turtle_local_to_world(&builder->turtle);
    double scale = fabs(builder->turtle.pose.step);
    if (part->member_count > MAX_INLINED_MEMBERS) {
        PartMember member = {.kind = MEMBER_PART, .on_main_axis = true, .before = stats->marks};
        member.part = part;
        member.place = place;
        member.scale = scale;
        builder_add(builder, draft, member);
    }
    for (int i = 0; i < part->member_count && part->member_count <= MAX_INLINED_MEMBERS; i++) {
        PartMember member = part->members[i];
        member.before += stats->marks;
        for (int k = 0; k < member_point_count(&member); k++)
            member.points[k] = affine_apply(&place, member.points[k]);
        if (member.kind == MEMBER_PART) {
            member.place = affine_compose(&place, &member.place);
            member.scale *= scale;
        }
        builder_add(builder, draft, member);
    }
    mpz_add(draft->nested_symbols, draft->nested_symbols, part->symbol_count);
    mpz_add(draft->nested_strokes, draft->nested_strokes, part->stroke_count);
    stats->marks += part->stats.marks;
    stats->polygons += part->stats.polygons;
    stats->stroke_length += scale * part->stats.stroke_length;
    stats->widest = double_max(stats->widest, part->stats.widest);
    stats->branched |= part->stats.branched;
    turtle_apply_pose(&builder->turtle, &part->end);
}

/* Fills in the balls that hold the member, and returns how many. */
static int member_balls(const PartMember *member, Vec3 centers[3], double *radius) {
    if (member->kind != MEMBER_PART) {
        memcpy(centers, member->points, sizeof member->points);
        *radius = 0;
        return member_point_count(member);
    }
    centers[0] = affine_apply(&member->place, member->part->center);
    *radius = member->scale * member->part->radius;
    return 1;
}

static void part_find_ball(WordPart *part) {
    Vec3 low = vec(INFINITY, INFINITY, INFINITY), high = vec_scale(low, -1), centers[3];
    double radius;
    for (int i = 0; i < part->member_count; i++) {
        for (int k = member_balls(&part->members[i], centers, &radius); k--;) {
            low = vec_min(low, vec_add_scaled(centers[k], vec(1, 1, 1), -radius));
            high = vec_max(high, vec_add_scaled(centers[k], vec(1, 1, 1), radius));
        }
    }
    part->center = vec_mix(low, high, 0.5);
    for (int i = 0; i < part->member_count; i++)
        for (int k = member_balls(&part->members[i], centers, &radius); k--;)
            part->radius =
                double_max(part->radius, vec_distance(centers[k], part->center) + radius);
}

static void part_find_chord(WordPart *part) {
    for (int i = 0; i < part->member_count; i++) {
        const PartMember *member = &part->members[i];
        const WordPart *inner = member->kind == MEMBER_PART ? member->part : NULL;
        bool on_main_axis = member->on_main_axis && (!inner || inner->has_main_axis);
        if (i == 0) {
            part->first = inner ? affine_apply(&member->place, inner->first) : member->points[0];
            part->color = inner ? inner->color : member->color;
        }
        if (on_main_axis || !part->has_main_axis)
            part->last = inner ? affine_apply(&member->place, inner->last) : member->points[1];
        part->has_main_axis |= on_main_axis;
    }
}

static WordPart *part_build(PartBuilder *builder, int first_module);
static bool builder_read(PartBuilder *builder, PartDraft *draft, int first_module);

/* Inside a polygon a module adds vertices to the outline, so it is expanded in place and not made a
 * part. */
static bool builder_read_module(PartBuilder *builder, PartDraft *draft, const Module *module) {
    Turtle *turtle = &builder->turtle;
    draft->own_symbols += module->steps == 0;
    if (module->leaf)
        return builder_interpret(builder, draft, module);
    int first = builder->modules.count;
    if (turtle->outlines.count) {
        derivation_expand(&builder->derivation, module, &builder->modules);
        return builder_read(builder, draft, first);
    }
    TurtlePose local = turtle_local_pose(turtle);
    uint64_t key = part_key(module, &local);
    int known = *table_at(&builder->known, key);
    if (!known) {
        TurtlePose outer = turtle->pose;
        turtle->pose = local;
        derivation_expand(&builder->derivation, module, &builder->modules);
        if (!part_build(builder, first))
            return false;
        turtle->pose = outer;
        known = *table_at(&builder->known, key) = builder->parts->all.count;
    }
    builder_add_part(builder, draft, builder->parts->all.items[known - 1]);
    return true;
}

/* Reads the modules from `first_module` up, and takes them off the stack. */
static bool builder_read(PartBuilder *builder, PartDraft *draft, int first_module) {
    int end = builder->modules.count;
    for (int i = first_module; i < end; i++)
        builder->module_total +=
            1 + symbol_extra_cost(builder->derivation.system, builder->modules.items[i].symbol);
    if (++builder->depth > MAX_DEPTH || builder->module_total > MAX_MODULES ||
        builder->member_total > MAX_MEMBERS || builder->parts->all.count > MAX_PARTS)
        return builder_fail(builder, PARTS_UNSUITABLE);
    for (int i = first_module; i < end; i++) {
        Module module = builder->modules.items[i];
        if (!builder_read_module(builder, draft, &module))
            return false;
    }
    builder->modules.count = first_module;
    builder->depth--;
    return true;
}

/* Makes a part of the members from `first` up, and takes them off the stack. */
static WordPart *part_finish(PartBuilder *builder, const PartDraft *draft, int first) {
    branch_end(builder, draft);
    PartGraph *parts = builder->parts;
    WordPart *part = ARENA_NEW(&parts->arena, WordPart, 1);
    *part = (WordPart){.index = parts->all.count,
                       .member_count = builder->members.count - first,
                       .stats = draft->stats,
                       .end = builder->turtle.pose};
    mpz_inits(part->symbol_count, part->stroke_count, NULL);
    mpz_add_ui(part->symbol_count, draft->nested_symbols, draft->own_symbols);
    mpz_add_ui(part->stroke_count, draft->nested_strokes, draft->own_strokes);
    if (part->member_count) {
        part->members = arena_copy(&parts->arena, builder->members.items + first,
                                   (size_t)part->member_count, sizeof(PartMember));
        part_find_ball(part);
        part_find_chord(part);
    }
    builder->members.count = first;
    ARRAY_PUSH(parts->all, part);
    double size = part->radius + vec_length(part->center) + vec_length(part->end.position) +
                  fabs(part->end.step) + part->stats.marks + mpz_get_d(part->symbol_count);
    return size < MAX_SIZE || builder_fail(builder, PARTS_TOO_LARGE) ? part : NULL;
}

static WordPart *part_build(PartBuilder *builder, int first_module) {
    int first_member = builder->members.count;
    ARRAY_PUSH(builder->branches, builder->waiting.count);
    PartDraft draft = {.first_branch = builder->branches.count};
    mpz_inits(draft.nested_symbols, draft.nested_strokes, NULL);
    WordPart *part = builder_read(builder, &draft, first_module)
                         ? part_finish(builder, &draft, first_member)
                         : NULL;
    mpz_clears(draft.nested_symbols, draft.nested_strokes, NULL);
    return part;
}

static void parts_count_copies(PartGraph *parts) {
    parts->all.items[parts->all.count - 1]->copies = 1;
    for (int i = parts->all.count - 1; i >= 0; i--) {
        const WordPart *parent = parts->all.items[i];
        for (const PartMember *m = parent->members; m && m < parent->members + parent->member_count;
             m++)
            if (m->kind == MEMBER_PART)
                m->part->copies = int_min(m->part->copies + parent->copies, 2);
    }
}

PartsOutcome parts_build(PartGraph *parts, const Lsystem *system, DeriveRequest request) {
    *parts = (PartGraph){.dots = system->dots};
    PartBuilder builder = {.parts = parts, .outcome = PARTS_UNSUITABLE};
    turtle_open(&builder.turtle, system);
    Error unused = {0}; /* the caller falls back to streaming, which reports the same error */
    if (!system->stochastic && !system->contextual && !system->interpretation_is_random &&
        turtle_is_rigid(&builder.turtle) &&
        derivation_open(&builder.derivation, system, request, &unused)) {
        for (const Module *module; (module = derivation_next(&builder.derivation));)
            ARRAY_PUSH(builder.modules, *module);
        if (part_build(&builder, 0)) {
            builder.outcome = PARTS_BUILT;
            parts_count_copies(parts);
        }
        derivation_close(&builder.derivation);
    }
    turtle_close(&builder.turtle);
    table_free(&builder.known);
    ARRAY_FREE(builder.modules);
    ARRAY_FREE(builder.members);
    ARRAY_FREE(builder.waiting);
    ARRAY_FREE(builder.branches);
    return builder.outcome;
}

void parts_free(PartGraph *parts) {
    for (int i = 0; i < parts->all.count; i++)
        mpz_clears(parts->all.items[i]->symbol_count, parts->all.items[i]->stroke_count, NULL);
    arena_free(&parts->arena);
    ARRAY_FREE(parts->all);
}

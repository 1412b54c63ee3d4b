#include "kinds/formula/kind.h"
#include "kinds/affine/cut/rebase.h"
#include "kinds/affine/describe.h"
#include "kinds/affine/guide.h"
#include "kinds/affine/model.h"
#include "kinds/affine/scene.h"
#include "model/reading/statements.h"

static const double SURE_RATIO = 0.99; /* maps below it need no further test of contraction */

static const Statement statements[] = {{"map", map_read},
                                       {"variation", variation_read},
                                       {"final", final_read},
                                       {"language", language_read, .once = true},
                                       {"automaton", automaton_read, .once = true},
                                       {"set", set_read},
                                       {"matrix", matrix_read},
                                       {"show", show_read, .once = true},
                                       {"start", start_read, .once = true},
                                       {0}};

static bool graph_contracts(const Graph *graph) {
    double ratio = 0;
    for (int m = 0; m < graph->map_count; m++)
        ratio = double_max(affine_ratio(&graph->maps[m].transform), ratio);
    if (ratio < SURE_RATIO)
        return true;
    Arena arena = {0};
    Components components = components_find(graph, &arena);
    bool contracts = bounds_find(&components, ARENA_NEW(&arena, Bound, graph->state_count));
    arena_free(&arena);
    return contracts;
}

/* Gives the graph the system's maps, if those are affine. Variations that do not contract are left
 * to the walkers, which draw them whether they diverge or not. */
static bool system_reduce(const FormulaSystem *system, Graph *graph, Arena *arena) {
    Graph reduced = *graph;
    reduced.maps = ARENA_NEW(arena, Map, graph->map_count);
    reduced.final_blend = formula_system_final_color(system);
    if (!formula_system_to_affine(system, reduced.maps) ||
        (system->has_variations && !graph_contracts(&reduced)))
        return false;
    *graph = reduced;
    return true;
}

bool ifs_compile(Model *model, const Draft *draft, Error *error) {
    Arena *arena = &model->arena;
    AffineModel *affine = ARENA_NEW(arena, AffineModel, 1);
    if (!draft_compile(draft, arena, &affine->graph, &affine->prefix, error))
        return false;
    FormulaSystem *system = ARENA_NEW(arena, FormulaSystem, 1);
    bool formulas = draft_to_system(draft, &affine->graph, arena, system);
    if (formulas && !formula_system_compile(system, arena, error))
        return source_error(draft->source, draft->form_offset, error, "%s", error->message);
    formulas = formulas && !system_reduce(system, &affine->graph, arena);
    model->kind = formulas ? &formula_kind : &affine_kind;
    model->data = formulas ? (const void *)system : affine;
    model->words = &affine->graph;
    model->space = affine->graph.space;
    return start_check(draft, formulas ? system->space : model->space, error);
}

bool ifs_compile_rows(Model *model, const MapRows *rows, bool quiet, Error *error) {
    Arena scratch = {0};
    Draft draft = {.source = &model->source, .space = 2};
    bool read = map_rows_to_draft(rows, &draft, &scratch, quiet, error) &&
                ifs_compile(model, &draft, error);
    draft_free(&draft);
    arena_free(&scratch);
    return read;
}

static bool affine_finish_reading(Reading *reading) {
    return language_finish(reading) &&
           ifs_compile(reading->model, reading->draft, reading->parser.error);
}

static void map_write(Text *text, const Graph *graph, int index) {
    const Map *map = &graph->maps[index];
    int space = graph->space, entries = space * space;
    text_printf(text, "map %s = m(", map->name);
    for (int i = 0; i < entries + space; i++) {
        text_printf(text, "%s", i ? ", " : "");
        text_add_number(text, i < entries ? map->transform.row[i / space].at[i % space]
                                          : map->transform.shift.at[i - entries]);
    }
    text_printf(text, ")");
    double weight = 0;
    for (int e = 0; e < graph->edge_count; e++)
        if (graph->edges[e].map == index)
            weight = graph->edges[e].weight;
    if (graph->weighted) {
        text_printf(text, " weight ");
        text_add_number(text, weight);
    }
    text_printf(text, "\n");
}

/* Systems imported from other programs allow every word, so their maps describe them fully. */
static void affine_write(const Model *model, Text *text) {
    for (int i = 0; i < model->words->named_count; i++)
        map_write(text, model->words, i);
}

static const Method *affine_choose_method(const Scene *scene) {
    if (scene->settings.method == METHOD_HUTCHINSON)
        return &hutchinson_method;
    if (scene->settings.method == METHOD_ESCAPE)
        return scene->solid && scene->settings.slice == 0 ? &ray_method : &escape_method;
    if (scene->solid)
        return &solid_method;
    return affine_scene(scene)->attractor.contractive ? &density_method : &unculled_density_method;
}

static void affine_follow(Scene *scene, Camera *camera) {
    rebase_follow(scene, camera);
    scene_note_origin(scene);
}

static void affine_format_address(const Scene *scene, Text *address) {
    origin_format(&affine_scene(scene)->origin, address);
}

const ModelKind affine_kind = {
    .name = "affine",
    .describe = affine_describe,
    .prepare = affine_prepare,
    .choose_method = affine_choose_method,
    .methods = {&density_method, &unculled_density_method, &solid_method, &ray_method,
                &escape_method, &hutchinson_method},
    .statements = statements,
    .finish_reading = affine_finish_reading,
    .write = affine_write,
    .finish_scene = affine_finish_scene,
    .release = affine_release,
    .camera = affine_camera,
    .clearance = affine_clearance,
    .bound_depths = affine_bound_depths,
    .occluders = affine_occluders,
    .warn = affine_warn,
    .follow = affine_follow,
    .format_address = affine_format_address,
    .guide = &affine_guide,
};

#include "kinds/formula/kind.h"
#include "kinds/affine/cut/rebase.h"
#include "kinds/affine/describe.h"
#include "kinds/affine/guide.h"
#include "kinds/affine/model.h"
#include "kinds/affine/scene.h"
#include "model/reading/statements_formula.h"

static const Statement statements[] = {{"map", map_read},
                                       {"language", language_read, .once = true},
                                       {"automaton", automaton_read, .once = true},
                                       {"set", set_read},
                                       {"matrix", matrix_read},
                                       {"show", show_read, .once = true},
                                       {"start", start_read, .once = true},
                                       {0}};

bool ifs_compile(Model *model, const Draft *draft, Error *error) {
    AffineModel *affine = ARENA_NEW(&model->arena, AffineModel, 1);
    if (!draft_compile(draft, &model->arena, &affine->graph, &affine->prefix, error))
        return false;
    const FormulaSystem *system = formula_system_make(draft, &affine->graph, &model->arena);
    model->kind = system ? &formula_kind : &affine_kind;
    model->data = system ? (const void *)system : affine;
    model->words = &affine->graph;
    model->space = affine->graph.space;
    return start_check(draft, system ? system->space : model->space, error);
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

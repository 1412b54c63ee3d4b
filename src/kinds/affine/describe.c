#include "kinds/affine/describe.h"

#include "analysis/box_count.h"
#include "analysis/separation.h"
#include "kinds/affine/model.h"

enum { MAX_LISTED_COMPONENTS = 100, SEPARATION_WORK = 400000 };

static bool component_is_primitive(const Components *components, int index) {
    return components->graph->states[components->items[index].states[0]].primitive;
}

/* With one state and only similarities the exponent is the mean of log(ratio), with no sampling. */
static double component_lyapunov(const Attractor *attractor, int index) {
    const Graph *graph = attractor->graph;
    const Component *component = &attractor->components.items[index];
    if (component->count > 1 || !component_is_similar(&attractor->components, index))
        return attractor_lyapunov(attractor, index);
    double sum = 0, total = 0;
    for (int i = 0; i < component->edge_count; i++) {
        const Edge *edge = &graph->edges[component->edges[i]];
        double probability = attractor->measure.edges[component->edges[i]].probability;
        if (edge->source != component->states[0])
            continue;
        sum += probability * log(affine_ratio(graph_transform(graph, edge)));
        total += probability;
    }
    return sum / total;
}

static void report_add_contraction(cJSON *report, const Attractor *attractor) {
    const Graph *graph = attractor->graph;
    const Components *components = &attractor->components;
    cJSON *maps = cJSON_AddArrayToObject(report, "contraction");
    for (int m = 0; m < graph->named_count; m++) {
        const Affine *transform = &graph->maps[m].transform;
        cJSON *map = cJSON_CreateObject();
        cJSON_AddStringToObject(map, "map", graph->maps[m].name);
        cJSON_AddNumberToObject(map, "ratio", affine_ratio(transform));
        cJSON_AddBoolToObject(map, "similarity", affine_is_similarity(transform, graph->space));
        cJSON_AddItemToArray(maps, map);
    }
    double largest = -INFINITY;
    for (int c = 0; c < components->count; c++)
        if (components->items[c].cyclic && !component_is_primitive(components, c))
            largest = double_max(component_lyapunov(attractor, c), largest);
    cJSON_AddNumberToObject(report, "lyapunov", largest);
}

/* Why a component's dimension is only an upper bound, or NULL if it is exact. */
static const char *dimension_caveat(const Attractor *attractor, int index, double dimension,
                                    SeparationKind whole) {
    const Components *components = &attractor->components;
    if (dimension < 1e-9)
        return NULL;
    if (!component_is_similar(components, index))
        return "not all maps are similarities";
    SeparationKind kind = whole;
    if (components->count > 1 && (kind == SEPARATION_UNDECIDED || kind == SEPARATION_OVERLAPPING))
        kind = separation_find(attractor, index,
                               SEPARATION_WORK / int_min(components->count, MAX_LISTED_COMPONENTS))
                   .kind;
    return kind == SEPARATION_OVERLAPPING ? "the pieces overlap"
           : kind == SEPARATION_UNDECIDED ? "the pieces may overlap"
                                          : NULL;
}

static void report_add_components(cJSON *report, const Attractor *attractor, SeparationKind whole) {
    const Components *components = &attractor->components;
    cJSON *list = cJSON_CreateArray();
    int count = 0;
    for (int c = components->count - 1; c >= 0; c--) {
        if (component_is_primitive(components, c) || count++ >= MAX_LISTED_COMPONENTS)
            continue;
        const Component *component = &components->items[c];
        cJSON *item = cJSON_CreateObject(), *states = cJSON_AddArrayToObject(item, "states");
        for (int i = component->count - 1; i >= 0; i--)
            cJSON_AddItemToArray(
                states, cJSON_CreateString(attractor->graph->states[component->states[i]].name));
        double dimension = attractor_component_dimension(attractor, c);
        const char *caveat = dimension_caveat(attractor, c, dimension, whole);
        cJSON_AddNumberToObject(item, "dimension", fabs(dimension) < 1e-9 ? 0 : dimension);
        cJSON_AddBoolToObject(item, "exact", !caveat);
        if (caveat)
            cJSON_AddStringToObject(item, "reason", caveat);
        cJSON_AddItemToArray(list, item);
    }
    cJSON_AddNumberToObject(report, "component_count", count);
    cJSON_AddItemToObject(report, "components", list);
}

static void report_add_box_count(cJSON *report, const Attractor *attractor) {
    BoxFit fit;
    if (!box_count_fit(attractor, &fit)) {
        cJSON_AddNullToObject(report, "box_counting");
        return;
    }
    cJSON *member = cJSON_AddObjectToObject(report, "box_counting");
    cJSON_AddNumberToObject(member, "slope", fit.slope);
    cJSON_AddNumberToObject(member, "standard_error", fit.standard_error);
    cJSON_AddNumberToObject(member, "r_squared", fit.r_squared);
    cJSON_AddNumberToObject(member, "scales", fit.scales);
    cJSON_AddNumberToObject(member, "smallest", fit.smallest);
    cJSON_AddNumberToObject(member, "largest", fit.largest);
}

bool affine_describe(const Model *model, const DescribeRequest *request, cJSON *report,
                     Error *error) {
    (void)request;
    const Graph *graph = model->words;
    PrefixProperty prefix = model_affine(model)->prefix;
    Attractor attractor;
    if (!attractor_analyse(&attractor, graph, error))
        return false;
    int states = 0;
    for (int k = 0; k < graph->state_count; k++)
        states += !graph->states[k].primitive;
    cJSON_AddStringToObject(report, "kind", "ifs");
    cJSON_AddNumberToObject(report, "space", graph->space);
    cJSON_AddNumberToObject(report, "maps", graph->named_count);
    cJSON_AddNumberToObject(report, "states", states);
    cJSON_AddNumberToObject(report, "dimension", attractor_dimension(&attractor));
    cJSON_AddBoolToObject(report, "contractive", attractor.contractive);
    report_add_bounds(report, attractor.bounds[0].low, attractor.bounds[0].high, graph->space);
    report_add_contraction(report, &attractor);
    if (prefix == PREFIX_UNASKED)
        cJSON_AddNullToObject(report, "prefix_property");
    else
        cJSON_AddBoolToObject(report, "prefix_property", prefix == PREFIX_HOLDS);
    Separation separation = separation_find(&attractor, SEPARATION_WHOLE, SEPARATION_WORK);
    cJSON_AddStringToObject(report, "separation", separation_name(separation.kind));
    cJSON_AddStringToObject(report, "separation_reason", separation.reason);
    report_add_components(report, &attractor, separation.kind);
    report_add_box_count(report, &attractor);
    attractor_free(&attractor);
    return true;
}

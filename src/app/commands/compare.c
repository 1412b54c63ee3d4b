#include "analysis/attractor.h"
#include "analysis/hausdorff.h"
#include "app/commands.h"
#include "app/report.h"
#include "engine/input.h"
#include "kinds/affine/model.h"
#include "kinds/lsystem/describe_growth.h"
#include "kinds/lsystem/model.h"

#include <string.h>

static const double TOLERANCE = 1e-6;

static bool comparand_analyse(Attractor *attractor, const Model *model, Error *error) {
    bool known = attractor_analyse(attractor, model_graph(model), error) &&
                 (attractor->contractive ||
                  error_set(error, "these maps contract only on average, so the set may be "
                                   "unbounded and has no Hausdorff distance"));
    if (!known)
        error_prefix(error, model->source.name);
    return known;
}

static bool compare_sets(cJSON *report, const Model *a, const Model *b, Error *error) {
    Attractor first = {0}, second = {0};
    bool known = comparand_analyse(&first, a, error) && comparand_analyse(&second, b, error);
    if (known) {
        Hausdorff found = hausdorff_find((BoundedSet){first.graph, first.bounds},
                                         (BoundedSet){second.graph, second.bounds}, TOLERANCE);
        cJSON_AddNumberToObject(report, "distance", interval_middle(found.distance));
        cJSON_AddNumberToObject(report, "error", interval_error(found.distance));
        cJSON_AddNumberToObject(report, "a_to_b", interval_middle(found.a_to_b));
        cJSON_AddNumberToObject(report, "a_to_b_error", interval_error(found.a_to_b));
        cJSON_AddNumberToObject(report, "b_to_a", interval_middle(found.b_to_a));
        cJSON_AddNumberToObject(report, "b_to_a_error", interval_error(found.b_to_a));
    }
    attractor_free(&first);
    attractor_free(&second);
    return known;
}

static bool compare_models(cJSON *report, const Model *a, const Model *b, Error *error) {
    if (model_lsystem(a) && model_lsystem(b)) {
        report_add_growth_comparison(report, model_lsystem(a), model_lsystem(b));
        return true;
    }
    if (model_graph(a) && model_graph(b))
        return compare_sets(report, a, b, error);
    const Model *odd = model_graph(a) ? b : a;
    if (model_lsystem(odd))
        return error_set(error,
                         "%s: an L-system has no Hausdorff distance until it is made an affine "
                         "model; see `frond convert --to lrifs`",
                         odd->source.name);
    return error_set(error, "%s: only affine models have a Hausdorff distance, and this is not one",
                     odd->source.name);
}

bool command_compare(const Options *options, Error *error) {
    const char *const *names = options->operands.items;
    if (strcmp(names[0], "-") == 0 && strcmp(names[1], "-") == 0)
        return error_usage(error, "only one of the two models can come from standard input");
    Input a, b;
    if (!input_open(&a, names[0], &options->asked, options->quiet, error))
        return false;
    bool done = input_open(&b, names[1], &options->asked, options->quiet, error);
    if (done) {
        cJSON *report = cJSON_CreateObject();
        done = compare_models(report, &a.model, &b.model, error);
        if (done)
            report_print(report, options->json);
        else
            cJSON_Delete(report);
        input_close(&b);
    }
    input_close(&a);
    return done;
}
